import type { AnyNode } from 'acorn';
import { ALWAYS, allOf, anyOf, type Condition, NEVER, type ServerExpression } from '../../flow/guards.ts';
import type { Classifier } from './classify.ts';
import { keyOf, positionOf, textOf } from './code.ts';
import type { SiteBuilder } from './site-builder.ts';

// Works out what an expression may come to in the browser, from the parts that the server knows. The answer is a
// condition on server expressions, which each render tests. `user.isAdmin && $.open` may be truthy only if
// `user.isAdmin` is, so for any other user the branch under it is never rendered or sent. A live part may come to
// anything.

/** One of the parts that an expression such as `a ? b : c` may take its value from. */
export interface Alternative {
  readonly node: AnyNode;
  readonly when: Condition;
  may(be: boolean): Condition;
  /** Gives the server expression of its value, where the server knows that. */
  readonly serverExpression: (() => number) | undefined;
}

/** Gives those conditions for the nodes of one expression. */
export class Truthiness {
  /** The parts whose value the server knows, each with a function that gives its server expression. */
  readonly known = new Map<AnyNode, () => number>();
  /**
   * The parts of a handler that the server knows only if their names are locals. `test` is the server expression that
   * says whether they are.
   */
  readonly ifLocal = new Map<AnyNode, { readonly test: number; readonly serverExpression: number }>();
  readonly #classifier: Classifier;
  readonly #site: SiteBuilder;

  constructor(classifier: Classifier, site: SiteBuilder) {
    this.#classifier = classifier;
    this.#site = site;
  }

  /** The condition under which a node may be truthy, or falsy if `be` is false. */
  may(node: AnyNode, be: boolean): Condition {
    const serverExpression = this.known.get(node);
    if (serverExpression) return { serverExpression: serverExpression(), is: be };
    const local = this.ifLocal.get(node);
    if (local)
      return anyOf([
        { serverExpression: local.test, is: false },
        { serverExpression: local.serverExpression, is: be },
      ]);
    if (isLiteral(node)) return Boolean(Object(node).value) === be ? ALWAYS : NEVER;
    if (node.type === 'UnaryExpression' && node.operator === '!') return this.may(node.argument, !be);
    if (node.type === 'ConditionalExpression' || (node.type === 'LogicalExpression' && node.operator !== '??'))
      return anyOf(this.alternatives(node).map((alternative) => allOf([alternative.when, alternative.may(be)])));

    const [tested] = node.type === 'CallExpression' && Object(node.callee).name === 'Boolean' ? node.arguments : [];
    if (tested && this.#classifier.variable(Object(node).callee)?.side === 'common') return this.may(tested, be);
    const truthiness =
      node.type === 'MemberExpression'
        ? this.#classifier.variable(node.object)?.truthinessOf?.(keyOf(node))
        : this.#classifier.variable(node)?.truthiness;
    return truthiness
      ? { serverExpression: this.#addServerExpression(`${truthiness}[${+be}]`, node), is: true }
      : ALWAYS;
  }

  /** The condition under which the right side of `&&`, `||` or `??` may run. */
  goesOn({ operator, left }: Extract<AnyNode, { type: 'LogicalExpression' }>): Condition {
    if (operator !== '??') return this.may(left, operator === '&&');
    const known = this.known.get(left);
    if (!known) return ALWAYS;
    const { code, at, guard } = this.#site.serverExpressions[known()] as ServerExpression;
    return { serverExpression: this.#site.addServerExpression(`(${code}) == null`, at, guard), is: true };
  }

  alternatives(node: AnyNode): Alternative[] {
    const known = this.known.get(node);
    const where = (condition: Condition, part: AnyNode): Alternative[] =>
      this.alternatives(part).map((alternative) => ({ ...alternative, when: allOf([condition, alternative.when]) }));
    if (!known && node.type === 'ConditionalExpression') {
      const { test, consequent, alternate } = node;
      return [...where(this.may(test, true), consequent), ...where(this.may(test, false), alternate)];
    }
    if (!known && node.type === 'LogicalExpression') {
      const stops = (alternative: Alternative): Alternative =>
        node.operator === '??' ? alternative : onlyIf(alternative, node.operator === '||');
      return [...this.alternatives(node.left).map(stops), ...where(this.goesOn(node), node.right)];
    }
    let index: number | undefined;
    const ofLiteral = (): number => (index ??= this.#addServerExpression(textOf(this.#classifier.code, node), node));
    const serverExpression = known ?? (isLiteral(node) ? ofLiteral : undefined);
    return [{ node, when: ALWAYS, may: (be) => this.may(node, be), serverExpression }];
  }

  #addServerExpression(code: string, node: AnyNode): number {
    return this.#site.addServerExpression(code, positionOf(this.#classifier.code, node), this.#site.guard);
  }
}

/** The condition under which a `case` may match a `when`, or may pass it by if `be` is false. */
export function mayMatch(subjects: readonly Alternative[], tests: readonly Alternative[], be: boolean): Condition {
  const compare = (subject: Alternative, test: Alternative): Condition => {
    if (subject.serverExpression && test.serverExpression)
      return { serverExpression: subject.serverExpression(), equals: test.serverExpression(), is: be };
    const truths = [true, false].map((truth) => [subject.may(truth), truth] as const);
    if (!be || truths.every(([condition]) => condition === ALWAYS)) return ALWAYS;
    return anyOf(truths.map(([condition, truth]) => allOf([condition, test.may(truth)])));
  };
  return anyOf(
    subjects.flatMap((subject) => tests.map((test) => allOf([subject.when, test.when, compare(subject, test)]))),
  );
}

/** The condition under which a loop may have a row. */
export function mayHaveItems(lists: readonly Alternative[]): Condition {
  const filled = lists.filter(({ node }) => node.type !== 'ArrayExpression' || node.elements.length > 0);
  return anyOf(filled.map((list) => allOf([list.when, list.may(true)])));
}

function onlyIf(alternative: Alternative, truth: boolean): Alternative {
  return {
    ...alternative,
    when: allOf([alternative.when, alternative.may(truth)]),
    may: (be) => (be === truth ? ALWAYS : NEVER),
  };
}

function isLiteral(node: AnyNode): boolean {
  return node.type === 'Literal' || (node.type === 'Identifier' && node.name === 'undefined');
}
