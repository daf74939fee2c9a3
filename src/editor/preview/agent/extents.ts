/*
 * The server marks an element with an attribute, and other output, such as a call or a slot, with a pair of comments
 * around it. One walk through the document turns these marks into a tree of extents. Each also has an owner, the call
 * whose module wrote it. Content that fills a slot belongs to the caller, and not to the module around it.
 */

import { readMark, SOURCE_ATTRIBUTE, SOURCE_CLOSE, SOURCE_OPEN, type SourceMark } from '../../../html/source-marks.ts';

/** A marked element, or what lies between two marks. The parser may have put those two under different parents. */
export interface Extent {
  readonly mark: SourceMark;
  readonly start: Element | Comment;
  end: Node | undefined;
  readonly parent: Extent | undefined;
  /** The call whose module wrote it, or none in the view. A slot is filled by that call. */
  readonly owner: Extent | undefined;
}

export interface Extents {
  /** Every extent, in the order of the document. */
  readonly all: readonly Extent[];
  /** The innermost extent of each element and text. */
  readonly around: ReadonlyMap<Node, Extent | undefined>;
}

export function readExtents(): Extents {
  const all: Extent[] = [];
  const around = new Map<Node, Extent | undefined>();
  let current: Extent | undefined;

  function open(start: Element | Comment, text: string): void {
    current = { mark: readMark(text), start, end: undefined, parent: current, owner: ownerWithin(current) };
    all.push(current);
  }

  function visit(node: Node): void {
    const outer = current;
    const text = node instanceof Element && node.getAttribute(SOURCE_ATTRIBUTE);
    if (text) open(node, text);
    if (!(node instanceof Comment)) around.set(node, current);
    else if (node.data.startsWith(SOURCE_OPEN)) open(node, node.data.slice(SOURCE_OPEN.length));
    else if (node.data === SOURCE_CLOSE && current?.start instanceof Comment) {
      current.end = node;
      current = current.parent;
    }
    for (let child = node.firstChild; child; child = child.nextSibling) visit(child);
    // This also ends what `break` or `return` has left open.
    if (text) current = outer;
  }

  visit(document);
  return { all, around };
}

function ownerWithin(extent: Extent | undefined): Extent | undefined {
  if (extent?.mark.kind === 'call') return extent;
  return extent?.mark.kind === 'fill' ? extent.owner?.owner : extent?.owner;
}

/** The outermost elements and texts of an extent. */
export function nodesIn({ start, end }: Extent): (Element | Text)[] {
  if (start instanceof Element) return [start];
  const nodes: (Element | Text)[] = [];
  let node: Node | null = start.nextSibling;
  while (node && node !== end) {
    // The end may lie inside an element, such as a `tbody` that the parser has added, or the `html` of a page that ends
    // inside its body.
    if (end && node.contains(end)) node = node.firstChild;
    else {
      if (node instanceof Element || (node instanceof Text && node.data.trim())) nodes.push(node);
      node = node.nextSibling;
    }
  }
  return nodes;
}

/** Whether a file can put something here: it is a block, or a slot of one of that file's calls. */
export function isOpeningFor(file: string, { mark, owner }: Extent): boolean {
  return mark.kind === 'block' || (mark.kind === 'slot' && owner?.mark.file === file);
}
