export const schemaErrors = {
  DATA_SYNTAX: 'A YAML or JSON fence does not parse.',
  DATA_NOT_MAPPING: 'A YAML or JSON fence holds something other than names with values.',
  DATA_NOT_PLAIN: 'A YAML or JSON fence holds a value that JSON has no form for.',
  DATA_TOO_LARGE: 'A YAML or JSON fence nests too deeply, or its aliases repeat too much.',
  YAML_TRAP: 'YAML reads unquoted text as syntax, such as `#fff` as a comment.',
  FIELD_INVALID: 'A field is neither a type name nor a mapping of keywords, or its name cannot be used.',
  FIELD_NEEDS_PROPERTIES: 'Nested fields are not under `properties:`.',
  TYPE_UNKNOWN: 'A type is neither built in nor the name of a model.',
  KEYWORD_UNKNOWN: 'A field has a keyword that is unknown or not supported.',
  KEYWORD_INVALID: 'A keyword has a value that it cannot take, or does not apply to the type of its field.',
  DEFAULT_INVALID: 'A default does not fit the type of its field.',
  FIELD_UNKNOWN: '`field(path)` was given a path that the model does not declare.',
};
