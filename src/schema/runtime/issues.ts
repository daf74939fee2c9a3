import type { Violation } from './failures.ts';
import { optionsOf } from './rule.ts';
import type { Issue } from './types.ts';

/** The rule that a violation broke and its limit, as the docs name them. `labelOf` names a field beside it. */
export function brokenRule(
  { keyword, params, rule, value }: Violation,
  labelOf: (name: string) => string,
): Pick<Issue, 'rule' | 'limit'> {
  const options = optionsOf(rule);
  // The other field's value may be a password, so its label stands for it.
  if (params.sibling !== undefined) return { rule: keyword as Issue['rule'], limit: labelOf(params.sibling) };
  if (params.property !== undefined) return { rule: 'dependentRequired', limit: labelOf(params.property) };
  if (value === null) return { rule: 'required', limit: undefined };
  if (options && (keyword === 'type' || keyword === 'enum')) {
    const limit = options.filter((option) => option !== null);
    return limit.length === 1 ? { rule: 'const', limit: limit[0] } : { rule: 'enum', limit };
  }
  const limit = { type: rule.types?.[0], format: rule.format, pattern: rule.pattern }[keyword] ?? params.limit;
  return { rule: (keyword === 'items' ? 'maxItems' : keyword) as Issue['rule'], limit };
}
