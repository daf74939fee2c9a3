import { SLACK, swallowClick } from '../drag/index.ts';
import { move } from './arrange.ts';
import type { FieldId } from './identity.ts';
import type { FieldListRow } from './rows.ts';

/** The `$` of `m.fields.list`. */
interface Shown {
  readonly rows: readonly FieldListRow[];
  dragged: FieldId | null;
  /** The key of the row above which the field would land. */
  target: string | null;
}

/** Call on `pointerdown`. `list` has an element for each row. */
export function dragField(press: PointerEvent, id: FieldId, list: Element, shown: Shown): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;

  function stop(): void {
    shown.dragged = shown.target = null;
  }

  function follow({ clientX, clientY }: PointerEvent): void {
    if (!hasMoved && Math.hypot(clientX - press.clientX, clientY - press.clientY) >= SLACK) {
      hasMoved = true;
      shown.dragged = id;
    }
    if (shown.dragged === null) return;
    const places = shown.rows.map((row, index) => ({ row, element: list.children[index] as Element }));
    const distance = ({ element }: { element: Element }) => Math.abs(element.getBoundingClientRect().top - clientY);
    const [nearest] = places.filter(({ row }) => !row.within.includes(id)).sort((a, b) => distance(a) - distance(b));
    shown.target = nearest?.row.key ?? null;
    // Past the edge of the panel, the nearest row is one that is out of sight.
    nearest?.element.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }

  function release({ type }: Event): void {
    const row = shown.rows.find(({ key }) => key === shown.target);
    listening.abort();
    stop();
    if (hasMoved) swallowClick();
    if (!row || type === 'pointercancel') return;
    void move(id, ({ parentId, index }) => {
      const leavesGap = parentId === row.parentId && index < row.index;
      return { parentId: row.parentId, index: row.index - (leavesGap ? 1 : 0) };
    });
  }

  function cancel(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    stop();
  }

  addEventListener('pointermove', follow, options);
  addEventListener('pointerup', release, options);
  addEventListener('pointercancel', release, options);
  addEventListener('keydown', cancel, options);
}
