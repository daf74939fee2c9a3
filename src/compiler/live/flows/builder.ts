import type { AnyNode, AssignmentExpression, Identifier } from 'acorn';
import { findNodeAfter, full } from 'acorn-walk';
import { ANY, type Cut, FlowNode, Need } from '../../../flow/graph.ts';
import type { Guard } from '../../../flow/guards.ts';
import { childrenOf, isFunction, keyOf, type Parsed, positionOf, textOf } from '../code.ts';
import { cutsIn } from '../privacy/cuts.ts';
import { callFlows } from './calls.ts';
import { bind, statementFlows } from './patterns.ts';

// Turns JavaScript into the flow graph of `flow/graph.ts`. Evaluating an expression gives the flow nodes that its value
// may come from. Along the way, an assignment adds an edge, and an operation notes how much of its operand it needs:
//
//   const first = $.users[0];      an edge from $.users.0 to `first`
//   if (first.isAdmin)             needs only the truth of first.isAdmin
//     alert(first.name);           needs all of first.name
//
// Order and branches are ignored, except that code under a guard counts only in a render where that guard is open. What
// the graph needs is what gets sent, so needing too much leaks data, and needing too little breaks the page.

/** The flow nodes that an expression's value may come from. */
export type FlowValue = readonly FlowNode[];

/** A function's arguments, as the members of one flow node, and its result. */
export interface Signature {
  readonly args: FlowNode;
  readonly result: FlowNode;
  /** Its `this`, if it uses that: the object literals that it is a method of. */
  readonly self?: FlowNode | undefined;
}

/** What all the code of one module shares. */
export class FlowGraph {
  /** The flow node of `$`. */
  readonly root = new FlowNode();
  /** Where the details of `$emit` go. */
  readonly emitted = Object.assign(new FlowNode(), { exit: { emitted: true } as const });
  /** The flow nodes whose value may come to be in a second one. */
  readonly copied = new Set<FlowNode>();
  /** The signature of each named function, by the flow node of its variable. */
  readonly functions = new Map<FlowNode, Signature>();
  /** Whether values are followed into the functions that they are passed to. */
  readonly entersFunctions: boolean;

  constructor(entersFunctions: boolean) {
    this.entersFunctions = entersFunctions;
  }
}

/** A node of the code whose value comes from elsewhere, such as the server. */
export interface ProvidedValue {
  readonly flowNode: FlowNode;
  /** The guard under which the browser runs the node's own code instead, if it may. */
  readonly otherwise?: Guard | undefined;
}

/** What lies around the code that is being added. */
export interface FlowEnvironment {
  readonly guard: Guard;
  /** Whether it runs for its effects in the browser, so that its writes count. */
  readonly writes: boolean;
  /** The flow node of a name that the code doesn't declare. Undefined for a global. */
  variable(name: string): FlowNode | undefined;
  given?(node: AnyNode): ProvidedValue | undefined;
  /** The guard of a node that server data may rule out. */
  guardOf?(node: AnyNode): Guard | undefined;
}

/** Adds the flows of one expression, handler or fence to its module's graph. */
export class FlowBuilder {
  readonly graph: FlowGraph;
  readonly code: Parsed;
  readonly environment: FlowEnvironment;
  /** Where a `return` goes. */
  result = new FlowNode();
  #guard: Guard;
  #cuts: ReadonlyMap<AnyNode, Cut> | undefined;
  /** The `this` of the function at hand. */
  #self: FlowNode | undefined;
  readonly #variables = new Map<AnyNode, Map<string, FlowNode>>();

  constructor(graph: FlowGraph, code: Parsed, environment: FlowEnvironment) {
    this.graph = graph;
    this.code = code;
    this.environment = environment;
    this.#guard = environment.guard;
    // A function may be called above its declaration.
    full(code.root, (node) => {
      const isNamed =
        node.type === 'FunctionDeclaration' ||
        (node.type === 'VariableDeclarator' && node.init && isFunction(node.init));
      const flowNode = isNamed && node.id?.type === 'Identifier' && this.variable(node.id);
      if (flowNode) graph.functions.set(flowNode, signatureOf(node));
    });
  }

  variable(node: Identifier): FlowNode | undefined {
    const scope = this.code.names.get(node);
    if (!scope) return this.environment.variable(node.name);
    const own = this.#variables.get(scope) ?? new Map<string, FlowNode>();
    this.#variables.set(scope, own.set(node.name, own.get(node.name) ?? new FlowNode()));
    return own.get(node.name);
  }

