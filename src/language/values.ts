import type { AnyNode, AssignmentProperty, Identifier, MemberExpression, Pattern, Program } from 'acorn';
import { simple } from 'acorn-walk';
import { type Reference, resolveScopes } from '../compiler/analyze/scopes.ts';
import { staticKey } from '../compiler/javascript.ts';
import type { Member } from './read/data.ts';

/** What is known of a value from declarations alone. */
export interface KnownValue {
  /** Whether it is a list of what has these members. */
  readonly list: boolean;
  members(): readonly Member[];
}

/** `owner.name`, or the `name` of `const { name } = owner`. */
export interface Access {
  readonly name: string;
  /** The identifier, or the string with its quotes. */
  readonly key: AnyNode;
  readonly isShorthand: boolean;
  /** Set where the owner is a name that the code does not declare, such as `$`. */
  readonly freeOwner: string | undefined;
  owner(): KnownValue | undefined;
}

export interface Surroundings {
  /** What a name stands for that the code does not declare. */
  free(name: string): KnownValue | undefined;
  valueFor(member: Member): KnownValue;
}

type Source = () => KnownValue | undefined;

const KEEP_ITEMS = ['filter', 'slice', 'concat', 'sort', 'toSorted', 'reverse', 'toReversed'];
const GIVE_AN_ITEM = ['find', 'findLast', 'at', 'pop', 'shift'];
const VISIT_ITEMS = ['map', 'flatMap', 'filter', 'forEach', 'find', 'findLast', 'findIndex', 'some', 'every'];

/**
 * Follows declared data through one program: from `$` through members, loops, variables and the methods of lists.
 * In `each line in $.order.lines`, it knows the fields of `line`. It gives up wherever the code computes a value.
 */
export class Values {
  readonly accesses: Access[] = [];
  readonly references: readonly Reference[];
  readonly #references: ReadonlyMap<AnyNode, Reference>;
  readonly #variables = new Map<AnyNode | undefined, Map<string, Source>>();
  readonly #surroundings: Surroundings;

  constructor(program: Program, surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.references = resolveScopes(program, false).references;
    this.#references = new Map(this.references.map((reference) => [reference.node, reference]));
    const bindItem = (pattern: Pattern | undefined, list: AnyNode): void =>
      this.#bind(pattern, () => itemOf(this.of(list)));
    simple(program, {
      MemberExpression: (node) => this.#noteAccess(node, () => this.of(node.object), node.object),
      VariableDeclarator: ({ id, init }) => init && this.#bind(id, () => this.of(init), init),
      ForOfStatement: ({ left, right }) =>
        left.type === 'VariableDeclaration' && bindItem(left.declarations[0]?.id, right),
      CallExpression: ({ callee, arguments: [first, second] }) => {
        if (callee.type === 'Identifier' && callee.name === 'v$each' && first) bindItem(parameterOf(second), first);
        if (callee.type === 'MemberExpression' && VISIT_ITEMS.includes(keyOf(callee) ?? ''))
          bindItem(parameterOf(first), callee.object);
      },
    });
  }

  of(node: AnyNode): KnownValue | undefined {
    switch (node.type) {
      case 'Identifier':
        return this.#variable(node);
      case 'ChainExpression':
        return this.of(node.expression);
      case 'LogicalExpression':
        return node.operator === '&&' ? this.of(node.right) : (this.of(node.left) ?? this.of(node.right));
      case 'ConditionalExpression':
        return this.of(node.consequent) ?? this.of(node.alternate);
      case 'MemberExpression': {
        const owner = this.of(node.object);
        return owner?.list && node.computed ? itemOf(owner) : this.#member(owner, keyOf(node));
      }
      case 'CallExpression': {
        if (node.callee.type !== 'MemberExpression') return undefined;
        const [method = '', owner] = [keyOf(node.callee), this.of(node.callee.object)];
        if (GIVE_AN_ITEM.includes(method)) return itemOf(owner);
        return owner?.list && KEEP_ITEMS.includes(method) ? owner : undefined;
      }
      default:
        return undefined;
    }
  }

  #variable(node: Identifier): KnownValue | undefined {
    const scope = this.#references.get(node)?.scope;
    const variables = this.#variables.get(scope);
    const source = variables?.get(node.name);
    if (!variables || !source) return scope ? undefined : this.#surroundings.free(node.name);
    // A variable may be defined by itself, as in `var items = items || []`.
    variables.delete(node.name);
    const value = source();
    variables.set(node.name, () => value);
    return value;
  }

  #member(owner: KnownValue | undefined, name: string | undefined): KnownValue | undefined {
    const member = memberOf(owner, name);
    return member && this.#surroundings.valueFor(member);
  }

  #bind(pattern: Pattern | undefined, source: Source, written?: AnyNode): void {
    if (pattern?.type === 'AssignmentPattern') this.#bind(pattern.left, source);
    if (pattern?.type === 'Identifier') {
      const scope = this.#references.get(pattern)?.scope;
      this.#variables.set(scope, (this.#variables.get(scope) ?? new Map()).set(pattern.name, source));
    }
    for (const part of pattern?.type === 'ObjectPattern' ? pattern.properties : []) {
      if (part.type !== 'Property') continue;
      this.#noteAccess(part, source, written);
      this.#bind(part.value, () => this.#member(source(), keyOf(part)));
    }
  }

  #noteAccess(part: MemberExpression | AssignmentProperty, owner: Source, written: AnyNode | undefined): void {
    const name = keyOf(part);
    if (name === undefined) return;
    const isFree = written?.type === 'Identifier' && !this.#references.get(written)?.scope;
    const [key, isShorthand] = part.type === 'Property' ? [part.key, part.shorthand] : [part.property, false];
    this.accesses.push({ name, key, isShorthand, freeOwner: isFree ? written.name : undefined, owner });
  }
}

export function memberOf(owner: KnownValue | undefined, name: string | undefined): Member | undefined {
  return owner?.list === false ? owner.members().find((member) => member.name === name) : undefined;
}

function itemOf(value: KnownValue | undefined): KnownValue | undefined {
  return value?.list ? { ...value, list: false } : undefined;
}

function keyOf(part: MemberExpression | AssignmentProperty): string | undefined {
  return staticKey(part.type === 'Property' ? part.key : part.property, part.computed);
}

function parameterOf(node: AnyNode | undefined): Pattern | undefined {
  return node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression' ? node.params[0] : undefined;
}
