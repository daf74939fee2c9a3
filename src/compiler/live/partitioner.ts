import type { AnyNode, CallExpression, Identifier, NewExpression } from 'acorn';
import { VengeanceError } from '../../diagnostics/error.ts';
import { ANY, FlowNode, Need } from '../../flow/graph.ts';
import type { Condition, Guard } from '../../flow/guards.ts';
import type { Classifier } from './classify.ts';
import { childrenOf, isClosed, isFunction, keyOf, outerNames, positionOf, rootOf, textOf, unchained } from './code.ts';
import { notLive, quoted, serverFunction } from './errors.ts';
import type { ProvidedValue } from './flows/builder.ts';
import { writtenGlobals } from './globals.ts';
import { isLive } from './liveness.ts';
import { isBuiltInMethod } from './names.ts';
import type { Variable } from './scope.ts';
import { serverFilterOf } from './server-filter.ts';
import type { Substitute } from './site.ts';
import type { SiteBuilder } from './site-builder.ts';
import { Truthiness } from './truthiness.ts';

// Divides an expression between the server and the browser. The browser has `$` and the standard globals, but no locals
// and no server functions. So each largest constant part that needs the server becomes a server expression, whose value
// is sent with the site and stands in for it:
//
//   $.open && user.isAdmin ? t('close') : ''     becomes     $.open && values[0] ? values[1] : ''
//
// Each server expression has a guard: the condition under which the browser could ever reach it, as far as server data
// can tell. Here `t('close')` is computed and sent only if `user.isAdmin` is truthy.

interface VisitState {
  readonly guard: Guard;
  /** Whether the browser may never get here, as within a function. */
  readonly isDeferred: boolean;
  /** Whether the code is written for its effect. The server must never run that in the browser's place. */
  readonly isEffect?: boolean;
}

/** These are never sent as one value, since they make a new object each time or have an effect. Their parts may be. */
const NEVER_SENT = ['ObjectExpression', 'ArrayExpression', 'NewExpression', 'AssignmentExpression', 'UpdateExpression'];

/** Partitions one expression or handler as it is constructed. */
export class Partitioner {
  readonly substitutes = new Map<AnyNode, Substitute>();
  readonly given = new Map<AnyNode, ProvidedValue>();
  readonly guards = new Map<AnyNode, Guard>();
  readonly truthiness: Truthiness;
  readonly #classifier: Classifier;
  readonly #site: SiteBuilder;
  readonly #isAction: boolean;
  readonly #written: ReadonlySet<AnyNode>;

  constructor(classifier: Classifier, site: SiteBuilder, guard: Guard, isAction: boolean) {
    this.#classifier = classifier;
    this.#site = site;
    this.truthiness = new Truthiness(classifier, site);
    this.#isAction = isAction;
    this.#written = isAction ? writtenGlobals(classifier) : new Set();
    this.#visit(classifier.code.root, { guard, isDeferred: isAction || guard !== site.guard, isEffect: isAction });
  }

  #visit(node: AnyNode, state: VisitState): void {
    const inner: VisitState = { guard: state.guard, isDeferred: state.isDeferred };
    if (this.substitutes.has(node) || (!this.#written.has(node) && this.#leaveToServer(node, state))) return;

    switch (node.type) {
      case 'Identifier':
        this.#name(node);
        break;
      case 'MemberExpression': {
        const member = keyOf(node) === ANY ? undefined : this.#classifier.variable(node.object)?.member?.(keyOf(node));
        if (member) {
          this.substitutes.set(node, member.substitute);
          this.given.set(node, { flowNode: member.flowNode });
        } else for (const child of childrenOf(node)) this.#visit(child, inner);
        break;
      }
      case 'LogicalExpression':
        this.#visit(node.left, inner);
        this.#guarded(node.right, state, this.truthiness.goesOn(node));
        break;
      case 'ConditionalExpression':
      case 'IfStatement':
        this.#visit(node.test, inner);
        this.#guarded(node.consequent, state, this.truthiness.may(node.test, true));
        if (node.alternate) this.#guarded(node.alternate, state, this.truthiness.may(node.test, false));
        break;
      case 'BlockStatement':
        this.#statements(node.body, inner);
        break;
      case 'CallExpression':
      case 'NewExpression':
        if (node.type === 'CallExpression') this.#filterOnServer(node, state);
        this.#callee(node, inner);
        for (const argument of node.arguments) this.#visit(argument, inner);
        break;
      case 'TaggedTemplateExpression':
        if (this.#isServers(node.tag)) throw this.#serverFunction(node.tag);
        for (const child of childrenOf(node)) this.#visit(child, inner);
        break;
      default: {
        const forEffect = ['ExpressionStatement', 'AwaitExpression'].includes(node.type) || isFunction(node);
        const passesOn =
          ['SequenceExpression', 'ChainExpression'].includes(node.type) || Object(node).operator === 'void';
        const isEffect = this.#isAction && (forEffect || (passesOn && !!state.isEffect));
        for (const child of childrenOf(node)) {
          this.#visit(child, { ...inner, isDeferred: state.isDeferred || isFunction(node), isEffect });
        }
      }
    }
  }

  #guarded(node: AnyNode, state: VisitState, condition: Condition): void {
    const guard = this.#site.addGuard(state.guard, condition);
    this.guards.set(node, guard);
    this.#visit(node, { ...state, guard, isDeferred: true });
  }

  /** After `if (!user.isAdmin) return;`, the rest is ruled out as it would be under `else`. */
  #statements(statements: readonly AnyNode[], outer: VisitState): void {
    let { guard } = outer;
    for (const statement of statements) {
      // A function may be called above its declaration.
      const own = statement.type === 'FunctionDeclaration' ? outer.guard : guard;
      if (own !== outer.guard) this.guards.set(statement, own);
      this.#visit(statement, { ...outer, guard: own });
      if (statement.type === 'IfStatement' && endsAbruptly(statement.consequent))
        guard = this.#site.addGuard(guard, this.truthiness.may(statement.test, false));
    }
  }

