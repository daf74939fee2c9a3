import { BOUNDS, type TypeName } from '../runtime/rule.ts';

/** What a keyword takes. */
export type KeywordValueKind =
  | 'anything'
  | 'text'
  | 'flag'
  | 'list'
  | 'count'
  | 'bound'
  | 'step'
  | 'pattern'
  | 'format'
  | 'file types'
  | 'option'
  | 'options'
  | 'names'
  | 'dependencies'
  | 'type'
  | 'rule'
  | 'rule or flag'
  | 'rules'
  | 'fields'
  | 'rules by name'
  | 'rules by pattern';

export interface Keyword {
  readonly takes: KeywordValueKind;
  /** The types it is for, if not all. A field that names no type gets the first. */
  readonly types?: readonly TypeName[];
}

function group(
  types: readonly TypeName[] | undefined,
  keywords: Record<string, KeywordValueKind>,
): [string, Keyword][] {
  return Object.entries(keywords).map(([name, takes]) => [name, { takes, types }]);
}

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map([
  ...group(undefined, { type: 'type', default: 'anything', enum: 'options', const: 'option', message: 'text' }),
  ...group(undefined, { title: 'text', description: 'text', $comment: 'text', examples: 'list' }),
  ...group(undefined, { deprecated: 'flag', readOnly: 'flag', writeOnly: 'flag', private: 'flag' }),
  ...group(undefined, { allOf: 'rules', anyOf: 'rules', oneOf: 'rules', not: 'rule' }),
  ...['if', 'then', 'else'].map((name): [string, Keyword] => [name, { takes: 'rule' }]),
  ...group(['string'], { minLength: 'count', maxLength: 'count', pattern: 'pattern' }),
  ...group(['string'], { contentMediaType: 'text', contentEncoding: 'text' }),
  ...group(['string', 'date'], { format: 'format' }),
  ...group(['number', 'integer', 'date'], Object.fromEntries(BOUNDS.map((name) => [name, 'bound']))),
  ...group(['number', 'integer'], { multipleOf: 'step' }),
  ...group(['file'], { accept: 'file types', maxBytes: 'count' }),
  ...group(['array'], { items: 'rule or flag', prefixItems: 'rules', minItems: 'count', maxItems: 'count' }),
  ...group(['array'], { uniqueItems: 'flag', contains: 'rule', minContains: 'count', maxContains: 'count' }),
  ...group(['object'], { properties: 'fields', required: 'names', minProperties: 'count', maxProperties: 'count' }),
  ...group(['object'], { additionalProperties: 'rule or flag', patternProperties: 'rules by pattern' }),
  ...group(['object'], { propertyNames: 'rule', dependentRequired: 'dependencies', dependentSchemas: 'rules by name' }),
]);

/** At the top of a fence every name is a field, except these, which tie fields together. */
export const TOP_KEYWORDS: readonly string[] = ['dependentRequired', 'dependentSchemas', 'allOf', 'anyOf', 'oneOf'];

export const FORMATS: readonly string[] = [
  ...['email', 'url', 'uuid', 'date', 'time', 'date-time', 'duration', 'password', 'hostname', 'ipv4', 'ipv6'],
  ...['uri', 'uri-reference', 'uri-template', 'json-pointer', 'relative-json-pointer', 'regex'],
];

const USE_A_MODEL = 'Put the shared part in a model, and give its name as the type.';
const MARK_IT = 'Put `?` after the name of a field to make it optional and let it be `null`.';

/** Keywords from elsewhere, and what to write for each. */
export const INSTEAD: ReadonlyMap<string, string> = new Map([
  ...['$ref', '$defs', '$id', '$anchor', '$dynamicRef', '$dynamicAnchor', 'definitions'].map(
    (name): [string, string] => [name, USE_A_MODEL],
  ),
  ['$schema', 'Remove it: the dialect is always 2020-12.'],
  ['unevaluatedProperties', 'Use `additionalProperties`. A model drops undeclared fields without it.'],
  ['unevaluatedItems', 'Use `items`.'],
  ['optional', MARK_IT],
  ['nullable', MARK_IT],
  ['min', 'Use `minimum` for a number, `minLength` for text, or `minItems` for a list.'],
  ['max', 'Use `maximum` for a number, `maxLength` for text, or `maxItems` for a list.'],
  ['maxSize', 'Use `maxBytes`, with a number of bytes.'],
  ['step', 'Use `multipleOf`.'],
  ['label', 'Use `title`.'],
  ['options', 'Use `enum`.'],
  ['errorMessage', 'Use `message`.'],
]);
