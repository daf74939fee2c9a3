import { ANY } from '../flow/graph.ts';
import { ONLY_TO_JSON, type Shape, type ShapedValue } from '../flow/shape.ts';
import type { Declaration, Models } from './declaration.ts';
import {
  branchesOf,
  fieldRule,
  hasType,
  isComposite,
  itemRule,
  optionsOf,
  type Rule,
  walkRules,
} from './runtime/rule.ts';

export function shapesOf({ rule }: Declaration, models: Models): DeclaredShapes {
  return new DeclaredShapes(rule, new Map(Array.from(models, ([name, model]) => [name, model.rule])));
}

/** The shapes within one declaration. Equal rules give one object, so a walk through a recursive model can end. */
export class DeclaredShapes {
  readonly rule: Rule;
  readonly models: ReadonlyMap<string, Rule>;
  readonly #ids = new Map<Rule, number>();
  readonly #known = new Map<string, DeclaredShape>();

  constructor(rule: Rule, models: ReadonlyMap<string, Rule>) {
    this.rule = rule;
    this.models = models;
  }

  get root(): DeclaredShape | undefined {
    return this.of([this.rule]);
  }

  of(rules: readonly Rule[]): DeclaredShape | undefined {
    const all = this.partsOf(rules);
    if (!all.some((part) => hasFields(part) || part.items || part.prefixItems)) return undefined;

    for (const part of all) if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
    const key = all.map((part) => this.#ids.get(part)).join();
    const shape = this.#known.get(key) ?? new DeclaredShape(all, this);
    this.#known.set(key, shape);
    return shape;
  }

  /** These rules, and the models and branches that describe the same value. */
  partsOf(rules: readonly Rule[]): Rule[] {
    const parts = new Set(rules);
    for (const part of parts) {
      const model = part.model === undefined ? undefined : this.models.get(part.model);
      for (const other of [model, ...(part.allOf ?? []), ...branchesOf(part)]) if (other) parts.add(other);
    }
    return [...parts];
  }
}

/** The fields that some rules name. */
export class DeclaredShape implements Shape {
  readonly family: DeclaredShapes;
  readonly declaredNames: readonly string[];
  readonly hasVaryingKeys: boolean;
  readonly takesAnyField: boolean;
  readonly hasPrivate: boolean;
  readonly #rules: readonly Rule[];
  /** Each call of a module asks for these, so the declared ones are kept. */
  #holders: [key: string, shape: Shape][] | undefined;

  constructor(rules: readonly Rule[], family: DeclaredShapes) {
    this.#rules = rules;
    this.family = family;
    this.declaredNames = rules.flatMap((rule) => Object.keys(rule.properties ?? {}));
    this.hasVaryingKeys = rules.some((rule) => rule.additionalProperties || rule.patternProperties);
    this.takesAnyField = rules.some(({ additionalProperties: rest }) => rest && !rest.private && isAnything(rest));
    this.hasPrivate = leadsToPrivate(rules, family.models);
  }

  /** The names of the declared fields of `value`. It is undefined where the rules declare none, as for a list. */
  names(value: object): string[] | undefined {
    const fielded = this.#rules.filter(hasFields);
    if (fielded.length === 0) return undefined;
    const matched = Object.keys(value).filter((name) => fielded.some((rule) => fieldRule(rule, name)));
    return [...new Set([...this.declaredNames, ...matched])].filter((name) => !this.isPrivate(name));
  }

  member(name: string): Shape | undefined {
    const rules = this.#rulesOf(name);
    const isAdditional = this.takesAnyField && rules.every((rule) => this.#isAdditional(rule));
    return this.family.of(rules) ?? (isAdditional ? ONLY_TO_JSON : undefined);
  }

  /** One branch that calls a field private is enough, and a list of private items is private itself. */
  isPrivate(name: string): boolean {
    if (!this.hasPrivate) return false;
    const rules = new Set(this.family.partsOf(this.#rulesOf(name)));
    for (const { items, prefixItems = [] } of rules) {
      for (const part of this.family.partsOf([...prefixItems, ...(items ? [items] : [])])) rules.add(part);
    }
    return [...rules].some((rule) => rule.private);
  }

  addHolders(value: object, found: ShapedValue[]): void {
    const isList = Array.isArray(value);
    if (isList && !this.#rules.some(({ prefixItems }) => prefixItems)) {
      const item = this.member(ANY);
      if (item?.hasPrivate) for (const member of value) found.push([member, item]);
      return;
    }
    this.#holders ??= this.#holdersAmong(this.declaredNames);
    const hasOthers = isList || this.hasVaryingKeys;
    const holders = hasOthers ? [...this.#holders, ...this.#holdersAmong(Object.keys(value))] : this.#holders;
    for (const [key, shape] of holders) found.push([(value as Record<string, unknown>)[key], shape]);
  }

  #holdersAmong(keys: readonly string[]): [key: string, shape: Shape][] {
    return keys.flatMap((key) => {
      const shape = this.member(key);
      return shape?.hasPrivate ? [[key, shape]] : [];
    });
  }

  isText(name: string): boolean {
    return this.#rulesOf(name).some((rule) => hasType(rule, 'string'));
  }

  #rulesOf(name: string): Rule[] {
    return this.#rules.flatMap((rule) => fieldRule(rule, name) ?? itemRule(rule, Number(name)) ?? []);
  }

  #isAdditional(field: Rule): boolean {
    return this.#rules.some(({ additionalProperties }) => additionalProperties === field);
  }
}

function hasFields({ properties, patternProperties, additionalProperties }: Rule): boolean {
  return !!(properties || patternProperties || additionalProperties);
}

function isAnything(rule: Rule): boolean {
  return !rule.types && !rule.model && !optionsOf(rule) && !isComposite(rule);
}

function leadsToPrivate(rules: readonly Rule[], models: ReadonlyMap<string, Rule>): boolean {
  const roots = new Set(rules);
  let found = false;
  for (const root of roots) {
    walkRules(root, (rule) => {
      found ||= !!rule.private;
      const model = rule.model === undefined ? undefined : models.get(rule.model);
      if (model) roots.add(model);
    });
  }
  return found;
}
