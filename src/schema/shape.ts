import { branchesOf, fieldRule, itemRule, type Rule } from './runtime/rule.ts';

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
    const parts = new Set(rules);
    for (const part of parts) {
      const model = part.model === undefined ? undefined : this.models.get(part.model);
      for (const other of [model, ...(part.allOf ?? []), ...branchesOf(part)]) if (other) parts.add(other);
    }
    const all = [...parts];
    if (!all.some((part) => hasFields(part) || part.items || part.prefixItems)) return undefined;

    for (const part of all) if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
    const key = all.map((part) => this.#ids.get(part)).join();
    const shape = this.#known.get(key) ?? new DeclaredShape(all, this);
    this.#known.set(key, shape);
    return shape;
  }
}

/** The fields that some rules name. */
export class DeclaredShape {
  readonly family: DeclaredShapes;
  readonly #rules: readonly Rule[];

  constructor(rules: readonly Rule[], family: DeclaredShapes) {
    this.#rules = rules;
    this.family = family;
  }

  /** The names of the declared fields of `value`. It is undefined where the rules declare none, as for a list. */
  names(value: object): string[] | undefined {
    const fielded = this.#rules.filter(hasFields);
    const named = fielded.flatMap((rule) => Object.keys(rule.properties ?? {}));
    const matched = Object.keys(value).filter((name) => fielded.some((rule) => fieldRule(rule, name)));
    return fielded.length > 0 ? [...new Set([...named, ...matched])] : undefined;
  }

  member(name: string): DeclaredShape | undefined {
    return this.family.of(this.#rules.flatMap((rule) => fieldRule(rule, name) ?? itemRule(rule, Number(name)) ?? []));
  }
}

function hasFields({ properties, patternProperties, additionalProperties }: Rule): boolean {
  return !!(properties || patternProperties || additionalProperties);
}
