import type { Box, Point } from '../../../protocol/preview.ts';
import type { InsertionPoint, NodeId, TemplateNode } from '../../../protocol/template.ts';
import { isWithin } from '../nodes.ts';
import type { EditorState } from '../state.ts';
import { whyInvalid } from '../structure/places.ts';
import { endsOf, labelOfRun, runOf } from '../structure/selection.ts';

export type Drag = NonNullable<EditorState['drag']> & { readonly last?: NodeId | undefined };

export const dragOf = (run: readonly TemplateNode[]): Drag => ({ label: labelOfRun(run), ...endsOf(run) });

/** Whether a node is among those that are dragged, or within one. */
export function isDragged(id: NodeId | undefined, drag: Drag | null): boolean {
  return id !== undefined && runOf(drag ?? {}).some((node) => isWithin(id, node.id));
}

/** The first of these drops that gives valid HTML, or else the first, with the reason against it. */
export function validDrop(drops: readonly (Drop | undefined)[], drag: Drag): Drop | undefined {
  const whyNot = ({ place, moves }: Drop): string | undefined => {
    const run = runOf(moves === undefined ? drag : { node: moves });
    return whyInvalid(place, drag.added ? [drag.added] : run, run);
  };
  const possible = drops.filter((drop) => !!drop);
  const [first] = possible;
  return possible.find((drop) => !whyNot(drop)) ?? (first && { ...first, refusal: whyNot(first) });
}

/** Where a drag would land, and its marker, in the window's pixels. */
export interface Drop {
  readonly place: InsertionPoint;
  /** Names the place, as in "After h1". */
  readonly label: string;
  readonly shape: 'line' | 'box';
  readonly box: Box;
  /** What goes there, if that is more than was picked up. */
  readonly moves?: NodeId | undefined;
  /** Why it cannot go there after all. */
  readonly refusal?: string | undefined;
}

export type PlaceAt = (point: Point, drag: Drag) => Drop | undefined | Promise<Drop | undefined>;

export interface Zone {
  readonly element: Element;
  readonly placeAt: PlaceAt;
  readonly scrollBy: (pixels: number, point: Point) => void;
  /** Takes the focus from where the drag began, so that the next key is for what has landed. */
  readonly receive: (landing: Promise<void>) => void;
}

const zones = new Set<Zone>();

/** Lets drags land on an element, until the function that it gives is called. */
export function dropZone(element: Element, placeAt: PlaceAt, own: Partial<Zone> = {}): () => void {
  const zone: Zone = {
    element,
    placeAt,
    scrollBy: (pixels) => scrollerOf(element).scrollBy(0, pixels),
    receive(landing) {
      const focus = (): void => element.querySelector<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });
      (document.activeElement as HTMLElement | null)?.blur();
      focus();
      // What is empty is hidden, and can take the focus only once it has something.
      void landing.then(() => requestAnimationFrame(() => document.activeElement === document.body && focus()));
    },
    ...own,
  };
  zones.add(zone);
  return () => zones.delete(zone);
}

export function zoneAt({ x, y }: Point): Zone | undefined {
  const under = document.elementFromPoint(x, y);
  return [...zones].find(({ element }) => element.contains(under));
}

/** The element itself, or the nearest around it that scrolls. */
export function scrollerOf(element: Element): Element {
  for (let one: Element | null = element; one; one = one.parentElement) {
    if (['auto', 'scroll'].includes(getComputedStyle(one).overflowY)) return one;
  }
  return element;
}
