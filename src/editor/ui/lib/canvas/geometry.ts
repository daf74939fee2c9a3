import type { Box, FlowDirection, Point } from '../../../protocol/preview.ts';

export const isAcross = (flow: FlowDirection): boolean => flow === 'left' || flow === 'right';

export function scaled({ left, top, width, height }: Box, scale: number): Box {
  return { left: left * scale, top: top * scale, width: width * scale, height: height * scale };
}

export function moved(box: Box, { x, y }: Point): Box {
  return { ...box, left: box.left + x, top: box.top + y };
}

/** What of `box` lies within `limits`. */
export function clipped(box: Box, limits: Box): Box {
  const [left, top] = [Math.max(box.left, limits.left), Math.max(box.top, limits.top)];
  const right = Math.min(box.left + box.width, limits.left + limits.width);
  const bottom = Math.min(box.top + box.height, limits.top + limits.height);
  return { left, top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
}

/** How far a point is outside a box, each way. */
export function gapTo({ left, top, width, height }: Box, { x, y }: Point): Point {
  return { x: Math.max(0, left - x, x - left - width), y: Math.max(0, top - y, y - top - height) };
}

export function holds(box: Box, point: Point): boolean {
  const { x, y } = gapTo(box, point);
  return x === 0 && y === 0;
}

export function overlap(a: Box, b: Box): boolean {
  return (
    a.left <= b.left + b.width && b.left <= a.left + a.width && a.top <= b.top + b.height && b.top <= a.top + a.height
  );
}

/** Along the flow: how far a point is past a box's top or left edge, and how far short of the other. */
export function depthsIn({ left, top, width, height }: Box, flow: FlowDirection, { x, y }: Point): [number, number] {
  return isAcross(flow) ? [x - left, left + width - x] : [y - top, top + height - y];
}

/** The edge of a box that crosses the flow. */
export function edgeOf(box: Box, flow: FlowDirection, isFar: boolean): Box {
  if (isAcross(flow)) return { ...box, left: box.left + (isFar ? box.width : 0), width: 0 };
  return { ...box, top: box.top + (isFar ? box.height : 0), height: 0 };
}

export function leastBy<Item>(items: readonly Item[], measure: (item: Item) => number): Item | undefined {
  return items.toSorted((one, other) => measure(one) - measure(other))[0];
}

export function styleOf({ left, top, width, height }: Box): string {
  return `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
}
