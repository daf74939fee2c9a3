export const schemaErrors = {
  DATA_SYNTAX: 'A YAML or JSON fence does not parse.',
};
