import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import { ANY, FlowNode, ITEM, Need } from '../../../flow/graph.ts';
import { isFunction, keyOf, rootOf, unchained } from '../code.ts';
import { DATE_SETTERS, isBuiltInMethod, MUTATORS } from '../names.ts';
import type { FlowBuilder, FlowValue } from './builder.ts';

// The flows of a call. The methods of lists and a few globals are known, and need only what they really read:
// `$.rows.filter((row) => row.isDone)` needs the truth of each `isDone`, and gives a list of the same items. Any other
// function may read all of its arguments, so they are needed whole.

/** What a call does with its receiver and its arguments, and where its result comes from. */
export function callFlows(node: CallExpression | NewExpression, flows: FlowBuilder): FlowValue {
  const callee = unchained(node.callee);
  const root = rootOf(callee);
  const isGlobal =
    root.type === 'Identifier' &&
    !flows.variable(root) &&
    !isGiven(callee.type === 'MemberExpression' ? callee.object : root, flows);
  if (callee.type !== 'MemberExpression' || isGlobal || flows.environment.given?.(callee)) {
    return functionCall(callee, node.arguments, isGlobal, flows);
  }

  const name = keyOf(callee);
  const receiver = flows.value(callee.object);
  if (callee.computed) flows.need(callee.property, Need.whole);
  // Data that is sent has no methods of its own. Noting the use lets a render report one that has.
  const methods = flows.member(receiver, name, callee);
  flows.use(methods, Need.surface, callee);
  for (const method of methods) method.isIntrinsic ||= name !== ANY;
  // A promise stands for its value, as it does under `await`.
  if (['then', 'catch', 'finally'].includes(name)) {
    const given = (index: number): FlowValue => (name === 'then' && index === 0 ? receiver : []);
    const results = node.arguments.flatMap((argument, index) => callback(argument, [given(index)], flows));
    return name === 'then' ? results : [...receiver, ...results];
  }
  const known = listMethod(name, receiver, node, flows);
  if (known) return known;

  // A Date's setter writes the member that holds it, and its content too, which is what an alias of it sees.
  for (const date of DATE_SETTERS.has(name) && flows.environment.writes ? receiver : []) {
    for (const flowNode of [date, date.child(ANY)]) flowNode.isWritten = true;
  }

  // `$.notify(x)` calls a member, and needs nothing else of its owner.
  const isOwn = !isBuiltInMethod(name);
  if (!isOwn) flows.escape(receiver, callee.object, false);
  return unknownCall(node.arguments, isOwn, flows);
}

/** Whether the server computes a path, or its start: `item.tags` in `item.tags.filter(…)`. */
function isGiven(node: AnyNode, flows: FlowBuilder): boolean {
  const inner = unchained(node);
  return !!flows.environment.given?.(node) || (inner.type === 'MemberExpression' && isGiven(inner.object, flows));
}

/** The globals whose result holds the items of their argument. */
const COLLECTING = ['Array.from', 'Object.values', 'Object.entries', 'Object.groupBy', 'Set', 'Map'];

/** The globals that write to their argument, or hand it on in a way that the graph doesn't follow. */
const HANDING_ON = [
  '$expose',
  'Array.from',
  'CustomEvent',
  'Map',
  'Map.groupBy',
  'WeakMap',
  'Object.freeze',
  'Object.groupBy',
  'setInterval',
  'setTimeout',
  'Object.fromEntries',
  'Promise.resolve',
  'Promise.all',
  'Reflect.set',
  'Reflect.deleteProperty',
];

function functionCall(callee: AnyNode, args: readonly AnyNode[], isGlobal: boolean, flows: FlowBuilder): FlowValue {
  const flowNode = callee.type === 'Identifier' ? flows.variable(callee) : undefined;
  const signature = flowNode && flows.graph.functions.get(flowNode);
  if (!signature) flows.need(callee, Need.surface);
  const name = isGlobal ? flows.code.source.code.slice(callee.start, callee.end) : '';
  const [first, second] = args;

  if (name === 'Boolean' && first) flows.need(first, Need.truth);
  else if (name === 'Array.isArray' && first) flows.need(first, Need.surface);
  else if (name === '$effect' && first && isFunction(first))
    flows.enter(first, { args: new FlowNode(), result: new FlowNode() });
  else if (name === '$emit' && second) {
    flows.need(first, Need.whole);
    const detail = flows.value(second);
    flows.escape(detail, second, false);
    flows.copy(detail, flows.graph.emitted);
  } else if (name === 'Object.assign' && first) {
    const target = flows.value(first);
    for (const source of args.slice(1)) assignMembers(target, source, flows);
    return target;
  } else if (signature) {
    const given = flows.graph.entersFunctions ? signature.args : undefined;
    return [signature.result, ...unknownCall(args, false, flows, { given })];
  } else {
    const result = unknownCall(args, !isGlobal || HANDING_ON.includes(name), flows, { key: isGlobal ? ANY : ITEM });
    return !isGlobal || COLLECTING.includes(name) ? result : [];
  }
  return [];
}

