import type { Box, Point } from '../../../protocol/preview.ts';
import type { InsertionPoint, NodeId } from '../../../protocol/template.ts';
import type { EditorState } from '../state.ts';

export type Drag = NonNullable<EditorState['drag']>;

/** Where a drag would land, and its marker, in the window's pixels. */
export interface Drop {
  readonly place: InsertionPoint;
  /** Names the place, as in "After h1". */
  readonly label: string;
  readonly shape: 'line' | 'box';
  readonly box: Box;
  /** What goes there, if that is more than was picked up. */
  readonly moves?: NodeId | undefined;
}

export type PlaceAt = (point: Point, drag: Drag) => Drop | undefined | Promise<Drop | undefined>;

export interface Zone {
  readonly element: Element;
  readonly placeAt: PlaceAt;
  readonly scrollBy: (pixels: number, point: Point) => void;
}

const zones = new Set<Zone>();

/** Lets drags land on an element, until the function that it gives is called. */
export function dropZone(element: Element, placeAt: PlaceAt, scrollBy?: Zone['scrollBy']): () => void {
  const zone = {
    element,
    placeAt,
    scrollBy: scrollBy ?? ((pixels: number) => scrollerOf(element).scrollBy(0, pixels)),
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
