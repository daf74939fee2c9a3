/*
 * Whether a template has tested that an optional value is there, in a way that TypeScript does not follow. A `ts` fence
 * would write `!` in these places:
 *
 *   if $.user                                    A test does not hold within a callback,
 *     p= $.ids.map((id) => id === $.user.id)
 *   if isAdmin                                   nor through a variable, a comparison or a loop,
 *     p= $.user.name
 *   each row in $.rows.filter((row) => row.due)  nor for what a filter lets through.
 *     p= row.due.getTime()
 */

import type { AnyNode, BinaryExpression } from 'acorn';
import { full } from 'acorn-walk';
import { isFunction, keyOf, unchained } from '../compiler/live/code.ts';
import { OWN_PREFIX } from '../compiler/tree.ts';

const EACH = `${OWN_PREFIX}each`;
const FILTERS = ['filter', 'find', 'findLast'];

/** A value's keys, and the variable or the expression that they start from. */
interface Path {
  readonly start: AnyNode;
  readonly keys: readonly string[];
}

/** `around` has the nodes from the place of `value` up to the template's root. There, all of `ruledOut` are falsy. */
export function isTested(value: AnyNode, around: readonly AnyNode[], ruledOut: readonly AnyNode[]): boolean {
  const [place] = around;
  if (!place) return false;
  const tests = new Tests(around);
  const path = textOf(value);
  if (path && (tests.guard(path) || ruledOut.some((test) => tests.shows(test, false, path)))) return true;
  const { start, keys } = pathOf(value);
  return tests.filter(start, keys, place.start);
}

class Tests {
  readonly #around: readonly AnyNode[];

  constructor(around: readonly AnyNode[]) {
    this.#around = around;
  }

  /** Whether the place is reached only if the value at `path` is there. */
  guard(path: string): boolean {
    return this.#around.some((node, index) => {
      const inner = this.#around[index - 1];
      switch (node.type) {
        case 'IfStatement':
        case 'ConditionalExpression':
          return !!inner && inner !== node.test && this.shows(node.test, inner === node.consequent, path);
        case 'LogicalExpression':
          return inner === node.right && node.operator !== '??' && this.shows(node.left, node.operator === '&&', path);
        case 'SwitchStatement':
          return inner?.type === 'SwitchCase' && !!inner.test && this.shows(node.discriminant, true, path);
        case 'CallExpression': {
          // The body of an `each` is a `for`, and its `else` is a block after that.
          const list = Object(node.callee).name === EACH && node.arguments[1];
          return !!list && this.#around[index - 3]?.type === 'ForStatement' && this.shows(list, true, path);
        }
        default:
          return false;
      }
    });
  }

  /** Whether a value, or the list that it is from, has passed a filter that asks for `keys`. */
  filter(written: AnyNode, keys: readonly string[], offset: number): boolean {
    const node = unchained(written);
    const from = (source: AnyNode | null | undefined): boolean => !!source && this.filter(source, keys, offset);
    switch (node.type) {
      case 'Identifier': {
        const source = this.#listOf(node.name, offset) ?? this.#valueOf(node.name, offset);
        return !!source && this.filter(source, keys, source.start);
      }
      case 'MemberExpression':
        return node.computed && from(node.object);
      case 'ArrayExpression':
        return node.elements.some((item) => item?.type === 'SpreadElement' && from(item.argument));
      case 'CallExpression': {
        const { callee, arguments: args } = node;
        if (callee.type !== 'MemberExpression' || /^(?:map|flatMap)$/.test(keyOf(callee))) return false;
        return (FILTERS.includes(keyOf(callee)) && !!args[0] && this.#asksFor(args[0], keys)) || from(callee.object);
      }
      default:
        return false;
    }
  }

  #asksFor(callback: AnyNode, keys: readonly string[]): boolean {
    if (callback.type === 'Identifier') {
      const declared = this.#valueOf(callback.name, callback.start);
      // A function from elsewhere may test anything.
      return declared ? this.#asksFor(declared, keys) : callback.name !== 'Boolean' || keys.length === 0;
    }
    if (!isFunction(callback)) return false;
    const { params, body } = callback;
    const result: AnyNode | undefined = body.type === 'BlockStatement' ? Object(body.body.at(-1)).argument : body;
    const path = params[0]?.type === 'Identifier' ? [params[0].name, ...keys] : keys;
    return !!result && this.shows(result, true, path.join('.'));
  }

  /** Whether the value at `path` is there if `test` comes out as `outcome`. */
  shows(written: AnyNode, outcome: boolean, path: string): boolean {
    const test = unchained(written);
    const shows = (part: AnyNode): boolean => this.shows(part, outcome, path);
    switch (test.type) {
      case 'UnaryExpression':
        return this.shows(test.argument, test.operator === '!' ? !outcome : outcome, path);
      case 'LogicalExpression':
        return (test.operator === '&&') === outcome
          ? shows(test.left) || shows(test.right)
          : shows(test.left) && shows(test.right);
      case 'BinaryExpression':
        return outcome === holdsIfThere(test) && [test.left, test.right].some((side) => this.shows(side, true, path));
      case 'CallExpression':
        // A function may be `isEmpty` as well as `isAdmin`.
        return shows(test.callee) || test.arguments.some((argument) => this.shows(argument, true, path));
      case 'MemberExpression':
        return outcome && (textOf(test) === path || shows(test.object));
      case 'Identifier': {
        const value = this.#valueOf(test.name, test.start);
        return (outcome && test.name === path) || (!!value && shows(value));
      }
      default:
        return false;
    }
  }

  /** The list whose item a parameter is, in a loop or a callback around `offset`. */
  #listOf(name: string, offset: number): AnyNode | undefined {
    const declares = (pattern: AnyNode): boolean =>
      Object(Object(pattern).declarations?.[0].id ?? pattern).name === name;
    for (const node of this.#around) {
      if (node.type === 'ForOfStatement' && node.body.start <= offset && declares(node.left)) return node.right;
      if (node.type !== 'CallExpression') continue;
      const isOwner = (one: AnyNode): boolean =>
        isFunction(one) && one.start <= offset && offset < one.end && one.params.some(declares);
      if (node.arguments.some(isOwner))
        return Object(node.callee).name === EACH ? node.arguments[1] : Object(node.callee).object;
    }
    return undefined;
  }

  /** What the last declaration of a name ahead of `offset` gives it. */
  #valueOf(name: string, offset: number): AnyNode | undefined {
    let value: AnyNode | undefined;
    full(this.#around.at(-1) as AnyNode, (node) => {
      if (node.type === 'VariableDeclarator' && node.end <= offset && Object(node.id).name === name)
        value = node.init ?? undefined;
    });
    return value;
  }
}

/** How a comparison comes out that only a value which is there can make so. */
function holdsIfThere({ operator, left, right }: BinaryExpression): boolean {
  const isNothing = (side: AnyNode): boolean =>
    side.type === 'Literal' ? side.value === null || side.value === 'undefined' : Object(side).name === 'undefined';
  return operator.startsWith('!') === [left, right].some(isNothing);
}

function pathOf(written: AnyNode): Path {
  const node = unchained(written);
  if (node.type !== 'MemberExpression' || node.computed) return { start: node, keys: [] };
  const { start, keys } = pathOf(node.object);
  return { start, keys: [...keys, keyOf(node)] };
}

/** `locals.user` is `user`. */
function textOf(node: AnyNode): string | undefined {
  const { start, keys } = pathOf(node);
  if (start.type !== 'Identifier') return undefined;
  return [...(start.name === 'locals' ? [] : [start.name]), ...keys].join('.');
}
