/*
 * Copying data and reading a form both need to know which fields a value has. A rule may spread that over a model, an
 * `allOf` and the branches of a union, so this file merges those into one flat rule, which its callers name `shape`.
 * `fixedRule` does so once, where the answer is the same for all values. `chosenRule` does so for one value, by taking
 * the branches that the value fits, or else the one that it is closest to fitting. A merged rule is never used for
 * checking.
 */

import { distance } from './failures.ts';
import { isGiven } from './predicates.ts';
import { branchesOf, fieldRule, hasType, isComposite, isOpen, itemRule, type Rule } from './rule.ts';
import type { Failures, ValidationRun } from './run.ts';
import type { Validator } from './validator.ts';
import { type DataObject, getField, isIndex, MAX_DEPTH, TooDeep } from './values.ts';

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
  if (combined.patternProperties) {
    combined.patternProperties = Object.assign({}, ...parts.toReversed().map((part) => part.patternProperties));
  }
  return combined;
}

/** A branch is chosen by what the value will be, so a field that is left to its default counts. */
function withDefaults(value: unknown, shape: Rule | undefined, validator: Validator, depth = 0): unknown {
  if (!shape || typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) throw new TooDeep();
  const fill = (inner: unknown, rule: Rule | undefined): unknown =>
    withDefaults(inner, rule && fixedRule(rule, validator), validator, depth + 1);
  if (Array.isArray(value)) {
    const items = shape.items ? value.map((item, index) => fill(item, itemRule(shape, index))) : value;
    return items.some((item, index) => !Object.is(item, value[index])) ? items : value;
  }
  const fields = Object.entries(shape.properties ?? {}).map(([name, rule]) => {
    const given = getField(value as DataObject, name);
    return { name, given, filled: given === undefined ? rule.default : fill(given, rule) };
  });
  if (fields.every(({ given, filled }) => Object.is(given, filled))) return value;
  const copy: DataObject = { ...value };
  for (const { name, filled } of fields) if (filled !== undefined) copy[name] = filled;
  return copy;
}

/** What `rule` declares for every value, or nothing if that depends on the value. */
export function fixedRule(rule: Rule, validator: Validator): Rule | undefined {
  if (!rule.model && !isComposite(rule)) return rule;
  const parts = conjunctsOf(rule, validator);
  return parts.some((part) => branchesOf(part).length > 0) ? undefined : combine(parts);
}

export interface Verdict {
  readonly branch: Rule;
  readonly found: Failures;
}

/** A value whose branches are to be chosen. */
export interface Candidate {
  /** The value, read as a shape says. */
  readAs(shape: Rule): unknown;
  /** Whether the value was given with this field. */
  has(name: string): boolean;
  /** Hears how the value fares under each branch of a union. */
  onVerdict?(verdict: Verdict): void;
}

/** What `rule` declares for one value, with its branches chosen. */
export function chosenRule(rule: Rule, run: ValidationRun, { readAs, has, onVerdict }: Candidate): Rule {
  const { validator } = run;
  const parts = conjunctsOf(rule, validator);
  const filledAs = (shape: Rule): unknown => withDefaults(readAs(shape), shape, validator);
  const judge = (branch: Rule): Failures =>
    run.check(branch, filledAs(combine([...parts, ...conjunctsOf(branch, validator)])));
  const take = (branch: Rule | undefined): unknown => branch && parts.push(...conjunctsOf(branch, validator));
  // A further branch that fits keeps what the value has of its fields. It adds no defaults, and no unticked checkboxes.
  const keepFieldsOf = (branch: Rule): void => {
    for (const { properties, ...others } of conjunctsOf(branch, validator)) {
      const given = Object.entries(properties ?? {}).filter(([name]) => has(name));
      parts.push(properties ? { ...others, properties: Object.fromEntries(given) } : others);
    }
  };
  // The list grows as it is walked, since a chosen branch may have branches.
  const walked = new Set<unknown>();
  for (const part of parts) {
    for (const branches of [part.anyOf, part.oneOf]) {
      if (!branches || walked.has(branches)) continue;
      walked.add(branches);
      const verdicts = branches.map((branch) => {
        const found = judge(branch);
        onVerdict?.({ branch, found });
        return { branch, miss: found ? 1 + distance(found) : 0 };
      });
      const [closest, ...others] = verdicts.sort((a, b) => a.miss - b.miss);
      take(closest?.branch);
      for (const { branch, miss } of others) if (miss === 0) keepFieldsOf(branch);
    }
    if (part.if) take(judge(part.if) ? part.else : part.then);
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