  /** Has the server leave out the items that a callback's constant tests reject. */
  #filterOnServer(call: CallExpression, state: VisitState): void {
    const filter = serverFilterOf(call, this.#classifier, this.#isAction);
    if (!filter) return;
    const at = positionOf(this.#classifier.code, filter.list);
    this.#send(filter.list, this.#site.addServerExpression(filter.code, at, state.guard), state);
    for (const test of filter.passed) {
      this.substitutes.set(test, { passed: true });
      this.given.set(test, { flowNode: new FlowNode() });
    }
  }

  #send(node: AnyNode, serverExpression: number, { isDeferred }: VisitState): void {
    const { index, flowNode } = this.#site.send(serverExpression, isDeferred, this.#classifier.shape(node));
    this.substitutes.set(node, { value: index, mayFail: isDeferred });
    this.given.set(node, { flowNode });
  }

  /** Makes a node the server's to compute, if it must be. Gives whether that leaves nothing more to do within it. */
  #leaveToServer(node: AnyNode, state: VisitState): boolean {
    const { code } = this.#classifier;
    const isValue = /Expression$|^Identifier$|^TemplateLiteral$/.test(node.type) && !isFunction(node);
    if (!isValue || NEVER_SENT.includes(node.type) || !isClosed(code, node) || isLive(this.#classifier.liveness(node)))
      return false;
    const names = outerNames(code, node);
    const sides = new Set(names.map((name) => this.#classifier.variable(name)?.side));
    if (sides.has('browser') || !(sides.has('server') || sides.has('unknown') || sides.has('state'))) return false;
    if (this.#classifier.changes(node) && this.#classifier.variable(node)?.member) return false;

    let index: number | undefined;
    const serverExpression = (): number =>
      (index ??= this.#site.addServerExpression(textOf(code, node), positionOf(code, node), state.guard));
    if (this.#isStatePath(node)) {
      this.truthiness.known.set(node, serverExpression);
      return true;
    }
    // A handler runs later: `Date.now()` is the browser's, and so is all that is done to `$` alone.
    const isLater = state.isEffect || sides.has('common') || !(sides.has('server') || sides.has('unknown'));
    if (this.#isAction && isLater && rootOf(node).type !== 'Identifier') return false;
    if (this.#isAction && !(sides.has('server') || sides.has('unknown'))) return false;

    const unsure = this.#isAction ? names.filter((name) => this.#classifier.variable(name)?.side === 'unknown') : [];
    if (unsure.length > 0) return this.#ifLocal(node, unsure, state);
    this.truthiness.known.set(node, serverExpression);
    this.#send(node, serverExpression(), state);
    return true;
  }

  /** In a handler, `user.id` is the server's if there is a local `user`, and `htmx.version` is the browser's. */
  #ifLocal(node: AnyNode, names: readonly Identifier[], { guard }: VisitState): boolean {
    const { code } = this.#classifier;
    const site = this.#site;
    const at = positionOf(code, node);
    const test = site.addServerExpression(
      names.map(({ name }) => `${JSON.stringify(name)} in v$state.locals`).join(' && '),
      at,
      guard,
    );
    const flag = site.send(test, true, undefined);
    flag.flowNode.uses.push({ need: Need.truth, guard, at });
    const serverExpression = site.addServerExpression(
      textOf(code, node),
      at,
      site.addGuard(guard, { serverExpression: test, is: true }),
    );
    const { index, flowNode } = site.send(serverExpression, true, undefined);
    this.substitutes.set(node, { value: index, mayFail: true, unless: flag.index });
    this.truthiness.ifLocal.set(node, { test, serverExpression });

    // Where the names are not all locals, the browser runs the code. A plain path then needs nothing of the server, but
    // a larger expression may still hold parts that do.
    const isPath = rootOf(node).type === 'Identifier' && outerNames(code, node).length === 1;
    const otherwise = isPath ? undefined : site.addGuard(guard, { serverExpression: test, is: false });
    this.given.set(node, { flowNode, otherwise });
    if (!otherwise) return true;
    const parts = node.type === 'CallExpression' ? node.arguments : childrenOf(node);
    for (const part of parts) this.#visit(part, { guard: otherwise, isDeferred: true });
    return true;
  }

  /**
   * Whether a node is a path that the browser reads from `$`, as `$.user.name` is. `$.secret.length` is not: the server
   * computes it, so that only the length is sent.
   */
  #isStatePath(node: AnyNode, isWhole = true): boolean {
    const inner = unchained(node);
    if (inner.type !== 'MemberExpression') return this.#classifier.variable(inner)?.side === 'state';
    const key = keyOf(inner);
    return key !== ANY && !(isWhole && key === 'length' && !this.#isAction) && this.#isStatePath(inner.object, false);
  }

  #name(node: Identifier): void {
    const variable: Variable | undefined = this.#classifier.code.names.has(node)
      ? this.#classifier.variable(node)
      : undefined;
    const at = positionOf(this.#classifier.code, node);
    if (variable?.member) {
      throw notLive(
        `This use of all of ${quoted(node.name)}`,
        'Read its members by name, or spread it on a tag as it is.',
        at,
      );
    }
    if (variable?.side === 'browser' && !this.#isAction) throw browserOnly(node.name, at);
    if (variable?.substitute) this.substitutes.set(node, variable.substitute);
  }

  #callee(node: CallExpression | NewExpression, state: VisitState): void {
    const callee = unchained(node.callee);
    if (callee.type !== 'MemberExpression') {
      const isLocal = this.#isAction && this.#classifier.variable(callee)?.side === 'unknown';
      if (this.#isServers(callee) && !isLocal) throw this.#serverFunction(callee);
      this.#visit(callee, state);
      return;
    }

    const method = keyOf(callee);
    if (callee.computed) this.#visit(callee.property, state);
    const object = unchained(callee.object);
    const isMadeHere =
      object.type === 'NewExpression' || (object.type === 'CallExpression' && !this.#isServers(object.callee));
    if (isBuiltInMethod(method) || method === ANY) this.#visit(callee.object, state);
    else if (isMadeHere || this.#isAction) this.#receiver(callee.object, state);
    else if (this.#isServers(callee)) throw this.#serverFunction(callee);
    else this.#visit(callee.object, state);
  }

  /** An object with methods of its own can't be sent, so the browser makes it: `new Intl.NumberFormat(locale)`. */
  #receiver(node: AnyNode, state: VisitState): void {
    const inner = unchained(node);
    if (inner.type !== 'CallExpression') {
      this.#visit(node, state);
      return;
    }
    this.#callee(inner, state);
    for (const argument of inner.arguments) this.#visit(argument, state);
  }

  /** Whether a function is one that only the server has. */
  #isServers(callee: AnyNode): boolean {
    const root = rootOf(callee);
    const isRootServers = root.type === 'CallExpression' ? this.#isServers(root.callee) : undefined;
    const side = this.#classifier.variable(root)?.side ?? '';
    return (
      !isLive(this.#classifier.liveness(callee)) && (isRootServers ?? ['server', 'unknown', 'state'].includes(side))
    );
  }

  #serverFunction(callee: AnyNode): VengeanceError {
    const { code } = this.#classifier;
    return serverFunction(textOf(code, callee), positionOf(code, callee));
  }
}

function endsAbruptly(node: AnyNode | undefined): boolean {
  if (node?.type === 'BlockStatement') return endsAbruptly(node.body.at(-1));
  return node?.type === 'ReturnStatement' || node?.type === 'ThrowStatement';
}

export function browserOnly(name: string, at: ReturnType<typeof positionOf>): VengeanceError {
  return new VengeanceError('BROWSER_ONLY', {
    message: `${quoted(name)} exists only in the browser, and the server must render this too.`,
    fix: 'Declare it in a `shared` fence, or keep the value in `$`.',
    at,
  });
}
