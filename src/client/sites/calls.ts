import { activate, effect, instance, observable, onCleanup } from '../core/index.ts';
import type { DetachedContent } from '../core/instances.ts';
import { nodesIn, scan } from '../core/marks.ts';
import type { Data, Marker, SiteRecord, SiteScope } from '../core/types.ts';
import { instantiate, prototypesOf } from './parts.ts';

// Module tags and slots. A live argument becomes an accessor on the `$` of the module that is called, so
// `m.ui.badge(count=$.unread)` makes the badge's `$.count` read the caller's `$.unread`. Slot content goes the other
// way: it stands among the markers of the module that shows it, but runs in the scope of the tag that wrote it.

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

/**
 * Activates a range, after filling it from a prototype if it is empty. The prototype of a recursive call leaves such
 * ranges empty, since it would otherwise have no end.
 */
export function fill(mark: Marker, scope: SiteScope, prototype: number | null | undefined): void {
  if (mark.start.nextSibling !== mark.end) {
    activate(mark.marks, scope);
    return;
  }
  if (prototype === undefined) return;
  mark.end.before(...instantiate(prototype, scope.table, mark.end).childNodes);
  activate(scan(mark.start.getRootNode(), mark.start).marks, scope);
  scope.surroundings.changed?.();
}

interface RecursiveScope extends SiteScope {
  readonly fills?: (number | null)[];
}

/** A call that may lead back to itself. Its prototypes are the module's, and then those of its slots' content. */
export function recursiveCall(mark: Marker, scope: SiteScope): void {
  const [own, ...fills] = prototypesOf(mark, scope);
  const inner: RecursiveScope = { ...scope, fills };
  fill(mark, inner, own);
}

/** The scope of slot content: that of the module tag, with the slot's live parameters. */
export function contentScope(
  { caller, surroundings }: SiteScope,
  parameters: Data,
  sites = surroundings.sites,
): SiteScope {
  return { ...caller, connect: undefined, surroundings: { ...surroundings, sites }, parameters } as SiteScope;
}

/** The content that a recursive call gave to the slot with this index. */
export function contentOf({ caller }: SiteScope, index: number): number | null | undefined {
  return (caller as RecursiveScope).fills?.[index];
}

const detachedContents = new WeakMap<SiteRecord, DetachedContent>();

/** A view's slot content in a branch. While the branch is closed, its nodes wait off the page with all their state. */
export function kept(mark: Marker, _values: unknown, { table, surroundings: { home, changed } }: SiteScope): undefined {
  const record = table.records[mark.id] as SiteRecord;
  const known = detachedContents.get(record);
  const detached: DetachedContent = known ?? Object.assign(new DocumentFragment(), { home });
  detachedContents.set(record, detached);
  if (known) mark.end.before(detached);
  else fill(mark, { table, surroundings: { home, changed } }, record[2]?.[0]);
  // If the whole instance ends, a morph may have given these nodes to the next one.
  const owner = home && instance(home);
  onCleanup(() => home && instance(home) === owner && detached.append(...nodesIn(mark)));
}