function assignMembers(target: FlowValue, source: AnyNode, flows: FlowBuilder): void {
  const parts = source.type === 'ObjectExpression' ? source.properties : [];
  const keys = parts.map((part) => (part.type === 'Property' ? keyOf(part) : ANY));
  const value = flows.value(source);
  flows.use(target, Need.surface, source);
  for (const key of source.type === 'ObjectExpression' ? keys : [ANY]) {
    flows.store(
      flows.member(value, key, source),
      target.map((flowNode) => flowNode.child(key)),
      source,
    );
  }
}

interface Passing {
  /** The arguments of a function whose body is followed. */
  readonly given?: FlowNode | undefined;
  /** Which members of an argument the result may hold. */
  readonly key?: string;
}

/** Each argument is needed whole. The result may be a selection of its items, or one item. */
function unknownCall(
  args: readonly AnyNode[],
  mayChange: boolean,
  flows: FlowBuilder,
  { given, key = ITEM }: Passing = {},
): FlowValue {
  const result = new FlowNode();
  for (const [index, argument] of args.entries()) {
    const value = flows.value(argument);
    flows.escape(value, argument, mayChange);
    if (given) flows.copy(value, given.child(argument.type === 'SpreadElement' ? ANY : `${index}`));
    else {
      const items = value.map((flowNode) => flowNode.child(key));
      flows.copy(items, result);
      flows.copy(items, result.child(ANY));
      flows.copy(items, result.child(ANY).child('1'));
    }
  }
  return [result];
}

const TESTS = ['filter', 'find', 'findLast', 'findIndex', 'findLastIndex', 'some', 'every'];

/** The methods of lists, which need of each item only what their callback does. Undefined for any other. */
function listMethod(
  name: string,
  list: FlowValue,
  node: CallExpression | NewExpression,
  flows: FlowBuilder,
): FlowValue | undefined {
  const [first, second] = node.arguments;
  const items = list.map((flowNode) => flowNode.child(ANY));
  const values = (from: number): FlowValue => node.arguments.slice(from).flatMap((argument) => flows.value(argument));
  const numbers = (count: number): void => {
    for (const argument of node.arguments.slice(0, count)) flows.need(argument, Need.whole);
  };
  // Any item may end up at any index.
  if (MUTATORS.has(name)) {
    for (const item of items) {
      item.isWritten ||= flows.environment.writes;
      flows.copy([item], item);
    }
  }

  if (TESTS.includes(name)) {
    flows.use(callback(first, [items, [], list], flows), Need.truth, first);
    if (name === 'filter') return flows.listOf(items);
    return name === 'find' || name === 'findLast' ? items : [];
  }
  switch (name) {
    case 'map':
    case 'forEach':
      return flows.listOf(callback(first, [items, [], list], flows));
    case 'flatMap':
    case 'flat': {
      const parts = name === 'flat' ? items : callback(first, [items, [], list], flows);
      flows.use(parts, Need.surface, node);
      return flows.listOf([...parts, ...parts.map((part) => part.child(ITEM))]);
    }
    case 'reduce':
    case 'reduceRight': {
      const total = flows.copy(second ? flows.value(second) : items, new FlowNode());
      return [flows.copy(callback(first, [[total], items, [], list], flows), total)];
    }
    case 'sort':
    case 'toSorted':
      flows.use(first ? callback(first, [items, items], flows) : items, Need.whole, node);
      return name === 'sort' ? list : flows.listOf(items);
    case 'includes':
    case 'indexOf':
    case 'lastIndexOf':
      flows.use([...items, ...values(0)], Need.surface, node);
      return [];
    case 'at':
    case 'pop':
    case 'shift':
      numbers(1);
      return items;
    case 'reverse':
      return list;
    case 'slice':
    case 'toReversed':
    case 'values':
      numbers(2);
      return flows.listOf(items);
    case 'entries':
      return flows.listOf(flows.listOf(items));
    case 'concat': {
      const added = values(0);
      flows.use(added, Need.surface, node);
      return flows.listOf([...items, ...added, ...added.map((part) => part.child(ITEM))]);
    }
    case 'with':
    case 'toSpliced':
      numbers(name === 'with' ? 1 : 2);
      return flows.listOf([...items, ...values(name === 'with' ? 1 : 2)]);
    case 'push':
    case 'unshift':
    case 'fill':
    case 'splice':
      numbers(name === 'splice' ? 2 : 0);
      flows.store(values(name === 'splice' ? 2 : 0), items, node);
      return flows.listOf(items);
    default:
      return undefined;
  }
}

/** The result of calling `node` with these arguments. */
function callback(node: AnyNode | undefined, args: readonly FlowValue[], flows: FlowBuilder): FlowValue {
  if (!node) return [];
  const [first = []] = args;
  if (isFunction(node)) {
    const signature = { args: new FlowNode(), result: new FlowNode() };
    for (const [index, value] of args.entries()) flows.copy(value, signature.args.child(`${index}`));
    flows.enter(node, signature);
    return [signature.result];
  }

  const flowNode = node.type === 'Identifier' ? flows.variable(node) : undefined;
  const signature = flowNode && flows.graph.functions.get(flowNode);
  if (!flowNode && Object(node).name === 'Boolean') return first;
  flows.need(node, Need.surface);
  flows.escape(first, node, node.type !== 'Identifier' || (flowNode !== undefined && !signature));
  if (!signature) return [];
  if (flows.graph.entersFunctions) flows.copy(first, signature.args.child('0'));
  return [signature.result];
}
