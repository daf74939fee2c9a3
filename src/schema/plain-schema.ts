import { formats } from './runtime/formats.ts';
import { BOUNDS, hasType, isComposite, mapRule, optionsOf, type Rule, requiredFields } from './runtime/rule.ts';
import type { JsonSchema } from './runtime/types.ts';
import type { DataObject } from './runtime/values.ts';

const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly', '$comment'];

/** A rule in standard keywords only. It describes a value as JSON has it, so a date is text. */
export function plainSchema(rule: Rule): JsonSchema {
  const {
    types: _types,
    model: _model,
    optional: _optional,
    message: _message,
    private: _private,
    siblings: _siblings,
    accept: _accept,
    maxBytes: _maxBytes,
    ...keywords
  } = mapRule(rule, plainSchema);
  const nullable = Boolean(rule.optional);
  const wrapsNull = nullable && Boolean(rule.model || isComposite(rule));
  const schema: DataObject = { ...typeKeywords(rule, nullable && !wrapsNull), ...keywords };

  if (rule.private) schema.writeOnly = true;
  describeFields(rule, schema);
  if (rule.format === 'time') describeTime(schema);
  if (hasType(rule, 'date') && !hasType(rule, 'string')) describeDate(schema);
  const options = optionsOf(rule);
  if (options && nullable && !wrapsNull) {
    delete schema.const;
    schema.enum = [...new Set([...options, null])];
  }
  if (!wrapsNull) return schema;

  const entries = Object.entries(schema);
  const annotations = Object.fromEntries(entries.filter(([keyword]) => ANNOTATIONS.includes(keyword)));
  const constraints = Object.fromEntries(entries.filter(([keyword]) => !ANNOTATIONS.includes(keyword)));
  return { ...annotations, anyOf: [constraints, { type: 'null' }] };
}

function typeKeywords(rule: Rule, nullable: boolean): DataObject {
  if (rule.model) return { $ref: `#/$defs/${rule.model}` };
  if (hasType(rule, 'function')) return { $comment: 'function' };
  if (hasType(rule, 'file')) return { contentMediaType: 'application/octet-stream' };
  if (!rule.types) return {};
  const types = new Set(rule.types.map((type) => (type === 'date' ? 'string' : type)));
  if (nullable) types.add('null');
  return { type: types.size === 1 ? [...types][0] : [...types] };
}

/** JSON Schema has no bounds for dates, and `JSON.stringify` gives every date a time. */
function describeDate(schema: DataObject): void {
  for (const keyword of BOUNDS) delete schema[keyword];
  delete schema.format;
  const anyOf = [{ format: 'date' }, { format: 'date-time' }];
  if (schema.anyOf) addConjunct(schema, { anyOf });
  else schema.anyOf = anyOf;
}

/** The `time` of JSON Schema has seconds and a zone. Ours is what a time input posts. */
function describeTime(schema: DataObject): void {
  const pattern = (formats.time as RegExp).source;
  delete schema.format;
  if (schema.pattern) addConjunct(schema, { pattern });
  else schema.pattern = pattern;
}

/** For us a field that is `null` is missing, and one that is `false` makes no others required. */
function describeFields(rule: Rule, schema: DataObject): void {
  const { properties = {}, dependentRequired = {} } = rule;
  const mustHave = (names: readonly string[]): DataObject => ({
    properties: Object.fromEntries(names.map((name) => [name, { not: { type: 'null' } }])),
    required: names.filter((name) => (properties[name]?.default ?? null) === null),
  });

  delete schema.required;
  const listed = mustHave(rule.required ?? []);
  const required = [...requiredFields(rule), ...(listed.required as string[])];
  if (required.length > 0) schema.required = required;
  if (rule.required?.length) addConjunct(schema, { properties: listed.properties });

  const dependents = [
    ...Object.entries(dependentRequired).map(([name, names]) => [name, mustHave(names)] as const),
    ...Object.entries(schema.dependentSchemas ?? {}),
  ];
  delete schema.dependentRequired;
  delete schema.dependentSchemas;
  for (const [name, then] of dependents) {
    const isGivenByDefault = (properties[name]?.default ?? false) !== false;
    const given = {
      properties: { [name]: { not: { enum: [null, false] } } },
      ...(!isGivenByDefault && { required: [name] }),
    };
    addConjunct(schema, { if: given, then });
  }
}

function addConjunct(schema: DataObject, conjunct: DataObject): void {
  schema.allOf = [...((schema.allOf as DataObject[] | undefined) ?? []), conjunct];
}
