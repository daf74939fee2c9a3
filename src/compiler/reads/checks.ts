import type { Models } from '../../schema/declaration.ts';
import { isComposite, type Rule } from '../../schema/runtime/rule.ts';
import { itemsOf, markEscaped, member, note, use } from './operations.ts';
import type { Cell } from './solver.ts';

/** Keywords that look at members which they don't name one by one. */
const SWEEPING = [
  'additionalProperties',
  'contains',
  'dependentRequired',
  'maxProperties',
  'minProperties',
  'patternProperties',
  'prefixItems',
  'propertyNames',
  'required',
  'uniqueItems',
];

/** Reads what checking a value against its declared type reads. */
export function readChecked(value: Cell, rule: Rule, models: Models, entered: readonly string[] = []): void {
  const { model, properties = {}, items, types } = rule;
  note(value, { kind: 'declared', rule, models });
  if (isComposite(rule) || SWEEPING.some((keyword) => keyword in rule) || (model && entered.includes(model))) {
    markEscaped(value);
    return;
  }
  if (types?.some((type) => type !== 'object' && type !== 'array')) use(value);

  // The members are read only once there is a value to check, since models that name each other have very many paths.
  let isRead = false;
  value.each((found) => {
    if (isRead || typeof found !== 'object') return;
    isRead = true;
    const named = model && models.get(model);
    if (named) readChecked(value, named.rule, models, [...entered, model]);
    if (items) readChecked(itemsOf(value), items, models, entered);
    for (const [name, field] of Object.entries(properties)) readChecked(member(value, name), field, models, entered);
  });
}
