/*
 * This turns a point on the canvas into a place in the template. It looks at the shapes under the pointer, from the
 * innermost outward. Near a shape's edge, the drop goes beside it. Further in, it goes into the shape if that can hold
 * children: beside the nearest child, or into the empty element, slot or block. Whether "beside" is before or after
 * depends on the direction in which the siblings flow.
 */

import type { Box, Point } from '../../../protocol/preview.ts';
import type { InsertionPoint, NewNode, TemplateNode } from '../../../protocol/template.ts';
import { type Drag, type Drop, isDragged, validDrop } from '../drag/index.ts';
import { builtInOf, isWithin, nodeById, parentOf } from '../nodes.ts';
import { describePlace, layoutNode, placeBeside, placesInside, topPlaces } from '../structure/places.ts';
import { depthsIn, edgeOf, gapTo, holds, isAcross, leastBy } from './geometry.ts';
import { openingOf, targetsIn } from './openings.ts';
import { type CanvasShape, hasNode, isWholePage, type NodeShape, nodeShapes, type Scene } from './scene.ts';

/** This near to a container's edge, a drop goes beside it. */
const EDGE = 8;
/** This near to the edge, a drop goes beside the container even where a child reaches that edge too. */
const RIM = 3;

/** These take a drop only between the elements that they already hold. */
const FOR_TEXT = new Set('a b button code em h1 h2 h3 h4 h5 h6 i label p pre small span strong summary'.split(' '));

const OF_LISTS = new Set(['li', 'menu', 'ol', 'ul']);

/** Where a drag would land, at a point of the canvas that has `spot` under it. */
export function dropAt(scene: Scene, spot: number | undefined, point: Point, drag: Drag): Drop | undefined {
  const target = targetsIn(scene, drag).find(({ box }) => holds(box, point));
  if (target) return validDrop([dropInto(target.place, target.box)], drag);
  const chain = scene.chain(spot);
  if (chain.some(({ node }) => isDragged(node?.id, drag))) return undefined;
  const aim = new Aim(scene, point, drag);
  const aimed = aimedDrop(aim, chain, drag);
  // Where that place would give invalid HTML, the drop goes to the nearest around the pointer that would not.
  const around = chain.filter(hasNode).filter(hasSides);
  const others = around.flatMap((shape) => [
    aim.beside(shape),
    ...placesInside(shape.node)
      .slice(0, 1)
      .map((place) => dropInto(place, shape.box)),
  ]);
  return aimed && validDrop([aimed, ...others], drag);
}

function aimedDrop(aim: Aim, chain: readonly CanvasShape[], drag: Drag): Drop | undefined {
  const item = drag.last ? undefined : itemOf(nodeById(drag.node));
  if (!item && !(drag.added && isItem(drag.added))) return aim.within(chain);

  // Dragging the link inside a list item onto another item is meant to reorder the items, and not to move the link.
  const inList = chain.filter(hasNode).find(({ node }) => node.kind === 'element' && OF_LISTS.has(node.name));
  if (!inList) return aim.within(chain);
  if (item && isWithin(inList.node.id, item.id)) return undefined;
  const drop = isItem(inList.node) ? aim.beside(inList) : aim.within(chain.slice(chain.indexOf(inList)));
  return drop && { ...drop, moves: item?.id };
}

function isItem({ kind, name }: NewNode | TemplateNode): boolean {
  return kind === 'element' && name === 'li';
}

/** The list item that a node is, or is all the content of. */
function itemOf(node: TemplateNode | undefined): TemplateNode | undefined {
  if (!node || isItem(node)) return node;
  const parent = parentOf(node);
  return parent?.children.length === 1 ? itemOf(parent) : undefined;
}

function dropInto(place: InsertionPoint, box: Box): Drop {
  return { place, label: describePlace(place), shape: 'box', box };
}

class Aim {
  readonly #scene: Scene;
  readonly #point: Point;
  readonly #drag: Drag;

  constructor(scene: Scene, point: Point, drag: Drag) {
    this.#scene = scene;
    this.#point = point;
    this.#drag = drag;
  }

