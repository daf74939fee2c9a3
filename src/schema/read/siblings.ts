import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { BOUNDS, branchesOf, hasType, mapRule, type Rule, type SiblingKeyword } from '../runtime/rule.ts';
import { type MappingEntry, textOf } from '../syntax/tree.ts';
import { invalidKeyword } from './keyword-values.ts';

/** A keyword such as `const: { field: password }`. It can be checked only once all fields are read. */
export interface SiblingMention {
  readonly rule: Rule;
  readonly keyword: SiblingKeyword;
  readonly sibling: string;
  readonly at: Position;
}

const COMPARABLE = ['string', 'number', 'integer', 'boolean', 'date', 'null'];

/** The mention that an entry makes, if it is one. */
export function readSiblingMention({ key, value }: MappingEntry, rule: Rule): SiblingMention | undefined {
  const keyword = [...BOUNDS, 'const' as const].find((name) => name === key);
  if (!keyword || value.kind !== 'mapping') return undefined;
  const [entry, other] = value.entries;
  const sibling = entry?.key === 'field' && !other ? textOf(entry.value) : undefined;
  if (entry && sibling !== undefined) return { rule, keyword, sibling, at: entry.value.at };
  const message = `\`${key}\` must be one value, or name a field beside this one.`;
  throw invalidKeyword(message, `To name a field, write \`${key}: { field: name }\`.`, value.at);
}

/** Checks that each mention names a field that can be compared. A field with no type takes that of its sibling. */
export function resolveSiblings(root: Rule, mentions: readonly SiblingMention[]): void {
  const pending = new Set(mentions);
  function visit(rule: Rule, outer: readonly Rule[]): void {
    const owners = [rule, ...outer];
    for (const [name, field] of Object.entries(rule.properties ?? {})) {
      for (const mention of mentions) {
        if (mention.rule === field && pending.delete(mention)) resolve(mention, name, owners.flatMap(withConjuncts));
      }
    }
    // A branch speaks of the same object as the rule that holds it, and so may name that rule's fields.
    const branches = new Set([...branchesOf(rule), ...(rule.allOf ?? []), rule.if, rule.not]);
    mapRule(rule, (inner) => visit(inner, branches.has(inner) ? owners : []));
  }
  if (pending.size > 0) visit(root, []);
  for (const { keyword, at } of pending) {
    const fix = 'Put it directly on a field, and not on the items of a list or on one of its alternatives.';
    throw invalidKeyword(`Here \`${keyword}\` has no fields beside it to name.`, fix, at);
  }
}

function withConjuncts(rule: Rule): Rule[] {
  return [rule, ...(rule.allOf ?? []).flatMap(withConjuncts)];
}

function resolve({ rule, keyword, sibling, at }: SiblingMention, name: string, owners: readonly Rule[]): void {
  const fields = owners.flatMap(({ properties = {} }) => Object.entries(properties));
  const others = fields.filter(([other]) => other !== name);
  const candidates = others.filter(([other]) => other === sibling).map(([, field]) => field);
  // The fields of a model are not known yet.
  if (candidates.length === 0 && (sibling === name || !owners.some(({ model }) => model))) {
    const names = others.map(([other]) => other);
    const fix = didYouMean(sibling, names) ?? 'Name another field of the same object.';
    throw invalidKeyword(`\`${sibling}\` is not a field beside \`${name}\`.`, fix, at);
  }
  const other = candidates.find(({ types, model }) => types ?? model) ?? {};
  if (!rule.types && !rule.model && other.types) rule.types = other.types;
  // A password keeps its spaces, so its repetition must too. Two dates that are compared want the same kind of input.
  const sharesFormat = other.format === 'password' ? hasType(rule, 'string') : hasType(rule, 'date');
  if (other.format && sharesFormat) rule.format ??= other.format;

  const [ours, theirs] = [rule, other].map((field) => kindsOf(field, keyword));
  if (ours?.length === 0 || theirs?.length === 0 || (ours && theirs && !ours.some((kind) => theirs.includes(kind)))) {
    const kinds =
      keyword === 'const' ? 'the same type: text, a number, a boolean or a date' : 'a number, or both a date';
    throw invalidKeyword(`\`${name}\` cannot be compared with \`${sibling}\`.`, `Make both ${kinds}.`, at);
  }
}

/** What a field may hold that the keyword can compare. It is undefined where the field may hold anything. */
function kindsOf({ types, model }: Rule, keyword: SiblingKeyword): string[] | undefined {
  if (model) return [];
  if (types?.some((type) => !COMPARABLE.includes(type))) return [];
  const kinds = types?.filter((type) => type !== 'null').map((type) => (type === 'integer' ? 'number' : type));
  return keyword === 'const' ? kinds : kinds?.filter((kind) => kind === 'number' || kind === 'date');
}
