import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { ancestor } from 'acorn-walk';
import type { Cut } from '../../../flow/graph.ts';
import { keyOf, type Parsed, textOf, unchained } from '../code.ts';

/** The methods that only a string has, and that give a part of it or a fact about it. */
const OF_TEXT = ['substring', 'substr', 'charAt', 'startsWith', 'endsWith', 'match', 'search'];
const OF_TEXT_OR_LIST = ['at', 'includes', 'indexOf'];
const MASK = /^[*•●#xX]+$/;

/** The values that some code only cuts or tests, as `card` in `card.slice(-4)`. A search for a live text is neither. */
export function cutsIn(code: Parsed): Map<AnyNode, Cut> {
  const cuts = new Map<AnyNode, Cut>();
  const add = (subject: AnyNode, node: AnyNode, of: Cut['of']): void => {
    const cut = { code: textOf(code, node), of };
    cuts.set(subject, cut).set(unchained(subject), cut);
  };
  ancestor(code.root, {
    BinaryExpression(node) {
      if (!['==', '!=', '===', '!=='].includes(node.operator)) return;
      if (isEmpty(node.right)) add(node.left, node, 'scalar');
      else if (isEmpty(node.left)) add(node.right, node, 'scalar');
    },
    UnaryExpression(node) {
      if (node.operator === 'typeof') add(node.argument, node, 'scalar');
    },
    MemberExpression(node) {
      if (keyOf(node) === 'length' || typeof Object(node.property).value === 'number') add(node.object, node, 'text');
    },
    CallExpression(node, _state, ancestors) {
      const { callee, arguments: args } = node;
      if (callee.type !== 'MemberExpression') return;
      if (Object(callee.object).regex && args[0]) add(args[0], node, 'scalar');
      const outer = ancestors.at(-2);
      const of =
        args.every((argument) => isFixed(argument, callee.object, code)) &&
        cutBy(node, callee, outer?.type === 'MemberExpression' ? outer : undefined);
      if (of) add(callee.object, node, of);
    },
  });
  return cuts;
}

/** `next` is the member that is read of the call's result. */
function cutBy(call: CallExpression, callee: MemberExpression, next?: MemberExpression): Cut['of'] | undefined {
  const method = keyOf(callee);
  const then = next && keyOf(next);
  if (OF_TEXT.includes(method)) return 'scalar';
  if (OF_TEXT_OR_LIST.includes(method)) return 'text';
  if (method === 'slice')
    return call.arguments.length > 0 && (!then || then in String.prototype) ? 'scalar' : undefined;
  if (method === 'split') return then && /^(\d+|at|pop|shift)$/.test(then) ? 'scalar' : undefined;
  return method.startsWith('replace') && MASK.test(Object(call.arguments[1]).value) ? 'scalar' : undefined;
}

function isEmpty(node: AnyNode): boolean {
  return node.type === 'Literal' ? node.raw === 'null' || node.value === '' : Object(node).name === 'undefined';
}

/** Whether an argument is a literal, or counts from the end of `subject`, as `card.length - 4` does. */
function isFixed(node: AnyNode, subject: AnyNode, code: Parsed): boolean {
  if (node.type === 'UnaryExpression') return isFixed(node.argument, subject, code);
  if (node.type === 'BinaryExpression') return [node.left, node.right].every((side) => isFixed(side, subject, code));
  return node.type === 'Literal' || textOf(code, node) === `${textOf(code, subject)}.length`;
}