  within(chain: readonly CanvasShape[]): Drop | undefined {
    const isText = (this.#drag.added ?? nodeById(this.#drag.node))?.kind === 'text';
    // What stands in a line of text is passed over for the element that holds the line.
    const line = isText ? -1 : chain.findLastIndex(({ node }) => node && holdsText(node));
    const shapes = chain.slice(Math.max(0, line));
    const atRim = shapes.filter(hasNode).findLast((shape) => hasSides(shape) && this.#isNearEdge(shape, RIM));
    if (atRim) return this.beside(atRim);

    for (const shape of shapes) {
      const opening = openingOf(shape);
      if (opening) return this.#into(shape, opening);
      if (!hasNode(shape) || (shape.node.kind === 'element' && shape.node.name === 'html')) continue;
      const inside = hasSides(shape) && this.#isNearEdge(shape, EDGE) ? undefined : this.#inside(shape);
      return inside ?? (hasSides(shape) ? this.beside(shape) : undefined);
    }
    return this.#onPage();
  }

  #inside(shape: NodeShape): Drop | undefined {
    const { node } = shape;
    if (builtInOf(node)) return this.#into(shape, { where: 'inside', node: node.id });
    if (node.kind === 'module') {
      const slots = this.#scene.slotsOf(shape);
      return this.#intoNearest(slots.filter(({ area }) => isWholePage(node) || (area && holds(area, this.#point))));
    }
    if (node.kind !== 'element' || !node.takesChildren || node.content || holdsText(node)) return undefined;
    return this.#into(shape, { where: 'inside', node: node.id });
  }

  /** Drops into an empty container, or else beside the nearest of its children. */
  #into(shape: CanvasShape, place: InsertionPoint): Drop | undefined {
    const held = nodeShapes(shape.children);
    if (held.length === 0) return dropInto(place, roomOf(shape));
    return this.#besideNearest(held);
  }

  #intoNearest(shapes: readonly CanvasShape[]): Drop | undefined {
    const nearest = this.#nearest(shapes.filter(openingOf));
    return nearest && this.#into(nearest, openingOf(nearest) as InsertionPoint);
  }

  #besideNearest(shapes: readonly NodeShape[]): Drop | undefined {
    const nearest = this.#nearest(shapes);
    return nearest && !isDragged(nearest.node.id, this.#drag) ? this.beside(nearest) : undefined;
  }

  beside({ node, box, flow }: NodeShape): Drop | undefined {
    const [near, far] = depthsIn(box, flow, this.#point);
    const below = this.#point.y - box.top;
    // Past a row, the place is after its item, whichever half of that item is nearer.
    const isOffRow = isAcross(flow) && (below < 0 || below > box.height);
    const isReversed = flow === 'up' || flow === 'left';
    const isAfter = isOffRow ? below > 0 : near > far !== isReversed;
    const place = placeBeside(node, isAfter ? 'after' : 'before');
    return (
      place && { place, label: describePlace(place), shape: 'line', box: edgeOf(box, flow, isAfter !== isReversed) }
    );
  }

  /** Finds the drop where the pointer is over nothing that the open file wrote. */
  #onPage(): Drop | undefined {
    const { shapes, bounds } = this.#scene;
    const page = shapes.filter(hasNode).findLast(({ node }) => isWholePage(node));
    const top = nodeShapes(shapes.filter(({ parent }) => !parent));
    if (!layoutNode() && !page && top.length > 0) return this.#besideNearest(top);
    const blocks = shapes.filter(({ mark }) => mark.kind === 'block');
    const holders = layoutNode() ? blocks.filter(openingOf) : page ? this.#scene.slotsOf(page) : [];
    if (holders.length > 0) return this.#intoNearest(holders);
    if (page && page.node.kind === 'element') return this.#inside(page);
    // An empty block in a module's slot prints nothing, not even its place.
    const [place] = topPlaces();
    return place && dropInto(place, bounds);
  }

  /** Finds the shape nearest to the pointer. One in the pointer's own row wins over any above or below. */
  #nearest<One extends CanvasShape>(shapes: readonly One[]): One | undefined {
    return leastBy(shapes, ({ box }) => {
      const { x, y } = gapTo(box, this.#point);
      return x + y * 1000;
    });
  }

  #isNearEdge({ box, flow }: CanvasShape, reach: number): boolean {
    const [near, far] = depthsIn(box, flow, this.#point);
    return Math.min(near, far) < Math.min(reach, (near + far) / 4);
  }
}

function hasSides({ node }: NodeShape): boolean {
  return node.kind !== 'block' && !isWholePage(node);
}

function holdsText({ kind, name, content, children }: TemplateNode): boolean {
  return kind === 'element' && FOR_TEXT.has(name) && (!!content || children.some((child) => child.kind === 'text'));
}

function roomOf({ box, area }: CanvasShape): Box {
  return box.width * box.height === 0 && area ? area : box;
}
