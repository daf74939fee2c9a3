import { failure, type Violation, violationsOf } from './runtime/failures.ts';
import { isOfType } from './runtime/predicates.ts';
import { optionsOf, type Rule } from './runtime/rule.ts';
import { type Failures, ValidationRun } from './runtime/run.ts';
import type { Validator } from './runtime/validator.ts';
import { isObject, TooDeep } from './runtime/values.ts';

/** Getters that make a new object each time can lead on without end, so objects past this count go unchecked. */
const MOST_OBJECTS = 100_000;

const PLAIN_KEYWORDS = new Set([
  'types',
  'enum',
  'const',
  'items',
  'optional',
  'default',
  'message',
  'siblings',
  'title',
  'description',
]);

/**
 * Leaves each model for later, so that a graph is walked breadth first. Depth first, the rows of an ORM
 * that all link to one another would make a path far longer than the limit on nesting.
 */
class BreadthFirstRun extends ValidationRun {
  #trying = 0;

  override isModel(data: unknown, index: number, level: number, trying: boolean): Failures {
    if (!trying && this.#trying === 0 && isObject(data))
      return [failure('later', { rule: this.validator.entries[index] })];
    this.#trying++;
    const found = super.isModel(data, index, level, trying);
    this.#trying--;
    return found;
  }
}

/** Checks a value where it is, without a copy, so that instances, getters and cycles are all fine. */
export function firstViolation(
  validator: Validator,
  rule: Rule,
  value: unknown,
  path: readonly string[],
): Violation | undefined {
  if (plainlyFits(rule, value)) return undefined;
  const run = new BreadthFirstRun(validator, true);
  const seen = new Map<Rule, Set<unknown>>();
  const pending = [{ rule, value, path }];
  for (const next of pending) {
    let found: Failures;
    try {
      found = run.checkAfresh(next.rule, next.value, next.path.length);
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      return { path: next.path.slice(0, 1), keyword: 'depth', params: {}, rule, value };
    }
    for (const violation of found ? violationsOf(found, next.path) : []) {
      const model = violation.params.rule;
      if (!model) return violation;
      const objects = seen.get(model) ?? new Set();
      if (objects.has(violation.value) || pending.length >= MOST_OBJECTS) continue;
      seen.set(model, objects.add(violation.value));
      pending.push({ rule: model, value: violation.value, path: violation.path });
    }
  }
  return undefined;
}

/** Most defaults and literals need only their type checked, which is not worth loading Ajv for. */
function plainlyFits(rule: Rule, value: unknown): boolean {
  if (value === null && rule.optional) return true;
  if (!Object.keys(rule).every((keyword) => PLAIN_KEYWORDS.has(keyword))) return false;
  if (rule.types && !rule.types.some((type) => isOfType(value, type))) return false;
  if (optionsOf(rule)?.includes(value as null) === false) return false;
  const { items } = rule;
  if (items === undefined || !Array.isArray(value)) return true;
  return Array.from(value).every((item) => items && plainlyFits(items, item));
}
