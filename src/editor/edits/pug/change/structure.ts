/*
 * Inserting, moving, duplicating, wrapping and removing all work on whole lines. A node that shares its parent's line,
 * as in `li: a`, is first given a line of its own (`unfold.ts`). It is taken with the siblings that cannot be parted
 * from it, such as its `else` (`runs.ts`), and copied into a fragment. The fragment gains or loses its `slot` attribute
 * to suit where it is going, and is written there at the new indentation. `change.ts` checks the result.
 */

import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { InsertionPoint, NewNode, NodeId, Selection } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { type AbstractNode, attributeOf, called, lineage, type SyntaxNode, within } from '../syntax/node.ts';
import { isContinuation, rangeOf, runFrom, type SiblingRun, siblingsOf, wouldJoin } from '../syntax/runs.ts';
import { fillersIn, hostOf, slotOf } from '../syntax/slots.ts';
import { insertion, replacement, type Splice, startAfter } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { PLACEHOLDER } from '../write/node.ts';
import { change, type ExpectedNodes } from './change.ts';
import { copyOf, newFragment, withFreeIds, withoutSlot, withSlot, wrapped } from './fragments.ts';
import { type LinePosition, linePositionFor } from './line-position.ts';
import { fragmentAt } from './lines.ts';
import { needsBody, refuseDependent, refuseMisplaced, selection } from './rules.ts';
import { standAlone } from './unfold.ts';

export interface StructureResult {
  readonly template: EditableTemplate;
  /** The node to select, in that template. */
  readonly node: SyntaxNode;
  /** How many siblings from there on were put in place. */
  readonly count?: number;
}

interface PlannedSplice {
  readonly splice: Splice;
  readonly expected: ExpectedNodes;
}

export function insert(template: EditableTemplate, place: InsertionPoint, node: NewNode): StructureResult {
  const position = linePositionFor(template, place);
  const fragment = withFreeIds(newFragment(template, node), template);
  const isMarked = fragment.root.children.some((child) => attributeOf(child, 'slot'));
  const { slot } = position;
  return put(position, slot === undefined || (isMarked && slot === DEFAULT_SLOT) ? fragment : withSlot(fragment, slot));
}

export function move(template: EditableTemplate, chosen: Selection, place: InsertionPoint): StructureResult {
  const moving = selection(template, chosen);
  const unmoved = { template, node: moving[0], count: moving.length };
  const anchor = template.node(place.node);
  if (lineage(place.where === 'inside' ? anchor : anchor.parent).some((node) => moving.includes(node))) {
    refuse(`${called(moving[0])} cannot be moved into itself.`, 'Choose a place outside it.');
  }

  const position = linePositionFor(standAlone(template, moving[0].id), place);
  const run = selection(position.template, chosen);
  const { parent } = run[0];
  if (lineage(position.parent).some((node) => run.includes(node))) return unmoved;
  const from = hostOf(parent) && slotOf(run);
  const first = siblingsOf(run[0]).indexOf(run[0]);
  const staysPut = position.parent === parent && position.index >= first && position.index <= first + run.length;
  if (staysPut && from === position.slot) return unmoved;

  let fragment = copyOf(position.template, run);
  if (position.slot === undefined) fragment = from === undefined ? fragment : withoutSlot(fragment);
  else if (from !== position.slot || hostOf(parent) !== hostOf(position.parent))
    fragment = withSlot(fragment, position.slot);
  if (staysPut) return replaceRun(position.template, run, fragment);

  return put(position, fragment, removal(position.template, run));
}

export function duplicate(template: EditableTemplate, chosen: Selection): StructureResult {
  const ready = standAlone(template, selection(template, chosen)[0].id);
  const run = selection(ready, chosen);
  const once = within(run).find(({ kind }) => kind === 'block' || kind === 'doctype');
  if (once) refuse(`${called(once)} can stand only once in a page.`, 'Duplicate what is inside it, or beside it.');
  return put(linePositionFor(ready, { where: 'after', node: run.at(-1)?.id }), withFreeIds(copyOf(ready, run), ready));
}

export function remove(template: EditableTemplate, id: NodeId): StructureResult {
  const node = template.node(id);
  // An `else` can be removed by itself, though it cannot be moved by itself.
  const isBranch =
    node.kind === 'else' || (isContinuation(node) && node.code?.startsWith('else') && !node.code.endsWith('{'));
  if (!isBranch) refuseDependent(node);
  const result = removeRun(template, isBranch ? [node] : runFrom(node));
  const parent = result.node(node.parent?.id);
  const index = siblingsOf(node).indexOf(node);
  return { template: result, node: parent.children[index] ?? parent.children.at(-1) ?? parent };
}

export function removeRun(template: EditableTemplate, run: SiblingRun): EditableTemplate {
  const [node] = run;
  const { parent } = node;
  if (parent && isPlaceholder(template, node)) {
    refuse(
      `${called(parent)} needs a body, and this comment stands in for one.`,
      'Put something into it, or remove it whole.',
    );
  }
  if (parent && node.stands !== 'alone') {
    if (needsBody(parent)) {
      const unfolded = standAlone(template, node.id);
      return removeRun(unfolded, [unfolded.node(node.id)]);
    }
    return change(template, [replacement({ start: parent.headEnd, end: node.end }, '')], [[node, []]]);
  }
  const { splice, expected } = removal(template, run);
  return change(template, [splice], expected);
}

