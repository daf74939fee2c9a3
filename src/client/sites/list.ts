import { loopEntries } from '../../html/loops.ts';
import { OTHERWISE } from '../constants.ts';
import { dispose, effect, onCleanup, pauseWatching } from '../core/index.ts';
import type { Marker, SiteScope } from '../core/types.ts';
import { nodesOf, open, prototypesOf, type RegionPart, regionScope, remove } from './parts.ts';
import { type Signal, write } from './values.ts';

// A live `each`. Whenever the list changes, its items are matched to the existing rows by key. A row that is matched
// keeps its nodes, and gets its item and index through signals. The other rows are removed, and new ones are copied
// from the prototype. Then as few rows as possible are moved: the longest run that is still in its old order stays put.
// From `a b c d` to `b c d a`, only `a` moves.

/** Only this file may name these members, as they are renamed when minifying. */
interface Row {
  readonly key: unknown;
  readonly item: Signal;
  readonly index: Signal;
  part?: RegionPart;
  /** Its first element, and the node ahead of that, after the last update. */
  element?: Element | null | undefined;
  anchor?: ChildNode | null | undefined;
  /** Where it stood after the last update. */
  position?: number;
  /** If this row need not move, the next row that need not either. */
  staysWith?: Row | undefined;
}

/** `rowScope` adds the loop's variables to the scope of a row. */
export function list(
  mark: Marker,
  outer: SiteScope,
  get: () => unknown,
  rowScope: (scope: SiteScope, item: Signal, index: Signal) => SiteScope,
  keyOf: (item: unknown, index: unknown) => unknown,
): void {
  const scope = regionScope(outer);
  let rows: Row[] = [];
  let served = mark.marks;
  const disposeAll = (): void => {
    for (const { part } of rows) if (part) dispose(part.owned);
  };
  onCleanup(disposeAll);

  effect(() => {
    // A drag library moves a row's element without its markers. Even put back by its index, it is among another row's.
    for (const { element, anchor } of rows) {
      if (element && element.previousSibling !== anchor && element.parentNode === anchor?.parentNode)
        anchor.after(element);
    }

    const [items, names] = loopEntries(get());
    // An `else` is kept as a row of its own.
    const which = items.length === 0 && OTHERWISE in prototypesOf(mark, scope) ? OTHERWISE : 0;
    const gone = new Set(rows);
    const byKey = new Map(rows.map((row) => [row.key, row]));
    const next = (which ? [mark] : items).map((item, at): Row => {
      const index = names?.[at] ?? at;
      const key = which ? mark : keyOf(item, index);
      const row = byKey.get(key) as Row;
      if (!gone.delete(row)) return { key, item: { value: item }, index: { value: index } };
      write(row.item, item);
      write(row.index, index);
      return row;
    });
    const { start, end } = mark;
    // Emptying a parent is much faster than taking its children out.
    if (gone.size === rows.length && gone.size > 1 && !start.previousSibling && !end.nextSibling) {
      disposeAll();
      pauseWatching();
      start.parentNode?.replaceChildren(start, end);
    } else for (const { part } of gone) if (part) remove(mark, part);
    rows = next;

    // The server's rows are taken in order, and their sites put right whatever has changed since.
    const fitting = served.filter(({ id }, at) => id === which && rows[at]);
    const surplus = served[fitting.length];
    if (surplus) remove(mark, surplus);
    served = [];

    let staying = firstToStay(rows);
    rows.forEach((row, at) => {
      const following = staying?.part?.start ?? end;
      if (row === staying) staying = row.staysWith;
      else if (row.part) move(nodesOf(mark, row.part.start), following);
      else row.part = open(mark, which, rowScope(scope, row.item, row.index), following, fitting[at]);
      row.position = at;
      row.element = (row.part as RegionPart).start.nextElementSibling;
      row.anchor = row.element?.previousSibling;
    });
    scope.surroundings.changed?.();
  });
}

function move(nodes: readonly ChildNode[], following: ChildNode): void {
  const focused = document.activeElement as HTMLElement;
  const parent = following.parentNode as ParentNode & { moveBefore?: Node['insertBefore'] };
  // Where a browser has `moveBefore`, a row keeps its focus, its scrolling and its frames.
  for (const node of nodes) (parent.moveBefore ?? parent.insertBefore).call(parent, node, following);
  if (focused !== document.activeElement) focused.focus();
}

/**
 * Links the longest sequence of rows that are still in their old order through `staysWith`, and gives its first row.
 */
function firstToStay(rows: readonly Row[]): Row | undefined {
  // For each length, the chain found so far that starts latest in the old order.
  const chains: Row[] = [];
  for (const row of rows.toReversed()) {
    if (!row.part) continue;
    const longest = chains.findLastIndex((first) => (first.position as number) > (row.position as number));
    row.staysWith = chains[longest];
    chains[longest + 1] = row;
  }
  return chains.at(-1);
}
