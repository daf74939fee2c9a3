import { DAY, timeOf } from '../../schema/runtime/dates.ts';
import { breaksBound } from '../../schema/runtime/predicates.ts';
import { type Bound, hasType, type Rule } from '../../schema/runtime/rule.ts';
import type { Json } from '../protocol/files.ts';

/** Changes the sample values that break a rule about a sibling, such as an end that is not after its start. */
export function fitSiblings(values: Map<string, Json>, rules: readonly (readonly [name: string, rule: Rule])[]): void {
  const comparing = rules.filter(([name, rule]) => rule.siblings && values.has(name));
  // A field may be compared with one that is itself still to change.
  for (const _round of comparing) {
    for (const [name, rule] of comparing) {
      for (const [keyword, sibling] of Object.entries(rule.siblings ?? {})) {
        const other = values.get(sibling);
        if (other === undefined) continue;
        values.set(name, keyword === 'const' ? other : within(values.get(name) ?? null, keyword as Bound, other, rule));
      }
    }
  }
}

function within(value: Json, bound: Bound, other: Json, rule: Rule): Json {
  const isDate = hasType(rule, 'date');
  const measure = isDate ? timeOf : Number;
  if (!breaksBound(measure(value), bound, measure(other))) return value;
  const step = isDate ? DAY : (rule.multipleOf ?? 1);
  const moved = measure(other) + (bound.endsWith('aximum') ? -step : step);
  return isDate ? new Date(moved).toISOString() : moved;
}
