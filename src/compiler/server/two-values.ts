import type { AnyNode } from 'acorn';
import { evaluate } from '../constant.ts';
import type { Code } from '../tree.ts';
import type { Emitter } from './emitter.ts';
import type { TextChoice } from './stretch.ts';

const COMPARISONS = new Set(['==', '!=', '===', '!==', '<', '<=', '>', '>=', 'in', 'instanceof']);

/** An expression that can have only two values, such as `a < b` or `a ? 'on' : 'off'`, as a choice of their texts. */
export function choiceOfTwo(
  source: Code,
  tree: AnyNode,
  textOf: (value: unknown) => string,
  e: Emitter,
): TextChoice | undefined {
  if (isBoolean(tree)) return { test: e.expression(source), yes: textOf(true), no: textOf(false) };
  if (tree.type !== 'ConditionalExpression') return undefined;
  const [yes, no] = [evaluate(tree.consequent), evaluate(tree.alternate)];
  // An object may fail to turn into text, which must wait until it is chosen.
  if (!yes || !no || [yes, no].some(({ value }) => Object(value) === value)) return undefined;
  const test = e.expression({ code: source.code.slice(tree.test.start, tree.test.end), at: source.at });
  return { test, yes: textOf(yes.value), no: textOf(no.value) };
}

function isBoolean(node: AnyNode): boolean {
  if (node.type === 'LogicalExpression') return isBoolean(node.left) && isBoolean(node.right);
  if (node.type === 'BinaryExpression') return COMPARISONS.has(node.operator);
  return node.type === 'UnaryExpression' && node.operator === '!';
}
