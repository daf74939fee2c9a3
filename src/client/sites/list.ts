import { loopEntries } from '../../html/loops.ts';
import { dispose, effect, onCleanup } from '../core/index.ts';
import type { Mark, Scope } from '../core/types.ts';
import { adopt, create, nodesOf, type Part, prototypesOf, regionScope, remove, settleTable } from './parts.ts';
import { type Cell, cell, write } from './values.ts';

interface Row {
  readonly key: unknown;
  readonly item: Cell;
  readonly index: Cell;
  part?: Part;
  /** Where it stood after the last update. */
  position: number;
}

/** The part for `else`, which is kept as a row of its own. */
const OTHERWISE = 1;

/** `each`. `rowScope` adds the loop's variables. Without `keyOf`, a row belongs to its index. */
export function list(
  mark: Mark,
  outer: Scope,
  get: () => unknown,
  rowScope: (scope: Scope, item: Cell, index: Cell) => Scope,
  keyOf: (item: unknown, index: unknown) => unknown = (_item, index) => index,
): void {
  const scope = regionScope(outer);
  let rows: Row[] = [];
  let served = mark.marks;
  settleTable(mark);
  onCleanup(() => disposeAll(rows));

  effect(() => {
    const [items, names] = loopEntries(get());
    const keys = items.map((item, index) => keyOf(item, names?.[index] ?? index));
    const which = items.length === 0 && prototypesOf(mark, scope).length > OTHERWISE ? OTHERWISE : 0;
    if (which) keys.push(mark);

    const gone = new Set(rows);
    const byKey = new Map(rows.map((row) => [row.key, row]));
    const next = keys.map((key, at): Row => {
      const [item, index, row] = [items[at], names?.[at] ?? at, byKey.get(key)];
      if (!row || !gone.delete(row)) return { key, item: cell(item), index: cell(index), position: -1 };
      write(row.item, item);
      write(row.index, index);
      return row;
    });

    // The server's rows are taken in order, and their sites put right whatever has changed since.
    const adopted = served.map((part, at) => {
      const row = part.id === which ? next[at] : undefined;
      if (!row) return adopt(mark, { ...part, marks: [] }, scope);
      row.part = adopt(mark, part, rowScope(scope, row.item, row.index));
      row.position = at;
      return undefined;
    });
    served = [];
    for (const surplus of adopted) if (surplus) remove(surplus);
    removeRows(mark, gone, gone.size === rows.length);
    rows = next;

    const staying = longestRise(rows);
    rows.forEach((row, at) => {
      const stays = staying.at(-1);
      const following = stays?.part?.start ?? mark.end;
      if (row === stays) staying.pop();
      else if (row.part) move(row.part, following);
      else row.part = create(mark, which, rowScope(scope, row.item, row.index), following);
      row.position = at;
    });
    settleTable(mark);
    scope.surroundings.changed?.();
  });
}

function disposeAll(rows: Iterable<Row>): void {
  for (const { part } of rows) if (part) dispose(part.owned);
}

function removeRows({ start, end }: Mark, gone: ReadonlySet<Row>, areAll: boolean): void {
  // Emptying a parent is much faster than taking its children out.
  if (areAll && gone.size > 1 && !start.previousSibling && !end.nextSibling) {
    disposeAll(gone);
    start.parentNode?.replaceChildren(start, end);
  } else for (const { part } of gone) if (part) remove(part);
}

function move(part: Part, following: ChildNode): void {
  const focused = document.activeElement as HTMLElement;
  const parent = following.parentNode as ParentNode & { moveBefore?: Node['insertBefore'] };
  // Where a browser has `moveBefore`, a row keeps its focus, its scrolling and its frames.
  for (const node of nodesOf(part)) (parent.moveBefore ?? parent.insertBefore).call(parent, node, following);
  if (focused !== document.activeElement) focused.focus();
}

/** The most rows that are still in their old order, last first. Only the others have to move. */
function longestRise(rows: readonly Row[]): Row[] {
  const ends: Row[] = [];
  const before = new Map<Row, Row | undefined>();
  for (const row of rows) {
    if (!row.part) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as Row).position < row.position) low = middle + 1;
      else high = middle;
    }
    before.set(row, ends[low - 1]);
    ends[low] = row;
  }
  const rise: Row[] = [];
  for (let row = ends.at(-1); row; row = before.get(row)) rise.push(row);
  return rise;
}
