import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { InsertionPoint, NewNode, NodeId } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { type AbstractNode, attributeOf, called, lineage, type SyntaxNode, within } from '../syntax/node.ts';
import { isContinuation, rangeOf, runFrom, type SiblingRun, siblingsOf } from '../syntax/runs.ts';
import { fillersIn, hostOf, slotOf } from '../syntax/slots.ts';
import { insertion, replacement, type Splice, startAfter } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { PLACEHOLDER } from '../write/node.ts';
import { change, type ExpectedNodes } from './change.ts';
import { copyOf, newFragment, withoutSlot, withSlot, wrapped } from './fragments.ts';
import { type LinePosition, linePositionFor } from './line-position.ts';
import { fragmentAt } from './lines.ts';
import { needsBody, refuseDependent, refuseMisplaced } from './rules.ts';
import { standAlone } from './unfold.ts';

export interface StructureResult {
  readonly template: EditableTemplate;
  /** The node to select, in that template. */
  readonly node: SyntaxNode;
}

interface Part {
  readonly splice: Splice;
  readonly meant: ExpectedNodes;
}

export function insert(template: EditableTemplate, place: InsertionPoint, node: NewNode): StructureResult {
  const spot = linePositionFor(template, place);
  const fragment = newFragment(template, node);
  const isMarked = fragment.root.children.some((child) => attributeOf(child, 'slot'));
  return put(
    spot,
    spot.slot === undefined || (isMarked && spot.slot === DEFAULT_SLOT) ? fragment : withSlot(fragment, spot.slot),
  );
}

export function move(template: EditableTemplate, id: NodeId, place: InsertionPoint): StructureResult {
  refuseDependent(template.node(id));
  const moving = runFrom(template.node(id));
  const anchor = template.node(place.node);
  if (lineage(place.where === 'inside' ? anchor : anchor.parent).some((node) => moving.includes(node))) {
    refuse(`${called(moving[0])} cannot be moved into itself.`, 'Choose a place outside it.');
  }

  const spot = linePositionFor(standAlone(template, id), place);
  const run = runFrom(spot.template.node(id));
  const { parent } = run[0];
  if (lineage(spot.parent).some((node) => run.includes(node))) return { template, node: moving[0] };
  const from = hostOf(parent) && slotOf(run);
  const first = siblingsOf(run[0]).indexOf(run[0]);
  const staysPut = spot.parent === parent && spot.index >= first && spot.index <= first + run.length;
  if (staysPut && from === spot.slot) return { template, node: moving[0] };

  let fragment = copyOf(spot.template, run);
  if (spot.slot === undefined) fragment = from === undefined ? fragment : withoutSlot(fragment);
  else if (from !== spot.slot || hostOf(parent) !== hostOf(spot.parent)) fragment = withSlot(fragment, spot.slot);
  if (staysPut) return replaceRun(spot.template, run, fragment);

  return put(spot, fragment, removal(spot.template, run));
}

export function duplicate(template: EditableTemplate, id: NodeId): StructureResult {
  refuseDependent(template.node(id));
  const ready = standAlone(template, id);
  const run = runFrom(ready.node(id));
  const once = within(run).find(({ kind }) => kind === 'block' || kind === 'doctype');
  if (once) refuse(`${called(once)} can stand only once in a page.`, 'Duplicate what is inside it, or beside it.');
  return put(linePositionFor(ready, { where: 'after', node: run.at(-1)?.id }), copyOf(ready, run));
}

export function remove(template: EditableTemplate, id: NodeId): StructureResult {
  const node = template.node(id);
  // One branch can go alone, though it cannot go elsewhere.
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
  const { splice, meant } = removal(template, run);
  return change(template, [splice], meant);
}

export function wrap(template: EditableTemplate, id: NodeId, wrapper: NewNode): StructureResult {
  refuseDependent(template.node(id));
  const ready = standAlone(template, id);
  const run = runFrom(ready.node(id));
  const fragment = copyOf(ready, run);
  const isMarked = hostOf(run[0].parent) && fillersIn(run).some((node) => attributeOf(node, 'slot'));
  if (!isMarked || wrapper.kind === 'if' || wrapper.kind === 'each')
    return replaceRun(ready, run, wrapped(fragment, wrapper));
  return replaceRun(ready, run, withSlot(wrapped(withoutSlot(fragment), wrapper), slotOf(run)));
}

