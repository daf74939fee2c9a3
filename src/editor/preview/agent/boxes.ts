import type { Box, FlowDirection, Point } from '../../protocol/preview.ts';

function rangeOf(text: Text): Range {
  const range = new Range();
  range.selectNodeContents(text);
  return range;
}

/** Undefined for what is not shown. */
export function boxOf(node: Node): Box | undefined {
  if (node === document.documentElement) {
    const { left, top, width, height } = document.documentElement.getBoundingClientRect();
    return { left, top, width, height: Math.max(height, innerHeight) };
  }
  if (node instanceof Element && !node.checkVisibility()) {
    return getComputedStyle(node).display === 'contents' ? unionOf([...node.childNodes]) : undefined;
  }
  const measured = node instanceof Text ? rangeOf(node) : node instanceof Element ? node : undefined;
  if (!measured?.getClientRects().length) return undefined;
  const { left, top, width, height } = measured.getBoundingClientRect();
  return { left, top, width, height };
}

export function unionOf(nodes: readonly Node[]): Box | undefined {
  return nodes.reduce<Box | undefined>((union, node) => {
    const box = boxOf(node);
    if (!union || !box) return union ?? box;
    const [left, top] = [Math.min(union.left, box.left), Math.min(union.top, box.top)];
    const right = Math.max(union.left + union.width, box.left + box.width);
    const bottom = Math.max(union.top + union.height, box.top + box.height);
    return { left, top, width: right - left, height: bottom - top };
  }, undefined);
}

/** Where something would stand in the place of a comment: all of an empty parent, or else a line between siblings. */
export function gapAt(comment: Node): Box | undefined {
  const parent = boxOf(comment.parentElement ?? document.documentElement);
  if (!parent) return undefined;
  const before = nearestBox(comment, 'previousSibling');
  const top = before ? before.top + before.height : nearestBox(comment, 'nextSibling')?.top;
  return top === undefined ? parent : { ...parent, top, height: 0 };
}

function nearestBox(start: Node, way: 'previousSibling' | 'nextSibling'): Box | undefined {
  for (let node = start[way]; node; node = node[way]) {
    const box = boxOf(node);
    if (box) return box;
  }
  return undefined;
}

/** The element's own text at a point, if there is any. */
export function textAt(element: Element, { x, y }: Point): Node | undefined {
  const holds = ({ left, right, top, bottom }: DOMRect): boolean => x >= left && x <= right && y >= top && y <= bottom;
  return [...element.childNodes].find(
    (node) => node instanceof Text && [...rangeOf(node).getClientRects()].some(holds),
  );
}

export function flowOf(node: Node, box: Box): FlowDirection {
  let parent = node.parentElement;
  while (parent && getComputedStyle(parent).display === 'contents') parent = parent.parentElement;
  if (!parent) return 'down';
  const { display, flexDirection, gridTemplateColumns, direction } = getComputedStyle(parent);
  const [forwards, backwards] = direction === 'rtl' ? (['left', 'right'] as const) : (['right', 'left'] as const);
  if (display.endsWith('flex')) {
    return ({ row: forwards, 'row-reverse': backwards, 'column-reverse': 'up' } as const)[flexDirection] ?? 'down';
  }
  if (display.endsWith('grid')) {
    const columns = gridTemplateColumns.split(' ').map(Number.parseFloat).filter(Boolean);
    const spansAll = box.width >= columns.reduce((sum, width) => sum + width, 0);
    return columns.length > 1 && !spansAll ? forwards : 'down';
  }
  if (!(node instanceof Element)) return node instanceof Text ? forwards : 'down';
  const own = getComputedStyle(node);
  return own.display.startsWith('inline') || own.display === 'table-cell' || own.float !== 'none' ? forwards : 'down';
}
