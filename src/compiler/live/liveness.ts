import { ANY, isIndex } from '../../flow/graph.ts';

// Which parts of a value may change in the browser, as a tree of members. With `on:click=todo.done = true` in a loop
// over `$.todos`, the liveness of `$` is
//
//   todos → * → done (changes)
//
// so `$.todos[0].done` is live, while `$.todos.length` and `$.todos[0].text` are constant. Only the branches that lead
// to a change are kept, and a constant value has none. A value that may be one of several has the nodes of them all.

/** A value, or a part of one. Nodes may form cycles, as the data of a recursive module does. */
export interface LivenessNode {
  /** Whether the browser may replace it. `maybe` is for what was only handed to code that can't be seen. */
  readonly changes?: 'surely' | 'maybe';
  readonly members: ReadonlyMap<string, Liveness>;
}

/** Each of these nodes changes, or leads to one that does. */
export type Liveness = readonly LivenessNode[];

export const CONSTANT: Liveness = [];
export const LIVE: Liveness = [{ changes: 'surely', members: new Map() }];
export const MAYBE_LIVE: Liveness = [{ changes: 'maybe', members: new Map() }];

/** Two values are told apart by this many levels. */
const DEPTH_COMPARED = 8;

/** Whether the value itself may change, and not only something within it. */
export function isLive(liveness: Liveness): boolean {
  return liveness.some(({ changes }) => changes);
}

export function isConstant(liveness: Liveness): boolean {
  return liveness.length === 0;
}

/** Whether some code is seen to change it, or something within it. */
export function surelyChanges(liveness: Liveness): boolean {
  const nodes = new Set(liveness);
  for (const { members } of nodes) for (const node of [...members.values()].flat()) nodes.add(node);
  return [...nodes].some(({ changes }) => changes === 'surely');
}

export function memberOf(liveness: Liveness, key: string): Liveness {
  const own = liveness.filter(({ changes }) => changes);
  if (own.length > 0) return own;
  const found = liveness.flatMap(({ members }) => {
    if (key === ANY) return [...members.values()].flat();
    const at = (name: string): Liveness => members.get(name) ?? [];
    const replaced = (name: string): Liveness => at(name).filter(({ changes }) => changes);
    // A new item may lengthen a list, and a new length drops items. A change within an item leaves the length alone.
    if (key === 'length') return [...at(key), ...[ANY, ...[...members.keys()].filter(isIndex)].flatMap(replaced)];
    return [...at(key), ...at(ANY), ...(isIndex(key) ? replaced('length') : [])];
  });
  return [...new Set(found)];
}

export function withMembers(members: Iterable<readonly [string, Liveness]>): Liveness {
  const changing = [...members].filter(([, liveness]) => !isConstant(liveness));
  return changing.length === 0 ? CONSTANT : [{ members: new Map(changing) }];
}

export function keysOf(liveness: Liveness): string[] {
  return [...new Set(liveness.flatMap(({ members }) => [...members.keys()]))].sort();
}

/** A text that is equal for two values if the same parts of them change. */
export function fingerprint(liveness: Liveness, depth = DEPTH_COMPARED): string {
  if (isLive(liveness)) return surelyChanges(liveness) ? '!' : '?';
  if (depth === 0) return '…';
  const members = keysOf(liveness).map((key) => {
    const own = liveness.flatMap(({ members }) => members.get(key) ?? []);
    return `${JSON.stringify(key)}${fingerprint([...new Set(own)], depth - 1)}`;
  });
  return `{${members.join('')}}`;
}

/** The paths that may change. One that has no end, in recursive data, is given as far as it takes to repeat. */
export function livePaths(
  liveness: Liveness,
  path: readonly string[] = [],
  trail: readonly LivenessNode[] = [],
): string[][] {
  if (isLive(liveness)) return [[...path]];
  const fresh = liveness.filter((node) => !trail.includes(node));
  return keysOf(fresh).flatMap((key) => {
    const own = fresh.flatMap(({ members }) => members.get(key) ?? []);
    return livePaths(own, [...path, key], [...trail, ...fresh]);
  });
}
