import type { SourceMark } from '../../../../html/source-marks.ts';
import type { Box } from '../../../protocol/preview.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { fileById, labelOf } from '../nodes.ts';
import { clipped, overlap, styleOf } from './geometry.ts';
import type { Scene } from './scene.ts';

const LABEL_HEIGHT = 24;

/** An element that another file wrote, and that no node of the open one stands for. */
export interface ForeignElement {
  readonly mark: SourceMark;
  readonly box: Box;
}

/** What is drawn around a node. Each `style` is a place on the canvas. */
export interface Highlight {
  readonly boxes: readonly string[];
  readonly labelStyle: string;
  readonly name: string;
  readonly source: string;
  readonly isForeign: boolean;
}

/** `spot` is the rendering that gets the label, if it is one of theirs. */
export function outlineOfNodes(scene: Scene, run: readonly TemplateNode[], spot: number | undefined): Highlight | null {
  const [node] = run;
  const shapes = run.flatMap(({ id }) => scene.shapesOf(id)).filter(({ box }) => overlap(box, scene.bounds));
  const labelled = shapes.find((shape) => shape.id === spot) ?? shapes[0];
  if (!node || !labelled) return null;
  return {
    boxes: shapes.map(({ box }) => styleOf(box)),
    labelStyle: labelStyle(labelled.box, scene.bounds),
    name: run.length > 1 ? `${run.length} nodes` : labelOf(node),
    source: run.length > 1 ? `lines ${node.line}–${run.at(-1)?.endLine}` : `line ${node.line}`,
    isForeign: false,
  };
}

export function outlineOfForeign({ bounds }: Scene, { mark, box }: ForeignElement): Highlight {
  const file = fileById(mark.file);
  return {
    boxes: [styleOf(box)],
    labelStyle: labelStyle(box, bounds),
    name: mark.name,
    source: file ? `from ${file.name}, line ${mark.line}` : 'from a file outside the project',
    isForeign: true,
  };
}

/** Above the box, or else below it, or else within. It stays on the canvas whatever its own width is. */
function labelStyle(whole: Box, bounds: Box): string {
  const { left, top, height } = clipped(whole, bounds);
  const fitsBelow = top + height + LABEL_HEIGHT <= bounds.height;
  const at = top >= LABEL_HEIGHT ? top - LABEL_HEIGHT : top + (fitsBelow ? height + 2 : 0);
  return `top:${at}px;left:${left}px;translate:min(0px, ${bounds.width - left}px - 100%)`;
}
