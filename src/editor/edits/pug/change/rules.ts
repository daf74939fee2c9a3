import { tryProgram } from '../../../../compiler/javascript.ts';
import type { Selection } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { called, holdsRawText, isControl, isSilentComment, isTag, type SyntaxNode, within } from '../syntax/node.ts';
import { isContinuation, isDependent, nextHeard, runFrom, type SiblingRun, siblingsOf } from '../syntax/runs.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { isEmptyElement } from '../syntax/void.ts';

export function takesChildren(node: SyntaxNode): boolean {
  if (isTag(node)) return !isEmptyElement(node) && !holdsRawText(node);
  if (node.kind === 'code') return node.children.length > 0 || opensBody(node);
  if (node.kind === 'text' || node.kind === 'include') return node.children.length > 0;
  return isControl(node) || node.kind === 'mixin' || !node.parent;
}

/** Whether a line of code takes a body, as `- if (a)` and `- for (…) {` do. */
function opensBody({ steps, code = '' }: SyntaxNode): boolean {
  return steps[0].first.type === 'code' && !tryProgram(code) && !/^[)\]}\s;]*$/.test(code);
}

/** Whether Pug refuses it without a body, or would give it the next one's. */
export function needsBody(node: SyntaxNode): boolean {
  if (node.kind === 'code') return opensBody(node);
  return ['each', 'mixin', 'case', 'when'].includes(node.kind) || (node.kind === 'else' && followsLoop(node));
}

function followsLoop(node: SyntaxNode): boolean {
  const siblings = node.parent?.children ?? [];
  return siblings[siblings.indexOf(node) - 1]?.kind === 'each';
}

export function refuseChildren(parent: SyntaxNode): void {
  if (isEmptyElement(parent)) {
    refuse(`${called(parent)} is a void element, and can hold nothing.`, 'Put it before or after the element.');
  }
  if (holdsRawText(parent) && isTag(parent)) refuse(`${called(parent)} holds only text.`, 'Edit its text instead.');
  if (!takesChildren(parent)) refuse(`${called(parent)} cannot have children.`, 'Put it before or after instead.');
}

export function refuseDependent(node: SyntaxNode): void {
  if (!node.parent) refuse('No node is chosen.', 'Select a node first.');
  if (!isDependent(node)) return;
  refuse(
    node.kind === 'else'
      ? `\`${node.name}\` cannot be parted from its \`if\` or \`each\`.`
      : 'This line is part of a longer statement.',
    'Select the first line of the statement: the rest goes with it.',
  );
}

/**
 * Gives the siblings from `node` to `last`, in either order, with those that cannot be parted from them, such as an
 * `else`.
 */
export function selection(template: EditableTemplate, { node, last = node }: Selection): SiblingRun {
  if (!template.node(node).parent) refuseDependent(template.root);
  const siblings = siblingsOf(template.node(node));
  const ends = [node, last].map((id) => siblings.indexOf(template.node(id)));
  const first =
    siblings[Math.min(...ends)] ?? refuse('The selection must be siblings in a row.', 'Select their parent instead.');
  refuseDependent(first);
  const run = runFrom(first);
  for (const sibling of siblings.slice(Math.min(...ends), Math.max(...ends) + 1)) {
    if (run.includes(sibling)) continue;
    refuseDependent(sibling);
    run.push(...runFrom(sibling));
  }
  return run;
}

/** Whether these nodes may become children of `parent`, ahead of the one at `index`. */
export function refuseMisplaced(nodes: readonly SyntaxNode[], parent: SyntaxNode, index: number): void {
  refuseChildren(parent);
  const next = nextHeard(parent.children, index);
  if (next && isContinuation(next)) {
    refuse(
      'Nothing can stand between an `else` and what it follows.',
      'Put it inside a branch, or after the last one.',
    );
  }
  const heard = nodes.filter((node) => !isSilentComment(node));
  if (heard.some(({ kind }) => (kind === 'when') !== (parent.kind === 'case'))) {
    refuse('A `case` holds `when` and `default` only, and they stand nowhere else.', 'Put content inside a `when`.');
  }
  if (within(heard).some(({ kind }) => kind === 'extends') || next?.kind === 'extends') {
    refuse('`extends` must come first in its file.', 'Leave it at the top, and put content into a block.');
  }
  const isExtending = !parent.parent && parent.children.some(({ kind }) => kind === 'extends');
  if (isExtending && heard.some(({ kind }) => kind !== 'block' && kind !== 'mixin')) {
    refuse(
      'A page that extends a layout has only blocks and mixins at its top level.',
      'Put it into one of the blocks.',
    );
  }
}
