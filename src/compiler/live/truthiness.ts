import type { AnyNode } from 'acorn';
import { ALWAYS, allOf, anyOf, type Condition, NEVER, type ServerExpression } from '../../flow/guards.ts';
import type { Classifier } from './classify.ts';
import { keyOf, positionOf, textOf } from './code.ts';
import type { SiteBuilder } from './site-builder.ts';

/** One of the parts that an expression such as `a ? b : c` may take its value from. */
export interface Way {
  readonly node: AnyNode;
  readonly when: Condition;
  may(be: boolean): Condition;
  /** Gives the server expression of its value, where the server knows that. */
  readonly serverExpression: (() => number) | undefined;
}

/** What server data lets the parts of some browser code come out as. */
export class Truthiness {
  /** The parts whose value the server knows, each with a function that gives its server expression. */
  readonly known = new Map<AnyNode, () => number>();
  /** The parts of a handler that it knows if they are of locals, each with the server expression that says whether they are. */
  readonly ifLocal = new Map<AnyNode, { readonly test: number; readonly serverExpression: number }>();
  readonly #classifier: Classifier;
  readonly #site: SiteBuilder;

  constructor(classifier: Classifier, site: SiteBuilder) {
    this.#classifier = classifier;
    this.#site = site;
  }

  /** When it may be truthy, or falsy. */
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
      return anyOf(this.ways(node).map((way) => allOf([way.when, way.may(be)])));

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

  /** When its right side may run. */
  goesOn({ operator, left }: Extract<AnyNode, { type: 'LogicalExpression' }>): Condition {
    if (operator !== '??') return this.may(left, operator === '&&');
    const known = this.known.get(left);
    if (!known) return ALWAYS;
    const { code, at, guard } = this.#site.serverExpressions[known()] as ServerExpression;
    return { serverExpression: this.#site.addServerExpression(`(${code}) == null`, at, guard), is: true };
  }

  ways(node: AnyNode): Way[] {
    const known = this.known.get(node);
    const where = (condition: Condition, part: AnyNode): Way[] =>
      this.ways(part).map((way) => ({ ...way, when: allOf([condition, way.when]) }));
    if (!known && node.type === 'ConditionalExpression') {
      const { test, consequent, alternate } = node;
      return [...where(this.may(test, true), consequent), ...where(this.may(test, false), alternate)];
    }
    if (!known && node.type === 'LogicalExpression') {
      const stops = (way: Way): Way => (node.operator === '??' ? way : onlyIf(way, node.operator === '||'));
      return [...this.ways(node.left).map(stops), ...where(this.goesOn(node), node.right)];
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

/** When a `case` may match a `when`, or may pass it by. */
export function mayMatch(subjects: readonly Way[], tests: readonly Way[], be: boolean): Condition {
  const compare = (subject: Way, test: Way): Condition => {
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

/** When a loop may have a row. */
export function mayHaveItems(lists: readonly Way[]): Condition {
  const filled = lists.filter(({ node }) => node.type !== 'ArrayExpression' || node.elements.length > 0);
  return anyOf(filled.map((list) => allOf([list.when, list.may(true)])));
}

function onlyIf(way: Way, truth: boolean): Way {
  return { ...way, when: allOf([way.when, way.may(truth)]), may: (be) => (be === truth ? ALWAYS : NEVER) };
}

function isLiteral(node: AnyNode): boolean {
  return node.type === 'Literal' || (node.type === 'Identifier' && node.name === 'undefined');
}
