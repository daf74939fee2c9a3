/*
 * A view declares no types, so its sample data is guessed from how it uses its locals. The compiler gives a tree of the
 * paths that are read, with clues at each: it is looped over, compared with a text, or has a method called on it. A
 * declared type or a default is used first, then those clues, and last the name itself (`words.ts`).
 */

import type { Clue } from '../../compiler/reads/clues.ts';
import { ANY_ITEM, type Path } from '../../compiler/reads/paths.ts';
import { isForbidden } from '../../schema/runtime/rule.ts';
import { FILE_KEY } from '../protocol/file-stand-in.ts';
import type { Json } from '../protocol/files.ts';
import { isData, type SampleData } from '../protocol/sample-data.ts';
import { itemContext, memberContext, type ValueContext } from './context.ts';
import { fromRule, isTelling, ROWS } from './from-rule.ts';
import { fitSiblings } from './siblings.ts';
import { guessFromName, sampleDate, sampleNumber, sampleText } from './words.ts';

/** Below this depth a list gets one row, since three at every level would come to thousands. */
const DEPTH_FOR_ALL_ROWS = 5;

/** The members of `path` that code reads, each with a value that suits how it is used. */
export function fromUses(
  path: Path,
  context: ValueContext = { name: '', owner: '', row: 0 },
  known: SampleData = {},
  depth = 0,
): SampleData {
  const members = new Map(Object.entries(known));
  for (const [name, child] of path.children) {
    if (name === ANY_ITEM) continue;
    const value = valueFor(child, memberContext(context, name), members.get(name), depth + 1);
    if (value !== undefined) members.set(name, value);
  }
  const rules = [...path.children].flatMap(([name, child]) =>
    cluesOf(child, 'declared').map(({ rule }) => [String(name), rule] as const),
  );
  fitSiblings(members, rules);
  return Object.fromEntries(members);
}

export function cluesOf<Kind extends Clue['kind']>(path: Path, kind: Kind): (Clue & { kind: Kind })[] {
  return path.clues.filter((clue): clue is Clue & { kind: Kind } => clue.kind === kind);
}

/** `known` is what the declared type of something further out has put here. */
function valueFor(path: Path, context: ValueContext, known: Json | undefined, depth: number): Json | undefined {
  // What a method gives back is data. A helper's result depends on its arguments.
  if (cluesOf(path, 'called').length > 0) return depth > 1 ? guessFromName(context) : undefined;
  if (cluesOf(path, 'declared').some(({ rule }) => isForbidden(rule))) return undefined;
  const hasMembers = [...path.children.keys()].some((name) => name !== 'length');
  // Within a declared value, a part of the type `any` got a guess, which its uses know better.
  const isGuess = hasMembers && typeof known !== 'object' && !cluesOf(path, 'declared').some(({ rule }) => rule.types);
  const given = (isGuess ? undefined : known) ?? declaredValue(path, context);
  if (given !== undefined && typeof given !== 'object') return given;
  if (isData(given) && FILE_KEY in given) return given;

  // A page is better seen without its error messages, unless it is the page of an `error`.
  const isErrors = context.name === 'errors' || (context.name === 'error' && depth > 1);
  if (Array.isArray(given) || (given === undefined && isList(path))) {
    if (isErrors) return [];
    const item = path.children.get(ANY_ITEM);
    const rows = given ?? Array.from({ length: rowCount(path, depth) }, () => undefined);
    return rows.map((held, row) => {
      const at = itemContext(context, row);
      return (item ? valueFor(item, at, held, depth + 1) : held) ?? sampleText(at);
    });
  }
  if (hasMembers && isErrors) return {};
  return isData(given) || hasMembers
    ? fromUses(path, context, isData(given) ? given : {}, depth)
    : scalarFor(path, context);
}

function declaredValue(path: Path, context: ValueContext): Json | undefined {
  const typed = cluesOf(path, 'declared').filter(({ rule }) => rule.types || rule.model || rule.enum);
  const [choice] = cluesOf(path, 'choice');
  const declared = typed.find(({ rule }) => rule.model || rule.enum) ?? typed[0];
  const fallback = cluesOf(path, 'default').find(({ value }) => isTelling(value));
  if (fallback && !declared?.rule.enum) return fallback.value as Json;
  const isFreeText = declared?.rule.types?.[0] === 'string' && !declared.rule.enum && !declared.rule.format;
  if (!declared || (isFreeText && choice)) return undefined;
  // A list of free text takes what its items are compared with.
  const item = path.children.get(ANY_ITEM);
  const { items } = declared.rule;
  if (item && items && !items.enum && cluesOf(item, 'choice').length > 0) return undefined;
  return fromRule(declared.rule, declared.models, context);
}

function isList(path: Path): boolean {
  if (path.children.has(ANY_ITEM)) return path.children.size === 1 || !path.isWhole || path.children.has('length');
  const methods = cluesOf(path, 'method').map(({ name }) => name);
  if (methods.some((name) => !(name in Array.prototype))) return false;
  const isCounted = path.children.has('length') && path.children.size === 1 && !path.isUsed;
  return isCounted || methods.some((name) => !(name in String.prototype) && !(name in Date.prototype));
}

function rowCount(path: Path, depth: number): number {
  const item = path.children.get(ANY_ITEM);
  if (!item) return path.isEndless ? 0 : ROWS;
  // Recursive data ends in an empty list, since an item of which nothing is known would lack the fields that the code
  // reads.
  if (item.isEndless && item.children.size === 0) return 0;
  return Math.min(choicesOf(item).length || ROWS, depth < DEPTH_FOR_ALL_ROWS ? ROWS : 1);
}

function choicesOf(path: Path): string[] {
  return [...new Set(cluesOf(path, 'choice').map(({ value }) => value))].filter(Boolean);
}

function scalarFor(path: Path, context: ValueContext): Json {
  if (path.isEndless) return null;
  const choices = choicesOf(path);
  if (choices.length > 0) return choices[context.row % choices.length] as string;
  const methods = cluesOf(path, 'method').map(({ name }) => name);
  const needs = (prototype: object): boolean =>
    methods.some((name) => name in prototype && !(name in Object.prototype));
  if (needs(Date.prototype)) return sampleDate(context).toISOString();
  if (needs(String.prototype)) return sampleText(context);
  if (needs(Number.prototype) || cluesOf(path, 'number').length > 0) return sampleNumber(context);
  return guessFromName(context);
}
