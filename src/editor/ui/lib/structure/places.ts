import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { InsertionPoint, Markup, TemplateNode } from '../../../protocol/template.ts';
import {
  allNodes,
  ancestorsOf,
  builtInOf,
  calleeOf,
  fileById,
  labelOf,
  nodeById,
  selectedNode,
  siblingsOf,
  topNodes,
} from '../nodes.ts';
import { state } from '../state.ts';
import { whyNotAt } from './nesting.ts';

/** Elements that are there to hold others. */
const CONTAINERS = new Set(
  'article aside body div fieldset figure footer form header main nav ol section template ul'.split(' '),
);

/** Kinds that show nothing where they stand. */
const UNSEEN = new Set<TemplateNode['kind']>(['code', 'comment', 'doctype', 'mixin']);

export const slotOf = (node: TemplateNode): string => node.fills ?? DEFAULT_SLOT;

export const isSamePlace = (a: InsertionPoint, b: InsertionPoint): boolean =>
  a.where === b.where && a.node === b.node && a.slot === b.slot && a.block === b.block;

export const layoutNode = (): TemplateNode | undefined => topNodes().find(({ kind }) => kind === 'extends');

/** The slots that the called module has, and any others that the call fills. */
export function slotsOf(node: TemplateNode): string[] {
  if (node.kind !== 'module') return [];
  const offered = calleeOf(node)?.slots.map(({ name }) => name) ?? [];
  return [...new Set([...offered, ...node.children.map(slotOf)])];
}

export function slotPlace(node: TemplateNode, slot: string): InsertionPoint {
  return { where: 'inside', node: node.id, slot: slot === DEFAULT_SLOT ? undefined : slot };
}

/** The layout's blocks that the page does not fill. */
export function emptyBlocks(): string[] {
  const filled = new Set(allNodes().flatMap(({ kind, name }) => (kind === 'block' ? [name] : [])));
  return fileById(layoutNode()?.leadsTo)?.blocks.filter((name) => !filled.has(name)) ?? [];
}

/** The default slot comes first. */
export function placesInside(node: TemplateNode): InsertionPoint[] {
  if (node.kind !== 'module') return node.takesChildren ? [{ where: 'inside', node: node.id }] : [];
  const places = slotsOf(node).map((slot) => slotPlace(node, slot));
  return [...places.filter(({ slot }) => !slot), ...places.filter(({ slot }) => slot)];
}

/** A node with the `else` branches that belong to it, or to which it belongs. */
export function chainOf(node: TemplateNode): TemplateNode[] {
  const siblings = siblingsOf(node);
  let [first, last] = [siblings.indexOf(node), siblings.indexOf(node)];
  while (first > 0 && siblings[first]?.kind === 'else') first -= 1;
  while (siblings[last + 1]?.kind === 'else') last += 1;
  return siblings.slice(first, last + 1);
}

/**
 * Gives undefined where Pug allows no sibling: among the branches of a `case`, and outside the blocks of a page with a
 * layout.
 */
export function placeBeside(node: TemplateNode, where: 'before' | 'after'): InsertionPoint | undefined {
  if (node.kind === 'when' || (layoutNode() && topNodes().includes(node))) return undefined;
  if (node.kind === 'doctype' && where === 'before') return undefined;
  return { where, node: chainOf(node).at(where === 'before' ? 0 : -1)?.id };
}

/** The places after each of a node's ancestors, from the nearest. */
export function placesAround(node: TemplateNode | undefined): InsertionPoint[] {
  const outward = node ? ancestorsOf(node).reverse() : [];
  return outward.flatMap((ancestor) => placeBeside(ancestor, 'after') ?? []);
}

/** Why the HTML would be invalid with `added` at a place. `old` are the nodes that it moves or wraps. */
export function whyInvalid(
  place: InsertionPoint,
  added: readonly Markup[],
  old: readonly TemplateNode[] = [],
  nodes = topNodes(),
) {
  return whyNotAt(place, added, old, { nodes, files: state.files, builtIns: state.builtIns });
}

/** Where things go when nothing is selected, the likeliest first. */
export function topPlaces(): InsertionPoint[] {
  if (layoutNode()) {
    const filled = topNodes().filter(({ kind }) => kind === 'block');
    const places: [string, InsertionPoint][] = [
      ...filled.map(({ name, id }): [string, InsertionPoint] => [name, { where: 'inside', node: id }]),
      ...emptyBlocks().map((block): [string, InsertionPoint] => [block, { where: 'inside', block }]),
    ];
    const isMain = (name: string) => Number(['content', 'main', 'body'].includes(name));
    return places.sort(([a], [b]) => isMain(b) - isMain(a)).map(([, place]) => place);
  }
  const roots = topNodes().filter(({ kind }) => !UNSEEN.has(kind));
  const body = allNodes().find(({ kind, name }) => kind === 'element' && name === 'body');
  const holder = body ?? (roots.length === 1 ? roots.find(isContainer) : undefined);
  return [...(holder ? placesInside(holder) : []), { where: 'inside' }];
}

function isContainer(node: TemplateNode): boolean {
  if (node.content || node.kind === 'slot' || node.kind === 'mixinCall' || placesInside(node).length === 0)
    return false;
  if (builtInOf(node)) return true;
  if (node.kind === 'module') return topNodes().includes(node) && fileById(node.leadsTo)?.isLayout === true;
  return node.kind !== 'element' || CONTAINERS.has(node.name);
}

/** Where the palette can insert, the likeliest first. */
export function insertionPlaces(): InsertionPoint[] {
  const node = selectedNode();
  const inside = node ? placesInside(node) : [];
  const beside = node ? [placeBeside(node, 'after'), placeBeside(node, 'before')].filter((place) => !!place) : [];
  const near = node && isContainer(node) ? [...inside, ...beside] : [...beside, ...inside];
  const places = near.length > 0 ? near : topPlaces();
  const chosen = state.place;
  return chosen ? [{ ...chosen }, ...places.filter((place) => !isSamePlace(place, chosen))] : places;
}

export function describePlace({ where, node: id, slot, block }: InsertionPoint): string {
  const node = nodeById(id);
  if (block) return `Inside block ${block}`;
  if (!node) return 'At the end';
  if (slot) return `In slot ${slot} of ${labelOf(node)}`;
  return `${{ before: 'Before', after: 'After', inside: 'Inside' }[where]} ${labelOf(node)}`;
}
