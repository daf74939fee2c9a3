import type { AnyNode } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { ANY, isIndex } from '../../flow/graph.ts';
import { optionsOf, type Rule } from '../../schema/runtime/rule.ts';
import type { DeclaredShapes } from '../../schema/shape.ts';
import { unchained } from '../live/code.ts';
import { isBuiltInMethod } from '../live/names.ts';
import { sentParts } from '../live/privacy/sent-parts.ts';
import type { Variant } from '../live/variants.ts';
import type { DataPath } from './data-paths.ts';
import { memberRules, memberText } from './fields.ts';

/** A part of `$` that the browser needs all of, and whose fields are not declared. If it is an object, a render fails. */
export interface UndeclaredWhole {
  readonly keys: readonly string[];
  readonly text: string;
  readonly at: Position;
  /** Whether it is known to be an object: the Attributes say so, or code reads a field of it, by its name or by a text. */
  readonly isObject: boolean;
}

/** An ORM's id is an object that travels as text. */
const ID = /^_?id$|[a-z]Id$|_id$/;

export function undeclaredWholes(
  variant: Variant,
  root: DataPath,
  shapes: DeclaredShapes | undefined,
  ownFiles: readonly string[],
): UndeclaredWhole[] {
  const { facts } = variant.module;
  const { start } = facts.template;
  const rulesAt = (keys: readonly string[]): readonly Rule[] =>
    shapes ? keys.reduce((rules, key) => shapes.partsOf(memberRules(rules, key)), shapes.partsOf([shapes.rule])) : [];
  // A control may give a list's index as text, so a key counts only if no value that it is known to take is blank or a number.
  const isName = (key: AnyNode): boolean => {
    const keys = keysOf(Object(unchained(key)).property, root);
    if (!keys?.length) return false;
    const initial = keys.reduce<unknown>((owner, name) => Object(owner)[name], facts.defaults);
    const options = rulesAt(keys).flatMap((rule) => optionsOf(rule) ?? []);
    const values = initial === undefined ? options : [...options, initial];
    return values.length > 0 && values.every((value) => typeof value === 'string' && Number.isNaN(Number(value)));
  };
  return sentParts(variant).flatMap(({ source, keys: written, reach, shape }) => {
    const keys = written.map((key) => (isIndex(key) ? ANY : key));
    if (source !== '$' || shape || keys.length === 0 || ID.test(keys.at(-1) as string)) return [];
    // A module that it is passed to may declare it. What slot content might read is noted at the template's start.
    const at = [...reach.wholes, ...reach.keyUses].find(
      (use) => !use.shape && use.at && use.at !== start && ownFiles.includes(use.at.file.filename),
    )?.at;
    if (!at) return [];
    const types = rulesAt(keys).flatMap((rule) => rule.types ?? []);
    const path = keys.reduce<DataPath | undefined>((owner, key) => owner?.members.get(key), root);
    const hasFields = [...(path?.members ?? [])].some(([key, { mentions }]) =>
      key === ANY ? mentions.some((mention) => isName(mention.key)) : !isBuiltInMethod(key),
    );
    // State that the module makes itself never comes from the server.
    const [name = ''] = keys;
    const isState = Object.hasOwn(facts.defaults, name) || !!root.members.get(name)?.isWritten;
    const isObject = types.length > 0 ? types.every((type) => type === 'object') : hasFields && !isState;
    return { keys, text: keys.reduce(memberText, '$'), at, isObject };
  });
}

/** The keys that lead from `path` to the member which `key` names. */
function keysOf(key: AnyNode | undefined, path: DataPath): string[] | undefined {
  if (path.mentions.some((mention) => mention.key === key)) return [];
  for (const [name, member] of path.members) {
    const below = keysOf(key, member);
    if (below) return [name, ...below];
  }
  return undefined;
}
