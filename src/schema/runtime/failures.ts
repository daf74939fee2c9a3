import { optionsOf, type Rule } from './rule.ts';

/** An error as Ajv reports it. Our own keywords nest the errors that they found in `params.found`. */
export interface AjvFailure {
  readonly keyword: string;
  /** A JSON Pointer, from the value that the enclosing check was given. */
  readonly instancePath: string;
  readonly params: {
    readonly found?: readonly AjvFailure[];
    readonly limit?: number | string;
    readonly missingProperty?: string;
    readonly additionalProperty?: string;
    readonly propertyName?: string;
    /** The field that makes `missingProperty` required. */
    readonly property?: string;
    readonly rule?: Rule;
    /** `field` was compared with `sibling`. */
    readonly field?: string;
    readonly sibling?: string;
    readonly asDates?: boolean;
  };
  readonly propertyName?: string;
  readonly parentSchema?: Rule;
  readonly data?: unknown;
}

/** One keyword that one value failed, with the value's whole path. `violationsOf` makes these from Ajv's errors. */
export interface Violation {
  readonly path: readonly string[];
  readonly keyword: string;
  readonly params: AjvFailure['params'];
  /** The rule that has the keyword. It is empty where the violation is about a field's presence, or its siblings. */
  readonly rule: Rule;
  readonly value: unknown;
}

export function failure(keyword: string, params: AjvFailure['params'] = {}): AjvFailure {
  return { keyword, instancePath: '', params };
}

/** Flattens failures, each with its whole path. */
export function violationsOf(failures: readonly AjvFailure[], base: readonly string[] = []): Violation[] {
  const violations: Violation[] = [];
  // A remembered result is shared by all that met it, so walking it each time would take exponential time.
  const seen = new Set<readonly AjvFailure[]>();
  function collect(list: readonly AjvFailure[], above: readonly string[], outer?: AjvFailure): void {
    if (seen.has(list)) return;
    seen.add(list);
    for (const item of list) {
      const { keyword, params } = item;
      // Ajv adds an error for `if` after those of its branch, and one for each keyword that a name fails.
      if (keyword === 'if' || item.propertyName !== undefined) continue;
      const path = item.instancePath ? [...above, ...stepsOf(item.instancePath)] : above;
      const { parentSchema: rule = {}, data: value } = item.parentSchema ? item : (outer ?? item);
      const name = params.missingProperty ?? params.additionalProperty ?? params.propertyName ?? params.field;
      if (params.found) collect(params.found, path, item);
      else if (name === undefined) violations.push({ path, keyword, params, rule, value });
      else violations.push({ path: [...path, name], keyword, params, rule: {}, value: undefined });
    }
  }
  collect(failures, base);
  return violations;
}

function stepsOf(pointer: string): string[] {
  const steps = pointer.slice(1).split('/');
  return pointer.includes('~') ? steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')) : steps;
}

export const WRONG_TYPE = 1e6;
const WRONG_OPTION = 1e3;

/** How far a value is from fitting one alternative. A wrong option, such as `kind`, tells them apart best. */
export function distance(failures: readonly AjvFailure[]): number {
  let total = 0;
  for (const { keyword, instancePath, params } of failures) {
    if (instancePath === '' && params.found) total += distance(params.found);
    else if (instancePath === '' && (keyword === 'type' || keyword === 'anyOf')) total += WRONG_TYPE;
    else total += keyword === 'enum' ? WRONG_OPTION : 1;
  }
  return total;
}

/** Where a field such as `kind` fits no alternative of a union, gives one error that lists the options of them all. */
export function missedOptions(misses: readonly (readonly AjvFailure[])[]): AjvFailure | undefined {
  const lists = misses.map(wrongOptions);
  for (const first of lists[0] ?? []) {
    const same = lists.map((list) => list.find(({ instancePath }) => instancePath === first.instancePath));
    if (same.includes(undefined)) continue;
    const options = new Set(same.flatMap((item) => optionsOf(item?.parentSchema ?? {}) ?? []));
    // A field with the same options everywhere does not tell the alternatives apart.
    if (same.every((item) => optionsOf(item?.parentSchema ?? {})?.length === options.size)) continue;
    return { ...first, parentSchema: { ...first.parentSchema, enum: [...options] } };
  }
  return undefined;
}

function wrongOptions(failures: readonly AjvFailure[]): AjvFailure[] {
  return failures.flatMap((item) => {
    if (item.instancePath === '' && item.params.found) return wrongOptions(item.params.found);
    return item.keyword === 'enum' && item.propertyName === undefined ? [item] : [];
  });
}
