import type { AnyNode, Identifier, MemberExpression } from 'acorn';
import { ANY, isIndex } from '../../flow/graph.ts';
import { LiteralShape, type Shape } from '../../flow/shape.ts';
import { childrenOf, isFunction, keyOf, type Parsed, rootOf, textOf, unchained } from './code.ts';
import { CONSTANT, isConstant, isLive, LIVE, type Liveness, livePaths, memberOf, surelyChanges } from './liveness.ts';
import { isBuiltInMethod } from './names.ts';
import type { Scope, Variable } from './scope.ts';

/** Says which parts of one piece of code are live. */
export class Classifier {
  readonly code: Parsed;
  readonly #scope: Scope;
  readonly #known = new Map<AnyNode, Liveness>();

  constructor(code: Parsed, scope: Scope) {
    this.code = code;
    this.#scope = scope;
  }

  /**
   * The template's variable that a node names. Undefined for any other node, and for a name that the code declares
   * itself.
   */
  variable(node: AnyNode): Variable | undefined {
    return node.type === 'Identifier' && !this.code.names.get(node) ? this.#scope.get(node.name) : undefined;
  }

  /**
   * A path such as `$.user` may be constant while a member of it is live. Any other node is wholly one or the other.
   */
  liveness(node: AnyNode = this.code.root): Liveness {
    const liveness = this.#known.get(node) ?? this.#classify(unchained(node));
    this.#known.set(node, liveness);
    return liveness;
  }

  /** Whether a use of all of the value may give another result later. */
  changes(node: AnyNode = this.code.root): boolean {
    return !isConstant(this.liveness(node));
  }

  /** Whether it may turn from truthy to falsy. An object stays truthy, whatever happens within it. */
  testChanges(node: AnyNode = this.code.root): boolean {
    if (node.type === 'LogicalExpression') return this.testChanges(node.left) || this.testChanges(node.right);
    return isLive(this.liveness(node));
  }

  /** The shape of an object or a list that is written out in the template, and so is no caller's. */
  shape(node: AnyNode | null | undefined = this.code.root): Shape | undefined {
    if (node?.type === 'Identifier') return this.variable(node)?.shape;
    if (node?.type === 'MemberExpression') return this.shape(node.object)?.member(keyOf(node));
    if (node?.type === 'ArrayExpression') return new LiteralShape(undefined, this.shape(node.elements[0] ?? null));
    if (node?.type === 'CallExpression' && Object(node.callee).property?.name === 'map') {
      const [callback] = node.arguments;
      const item = callback && isFunction(callback) ? this.shape(callback.body) : undefined;
      return new LiteralShape(undefined, item);
    }
    if (node?.type !== 'ObjectExpression') return undefined;
    const values = new Map(
      node.properties.map((part) => (part.type === 'Property' ? [keyOf(part), part.value] : [ANY, null])),
    );
    if (values.has(ANY)) return undefined;
    return new LiteralShape(new Map(Array.from(values, ([key, value]) => [key, this.shape(value)])), undefined);
  }

  /**
   * Whether this is a method that only the server has, of an object with some live fields. It counts as constant, and
   * the render checks that it reads none of those.
   */
  #isConstantMethod(callee: MemberExpression): boolean {
    const [method, owner] = [keyOf(callee), this.liveness(callee.object)];
    if (method === ANY || isBuiltInMethod(method) || isConstant(owner) || this.changes(callee)) return false;
    if (this.variable(rootOf(callee))?.member) return false;
    // A function that is passed as an argument is no method of `$`.
    if (this.variable(callee.object)?.side === 'state') return true;
    const names = livePaths(owner).flatMap((path) => path.findLast((key) => key !== ANY && !isIndex(key)) ?? []);
    if (names.length === 0) return false;
    const { constantMethods } = this.#scope;
    const code = textOf(this.code, callee);
    constantMethods.set(code, [...new Set([...(constantMethods.get(code) ?? []), ...names])].sort());
    return true;
  }

  #classify(node: AnyNode): Liveness {
    const liveIf = (changes: boolean): Liveness => (changes ? LIVE : CONSTANT);
    switch (node.type) {
      case 'Identifier':
        return this.code.names.has(node as Identifier) ? (this.variable(node)?.liveness ?? CONSTANT) : CONSTANT;
      case 'MemberExpression':
        return node.computed && this.changes(node.property) ? LIVE : memberOf(this.liveness(node.object), keyOf(node));
      case 'UnaryExpression':
        return liveIf(node.operator === '!' ? this.testChanges(node.argument) : this.changes(node.argument));
      case 'ConditionalExpression':
        return liveIf(this.testChanges(node.test) || this.changes(node.consequent) || this.changes(node.alternate));
      case 'LogicalExpression':
        return liveIf(
          (node.operator === '&&' ? this.testChanges(node.left) : this.changes(node.left)) || this.changes(node.right),
        );
      case 'BinaryExpression':
        if (node.operator !== '===' && node.operator !== '!==') break;
        return liveIf(isLive(this.liveness(node.left)) || isLive(this.liveness(node.right)));
      case 'CallExpression': {
        const callee = unchained(node.callee);
        const usesOwner = callee.type === 'MemberExpression' && !this.#isConstantMethod(callee);
        const parts = usesOwner ? [callee, callee.object] : [callee];
        if (parts.some((part) => this.changes(part))) return LIVE;
        // An id that was handed to an imported function is no reason to refuse `url(id)`.
        const isServers = ['server', 'unknown'].includes(this.variable(rootOf(callee))?.side ?? '');
        const counts = (liveness: Liveness): boolean =>
          isServers ? isLive(liveness) || surelyChanges(liveness) : !isConstant(liveness);
        return liveIf(node.arguments.some((argument) => counts(this.liveness(argument))));
      }
    }
    return liveIf(childrenOf(node).some((child) => this.changes(child)));
  }
}
