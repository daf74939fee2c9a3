import { CLOSE, KIND_AT, MARK_PREFIX, OPEN, PART, POINT } from '../../html/state-format.ts';
import { SHOW_COMMENT } from '../constants.ts';
import type { Marker } from './types.ts';

// Reads the marker comments of `html/state-format.ts` into a tree. A range holds the markers between its two comments.
// In a region, each row or branch starts with a comment of its own, and holds the markers up to the next one:
//
//   <!--vg[3-->                           a list, whose record is number 3
//   <!--vg|0--><li>a</li><!--vg.2-->      its first row, which holds one element's marker
//   <!--vg|0--><li>b</li><!--vg.2-->      its second row
//   <!--vg]-->

/** Reads the markers from `start` to the end of its range, or to the end of `root`. */
export function scan(root: Node, start: Comment): Marker {
  const walker = document.createTreeWalker(root, SHOW_COMMENT);
  walker.currentNode = start;

  function read(start: Comment): Marker {
    const range = markAt(start);
    let { marks } = range;
    for (let node = walker.nextNode() as Comment | null; node; node = walker.nextNode() as Comment | null) {
      const { data } = node;
      const kind = data.startsWith(MARK_PREFIX) && data[KIND_AT];
      if (kind === CLOSE) {
        range.end = node;
        break;
      }
      if (kind === POINT) marks.push(markAt(node));
      if (kind === OPEN) {
        const inner = read(node);
        // An instance with a key has a state element of its own, which starts it.
        if (!data.includes(' ')) marks.push(inner);
      }
      if (kind === PART) {
        const part = markAt(node);
        range.marks.push(part);
        marks = part.marks;
      }
    }
    return range;
  }
  return read(start);
}

function markAt(start: Comment): Marker {
  return { start, end: start, id: Number.parseInt(start.data.slice(KIND_AT + 1), 10), marks: [] };
}

/** The nodes between a range's comments. */
export function nodesIn({ start, end }: Marker): ChildNode[] {
  const nodes: ChildNode[] = [];
  for (let node = start.nextSibling; node && node !== end; node = node.nextSibling) nodes.push(node);
  return nodes;
}
