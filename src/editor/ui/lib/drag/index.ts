import type { OpenDocument } from '../../../protocol/api.ts';
import type { Point } from '../../../protocol/preview.ts';
import { mapNodeId } from '../map-node-id.ts';
import { edit, notify } from '../session.ts';
import { state } from '../state.ts';
import { type Drag, type Drop, scrollerOf, zoneAt } from './zones.ts';

export { type Drag, type Drop, dragOf, dropZone, isDragged, validDrop } from './zones.ts';

/** A press that moves less than this is a click. */
export const SLACK = 4;
const SCROLL_MARGIN = 40;
/** The speed of scrolling at a zone's very edge, in pixels a frame. */
const FASTEST_SCROLL = 18;

/** What there is to draw of a drag. */
export interface Progress {
  readonly point: Point;
  readonly drop: Drop | undefined;
}

export const dragWatchers = new Set<(progress: Progress | undefined) => void>();

/** Call on `pointerdown`. If the pointer then moves, this drags, and inserts or moves the node where it is let go. */
export function startDrag(event: PointerEvent, drag: Drag | Promise<Drag | undefined>): void {
  if (event.button === 0 && !state.drag && state.document && !state.document.file.readOnly) new Gesture(event, drag);
}

class Gesture {
  /** On the canvas, what was pressed is known only when the page has answered. */
  readonly #pressed: Promise<{ drag: Drag | undefined; on: OpenDocument | null }>;
  readonly #origin: Point;
  readonly #listening = new AbortController();
  #phase: 'pressed' | 'dragging' | 'over' = 'pressed';
  #point: Point;
  #drop: Drop | undefined;
  #isAsking = false;

  constructor(press: PointerEvent, drag: Drag | Promise<Drag | undefined>) {
    this.#pressed = Promise.resolve(drag).then((known) => ({ drag: known, on: state.document }));
    this.#origin = this.#point = { x: press.clientX, y: press.clientY };
    const options = { signal: this.#listening.signal, capture: true };
    addEventListener('pointermove', (event) => this.#move(event), options);
    addEventListener('pointerup', () => this.#release(), options);
    addEventListener('pointercancel', () => this.#finish(), options);
    addEventListener('dragstart', (event) => event.preventDefault(), options);
    addEventListener('keydown', (event) => this.#cancelOnEscape(event), options);
  }

  #move({ clientX: x, clientY: y, buttons }: PointerEvent): void {
    // The button was let go where this window could not see it.
    if (buttons === 0) this.#finish();
    this.#point = { x, y };
    if (this.#phase !== 'pressed' || Math.hypot(x - this.#origin.x, y - this.#origin.y) < SLACK) return;
    this.#phase = 'dragging';
    void this.#begin();
  }

  /** The file may change during a drag, if only because the press has ended some typing. */
  async #dragged(): Promise<Drag | undefined> {
    const { drag, on } = await this.#pressed;
    const now = state.document;
    if (!drag || !on || on.file.id !== now?.file.id) return undefined;
    if (drag.node === undefined || on === now) return drag;
    const [node, last] = [drag.node, drag.last].map((id) => id && mapNodeId(id, on.nodes, now.nodes));
    return node === undefined ? undefined : { ...drag, node, last };
  }

  async #begin(): Promise<void> {
    const drag = await this.#dragged();
    if (!drag || this.#phase !== 'dragging') return;
    state.drag = drag;
    getSelection()?.removeAllRanges();
    this.#eachFrame();
  }

  /**
   * The drop is found again in every frame, and not only on moves, since what is under a resting pointer may scroll.
   */
  #eachFrame(): void {
    if (this.#phase !== 'dragging') return;
    scrollNearEdge(this.#point);
    void this.#findDrop();
    for (const watcher of dragWatchers) watcher({ point: this.#point, drop: this.#drop });
    requestAnimationFrame(() => this.#eachFrame());
  }

  async #findDrop(): Promise<void> {
    if (this.#isAsking) return;
    this.#isAsking = true;
    this.#drop = await this.#dropHere();
    this.#isAsking = false;
  }

  async #dropHere(): Promise<Drop | undefined> {
    const on = state.document;
    const drag = await this.#dragged();
    if (state.drag && drag && state.drag.node !== drag.node) state.drag = drag;
    const drop = await (drag && zoneAt(this.#point)?.placeAt(this.#point, drag));
    return on === state.document ? drop : this.#dropHere();
  }

  #cancelOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || this.#phase !== 'dragging') return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#stopDragging();
  }

  #release(): void {
    if (this.#phase !== 'pressed') swallowClick();
    const landing = this.#phase === 'dragging' ? this.#dropHere() : undefined;
    this.#finish();
    if (landing) zoneAt(this.#point)?.receive(this.#land(landing));
  }

  async #land(landing: Promise<Drop | undefined>): Promise<void> {
    // The page is asked once more where the drop is, and until it answers not all is saved.
    state.saving += 1;
    const drop = await landing.finally(() => {
      state.saving -= 1;
    });
    const drag = await this.#dragged();
    if (!drop || !drag) return;
    const { place, refusal, moves = drag.node } = drop;
    if (refusal) notify(`${drag.label} cannot go there.`, 'error', refusal);
    else if (drag.added) await edit([{ type: 'insert', place, node: drag.added }]);
    else if (moves !== undefined) await edit([{ type: 'move', node: moves, last: drag.last, place }]);
  }

  #stopDragging(): void {
    this.#phase = 'over';
    state.drag = null;
    for (const watcher of dragWatchers) watcher(undefined);
  }

  #finish(): void {
    this.#stopDragging();
    this.#listening.abort();
  }
}

function scrollNearEdge(point: Point): void {
  const zone = zoneAt(point);
  if (!zone) return;
  const { top, bottom } = scrollerOf(zone.element).getBoundingClientRect();
  const depth = Math.max(0, point.y - (bottom - SCROLL_MARGIN)) - Math.max(0, top + SCROLL_MARGIN - point.y);
  if (depth !== 0) zone.scrollBy((depth / SCROLL_MARGIN) * FASTEST_SCROLL, point);
}

/** A drag that ends where it began is followed by a click. */
export function swallowClick(): void {
  const swallow = (event: Event): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener('click', swallow, true);
  setTimeout(() => removeEventListener('click', swallow, true));
}
