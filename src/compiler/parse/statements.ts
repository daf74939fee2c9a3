import type { Position } from '../../diagnostics/position.ts';
import { bracketBalance } from '../javascript.ts';
import type { Body, Node, Statement } from '../tree.ts';

export function statement(code: string, at: Position): Statement {
  return { kind: 'statement', code, at, complete: true, inline: false };
}

/** A pair of braces, which keeps `let` and `const` to its body. */
export function block(body: Body, at: Position): Statement {
  return { ...statement('', at), body };
}

export function isBlock(node: Node): boolean {
  return node.kind === 'statement' && node.code === '' && node.body !== undefined;
}

/** Whether code goes on with the statement before it. This is Pug's own test. */
export function isElse(node: Node): boolean {
  return node.kind === 'statement' && node.code.trimStart().startsWith('else');
}

/** Splits siblings into runs that can be moved whole: one from `- for (...) {` to `- }`, one for `- if` and `- else`. */
export function wholeRuns(body: Body): Node[][] {
  const runs: Node[][] = [];
  let depth = 0;
  for (const node of body) {
    const last = runs.at(-1);
    if (last && (depth > 0 || isElse(node))) last.push(node);
    else runs.push([node]);
    if (node.kind === 'statement' && !node.complete) depth += bracketBalance(node.code);
  }
  return runs;
}