  /** `subject` is the expression that has the value, where `node` is a larger one. */
  use(value: FlowValue, need: Need, node: AnyNode = this.code.root, subject = node): void {
    if (value.length === 0) return;
    this.#cuts ??= cutsIn(this.code);
    const use = { need, guard: this.#guard, at: positionOf(this.code, node), cut: this.#cuts.get(subject) };
    for (const flowNode of value) flowNode.uses.push(use);
  }

  /** Evaluates `node` for a use that keeps nothing of it. */
  need(node: AnyNode | null | undefined, need: Need): void {
    if (node) this.use(this.value(node), need, node);
  }

  copy(value: FlowValue, target: FlowNode): FlowNode {
    this.#lead(value, { flowNode: target, guard: this.#guard });
    return target;
  }

  #lead(value: FlowValue, edge: FlowNode['into'][number]): void {
    for (const flowNode of value) {
      flowNode.into.push(edge);
      this.graph.copied.add(flowNode);
    }
  }

  member(value: FlowValue, key: string, node?: AnyNode): FlowValue {
    this.use(
      value,
      key === ANY ? Need.keys : Need.surface,
      node,
      node?.type === 'MemberExpression' ? node.object : node,
    );
    return value.map((flowNode) => flowNode.child(key));
  }

  /** A new list of these items. */
  listOf(items: FlowValue): FlowValue {
    const list = new FlowNode();
    this.copy(items, list.child(ANY));
    return [list];
  }

  /** Hands a value to code that may read all of it and, if `mayChange`, write to it. */
  escape(value: FlowValue, node: AnyNode, mayChange: boolean): void {
    this.use(value, Need.whole, node);
    if (mayChange && this.environment.writes) for (const flowNode of value) flowNode.escapes = true;
  }

  /** Assigns to members. Outside `$`, not every later read of them can be seen, so there the value escapes. */
  store(value: FlowValue, members: FlowValue, node: AnyNode): void {
    for (const member of members) {
      member.isWritten ||= this.environment.writes;
      this.#lead(value, { flowNode: member, guard: this.#guard, isShared: member.parent !== this.graph.root });
    }
    const isSeen = members.length > 0 && members.every(({ root }) => root === this.graph.root);
    if (isSeen) this.use(value, Need.surface, node);
    // A member of `this`, or of a global, can be reached again in ways that the graph doesn't follow.
    else this.escape(value, node, members.length === 0 || this.#self !== undefined);
  }

  /** The body of a function that is called with `signature.args`. */
  enter(node: Extract<AnyNode, { params: unknown }>, { args, result, self }: Signature): void {
    for (const [index, parameter] of node.params.entries()) {
      if (parameter.type === 'RestElement') bind(parameter.argument, this.listOf([args.child(ANY)]), this);
      else bind(parameter, [args.child(`${index}`)], this);
    }
    const [outerResult, outerSelf] = [this.result, this.#self];
    this.result = result;
    if (node.type !== 'ArrowFunctionExpression') this.#self = self;
    // `() => $.picked = item` is written for its effect.
    if (node.body.type === 'BlockStatement' || node.body.type === 'AssignmentExpression') this.value(node.body);
    else this.copy(this.value(node.body), result);
    [this.result, this.#self] = [outerResult, outerSelf];
  }

  value(node: AnyNode): FlowValue {
    const given = this.environment.given?.(node);
    return this.#under(this.environment.guardOf?.(node), () => {
      if (!given) return this.#evaluate(node);
      return [given.flowNode, ...(given.otherwise ? this.#under(given.otherwise, () => this.#evaluate(node)) : [])];
    });
  }

  #under(guard: Guard | undefined, evaluate: () => FlowValue): FlowValue {
    const outer = this.#guard;
    if (!guard || guard === outer) return evaluate();
    this.#guard = guard;
    // What is done with the value further out counts only if this part may run.
    const guarded = this.copy(evaluate(), new FlowNode());
    this.#guard = outer;
    return [guarded];
  }

  #evaluate(node: AnyNode): FlowValue {
    switch (node.type) {
      case 'Identifier': {
        const flowNode = this.variable(node);
        const signature = flowNode && this.graph.functions.get(flowNode);
        if (signature) this.escape([signature.result], node, true);
        return flowNode ? [flowNode] : [];
      }
      case 'ThisExpression':
        return this.#self ? [this.#self] : [];
      case 'MemberExpression':
        if (node.computed) this.need(node.property, Need.whole);
        return this.member(this.value(node.object), keyOf(node), node);
      case 'ChainExpression':
        return this.value(node.expression);
      case 'AwaitExpression':
        return this.value(node.argument);
      case 'YieldExpression':
        if (node.argument) this.escape(this.value(node.argument), node, true);
        return [];
      case 'SequenceExpression':
        return node.expressions.map((part) => this.value(part)).at(-1) ?? [];
      case 'ConditionalExpression':
        this.need(node.test, Need.truth);
        return [...this.value(node.consequent), ...this.value(node.alternate)];
      case 'LogicalExpression': {
        const left = this.value(node.left);
        this.use(left, node.operator === '??' ? Need.surface : Need.truth, node);
        // `user && user.name` gives the user only where that is falsy, and so a primitive.
        if (node.operator !== '&&') return [...left, ...this.value(node.right)];
        return [...left.map((flowNode) => flowNode.whenFalsy()), ...this.value(node.right)];
      }
      case 'UnaryExpression':
        if (node.operator === 'delete') this.store([], this.value(node.argument), node);
        else this.need(node.argument, UNARY_NEEDS[node.operator] ?? Need.whole);
        return [];
      case 'BinaryExpression':
        this.#binary(node);
        return [];
      case 'UpdateExpression':
        this.need(node.argument, Need.whole);
        bind(node.argument, [], this);
        return [];
      case 'AssignmentExpression': {
        const isMethod = node.left.type === 'MemberExpression' && node.right.type === 'FunctionExpression';
        const value = this.#memberValue(node.right, isMethod ? this.value(Object(node.left).object) : []);
        if (isOwnSelection(node, this.code)) {
          // The list keeps some of its own items, so as with `splice` they need nothing more than before.
          const lists = this.value(node.left);
          for (const list of lists) this.copy([list.child(ANY)], list.child(ANY));
          this.store([], lists, node);
          return value;
        }
        const isLogical = ['||=', '&&=', '??='].includes(node.operator);
        if (node.operator !== '=') this.need(node.left, isLogical ? Need.surface : Need.whole);
        const isKept = node.operator === '=' || isLogical;
        if (!isKept) this.use(value, Need.whole, node.right);
        bind(node.left, isKept ? value : [], this);
        return isLogical ? [...value, ...this.value(node.left)] : isKept ? value : [];
      }
      case 'ArrayExpression':
        return this.listOf(node.elements.flatMap((element) => (element ? this.value(element) : [])));
      case 'SpreadElement': {
        const items = this.member(this.value(node.argument), ANY, node);
        this.use(items, Need.surface, node);
        return items;
      }
      case 'ObjectExpression':
        return [this.#object(node)];
      case 'CallExpression':
      case 'NewExpression':
        return callFlows(node, this);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
        this.#functionValue(node, { args: new FlowNode(), result: new FlowNode() });
        return [];
      default:
        if (!statementFlows(node, this)) for (const child of childrenOf(node)) this.need(child, Need.whole);
        return [];
    }
  }

  /** A function that goes where its calls can't be seen. */
  #functionValue(node: Extract<AnyNode, { params: unknown }>, signature: Signature): void {
    this.enter(node, signature);
    this.escape([signature.result], node, true);
  }

  /** The value of a member of `owner`. If that is a function, `owner` may be its `this`. */
  #memberValue(node: AnyNode, owner: FlowValue): FlowValue {
    const variable = node.type === 'Identifier' ? this.variable(node) : undefined;
    const signature =
      node.type === 'FunctionExpression' ? signatureOf(node) : variable && this.graph.functions.get(variable);
    if (signature?.self) this.copy(owner, signature.self);
    if (!signature || node.type !== 'FunctionExpression') return this.value(node);
    this.#functionValue(node, signature);
    return [];
  }

