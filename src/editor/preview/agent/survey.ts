import { markText } from '../../../html/source-marks.ts';
import type { Box, Hit, Point, Spot } from '../../protocol/preview.ts';
import { boxOf, flowOf, gapAt, textAt, unionOf } from './boxes.ts';
import { type Extent, isOpeningFor, nodesIn, readExtents } from './extents.ts';

/** The id of each spot, under its first DOM node, so that a spot keeps its id while the page changes. */
const ids = new WeakMap<Node, number>();
let lastId = 0;

function idOf({ start }: Extent): number {
  if (!ids.has(start)) ids.set(start, ++lastId);
  return ids.get(start) as number;
}

/** The page's marks at one moment, as they concern one file. */
export class PageSnapshot {
  readonly extents: readonly Extent[];
  readonly #around: ReadonlyMap<Node, Extent | undefined>;
  readonly #spots = new Map<number, Extent>();

  constructor(file: string) {
    const { all, around } = readExtents();
    this.#around = around;
    this.extents = all.filter((one) => (one.mark.file === file && one.mark.kind !== 'fill') || isOpeningFor(file, one));
    for (const extent of this.extents) this.#spots.set(idOf(extent), extent);
  }

  /** Lists the spots. Of those that are out of view, only the first of each node is listed. */
  spots(): Spot[] {
    const seen = new Set<string>();
    const told = new Map<Extent | undefined, Spot>();
    for (const extent of this.extents) {
      const { mark, start, owner } = extent;
      const nodes = nodesIn(extent);
      const box = nodes.length > 0 ? unionOf(nodes) : gapAt(start);
      if (!box || (seen.has(markText(mark)) && !isInView(box))) continue;
      seen.add(markText(mark));
      const isOpening = mark.kind === 'slot' || mark.kind === 'block';
      told.set(extent, {
        id: idOf(extent),
        parent: told.get([...outwards(extent.parent)].find((outer) => told.has(outer)))?.id,
        mark,
        box,
        flow: flowOf(nodes.findLast((node) => boxOf(node)) ?? start, box),
        area: isOpening && start.parentElement ? boxOf(start.parentElement) : undefined,
        call: mark.kind === 'slot' ? told.get(owner)?.id : undefined,
      });
    }
    return [...told.values()];
  }

  hit(point: Point): Hit {
    const element = document.elementFromPoint(point.x, point.y) ?? document.documentElement;
    const chain = [...outwards(this.#around.get(textAt(element, point) ?? element))];
    const spot = chain.find((extent) => this.#spots.has(idOf(extent)));
    const elements = chain.flatMap(({ mark, start }) => {
      const box = start instanceof Element && boxOf(start);
      return box ? [{ mark, box }] : [];
    });
    return { spot: spot && idOf(spot), elements, text: textNear(point)?.textContent ?? '' };
  }

  nodesOf(spot: number): (Element | Text)[] {
    const extent = this.#spots.get(spot);
    return extent ? nodesIn(extent) : [];
  }

  /** Its first element, or else the one that it stands in. */
  elementOf(spot: number): Element | undefined {
    const own = this.nodesOf(spot).find((node) => node instanceof Element);
    return own ?? this.#spots.get(spot)?.start.parentElement ?? undefined;
  }
}

/** The element at a point if it holds only text, or else the text at that point. */
export function textNear(point: Point): Element | Text | undefined {
  const element = document.elementFromPoint(point.x, point.y);
  return element?.childElementCount === 0 ? element : ((element && (textAt(element, point) as Text)) ?? undefined);
}

function* outwards(extent: Extent | undefined): Generator<Extent> {
  for (let one = extent; one; one = one.parent) yield one;
}

function isInView({ left, top, width, height }: Box): boolean {
  return top <= innerHeight && top + height >= 0 && left <= innerWidth && left + width >= 0;
}
