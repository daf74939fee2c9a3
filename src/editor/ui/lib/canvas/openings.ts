import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Box } from '../../../protocol/preview.ts';
import type { InsertionPoint, TemplateNode } from '../../../protocol/template.ts';
import { type Drag, isDragged } from '../drag/index.ts';
import { emptyBlocks, isSamePlace, slotPlace, slotsOf } from '../structure/places.ts';
import { overlap } from './geometry.ts';
import { type CanvasShape, hasNode, type NodeShape, type Scene } from './scene.ts';

const TARGET_HEIGHT = 22;
const TARGET_GAP = 4;

/** A box that is drawn for an empty slot or block, so that something can be dropped on it. */
export interface DropPlaceholder {
  readonly place: InsertionPoint;
  readonly name: string;
  readonly box: Box;
}

/**
 * The insertion point inside a slot or a block. Its name comes from the frame, and so counts only if the server has
 * listed it.
 */
export function openingOf({ mark, node, call }: CanvasShape): InsertionPoint | undefined {
  if (node?.kind === 'block') return { where: 'inside', node: node.id };
  if (mark.kind === 'block')
    return emptyBlocks().includes(mark.name) ? { where: 'inside', block: mark.name } : undefined;
  return call?.node && slotsOf(call.node).includes(mark.name) ? slotPlace(call.node, mark.name) : undefined;
}

function isFilled({ content, children }: TemplateNode, slot: string): boolean {
  const fills = (node: TemplateNode): boolean =>
    node.fills === slot || (node.code !== undefined && node.children.some(fills));
  return (slot === DEFAULT_SLOT && !!content) || children.some(fills);
}

/**
 * Gives a placeholder for each of the empty blocks and slots in view, even those that a module prints only once they
 * are filled.
 */
export function targetsIn(scene: Scene, drag: Drag | null): DropPlaceholder[] {
  const targets: DropPlaceholder[] = [];
  const add = (place: InsertionPoint | undefined, name: string, { left, top, width, height }: Box): void => {
    if (!place || targets.some((target) => isSamePlace(target.place, place))) return;
    const size = { width: 30 + 6.5 * name.length, height: TARGET_HEIGHT };
    const box = { ...size, left: left + (width - size.width) / 2, top: top + height - size.height / 2 };
    box.top = Math.max(TARGET_GAP, Math.min(box.top, scene.bounds.height - size.height - TARGET_GAP));
    for (const other of targets) if (overlap(other.box, box)) box.left = other.box.left + other.box.width + TARGET_GAP;
    targets.push({ place, name, box });
  };

  for (const shape of scene.shapes.filter(({ box }) => overlap(box, scene.bounds))) {
    if (shape.mark.kind === 'block' && isHard(shape)) add(openingOf(shape), shape.mark.name, shape.box);
    if (!hasNode(shape) || shape.node.kind !== 'module' || isDragged(shape.node.id, drag)) continue;
    for (const [name, box] of hiddenSlots(shape, scene)) add(slotPlace(shape.node, name), name, box);
  }
  return targets;
}

function hiddenSlots(call: NodeShape, scene: Scene): [name: string, near: Box][] {
  const rendered = scene.slotsOf(call);
  return slotsOf(call.node).flatMap((name) => {
    const shape = rendered.find(({ mark }) => mark.name === name);
    if (isFilled(call.node, name) || (shape && !isHard(shape) && openingOf(shape))) return [];
    return [[name, (shape ?? call).box]];
  });
}

/** Whether it is hard to aim at: it has no room, or shares all of it with another. */
function isHard(shape: CanvasShape): boolean {
  const { box, parent } = shape;
  const isTwin = (other: CanvasShape): boolean => other !== shape && JSON.stringify(other.box) === JSON.stringify(box);
  return box.width * box.height === 0 || !!parent?.children.some(isTwin);
}
