import { isDate, timeOf } from './dates.ts';
import type { AjvFailure } from './failures.ts';
import { breaksBound } from './predicates.ts';
import type { SiblingKeyword } from './rule.ts';
import { type DataObject, getField } from './values.ts';

/** `end: { minimum: { field: start } }` is `['end', 'minimum', 'start', true]`, if `end` is a date. */
export type Comparison = readonly [name: string, keyword: SiblingKeyword, sibling: string, asDates: boolean];

/** The keyword for rules that name a sibling. It stands on the object, since only that has both fields. */
export function siblingFailures(data: DataObject, comparisons: readonly Comparison[]): AjvFailure[] | null {
  const found = comparisons.flatMap(([name, keyword, sibling, asDates]): AjvFailure[] => {
    const read = (field: string): unknown => {
      const value = getField(data, field) ?? null;
      return value !== null && (asDates || isDate(value)) ? timeOf(value) : value;
    };
    const [value, other] = [read(name), read(sibling)];
    // A bound says nothing where either is missing. But a repeated password that is left empty does not match.
    const fails =
      keyword === 'const'
        ? value !== other
        : typeof value === 'number' && typeof other === 'number' && breaksBound(value, keyword, other);
    return fails ? [{ keyword, instancePath: '', params: { sibling, field: name, asDates } }] : [];
  });
  return found.length > 0 ? found : null;
}