/** The run must stand alone. */
export function replaceRun(template: EditableTemplate, run: SiblingRun, fragment: EditableTemplate): StructureResult {
  const [first] = run;
  if (first.parent) refuseMisplaced(fragment.root.children, first.parent, siblingsOf(first).indexOf(first));
  const splice = replacement(template.source.lines(rangeOf(run)), fragmentAt(fragment, template.indentOf(first)));
  const result = change(
    template,
    [splice],
    run.map((node) => [node, node === first ? fragment.root.children : []]),
  );
  return { template: result, node: result.nodeAt(splice.start) };
}

function isPlaceholder({ source }: EditableTemplate, node: SyntaxNode): boolean {
  const isOnly = node.parent !== undefined && node.parent.children.length === 1 && needsBody(node.parent);
  return isOnly && source.slice(node) === PLACEHOLDER.text;
}

function removal(template: EditableTemplate, run: SiblingRun): Part {
  const { source } = template;
  const [first] = run;
  const lines = source.lines(rangeOf(run));
  if (first.parent && needsBody(first.parent) && first.parent.children.length === run.length) {
    const splice = replacement(lines, `${template.indentOf(first)}${PLACEHOLDER.text}\n`);
    return { splice, meant: run.map((node) => [node, node === first ? [PLACEHOLDER.shape] : []]) };
  }
  // A blank line that set it apart goes with it.
  const isBlankAbove = lines.start > 1 && source.text.startsWith('\n\n', lines.start - 2);
  const isBlankBelow = source.text[lines.end] === '\n';
  const siblings = siblingsOf(first);
  const [isFirst, isLast] = [siblings[0] === first, siblings.at(-1) === run.at(-1)];
  const takesBelow = isBlankBelow && !isLast && (isBlankAbove || isFirst);
  const takesAbove = isBlankAbove && isLast && !isFirst;
  const range = { start: lines.start - Number(takesAbove), end: lines.end + Number(takesBelow) };
  return { splice: replacement(range, ''), meant: run.map((node) => [node, []]) };
}

function put(spot: LinePosition, fragment: EditableTemplate, removed?: Part): StructureResult {
  const { template, parent, index } = spot;
  const shapes = fragment.root.children;
  refuseMisplaced(shapes, parent, index);
  const [only] = parent.children;
  const lines = fragmentAt(fragment, template.indentWithin(parent));
  const fillsIn = only !== undefined && isPlaceholder(template, only);
  const splice = fillsIn ? replacement(template.source.lines(only), lines) : arrival(spot, lines);
  const children: AbstractNode[] = fillsIn
    ? shapes
    : [...parent.children.slice(0, index), ...shapes, ...parent.children.slice(index)];

  const splices = [splice, ...(removed ? [removed.splice] : [])];
  const result = change(template, splices, [[parent, [{ ...parent, children }]], ...(removed?.meant ?? [])]);
  return { template: result, node: result.nodeAt(startAfter(splices, splice) + splice.text.search(/[^\n]/)) };
}

/** Where blank lines part all the siblings, one parts the newcomer too. */
function arrival({ template: { source }, parent, index, isAbove }: LinePosition, lines: string): Splice {
  const later = parent.children.slice(1).filter((child) => !isContinuation(child));
  const isAiry =
    later.length > 0 && later.every(({ start }) => source.text.startsWith('\n\n', source.lineStart(start) - 2));
  const gap = isAiry ? '\n' : '';
  const [previous, next] = [parent.children[index - 1], parent.children[index]];
  if (next && isAbove) return insertion(source.lineStart(next.start), lines + gap);
  if (previous) return insertion(source.lineEnd(previous.end) + 1, gap + lines);
  return insertion(parent.parent ? source.lineEnd(parent.headEnd) + 1 : 0, lines);
}
