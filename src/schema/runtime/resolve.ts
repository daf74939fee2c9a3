import { distance } from './failures.ts';
import type { Program } from './program.ts';
import { branchesOf, fieldRule, hasType, isComposite, isOpen, itemRule, type Rule } from './rule.ts';
import type { Run } from './run.ts';
import { isGiven } from './tests.ts';
import { getField, isIndex, isObject } from './values.ts';

/** A rule, and those that always hold with it: its model and its `allOf`. */
function partsOf(rule: Rule, program: Program): Rule[] {
  const others = [...(rule.model ? [program.model(rule.model)] : []), ...(rule.allOf ?? [])];
  return [rule, ...others.flatMap((other) => partsOf(other, program))];
}

/** Kept, since results are remembered by the identity of their rule. */
const joined = new WeakMap<Rule, WeakMap<Rule, Rule>>();

/** One rule for a value that two parts both declare. */
function join(first: Rule | undefined, second: Rule): Rule {
  if (!first || first === second) return second;
  const known = joined.get(first) ?? new WeakMap<Rule, Rule>();
  const rule = known.get(second) ?? { ...first, allOf: [...(first.allOf ?? []), second] };
  joined.set(first, known.set(second, rule));
  return rule;
}

/** One rule that says what a value holds. It guides copying and reading, never checking: the first to speak wins. */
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
export function fixedShape(rule: Rule, program: Program): Rule | undefined {
  if (!rule.model && !isComposite(rule)) return rule;
  const parts = partsOf(rule, program);
  return parts.some((part) => branchesOf(part).length > 0) ? undefined : combine(parts);
}

/** What `rule` declares for one value, with its branches chosen. `valueAs` gives the value, read as a shape says. */
export function chosenShape(rule: Rule, run: Run, valueAs: (shape: Rule) => unknown): Rule {
  const parts = partsOf(rule, run.program);
  const filledAs = (shape: Rule): unknown => withDefaults(valueAs(shape), shape);
  const missOf = (branch: Rule): number => {
    const shape = combine([...parts, ...partsOf(branch, run.program)]);
    return distance(run.check(branch, filledAs(shape)) ?? []);
  };
  const take = (branch: Rule | undefined): unknown => branch && parts.push(...partsOf(branch, run.program));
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

export interface Place {
  readonly shape: Rule;
  /** Whether a form that leaves this place empty always fails. */
  readonly required: boolean;
  /** Whether the shape holds for every value, and not only under one branch. */
  readonly certain: boolean;
}

/** Follows `path` from the root as far as it is declared. The root comes first. */
export function placesOn(path: readonly string[], program: Program): Place[] {
  const places: Place[] = [{ shape: combine(partsOf(program.root, program)), required: true, certain: true }];
  for (const step of path) {
    const next = placeIn(places.at(-1) as Place, step, program);
    if (!next) break;
    places.push(next);
  }
  return places;
}

function placeIn({ shape, required, certain }: Place, step: string, program: Program): Place | undefined {
  const isItem = hasType(shape, 'array') && isIndex(step);
  const rule = isItem ? (itemRule(shape, Number(step)) ?? {}) : fieldRule(shape, step);
  if (rule) {
    const needed = isItem ? Number(step) < (shape.minItems ?? 0) : Object.hasOwn(shape.properties ?? {}, step);
    return { shape: combine(partsOf(rule, program)), required: required && needed && !rule.optional, certain };
  }
  for (const branch of branchesOf(shape)) {
    const inner = combine(partsOf(branch, program));
    const place = !isOpen(inner) || hasType(inner, 'array') || branchesOf(inner).length > 0;
    const found = place && placeIn({ shape: inner, required: false, certain: false }, step, program);
    if (found) return found;
  }
  const holdsAnything = isOpen(shape) && (shape.types ? hasType(shape, 'object') : branchesOf(shape).length === 0);
  return holdsAnything ? { shape: {}, required: false, certain } : undefined;
}
