import { isDate } from './dates.ts';
import { distance, type Failure, failure, missedOptions, WRONG_TYPE } from './failures.ts';
import type { Program } from './program.ts';
import type { Rule, TypeName } from './rule.ts';
import { brokenDateBound, hasDuplicates, isGiven, isMultiple, isOfType } from './tests.ts';
import { type Data, getField, MAX_DEPTH, TooDeep } from './values.ts';

/** `null` if the value fits. */
export type Found = readonly Failure[] | null;

/**
 * The state of one validation. Each method named `is…` or `has…` is a keyword of ours, which generated code calls
 * with the value, the keyword's own value, the value's level in that check, and whether it is only trying a branch.
 */
export class Run {
  readonly program: Program;
  depth = 0;
  #results: Map<Rule, Map<unknown, Found>> | undefined;

  constructor(program: Program, remember: boolean = program.revisits) {
    this.program = program;
    if (remember) this.#results = new Map();
  }

  check(rule: Rule, data: unknown, level = 0): Found {
    if (!this.#results || !holdsValues(data)) return this.checkAfresh(rule, data, level);
    const results = this.#results.get(rule) ?? new Map<unknown, Found>();
    this.#results.set(rule, results);
    if (!results.has(data)) {
      // An object that is met again inside itself fits if the rest of it does.
      results.set(data, null);
      results.set(data, this.checkAfresh(rule, data, level));
    }
    return results.get(data) ?? null;
  }

  checkAfresh(rule: Rule, data: unknown, level: number): Found {
    this.depth += level;
    if (this.depth > MAX_DEPTH && holdsValues(data)) throw new TooDeep();
    const check = this.program.checkOf(rule);
    const found = check.call(this, data) ? null : (check.errors ?? null);
    this.depth -= level;
    return found;
  }

  isModel(data: unknown, index: number, level: number, _trying: boolean): Found {
    return this.check(this.program.entries[index] as Rule, data, level);
  }

  isAnyOf(data: unknown, indexes: readonly number[], level: number): Found {
    const misses: (readonly Failure[])[] = [];
    for (const index of indexes) {
      const found = this.isModel(data, index, level, true);
      if (!found) return null;
      misses.push(found);
    }
    const options = missedOptions(misses);
    if (options) return [options];
    const closest = misses.reduce((best, miss) => (distance(miss) < distance(best) ? miss : best));
    return distance(closest) < WRONG_TYPE ? closest : [failure('anyOf')];
  }

  isOneOf(data: unknown, indexes: readonly number[], level: number): Found {
    const matches = indexes.filter((index) => !this.isModel(data, index, level, true)).length;
    if (matches === 0) return this.isAnyOf(data, indexes, level);
    return matches === 1 ? null : [failure('oneOf')];
  }

  isOfTypes(data: unknown, types: readonly TypeName[]): Found {
    return types.some((type) => isOfType(data, type)) ? null : [failure('type')];
  }

  isInDateRange(data: unknown, bounds: Rule): Found {
    const keyword = brokenDateBound(data, bounds);
    return keyword ? [failure(keyword, { limit: bounds[keyword] as string })] : null;
  }

  isMultipleOf(data: number, step: number): Found {
    return isMultiple(data, step) ? null : [failure('multipleOf', { limit: step })];
  }

  hasUniqueItems(data: readonly unknown[]): Found {
    return hasDuplicates(data) ? [failure('uniqueItems')] : null;
  }

  /** Ajv's `contains` would also blame each item that is not the one looked for. */
  hasItems(data: readonly unknown[], [index, least, most]: readonly [number, number, number?], level: number): Found {
    const { length } = data.filter((item) => !this.isModel(item, index, level + 1, true));
    return length >= least && length <= (most ?? length) ? null : [failure('contains')];
  }

  /** Unlike JSON Schema's `required`, this takes `null` as missing, as every optional field does. */
  hasFields(data: Data, needs: readonly [name: string, because?: string][]): Found {
    let found: Failure[] | null = null;
    for (const [name, because] of needs) {
      if ((getField(data, name) ?? null) !== null || (because !== undefined && !isGiven(data, because))) continue;
      found ??= [];
      found.push(failure('required', { missingProperty: name, property: because }));
    }
    return found;
  }

  /** In characters, as JSON Schema counts. */
  lengthOf(text: string): number {
    let length = 0;
    for (const _character of text) length++;
    return length;
  }

  /** A stand-in for `data` in which a field such as `constructor` can be missing. */
  withoutInherited(data: Data, names: readonly string[]): Data {
    const bare: Data = Object.create(null);
    for (const name of [...Object.keys(data), ...names]) {
      const value = getField(data, name);
      if (value !== undefined) bare[name] = value;
    }
    return bare;
  }
}

/** Only such a value is a level of nesting, or stands at one path only in a copy. */
function holdsValues(data: unknown): boolean {
  return typeof data === 'object' && data !== null && !isDate(data);
}
