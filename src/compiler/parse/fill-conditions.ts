import type { Position } from '../../diagnostics/position.ts';
import type { Body, Case, Code, If, Node } from '../tree.ts';
import { allNodes, bodiesOf, isBlank, isControl } from '../walk.ts';
import { isBlock, statement } from './statements.ts';

/**
 * `$slots.x` must be false when the content for `x` stands under an `if` that fails. So such an `if` is decided once,
 * ahead of the call, into flags; the slots' bodies then test the flags.
 */
export class Conditions {
  readonly statements: Node[] = [];
  readonly #flags = new Set<string>();
  readonly #fillsNamedSlot: (node: Node) => boolean;
  readonly #freshName: () => string;

  constructor(fillsNamedSlot: (node: Node) => boolean, freshName: () => string) {
    this.#fillsNamedSlot = fillsNamedSlot;
    this.#freshName = freshName;
  }

  /** The children, with flags in place of the tests that can be decided early. */
  settle(body: Body, at: Position): Body {
    const decisions: Node[] = [];
    const settled = this.#settle(body, decisions);
    if (decisions.length > 0) this.statements.push(statement(`let ${[...this.#flags].join(', ')}`, at), ...decisions);
    return settled;
  }

  #settle(body: Body, decisions: Node[]): Body {
    // A test that follows code may depend on it, and has to wait for it.
    let afterCode = false;
    return body.map((node) => {
      afterCode ||= node.kind === 'statement' && !isBlock(node);
      if (afterCode || !this.#fillsNamedSlot(node)) return node;
      if (node.kind === 'if') return this.#settleIf(node, decisions);
      if (node.kind === 'case') return this.#settleCase(node, decisions);
      if (node.kind !== 'group') return node;
      const inner = this.#settle(node.body, decisions);
      return inner.every((child, index) => child === node.body[index]) ? node : { ...node, body: inner };
    });
  }

  #settleIf(node: If, decisions: Node[]): If {
    const pairs = node.branches.map(({ test, body }) => {
      const flag = test && { code: this.#freshName(), at: test.at };
      if (flag) this.#flags.add(flag.code);
      const steps: Node[] = flag ? [statement(`${flag.code} = true`, flag.at)] : [];
      return { decision: { test, body: steps }, settled: { test: flag, body: this.#settle(body, steps) } };
    });
    decisions.push({ kind: 'if', branches: pairs.map((pair) => pair.decision) });
    return { kind: 'if', branches: pairs.map((pair) => pair.settled) };
  }

  /** A `case` becomes an `if` over flags, unless it holds code, which may be a `break`. */
  #settleCase(node: Case, decisions: Node[]): Node {
    if (bodiesOf(node).some((body) => allNodes(body).some((inner) => inner.kind === 'statement'))) return node;
    const { at } = node.subject;
    const settled: If['branches'][number][] = [];
    const branches = node.branches.map(({ test, body }) => {
      if (!body) return { test, body };
      const flag = { code: this.#freshName(), at };
      this.#flags.add(flag.code);
      const steps: Node[] = [statement(`${flag.code} = true`, at)];
      settled.push({ test: flag, body: this.#settle(body, steps) });
      return { test, body: steps };
    });
    decisions.push({ ...node, branches });
    return { kind: 'if', branches: settled };
  }

  /** When a slot with this content counts as filled. Undefined for always. */
  presence(content: Body, isEmptyFill: (node: Node) => boolean, at: Position): Code | undefined {
    const ofBody = (body: Body): string => {
      const tests = body.map(ofNode).filter((test) => test !== 'false');
      return tests.includes('true') ? 'true' : tests.join(' || ') || 'false';
    };
    const ofNode = (node: Node): string => {
      if (isBlank(node) && isEmptyFill(node)) return 'true';
      if (node.kind === 'group' || isBlock(node)) return ofBody(bodiesOf(node).flat());
      if (node.kind === 'mixinBlock') return 'block';
      // Forwarding a slot that was not filled fills nothing.
      if (node.kind === 'slot' && typeof node.name === 'string' && node.body.length === 0) {
        return `$slots[${JSON.stringify(node.name)}]`;
      }
      if (node.kind === 'if' && this.#flags.has(node.branches[0]?.test?.code ?? '')) {
        const choose = (rest: string, { test, body }: If['branches'][number]): string =>
          test ? `(${test.code} ? ${ofBody(body)} : ${rest})` : ofBody(body);
        return node.branches.reduceRight(choose, 'false');
      }
      return String(!isBlank(node));
    };
    const code = ofBody(content);
    return code === 'true' ? undefined : { code, at };
  }
}

/** Whether a body has markup that no condition or loop can leave out. */
export function alwaysPrints(body: Body): boolean {
  return body.some((node) => {
    if (node.kind === 'group' || isBlock(node)) return bodiesOf(node).some(alwaysPrints);
    return !isControl(node) && !isBlank(node) && !['slot', 'head', 'mixinBlock'].includes(node.kind);
  });
}
