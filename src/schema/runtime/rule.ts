export type TypeName =
  'string' | 'number' | 'integer' | 'boolean' | 'date' | 'object' | 'array' | 'function' | 'file' | 'null';
export type Scalar = string | number | boolean | null;

/**
 * A field with its shorthands spelled out. It is JSON, and keeps the keywords of JSON Schema,
 * but also says what JSON Schema cannot: dates, functions, files, messages, and rules that name a sibling.
 */
export interface Rule {
  /** Absent for `any` and for a model. */
  types?: TypeName[];
  model?: string;
  /** May be missing or `null`. */
  optional?: boolean;
  /** Never reaches the browser. */
  private?: boolean;
  default?: unknown;
  message?: string;
  title?: string;
  description?: string;
  deprecated?: boolean;
  enum?: Scalar[];
  const?: Scalar;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  /** The four bounds are ISO text for a date. */
  minimum?: number | string;
  maximum?: number | string;
  exclusiveMinimum?: number | string;
  exclusiveMaximum?: number | string;
  multipleOf?: number;
  /** The keywords that compare this field with another of the same object, each with that field's name. */
  siblings?: Partial<Record<SiblingKeyword, string>>;
  /** As an input's `accept`, in lower case and without spaces. */
  accept?: string;
  maxBytes?: number;
  items?: Rule | false;
  prefixItems?: Rule[];
  contains?: Rule;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Record<string, Rule>;
  /** Only names that `properties` lacks; the others are required unless `optional`. */
  required?: string[];
  additionalProperties?: Rule | false;
  patternProperties?: Record<string, Rule>;
  propertyNames?: Rule;
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Rule>;
  allOf?: Rule[];
  anyOf?: Rule[];
  oneOf?: Rule[];
  not?: Rule;
  if?: Rule;
  then?: Rule;
  else?: Rule;
}

export const ANYTHING: Rule = {};

export const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'] as const;

export type Bound = (typeof BOUNDS)[number];
export type SiblingKeyword = Bound | 'const';

const ONE_RULE = ['items', 'contains', 'additionalProperties', 'propertyNames', 'not', 'if', 'then', 'else'] as const;
const RULE_LISTS = ['prefixItems', 'allOf', 'anyOf', 'oneOf'] as const;
const RULE_MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

/** The keywords of `rule`, with each rule directly inside it converted. */
export function mapRule(rule: Rule, convert: (inner: Rule) => unknown): Record<string, unknown> {
  const result: Record<string, unknown> = { ...rule };
  for (const keyword of ONE_RULE) if (rule[keyword]) result[keyword] = convert(rule[keyword]);
  for (const keyword of RULE_LISTS) if (rule[keyword]) result[keyword] = rule[keyword].map((inner) => convert(inner));
  for (const keyword of RULE_MAPS) {
    const entries = rule[keyword] && Object.entries(rule[keyword]);
    if (entries) result[keyword] = Object.fromEntries(entries.map(([name, inner]) => [name, convert(inner)]));
  }
  return result;
}

/** Visits `rule` and every rule written inside it. Models are not entered. */
export function walkRules(rule: Rule, visit: (rule: Rule) => void): void {
  visit(rule);
  mapRule(rule, (inner) => walkRules(inner, visit));
}

/** The rules that add to what `rule` declares for some values only. */
export function branchesOf(rule: Rule): Rule[] {
  const { anyOf = [], oneOf = [], dependentSchemas = {} } = rule;
  return [...anyOf, ...oneOf, rule.then, rule.else, ...Object.values(dependentSchemas)].filter((branch) => !!branch);
}

/** Whether `rule` holds other rules for the same value. */
export function isComposite(rule: Rule): boolean {
  return Boolean(rule.allOf || rule.anyOf || rule.oneOf || rule.not || rule.if || rule.dependentSchemas);
}

/** Whether a field of `rule` is compared with another. */
export function comparesFields({ properties = {} }: Rule): boolean {
  return Object.values(properties).some(({ siblings }) => siblings);
}

/** The rule for the schema `false`. */
export function isForbidden(rule: Rule): boolean {
  return rule.not !== undefined && Object.keys(rule.not).length === 0;
}

export function hasType(rule: Rule, type: TypeName): boolean {
  return rule.types?.includes(type) ?? false;
}

export function optionsOf(rule: Rule): Scalar[] | undefined {
  return rule.const === undefined ? rule.enum : [rule.const];
}

export function requiredFields({ properties = {} }: Rule): string[] {
  return Object.keys(properties).filter((name) => !properties[name]?.optional);
}

/** An object that declares no fields at all keeps whatever it is given. */
export function isOpen(rule: Rule): boolean {
  return !rule.properties && !rule.patternProperties && rule.additionalProperties === undefined;
}

export function fieldRule(rule: Rule, name: string): Rule | undefined {
  if (rule.properties && Object.hasOwn(rule.properties, name)) return rule.properties[name];
  for (const [pattern, inner] of Object.entries(rule.patternProperties ?? {})) {
    if (new RegExp(pattern, 'u').test(name)) return inner;
  }
  return rule.additionalProperties || (rule.required?.includes(name) ? ANYTHING : undefined);
}

export function itemRule(rule: Rule, index: number): Rule | undefined {
  return rule.prefixItems?.[index] ?? (rule.items || undefined);
}
