/*
 * Copying data and reading a form both need to know which fields a value has. A rule may spread that over a model, an
 * `allOf` and the branches of a union, so this file merges those into one flat rule, which its callers name `shape`.
 * `fixedRule` does so once, where the answer is the same for all values. `chosenRule` does so for one value, by taking
 * the branch that the value is closest to fitting. A merged rule is never used for checking.
 */

import { distance } from './failures.ts';
import { isGiven } from './predicates.ts';
import { branchesOf, fieldRule, hasType, isComposite, isOpen, itemRule, type Rule } from './rule.ts';
import type { ValidationRun } from './run.ts';
import type { Validator } from './validator.ts';
import { getField, isIndex, isObject } from './values.ts';

/** A rule, and those that always hold with it: its model and its `allOf`. */
function conjunctsOf(rule: Rule, validator: Validator): Rule[] {
  const others = [...(rule.model ? [validator.model(rule.model)] : []), ...(rule.allOf ?? [])];
  return [rule, ...others.flatMap((other) => conjunctsOf(other, validator))];
}

/** Joined rules are cached, because a run remembers its results by the identity of each rule. */
const joined = new WeakMap<Rule, WeakMap<Rule, Rule>>();

/** One rule for a value that two parts both declare. */
function join(first: Rule | undefined, second: Rule): Rule {
  if (!first || first === second) return second;
  const known = joined.get(first) ?? new WeakMap<Rule, Rule>();
  const rule = known.get(second) ?? { ...first, allOf: [...(first.allOf ?? []), second] };
  joined.set(first, known.set(second, rule));
  return rule;
}

/** Merges rules that all hold for one value. Where two have the same keyword, the earlier one's is kept. */
function combine(parts: readonly Rule[]): Rule {
  if (parts.length === 1) return parts[0] as Rule;
  const combined: Rule = Object.assign({}, ...parts.toReversed());
  const fields = new Map<string, Rule>();
  let items: Rule | undefined;
  for (const part of new Set(parts)) {
    for (const [name, rule] of Object.entries(part.properties ?? {})) fields.set(name, join(fields.get(name), rule));
    if (part.items) items = join(items, part.items);
  }
  if (combined.properties) combined.properties = Object.fromEntries(fields);
  if (combined.required) combined.required = parts.flatMap((part) => part.required ?? []);
  if (items) combined.items = items;
  return combined;
}

/** A branch is chosen by what the value will be, so a field that is left to its default counts. */
function withDefaults(value: unknown, { properties = {} }: Rule): unknown {
  if (!isObject(value)) return value;
  const fields = Object.entries(properties);
  if (fields.every(([name, rule]) => rule.default === undefined || getField(value, name) !== undefined)) return value;
  const filled = { ...value };
  for (const [name, rule] of fields) {
    const field = getField(value, name);
    if (field !== undefined || rule.default !== undefined) filled[name] = field === undefined ? rule.default : field;
  }
  return filled;
}

/** What `rule` declares for every value, or nothing if that depends on the value. */
export function fixedRule(rule: Rule, validator: Validator): Rule | undefined {
  if (!rule.model && !isComposite(rule)) return rule;
  const parts = conjunctsOf(rule, validator);
  return parts.some((part) => branchesOf(part).length > 0) ? undefined : combine(parts);
}

/** What `rule` declares for one value, with its branches chosen. `valueAs` gives the value, read as a shape says. */
export function chosenRule(rule: Rule, run: ValidationRun, valueAs: (shape: Rule) => unknown): Rule {
  const parts = conjunctsOf(rule, run.validator);
  const filledAs = (shape: Rule): unknown => withDefaults(valueAs(shape), shape);
  const missOf = (branch: Rule): number => {
    const shape = combine([...parts, ...conjunctsOf(branch, run.validator)]);
    return distance(run.check(branch, filledAs(shape)) ?? []);
  };
  const take = (branch: Rule | undefined): unknown => branch && parts.push(...conjunctsOf(branch, run.validator));
  // The list grows as it is walked, since a chosen branch may have branches.
  for (const part of parts) {
    for (const branches of [part.anyOf, part.oneOf]) {
      const misses = branches?.map(missOf) ?? [];
      take(branches?.[misses.indexOf(Math.min(...misses))]);
    }
    if (part.if) take(missOf(part.if) === 0 ? part.then : part.else);
    for (const [name, branch] of Object.entries(part.dependentSchemas ?? {})) {
      if (isGiven(filledAs(combine(parts)), name)) take(branch);
    }
  }
  return combine(parts);
}

/** What a model declares for the field at one path. */
export interface ResolvedField {
  readonly shape: Rule;
  /** Whether a form that leaves this field empty always fails. */
  readonly required: boolean;
  /** Whether the shape holds for every value, and not only under one branch. */
  readonly certain: boolean;
}

/** Follows `path` from the root as far as it is declared. The root comes first. */
export function fieldsOnPath(path: readonly string[], validator: Validator): ResolvedField[] {
  const fields: ResolvedField[] = [
    { shape: combine(conjunctsOf(validator.root, validator)), required: true, certain: true },
  ];
  for (const step of path) {
    const next = resolveStep(fields.at(-1) as ResolvedField, step, validator);
    if (!next) break;
    fields.push(next);
  }
  return fields;
}

function resolveStep(
  { shape, required, certain }: ResolvedField,
  step: string,
  validator: Validator,
): ResolvedField | undefined {
  const isItem = hasType(shape, 'array') && isIndex(step);
  const rule = isItem ? (itemRule(shape, Number(step)) ?? {}) : fieldRule(shape, step);
  if (rule) {
    const needed = isItem ? Number(step) < (shape.minItems ?? 0) : Object.hasOwn(shape.properties ?? {}, step);
    return { shape: combine(conjunctsOf(rule, validator)), required: required && needed && !rule.optional, certain };
  }
  for (const branch of branchesOf(shape)) {
    const inner = combine(conjunctsOf(branch, validator));
    const canHold = !isOpen(inner) || hasType(inner, 'array') || branchesOf(inner).length > 0;
    const found = canHold && resolveStep({ shape: inner, required: false, certain: false }, step, validator);
    if (found) return found;
  }
  const holdsAnything = isOpen(shape) && (shape.types ? hasType(shape, 'object') : branchesOf(shape).length === 0);
  return holdsAnything ? { shape: {}, required: false, certain } : undefined;
}
