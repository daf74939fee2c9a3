import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Box } from '../../../protocol/preview.ts';
import type { NodeId, Place, TemplateNode } from '../../../protocol/template.ts';
import { fileById, isWithin, labelOf, summaryOf, topNodes } from '../nodes.ts';
import { state } from '../state.ts';
import { overlap } from './geometry.ts';
import { hasNode, type NodeShape, type Scene, type Shape } from './scene.ts';

const TARGET_HEIGHT = 22;
const TARGET_GAP = 4;

/** A slot or a block that can be filled. */
export interface Opening {
  readonly place: Place;
  readonly label: string;
}

/** Stands for an opening that has nothing on the page to aim at. */
export interface Target extends Opening {
  readonly name: string;
  readonly box: Box;
}

// A name that a frame gives is only looked up among those that the server has listed, as it ends up in a file.

function slotOpening(call: TemplateNode, name: string): Opening | undefined {
  if (!summaryOf(call.name)?.slots.some((slot) => slot.name === name)) return undefined;
  const isDefault = name === DEFAULT_SLOT;
  const place: Place = { where: 'inside', node: call.id, slot: isDefault ? undefined : name };
  return { place, label: `Into ${labelOf(call)}${isDefault ? '' : `, slot ${name}`}` };
}

export function blockOpening(name: string): Opening | undefined {
  const extendsLayout = topNodes().some(({ kind }) => kind === 'extends');
  if (!extendsLayout || !fileById(state.document?.file.id)?.blocks.includes(name)) return undefined;
  return { place: { where: 'inside', block: name }, label: `Into block ${name}` };
}

export function openingOf({ mark, node, call }: Shape): Opening | undefined {
  if (node?.kind === 'block') return { place: { where: 'inside', node: node.id }, label: `Into ${labelOf(node)}` };
  if (mark.kind === 'block') return blockOpening(mark.name);
  // A call that holds only text, as a button does, is a leaf.
  return call?.node && !call.node.content ? slotOpening(call.node, mark.name) : undefined;
}

function isFilled({ content, children }: TemplateNode, slot: string): boolean {
  const fills = (node: TemplateNode): boolean =>
    node.fills === slot || (node.code !== undefined && node.children.some(fills));
  return (slot === DEFAULT_SLOT && !!content) || children.some(fills);
}

/** For the empty blocks and slots in view, even those that a module prints only once they are filled. */
export function targetsIn(scene: Scene, dragged: NodeId | undefined): Target[] {
  const targets: Target[] = [];
  const add = (opening: Opening | undefined, name: string, { left, top, width, height }: Box): void => {
    if (!opening || targets.some(({ place }) => JSON.stringify(place) === JSON.stringify(opening.place))) return;
    const size = { width: 30 + 6.5 * name.length, height: TARGET_HEIGHT };
    const box = { ...size, left: left + (width - size.width) / 2, top: top + height - size.height / 2 };
    box.top = Math.max(TARGET_GAP, Math.min(box.top, scene.bounds.height - size.height - TARGET_GAP));
    for (const other of targets) if (overlap(other.box, box)) box.left = other.box.left + other.box.width + TARGET_GAP;
    targets.push({ ...opening, name, box });
  };

  for (const shape of scene.shapes.filter(({ box }) => overlap(box, scene.bounds))) {
    if (shape.mark.kind === 'block' && isHard(shape)) add(openingOf(shape), shape.mark.name, shape.box);
    if (!hasNode(shape) || shape.node.kind !== 'module' || (dragged && isWithin(shape.node.id, dragged))) continue;
    for (const [name, box] of hiddenSlots(shape, scene)) add(slotOpening(shape.node, name), name, box);
  }
  return targets;
}

function hiddenSlots(call: NodeShape, scene: Scene): [name: string, near: Box][] {
  const rendered = scene.slotsOf(call);
  return (summaryOf(call.node.name)?.slots ?? []).flatMap(({ name }) => {
    const shape = rendered.find(({ mark }) => mark.name === name);
    if (isFilled(call.node, name) || (shape && !isHard(shape) && openingOf(shape))) return [];
    return [[name, (shape ?? call).box]];
  });
}

/** Whether it is hard to aim at: it has no room, or shares all of it with another. */
function isHard(shape: Shape): boolean {
  const { box, parent } = shape;
  const isTwin = (other: Shape): boolean => other !== shape && JSON.stringify(other.box) === JSON.stringify(box);
  return box.width * box.height === 0 || !!parent?.children.some(isTwin);
}
