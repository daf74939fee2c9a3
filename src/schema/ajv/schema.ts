import { BOUNDS, hasType, mapRule, optionsOf, type Rule, requiredFields } from '../runtime/rule.ts';
import type { Validator } from '../runtime/validator.ts';
import type { DataObject } from '../runtime/values.ts';

/** Checked by a keyword of ours instead, or of no use to a check. */
const LEFT_OUT = [
  ...['model', 'optional', 'const', 'anyOf', 'oneOf', 'multipleOf', 'uniqueItems', 'dependentRequired'],
  ...['dependentSchemas', 'default', 'title', 'description', 'examples', '$comment'],
  ...['siblings', 'accept', 'maxBytes', 'private'],
];

const NOT_IN_JSON = ['date', 'function', 'file'] as const;

/** What Ajv compiles for a rule. `types` and `message` stay in it, for the sentences to read. */
export function ajvSchema(rule: Rule, validator: Validator): DataObject {
  const convert = (inner: Rule): DataObject => ajvSchema(inner, validator);
  const indexOf = (entry: Rule): number => validator.entries.indexOf(entry);
  const { anyOf, oneOf, contains, minContains = 1, maxContains, dependentSchemas = {}, ...own } = rule;
  const schema = mapRule(own, convert);
  for (const keyword of LEFT_OUT) delete schema[keyword];

  if (rule.model) schema.isModel = indexOf(validator.model(rule.model));
  if (anyOf) schema.isAnyOf = anyOf.map(indexOf);
  if (oneOf) schema.isOneOf = oneOf.map(indexOf);
  if (contains) schema.hasItems = [indexOf(contains), minContains, maxContains];
  if (rule.multipleOf) schema.isMultipleOf = rule.multipleOf;
  if (rule.uniqueItems) schema.hasUniqueItems = true;
  if (rule.accept || rule.maxBytes !== undefined) schema.fileFailures = [rule.accept, rule.maxBytes];
  if (hasType(rule, 'date') && !hasType(rule, 'string')) moveDateKeywords(schema);
  addFieldKeywords(rule, schema);
  for (const [name, branch] of Object.entries(dependentSchemas)) {
    const given = convert({ properties: { [name]: { not: { enum: [null, false] } } } });
    // biome-ignore lint/suspicious/noThenProperty: the keyword of JSON Schema
    schema.allOf = [...((schema.allOf as DataObject[] | undefined) ?? []), { if: given, then: convert(branch) }];
  }

  const options = optionsOf(rule);
  if (options) schema.enum = rule.optional ? [...new Set([...options, null])] : options;
  if (rule.types) {
    const types = rule.optional ? [...new Set([...rule.types, 'null'])] : rule.types;
    schema[NOT_IN_JSON.some((type) => hasType(rule, type)) ? 'isOfTypes' : 'type'] = types;
  }
  const hasOtherRules = rule.model || anyOf || oneOf || schema.allOf || rule.not || rule.if;
  return rule.optional && hasOtherRules ? { if: { type: 'null' }, else: schema } : schema;
}

function moveDateKeywords(schema: DataObject): void {
  const bounds = BOUNDS.filter((keyword) => typeof schema[keyword] === 'string');
  if (bounds.length > 0) schema.isInDateRange = Object.fromEntries(bounds.map((keyword) => [keyword, schema[keyword]]));
  for (const keyword of [...bounds, 'format']) delete schema[keyword];
}

function addFieldKeywords(rule: Rule, schema: DataObject): void {
  const names = Object.keys(rule.properties ?? {});
  const needs = [
    ...(rule.required ?? []).map((name) => [name]),
    ...Object.entries(rule.dependentRequired ?? {}).flatMap(([because, list]) => list.map((name) => [name, because])),
  ];
  delete schema.required;
  if (rule.properties) schema.required = requiredFields(rule);
  if (needs.length > 0) schema.hasFields = needs;
  const comparisons = Object.entries(rule.properties ?? {}).flatMap(([name, field]) =>
    Object.entries(field.siblings ?? {}).map(([keyword, sibling]) => [name, keyword, sibling, hasType(field, 'date')]),
  );
  if (comparisons.length > 0) schema.siblingFailures = comparisons;
  if (names.some((name) => name in Object.prototype)) schema.withoutInherited = [...names, ...needs.flat()];
}
