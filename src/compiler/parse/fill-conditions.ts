import type { Position } from '../../diagnostics/position.ts';
import type { Body, Case, Code, If, Node } from '../tree.ts';
import { allNodes, bodiesOf, isBlank, isControl } from '../walk.ts';
import { isBlock, statement } from './statements.ts';

type Part = string | Code;

/**
 * `$slots.x` must be false when the content for `x` stands under an `if` that fails. So such an `if` is decided once,
 * ahead of the call, into flags; the slots' bodies then test the flags.
 */
export class FillConditions {
  readonly statements: Node[] = [];
  readonly #flags = new Set<string>();
  readonly #fillsNamedSlot: (node: Node) => boolean;
  readonly #freshName: () => string;

  constructor(fillsNamedSlot: (node: Node) => boolean, freshName: () => string) {
    this.#fillsNamedSlot = fillsNamedSlot;
    this.#freshName = freshName;
  }

  /** The children, with flags in place of the tests that can be decided early. `guards` must all hold to get here. */
  hoist(body: Body, guards: readonly string[] = []): Body {
    // A test that follows code may depend on it, and has to wait for it.
    let afterCode = false;
    return body.map((node) => {
      afterCode ||= node.kind === 'statement' && !isBlock(node);
      if (afterCode || !this.#fillsNamedSlot(node)) return node;
      if (node.kind === 'if') return this.#hoistIf(node, guards);
      if (node.kind === 'case') return this.#hoistCase(node, guards);
      if (node.kind !== 'group') return node;
      const inner = this.hoist(node.body, guards);
      return inner.every((child, index) => child === node.body[index]) ? node : { ...node, body: inner };
    });
  }

  #hoistIf(node: If, guards: readonly string[]): If {
    const remaining = [...guards];
    const branches = node.branches.map(({ test, body }) => {
      if (!test) return { test, body: this.hoist(body, remaining) };
      const flag = this.#declare([...remaining, `!!(${test.code})`], test.at);
      remaining.push(`!${flag.code}`);
      return { test: { ...flag, standsFor: test.standsFor ?? [test] }, body: this.hoist(body, [flag.code]) };
    });
    return { kind: 'if', branches };
  }

  /** A `case` becomes an `if`, unless it holds code, which may be a `break`. */
  #hoistCase(node: Case, guards: readonly string[]): Node {
    if (bodiesOf(node).some((body) => allNodes(body).some((inner) => inner.kind === 'statement'))) return node;
    const subject = this.#declare([...guards, `(${node.subject.code})`], node.subject.at);
    const named = node.branches.flatMap(({ test }) => test ?? []);
    const matchesAny = (tests: readonly (Code | undefined)[], value: Part[]): Part[] =>
      tests.flatMap((test, index) => [
        index > 0 ? ' || ' : '',
        ...(test
          ? [...value, ' === (', test, ')']
          : ['!(', ...(named.length > 0 ? matchesAny(named, value) : ['false']), ')']),
      ]);

    const branches: If['branches'][number][] = [];
    let tests: (Code | undefined)[] = [];
    for (const { test, body } of node.branches) {
      tests.push(test);
      if (!body) continue;
      const code = matchesAny(tests, [subject])
        .map((part) => (typeof part === 'string' ? part : part.code))
        .join('');
      const isRest = tests.includes(undefined) && body === node.branches.at(-1)?.body;
      const standsFor = isRest ? ['true'] : matchesAny(tests, ['(', node.subject, ')']);
      branches.push({ test: { code, at: subject.at, standsFor }, body });
      tests = [];
    }
    return this.#hoistIf({ kind: 'if', branches }, guards);
  }

  /** A flag is a constant, so that it follows live values as any other does. */
  #declare(terms: readonly string[], at: Position): Code {
    const name = this.#freshName();
    this.#flags.add(name);
    this.statements.push(statement(`const ${name} = ${terms.join(' && ')}`, at));
    return { code: name, at };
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
