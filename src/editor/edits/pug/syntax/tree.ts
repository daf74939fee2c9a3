/*
 * Pug's own tree has no end positions, and has lost how each node was written, so the editor builds its own. It reads
 * the steps of Pug's lexer, each of which knows exactly which characters it consumed. One pass nests them by
 * indentation and by `:`, and a second reads what each node is. Nothing is included, inherited or run.
 */

import type { TemplateKind } from '../../../../compiler/tree.ts';
import { readHead, startsTag } from './heads.ts';
import { bareNode, holdsRawText, type SyntaxNode, within } from './node.ts';
import type { PugSource } from './source.ts';
import type { LexerStep } from './steps.ts';
import { contentOf, formOf, readText } from './text.ts';

const TAG_PARTS = ['class', 'id', 'start-attributes', '&attributes', 'slash'];
const BREAKS = ['newline', 'indent', 'outdent', 'eos'];
const TAKES_TEXT_BLOCK = ['dot', 'comment', 'filter', 'blockcode'];

/** The tree as it is written, under a root that stands for the whole template. */
export function buildTree(steps: readonly LexerStep[], source: PugSource, kind: TemplateKind): SyntaxNode {
  const start = { line: 1, column: 1 };
  const nothing: LexerStep = { start: 0, end: 0, first: { type: 'root', loc: { start, end: start } }, tokens: [] };
  const root = newNode(nothing, undefined, 'alone');
  const formAt = (step: LexerStep): ReturnType<typeof formOf> => formOf(step, source.slice(step));

  const parents = [root];
  /** The node that an indented line would go into. */
  let holder = root;
  /** The last node of the line so far. */
  let open: SyntaxNode | undefined;
  let afterColon = false;

  for (const step of steps) {
    const { type } = step.first;
    if (BREAKS.includes(type)) {
      if (type === 'indent') parents.push(holder);
      for (const token of step.tokens) if (token.type === 'outdent') parents.pop();
      open = undefined;
    } else if (type === ':') afterColon = true;
    else if (open && !afterColon && continuesHead(open, step)) extend(open, step, source);
    // A space at the end of a tag's line makes no text node.
    else if (!open || afterColon || source.slice(step).trim() !== '') {
      const parent = open ?? parents.at(-1) ?? root;
      const previous = parent.children.at(-1);
      // Pug ignores a blank line between two lines of text, so that is what parts one text node from the next.
      const isNextLine = previous && source.lineEnd(previous.end) + 1 === source.lineStart(step.start);
      if (!open && isNextLine && formAt(step) === 'plain' && formAt(previous.steps[0]) === 'plain') {
        extend(previous, step, source);
        continue;
      }
      const node = newNode(step, parent, open ? (afterColon ? 'expanded' : 'inline') : 'alone');
      parent.children.push(node);
      reach(node, endOf(step, source));
      if (node.stands !== 'inline') holder = node;
      open = node;
      afterColon = false;
    }
  }

  for (const node of within(root.children)) {
    const form = formAt(node.steps[0]);
    if (form) {
      node.text = readText(node, form, source);
      Object.assign(node, { kind: 'text', name: 'text', content: contentOf(node.text, holdsRawText(node.parent)) });
    } else readHead(node, source, kind);
  }
  return root;
}

function continuesHead({ steps: [head] }: SyntaxNode, { first }: LexerStep): boolean {
  return head.first.type === 'filter' || (startsTag(head) && TAG_PARTS.includes(first.type));
}

function newNode(step: LexerStep, parent: SyntaxNode | undefined, stands: SyntaxNode['stands']): SyntaxNode {
  const id = parent ? `${parent.id}${parent.parent ? '.' : ''}${parent.children.length}` : '';
  const range = { start: step.start, end: step.start, headEnd: step.start };
  return { ...bareNode('other', ''), id, parent, stands, steps: [step], ...range };
}

function extend(node: SyntaxNode, step: LexerStep, source: PugSource): void {
  node.steps.push(step);
  reach(node, endOf(step, source));
}

function reach(node: SyntaxNode, end: number): void {
  node.headEnd = end;
  for (let holder: SyntaxNode | undefined = node; holder; holder = holder.parent) holder.end = end;
}

/** A block of text takes the blank lines after it too, but they are not the node's. */
function endOf(step: LexerStep, source: PugSource): number {
  if (!TAKES_TEXT_BLOCK.includes(step.first.type)) return step.end;
  const lastMark = step.start + source.slice(step).trimEnd().length;
  return Math.min(step.end, source.lineEnd(lastMark));
}
