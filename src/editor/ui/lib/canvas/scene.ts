/*
 * A scene joins the spots that the previewed page reported to the nodes of the open file. Each spot becomes a shape,
 * scaled to the canvas. The preview may be an edit behind the file, so a spot's position is looked up in the version
 * that was rendered, and that node is then mapped to the present version.
 */

import type { SourceMark } from '../../../../html/source-marks.ts';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { Box, Spot } from '../../../protocol/preview.ts';
import type { NodeId, TemplateNode } from '../../../protocol/template.ts';
import { groupBy } from '../lists.ts';
import { mapNodeId } from '../map-node-id.ts';
import { allNodes, isWithin, nodeById, summaryOf } from '../nodes.ts';
import { scaled } from './geometry.ts';

/** A spot in the pixels of the canvas, with the node of the open file that it shows. */
export interface CanvasShape extends Omit<Spot, 'parent' | 'call'> {
  readonly node: TemplateNode | undefined;
  readonly parent: CanvasShape | undefined;
  readonly call: CanvasShape | undefined;
  readonly children: CanvasShape[];
}

export type NodeShape = CanvasShape & { readonly node: TemplateNode };

export const hasNode = (shape: CanvasShape): shape is NodeShape => shape.node !== undefined;

/** What the canvas shows at one moment. */
export class Scene {
  readonly shapes: readonly CanvasShape[];
  readonly bounds: Box;
  readonly #byId = new Map<number | undefined, CanvasShape>();

  /** `rendered` is the version of the open file, `document`, that the spots come from. */
  constructor(spots: readonly Spot[], rendered: OpenDocument, document: OpenDocument, scale: number, bounds: Box) {
    const nodeOf = nodeFinder(rendered, document);
    for (const spot of spots) {
      const [parent, call] = [this.#byId.get(spot.parent), this.#byId.get(spot.call)];
      const area = spot.area && scaled(spot.area, scale);
      const shape = {
        ...spot,
        box: scaled(spot.box, scale),
        area,
        node: nodeOf(spot.mark),
        parent,
        call,
        children: [],
      };
      parent?.children.push(shape);
      this.#byId.set(spot.id, shape);
    }
    this.shapes = [...this.#byId.values()];
    this.bounds = bounds;
  }

  /** A spot and those around it, innermost first. */
  chain(spot: number | undefined): CanvasShape[] {
    const chain: CanvasShape[] = [];
    for (let shape = this.#byId.get(spot); shape; shape = shape.parent) chain.push(shape);
    return chain;
  }

  /** Each rendering of a node. A loop or a condition is shown by what it holds. */
  shapesOf(id: NodeId | null): NodeShape[] {
    if (id === null) return [];
    const within = this.shapes.filter(hasNode).filter(({ node }) => isWithin(node.id, id));
    const own = within.filter(({ node }) => node.id === id);
    if (own.length > 0) return own;
    const all = new Set<CanvasShape>(within);
    return within.filter(({ parent }) => !this.chain(parent?.id).some((outer) => all.has(outer)));
  }

  slotsOf(call: CanvasShape): CanvasShape[] {
    return this.shapes.filter((shape) => shape.call === call);
  }
}

/** The outermost shapes with a node, among these or within them. */
export function nodeShapes(shapes: readonly CanvasShape[]): NodeShape[] {
  return shapes.flatMap((shape) => (hasNode(shape) ? shape : nodeShapes(shape.children)));
}

/** Whether nothing can stand beside it, since it is all of the page. */
export function isWholePage({ kind, name }: TemplateNode): boolean {
  return kind === 'module' ? !!summaryOf(name)?.isLayout : kind === 'element' && ['html', 'body'].includes(name);
}

function nodeFinder(rendered: OpenDocument, document: OpenDocument): (mark: SourceMark) => TemplateNode | undefined {
  const byLine = groupBy(allNodes(rendered.nodes), ({ line }) => `${line}`);
  const texts = allNodes(rendered.nodes).filter(({ kind }) => kind === 'text' || kind === 'filter');

  function written({ kind, file, line, column, name }: SourceMark): TemplateNode | undefined {
    // A block that this file fills stands where the layout has it.
    if (file !== rendered.file.id) {
      return kind === 'block' ? rendered.nodes.find((node) => node.kind === 'block' && node.name === name) : undefined;
    }
    if (kind === 'text') return texts.findLast((node) => node.line <= line && line <= node.endLine);
    return byLine.get(`${line}`)?.find((node) => node.column === column);
  }

  return (mark) => {
    const node = written(mark);
    if (!node || rendered.nodes === document.nodes) return node;
    return nodeById(mapNodeId(node.id, rendered.nodes, document.nodes), document.nodes);
  };
}
