import type { AnyNode, CallExpression } from 'acorn';
import type { Classifier } from './classify.ts';
import { childrenOf, isClosed, keyOf, outerNames, textOf } from './code.ts';

// Keeps items that a filter can never let through off the page. In
//
//   rows.filter((row) => row.isPublic && row.text.includes($.query))
//
// the first test is constant, so the server applies it, and sends only the public rows. The browser applies the rest.

/** The methods to which an item that fails the test might as well be absent. */
const FILTERING = ['filter', 'find', 'findLast', 'some'];
const READING = [
  'BinaryExpression',
  'ChainExpression',
  'Literal',
  'LogicalExpression',
  'MemberExpression',
  'ObjectPattern',
  'Property',
  'UnaryExpression',
];

/** The part of a filter that the server can do first. */
export interface ServerFilter {
  readonly list: AnyNode;
  /** Server code that gives the items which pass the constant tests. */
  readonly code: string;
  /** The tests of an item that the browser then need not repeat. */
  readonly passed: readonly AnyNode[];
}

export function serverFilterOf(
  call: CallExpression,
  classifier: Classifier,
  isAction: boolean,
): ServerFilter | undefined {
  const { code } = classifier;
  const { callee } = call;
  const [callback] = call.arguments;
  if (callee.type !== 'MemberExpression' || !FILTERING.includes(keyOf(callee)) || !isClosed(code, call))
    return undefined;
  // With a second parameter, an item's index would count.
  if (callback?.type !== 'ArrowFunctionExpression' || callback.async || callback.params.length !== 1) return undefined;

  const [item] = callback.params as [AnyNode];
  const list = callee.object;
  const isConstant = (node: AnyNode): boolean =>
    !classifier.changes(node) && (!isAction || isReading(node, classifier));
  if (item.type === 'RestElement' || !isConstant(item) || !isConstant(list) || !isFromServer(list, classifier))
    return undefined;
  const tests = testsOf(callback.body).filter(isConstant);
  const passed = tests.filter((test) => !isClosed(code, test));
  if (passed.length === 0) return undefined;

  // An item whose test throws could not pass in the browser either.
  const test = tests.map((part) => `(${textOf(code, part)}\n)`).join(' && ');
  const predicate = `(${textOf(code, item)}) => { try { return ${test}; } catch { return false; } }`;
  return { list, code: `(${textOf(code, list)}\n)?.filter(${predicate})`, passed };
}

function isFromServer(list: AnyNode, classifier: Classifier): boolean {
  const isMadeHere = ['ArrayExpression', 'NewExpression'].includes(list.type);
  return !isMadeHere && outerNames(classifier.code, list).some((name) => classifier.variable(name)?.side !== 'common');
}

/**
 * Whether a node only reads the server's own data. Nothing else in a handler may run on the server: a call may have an
 * effect, and a name may be a browser's global.
 */
function isReading(node: AnyNode, classifier: Classifier): boolean {
  if (node.type === 'Identifier') return ['server', 'state'].includes(classifier.variable(node)?.side ?? 'server');
  const isInert = READING.includes(node.type) && Object(node).operator !== 'delete';
  return isInert && childrenOf(node).every((child) => isReading(child, classifier));
}

/** The tests that must all be truthy for a callback's result to be. */
function testsOf(node: AnyNode): AnyNode[] {
  if (node.type === 'LogicalExpression' && node.operator === '&&') return [node.left, node.right].flatMap(testsOf);
  if (node.type !== 'BlockStatement') return [node];
  const [first] = node.body;
  return node.body.length === 1 && first?.type === 'ReturnStatement' && first.argument ? testsOf(first.argument) : [];
}
