/*
 * Ajv compiles each rule to a function, and calls it with a `ValidationRun` as `this`. Where our meaning differs from
 * JSON Schema's, or where one rule leads to another, the compiled function calls a method of the run. So compiled code
 * imports nothing, and the run can limit the depth and remember results, which ends a walk through cyclic data.
 */

import { isDate } from './dates.ts';
import { type AjvFailure, distance, failure, missedOptions, WRONG_TYPE } from './failures.ts';
import { brokenDateBound, hasDuplicates, isGiven, isMultiple, isOfType } from './predicates.ts';
import type { Rule, TypeName } from './rule.ts';
import type { Validator } from './validator.ts';
import { type DataObject, getField, MAX_DEPTH, TooDeep } from './values.ts';

/** `null` if the value fits. */
export type Failures = readonly AjvFailure[] | null;

/**
 * The state of one validation. Each method named `is…` or `has…` is a keyword of ours, which generated code calls
 * with the value, the keyword's own value, the value's level in that check, and whether it is only trying a branch.
 */
export class ValidationRun {
  readonly validator: Validator;
  depth = 0;
  #results: Map<Rule, Map<unknown, Failures>> | undefined;

  constructor(validator: Validator, remember: boolean = validator.revisits) {
    this.validator = validator;
    if (remember) this.#results = new Map();
  }

  check(rule: Rule, data: unknown, level = 0): Failures {
    if (!this.#results || !holdsValues(data)) {
      // A date that was made from text has that text's result.
      const known = this.#results?.get(rule)?.get(data);
      return known === undefined ? this.checkAfresh(rule, data, level) : known;
    }
    const results = this.#results.get(rule) ?? new Map<unknown, Failures>();
    this.#results.set(rule, results);
    if (!results.has(data)) {
      // An object that is met again inside itself fits if the rest of it does.
      results.set(data, null);
      results.set(data, this.checkAfresh(rule, data, level));
    }
    return results.get(data) ?? null;
  }

  /** Gives a copy the result that the data had, before undeclared fields were dropped, or text became a date. */
  remember(rule: Rule, copy: unknown, found: Failures): void {
    this.#results?.set(rule, (this.#results.get(rule) ?? new Map()).set(copy, found));
  }

  checkAfresh(rule: Rule, data: unknown, level: number): Failures {
    this.depth += level;
    if (this.depth > MAX_DEPTH && holdsValues(data)) throw new TooDeep();
    const check = this.validator.checkOf(rule);
    const found = check.call(this, data) ? null : (check.errors ?? null);
    this.depth -= level;
    return found;
  }

  isModel(data: unknown, index: number, level: number, _trying: boolean): Failures {
    return this.check(this.validator.entries[index] as Rule, data, level);
  }

  isAnyOf(data: unknown, indexes: readonly number[], level: number): Failures {
    const misses: (readonly AjvFailure[])[] = [];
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

  isOneOf(data: unknown, indexes: readonly number[], level: number): Failures {
    const matches = indexes.filter((index) => !this.isModel(data, index, level, true)).length;
    if (matches === 0) return this.isAnyOf(data, indexes, level);
    return matches === 1 ? null : [failure('oneOf')];
  }

  isOfTypes(data: unknown, types: readonly TypeName[]): Failures {
    return types.some((type) => isOfType(data, type)) ? null : [failure('type')];
  }

  isInDateRange(data: unknown, bounds: Rule): Failures {
    const keyword = brokenDateBound(data, bounds);
    return keyword ? [failure(keyword, { limit: bounds[keyword] as string })] : null;
  }

  isMultipleOf(data: number, step: number): Failures {
    return isMultiple(data, step) ? null : [failure('multipleOf', { limit: step })];
  }

  hasUniqueItems(data: readonly unknown[]): Failures {
    return hasDuplicates(data) ? [failure('uniqueItems')] : null;
  }

  /** Ajv's `contains` would also blame each item that is not the one looked for. */
  hasItems(
    data: readonly unknown[],
    [index, least, most]: readonly [number, number, number?],
    level: number,
  ): Failures {
    const { length } = data.filter((item) => !this.isModel(item, index, level + 1, true));
    return length >= least && length <= (most ?? length) ? null : [failure('contains')];
  }

  /** Unlike JSON Schema's `required`, this takes `null` as missing, as every optional field does. */
  hasFields(data: DataObject, needs: readonly [name: string, because?: string][]): Failures {
    let found: AjvFailure[] | null = null;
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

  /** A copy of `data` in which a field such as `constructor` can be missing. */
  withoutInherited(data: DataObject, names: readonly string[]): DataObject {
    const bare: DataObject = Object.create(null);
    for (const name of [...Object.keys(data), ...names]) {
      const value = getField(data, name);
      if (value !== undefined) bare[name] = value;
    }
    return bare;
  }
}

/** Whether a value is an object or a list. Only those count as a level of nesting. */
function holdsValues(data: unknown): boolean {
  return typeof data === 'object' && data !== null && !isDate(data);
}
