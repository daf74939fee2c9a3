import { bracketBalance } from '../../../../compiler/javascript.ts';
import type { Span } from '../../text/splice.ts';
import { isSilentComment, type SyntaxNode } from './node.ts';

const GOES_ON = /^(?:else|catch|finally)\b/;

export function siblingsOf(node: SyntaxNode): readonly SyntaxNode[] {
  return node.parent?.children ?? [];
}

/** Whether it goes on with the statement before it, and nothing may come between them. */
export function isContinuation({ kind, code = '' }: SyntaxNode): boolean {
  return kind === 'else' || (kind === 'code' && GOES_ON.test(code));
}

/** Whether it cannot stand without an earlier sibling: an `else`, or code such as `- }`. */
export function isDependent(node: SyntaxNode): boolean {
  return isContinuation(node) || (node.kind === 'code' && (/^[)\]}]/.test(node.code ?? '') || balanceOf(node) < 0));
}

function balanceOf({ kind, code = '' }: SyntaxNode): number {
  return kind === 'code' ? bracketBalance(code) : 0;
}

/** The next sibling that Pug does not strip, from this index on. */
export function nextHeard(siblings: readonly SyntaxNode[], index: number): SyntaxNode | undefined {
  return siblings.slice(index).find((sibling) => !isSilentComment(sibling));
}

/** A node with the siblings that belong to it: the `else` of an `if`, and all from `- for (…) {` to `- }`. */
export function runFrom(node: SyntaxNode): SiblingRun {
  const siblings = siblingsOf(node);
  const run: SiblingRun = [node];
  if (isSilentComment(node)) return run;
  let depth = balanceOf(node);
  for (let index = siblings.indexOf(node) + 1; ; index++) {
    const [sibling, heard] = [siblings[index], nextHeard(siblings, index)];
    if (!sibling || (depth <= 0 && !(heard && isContinuation(heard)))) return run;
    run.push(sibling);
    depth += balanceOf(sibling);
  }
}

/** Siblings in a row. */
export type SiblingRun = [SyntaxNode, ...SyntaxNode[]];

export function rangeOf(run: SiblingRun): Span {
  return { start: run[0].start, end: (run.at(-1) ?? run[0]).end };
}

/** Whether two siblings would be read as one text, but for a blank line between them. */
export function wouldJoin(first: SyntaxNode | undefined, second: SyntaxNode | undefined): boolean {
  return first?.text?.form === 'plain' && second?.text?.form === 'plain';
}