  #binary({ operator, left, right }: Extract<AnyNode, { type: 'BinaryExpression' }>): void {
    const isNull = [left, right].some((side) => Object(side).raw === 'null' || Object(side).name === 'undefined');
    const comparesIdentity = ['===', '!==', 'instanceof'].includes(operator) || (isNull && operator.endsWith('='));
    this.need(left, comparesIdentity ? Need.surface : Need.whole);
    if (operator !== 'in') this.need(right, comparesIdentity ? Need.surface : Need.whole);
    else this.use(this.member(this.value(right), keyOf({ key: left, computed: true }), right), Need.truth, right);
  }

  #object({ properties }: Extract<AnyNode, { type: 'ObjectExpression' }>): FlowNode {
    const object = new FlowNode();
    for (const part of properties) {
      if (part.type === 'SpreadElement') {
        this.copy(this.value(part.argument), object);
        this.use([object], Need.surface, part);
      } else {
        if (part.computed) this.need(part.key, Need.whole);
        this.copy(this.#memberValue(part.value, [object]), object.child(keyOf(part)));
      }
    }
    return object;
  }
}

function signatureOf(node: AnyNode): Signature {
  const usesThis = findNodeAfter(node, node.start, 'ThisExpression') !== undefined;
  return { args: new FlowNode(), result: new FlowNode(), self: usesThis ? new FlowNode() : undefined };
}

const SELECTING = ['filter', 'slice', 'toSorted', 'toReversed'];

/** Whether a member gets some of its own items, as in `row.tags = row.tags.filter(…)`. */
function isOwnSelection({ operator, left, right }: AssignmentExpression, code: Parsed): boolean {
  if (operator !== '=' || left.type !== 'MemberExpression' || right.type !== 'CallExpression') return false;
  const { callee } = right;
  if (callee.type !== 'MemberExpression' || !SELECTING.includes(keyOf(callee))) return false;
  return textOf(code, callee.object) === textOf(code, left);
}

const UNARY_NEEDS: Record<string, Need> = { '!': Need.truth, typeof: Need.surface, void: Need.nothing };
