import { activate, effect, observable, onCleanup } from '../core/index.ts';
import type { Shelf } from '../core/instances.ts';
import { nodesIn, scan } from '../core/marks.ts';
import type { Data, Mark, Scope, SiteRecord } from '../core/types.ts';
import { instantiate, prototypesOf } from './parts.ts';

/** A live argument that the module reads straight from its caller. With `set`, it writes there too. */
export function pass($: Data, name: string, get: () => unknown, set?: (value: unknown) => void): void {
  const fallback = $[name];
  const read = (value = get()): unknown => (value === undefined ? fallback : value);
  Object.defineProperty($, name, { get: read, set, enumerable: true, configurable: true });
}

/** A live argument that the module also writes. Its own value holds until the caller's next changes. */
export function passCopy($: Data, name: string, get: () => unknown): void {
  const fallback = $[name];
  let last: unknown = $;
  effect(() => {
    const value = get();
    if (value !== last) observable($)[name] = value === undefined ? fallback : value;
    last = value;
  });
}

/** Starts a range that may be empty as yet: recursion has no end on the server, so it sends the HTML only once. */
export function fill(mark: Mark, scope: Scope, prototype: number | null | undefined): void {
  if (mark.start.nextSibling !== mark.end) {
    activate(mark.marks, scope);
    return;
  }
  if (prototype === undefined) return;
  mark.end.before(...instantiate(prototype, scope.table, mark.end).childNodes);
  activate(scan(mark.start.getRootNode(), mark.start).marks, scope);
  scope.surroundings.changed?.();
}

interface RecursiveScope extends Scope {
  readonly fills?: (number | null)[];
}

/** A call that may lead back to itself. Its prototypes are the module's, and then those of its slots' content. */
export function recursiveCall(mark: Mark, scope: Scope): void {
  const [own, ...fills] = prototypesOf(mark, scope);
  const inner: RecursiveScope = { ...scope, fills };
  fill(mark, inner, own);
}

/** The scope of slot content: that of the module tag, with the slot's live parameters. */
export function contentScope({ caller, surroundings }: Scope, parameters: Data, sites = surroundings.sites): Scope {
  return { ...caller, connect: undefined, surroundings: { ...surroundings, sites }, parameters } as Scope;
}

/** The content that a recursive call gave to the slot with this index. */
export function contentOf({ caller }: Scope, index: number): number | null | undefined {
  return (caller as RecursiveScope).fills?.[index];
}

const shelves = new WeakMap<SiteRecord, Shelf>();

/** A view's slot content in a branch. While the branch is closed it waits on a shelf, with all its state. */
export function kept(mark: Mark, _values: unknown, { table, surroundings: { home, changed } }: Scope): undefined {
  const record = table.records[mark.id] as SiteRecord;
  const known = shelves.get(record);
  const shelf: Shelf = known ?? Object.assign(new DocumentFragment(), { home });
  shelves.set(record, shelf);
  if (known) mark.end.before(shelf);
  else fill(mark, { table, surroundings: { home, changed } }, record[2]?.[0]);
  onCleanup(() => shelf.append(...nodesIn(mark)));
}