export function wrap(template: EditableTemplate, chosen: Selection, wrapper: NewNode): StructureResult {
  const ready = standAlone(template, selection(template, chosen)[0].id);
  const run = selection(ready, chosen);
  const fragment = copyOf(ready, run);
  const isMarked = hostOf(run[0].parent) && fillersIn(run).some((node) => attributeOf(node, 'slot'));
  if (!isMarked || wrapper.kind === 'if' || wrapper.kind === 'each')
    return replaceRun(ready, run, wrapped(fragment, wrapper));
  if (new Set(fillersIn(run).map((node) => slotOf([node]))).size > 1)
    refuse('The selection fills more than one slot, and an element can fill only one.', 'Wrap each part by itself.');
  return replaceRun(ready, run, withSlot(wrapped(withoutSlot(fragment), wrapper), slotOf(run)));
}

/** The run must be on lines of its own, and not share one with its parent. */
export function replaceRun(template: EditableTemplate, run: SiblingRun, fragment: EditableTemplate): StructureResult {
  const [first] = run;
  if (first.parent) refuseMisplaced(fragment.root.children, first.parent, siblingsOf(first).indexOf(first));
  const splice = replacement(template.source.lines(rangeOf(run)), fragmentAt(fragment, template.indentOf(first)));
  const result = change(template, [splice], inPlaceOf(run, fragment.root.children));
  return { template: result, node: result.nodeAt(splice.start), count: fragment.root.children.length };
}

function inPlaceOf(run: SiblingRun, nodes: readonly AbstractNode[]): ExpectedNodes {
  return run.map((node, index) => [node, index === 0 ? nodes : []]);
}

function isPlaceholder({ source }: EditableTemplate, node: SyntaxNode): boolean {
  const isOnly = node.parent !== undefined && node.parent.children.length === 1 && needsBody(node.parent);
  return isOnly && source.slice(node) === PLACEHOLDER.text;
}

function removal(template: EditableTemplate, run: SiblingRun): PlannedSplice {
  const { source } = template;
  const [first] = run;
  const lines = source.lines(rangeOf(run));
  if (first.parent && needsBody(first.parent) && first.parent.children.length === run.length) {
    const splice = replacement(lines, `${template.indentOf(first)}${PLACEHOLDER.text}\n`);
    return { splice, expected: inPlaceOf(run, [PLACEHOLDER.abstractNode]) };
  }
  // A blank line that set it apart goes with it.
  const isBlankAbove = lines.start > 1 && source.text.startsWith('\n\n', lines.start - 2);
  const isBlankBelow = source.text[lines.end] === '\n';
  const siblings = siblingsOf(first);
  const [previous, next] = [siblings[siblings.indexOf(first) - 1], siblings[siblings.indexOf(first) + run.length]];
  const takesBelow = isBlankBelow && !!next && (isBlankAbove || !previous || wouldJoin(run.at(-1), next));
  const takesAbove = isBlankAbove && !!previous && !takesBelow && (!next || wouldJoin(previous, first));
  const keepsBlank = (isBlankAbove && !takesAbove) || (isBlankBelow && !takesBelow);
  const range = { start: lines.start - Number(takesAbove), end: lines.end + Number(takesBelow) };
  return {
    splice: replacement(range, wouldJoin(previous, next) && !keepsBlank ? '\n' : ''),
    expected: inPlaceOf(run, []),
  };
}

function put(position: LinePosition, fragment: EditableTemplate, removed?: PlannedSplice): StructureResult {
  const { template, parent, index } = position;
  const abstractNodes = fragment.root.children;
  refuseMisplaced(abstractNodes, parent, index);
  const [only] = parent.children;
  const lines = fragmentAt(fragment, template.indentWithin(parent));
  const fillsIn = only !== undefined && isPlaceholder(template, only);
  const splice = fillsIn ? replacement(template.source.lines(only), lines) : arrival(position, lines, abstractNodes);
  const children: AbstractNode[] = fillsIn
    ? abstractNodes
    : [...parent.children.slice(0, index), ...abstractNodes, ...parent.children.slice(index)];

  const splices = [splice, ...(removed ? [removed.splice] : [])];
  const result = change(template, splices, [[parent, [{ ...parent, children }]], ...(removed?.expected ?? [])]);
  const node = result.nodeAt(startAfter(splices, splice) + splice.text.search(/[^\n]/));
  return { template: result, node, count: abstractNodes.length };
}

/** Where blank lines separate all the siblings, the new nodes get one too. So does text that meets text. */
function arrival({ template, parent, index, isAbove }: LinePosition, lines: string, nodes: SyntaxNode[]): Splice {
  const { source } = template;
  const { children } = parent;
  const later = children.filter((child, at) => at > 0 && !isContinuation(child) && !wouldJoin(children[at - 1], child));
  const isAiry =
    later.length > 0 && later.every(({ start }) => source.text.startsWith('\n\n', source.lineStart(start) - 2));
  const [previous, next] = [children[index - 1], children[index]];
  const above = previous && (isAiry || wouldJoin(previous, nodes[0])) ? '\n' : '';
  const below = next && (isAiry || wouldJoin(nodes.at(-1), next)) ? '\n' : '';
  const start = previous ? source.lineEnd(previous.end) + 1 : parent.parent ? source.lineEnd(parent.headEnd) + 1 : 0;
  const end = next ? source.lineStart(next.start) : start;
  // The blank line between two texts was only there to part them.
  if (wouldJoin(previous, next) || start === end) return replacement({ start, end }, above + lines + below);
  return next && isAbove ? insertion(end, lines + below) : insertion(start, above + lines);
}
