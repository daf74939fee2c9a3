/*
 * Finds the paths that code reads and writes below some roots, such as `$`. A variable stands for a path if it gets its
 * value once, from that path, as a `const`, the item of a loop, or the parameter of a list method's callback:
 *
 *   each todo in $.todos.filter((one) => !one.done)       $.todos[].done and $.todos[].text are read
 *     li= todo.text
 *
 * Any other value is simply not followed. That is the difference from the flow graphs of `live/` and `reads/`, which
 * say what a value may be: a warning needs what it must be.
 */

import type { AnyNode, CallExpression, Identifier, Pattern } from 'acorn';
import { full } from 'acorn-walk';
import { ANY, isIndex } from '../../flow/graph.ts';
import { BIND, ON } from '../../html/names.ts';
import { boundNames } from '../analyze/scopes.ts';
import { isFunction, keyOf, unchained } from '../live/code.ts';
import { mutationsIn } from '../live/mutations.ts';
import { OWN_PREFIX } from '../tree.ts';
import type { UserProgram } from './programs.ts';

/** A place where code names a member. */
export interface Mention {
  readonly program: UserProgram;
  readonly key: AnyNode;
  readonly isCalled: boolean;
}

export class DataPath {
  /** An item of a list, or a member with a computed key, is under `ANY`. */
  readonly members = new Map<string, DataPath>();
  readonly mentions: Mention[] = [];
  isWritten = false;
  /** Whether it gets a value that is not written out, and so may have any members. */
  isReplaced = false;
  /** Whether code that runs for its effects hands it to a function, which might add members. */
  isHandedOver = false;

  member(key: string): DataPath {
    const name = isIndex(key) ? ANY : key;
    const member = this.members.get(name) ?? new DataPath();
    this.members.set(name, member);
    return member;
  }
}

const SAME_ITEMS = ['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed'];
const ONE_ITEM = ['find', 'findLast', 'at', 'pop', 'shift'];
const TAKES_ITEM = ['map', 'flatMap', 'forEach', 'filter', 'some', 'every', 'find', 'findLast', 'findIndex'];
/** For each method of a list, the parameters of its callback that are items. */
const ITEM_PARAMETERS = new Map<string, number[]>([
  ...TAKES_ITEM.map((name): [string, number[]] => [name, [0]]),
  ['sort', [0, 1]],
  ['toSorted', [0, 1]],
  ['reduce', [1]],
]);
/** For each method that adds to a list, its first argument that is an item. */
const FIRST_ADDED = new Map(Object.entries({ push: 0, unshift: 0, fill: 0, splice: 2 }));

type Source = () => DataPath | undefined;

/** All that a module's code does with `$`. */
export interface ArgumentPaths {
  readonly root: DataPath;
  readonly strayKeys: ReadonlySet<string>;
}

export function argumentPaths(programs: readonly UserProgram[]): ArgumentPaths {
  const root = new DataPath();
  const strayKeys = programs.flatMap((program) => {
    const hasArguments = program.role !== 'plain' && program.role !== 'shared';
    return [...new PathFinder(program, new Map(hasArguments ? [['$', root]] : [])).strayKeys];
  });
  return { root, strayKeys: new Set(strayKeys) };
}

/** The names of all members that a program assigns to, of whatever object. */
export function assignedKeys(program: UserProgram): string[] {
  return writeTargets(program).flatMap((target) => (target.type === 'MemberExpression' ? keyOf(target) : []));
}

function writeTargets(program: UserProgram): AnyNode[] {
  const targets = mutationsIn(program).flatMap(({ target, method }) => (method ? [] : target));
  full(program.root, (node) => {
    const isBound = node.type === 'MemberExpression' && program.directiveAt(node)?.name.startsWith(BIND);
    if (isBound && program.isWhole(node)) targets.push(node);
  });
  return targets;
}

/** Adds what one program does to the paths below `roots`, which are free names of it. */
export class PathFinder {
  /** The keys that it assigns to in objects which are not followed, and so may be on any path. */
  readonly strayKeys = new Set<string>();
  readonly #program: UserProgram;
  readonly #roots: ReadonlyMap<string, DataPath>;
  readonly #scopes: ReadonlyMap<AnyNode, AnyNode | undefined>;
  /** By scope and name. Null for a variable that gets more than one value. */
  readonly #sources = new Map<AnyNode | undefined, Map<string, Source | null>>();
  readonly #patterns: { pattern: Pattern; source: Source }[] = [];
  readonly #resolving = new Set<Source>();

  constructor(program: UserProgram, roots: ReadonlyMap<string, DataPath>) {
    this.#program = program;
    this.#roots = roots;
    this.#scopes = new Map(program.references.map(({ node, scope }) => [node, scope]));
    const targets = writeTargets(program);
    full(program.root, (node) => this.#declare(node));
    for (const target of targets) if (target.type === 'Identifier') this.#define(target, null);

    this.#noteReads();
    for (const target of targets) this.#noteWrite(target);
    full(program.root, (node) => {
      if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression')
        this.#store(this.#pathOf(node.left), node.right);
      if (node.type === 'CallExpression') this.#noteCall(node);
    });
  }

  #declare(node: AnyNode): void {
    if (node.type === 'VariableDeclarator') {
      const { id, init } = node;
      if (init) this.#bind(id, () => this.#pathOf(init));
    } else if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration') {
      for (const { id } of node.left.declarations) this.#bind(id, () => this.#itemOf(node.right));
    } else if (node.type === 'CallExpression') {
      const { callee, arguments: args } = node;
      const isEach = Object(callee).name === `${OWN_PREFIX}each`;
      const [list, callback] = isEach ? [args[1], args[2]] : [Object(callee).object, args[0]];
      if (!list || !callback || !isFunction(callback)) return;
      for (const index of isEach ? [0] : (ITEM_PARAMETERS.get(methodOf(node)) ?? [])) {
        const parameter = callback.params[index];
        if (parameter) this.#bind(parameter, () => this.#itemOf(list));
      }
    }
  }

  #bind(pattern: Pattern, source: Source): void {
    if (pattern.type === 'Identifier') this.#define(pattern, source);
    else if (pattern.type === 'ObjectPattern') {
      this.#patterns.push({ pattern, source });
      for (const part of pattern.properties) {
        if (part.type === 'Property') this.#bind(part.value, () => source()?.member(keyOf(part)));
        else this.#bind(part, source);
      }
    } else for (const name of boundNames(pattern)) this.#define(name, null);
  }

  #define(node: Identifier, source: Source | null): void {
    const scope = this.#scopes.get(node);
    const sources = this.#sources.get(scope) ?? new Map<string, Source | null>();
    // A `var` of a view starts with the value of the local of its name.
    const hasAnother = sources.has(node.name) || (!scope && this.#roots.has(node.name));
    this.#sources.set(scope, sources.set(node.name, hasAnother ? null : source));
  }

  #pathOf(written: AnyNode): DataPath | undefined {
    const node = unchained(written);
    switch (node.type) {
      case 'Identifier':
        return this.#variable(node);
      case 'MemberExpression':
        return this.#pathOf(node.object)?.member(keyOf(node));
      case 'LogicalExpression':
        return node.operator !== '&&' && isEmptyList(node.right) ? this.#pathOf(node.left) : undefined;
      case 'ArrayExpression': {
        const [only, other] = node.elements;
        return only?.type === 'SpreadElement' && !other ? this.#pathOf(only.argument) : undefined;
      }
      case 'CallExpression': {
        const list: AnyNode = Object(node.callee).object;
        if (SAME_ITEMS.includes(methodOf(node))) return this.#pathOf(list);
        return ONE_ITEM.includes(methodOf(node)) ? this.#itemOf(list) : undefined;
      }
      default:
        return undefined;
    }
  }

  #itemOf(list: AnyNode): DataPath | undefined {
    return this.#pathOf(list)?.member(ANY);
  }

  #variable(node: Identifier): DataPath | undefined {
    const scope = this.#scopes.get(node);
    const source = this.#sources.get(scope)?.get(node.name);
    if (source === undefined)
      return scope || this.#program.declared.has(node.name) ? undefined : this.#roots.get(node.name);
    if (source === null || this.#resolving.has(source)) return undefined;
    this.#resolving.add(source);
    const path = source();
    this.#resolving.delete(source);
    return path;
  }

  #noteReads(): void {
    const program = this.#program;
    const called = new Set<AnyNode>();
    full(program.root, (node) => node.type === 'CallExpression' && called.add(unchained(node.callee)));
    full(program.root, (node) => {
      if (node.type !== 'MemberExpression') return;
      this.#pathOf(node)?.mentions.push({ program, key: node.property, isCalled: called.has(node) });
    });
    for (const { pattern, source } of this.#patterns) {
      for (const part of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
        if (part.type === 'Property')
          source()?.member(keyOf(part)).mentions.push({ program, key: part.key, isCalled: false });
      }
    }
  }

  #noteWrite(target: AnyNode): void {
    if (target.type !== 'MemberExpression') return;
    const path = this.#pathOf(target);
    if (path) path.isWritten = true;
    else this.strayKeys.add(keyOf(target));
  }

  #noteCall(node: CallExpression): void {
    const { callee, arguments: args } = node;
    if (String(Object(callee).name).startsWith(OWN_PREFIX)) return;
    const method = methodOf(node);
    const firstAdded = FIRST_ADDED.get(method);
    const [first, ...others] = args;
    if (firstAdded !== undefined) {
      const item = this.#itemOf(Object(callee).object);
      for (const added of args.slice(firstAdded)) this.#storeItem(item, added);
    } else if (method === 'assign' && Object(callee).object.name === 'Object' && first) {
      for (const source of others) this.#store(this.#pathOf(first), source);
    } else if (this.#program.role !== 'template' || this.#program.directiveAt(node)?.name.startsWith(ON)) {
      for (const path of args.map((argument) => this.#pathOf(argument))) if (path) path.isHandedOver = true;
    }
  }

  /** Notes the members that `value` gives to `path`, which is undefined for an object that is not followed. */
  #store(path: DataPath | undefined, value: AnyNode): void {
    if (value.type === 'ObjectExpression') {
      for (const part of value.properties) {
        if (part.type === 'SpreadElement') this.#store(path, part.argument);
        else {
          const member = path?.member(keyOf(part));
          if (member) member.isWritten = true;
          else this.strayKeys.add(keyOf(part));
          this.#store(member, part.value);
        }
      }
    } else if (value.type === 'ArrayExpression') {
      for (const item of value.elements) if (item) this.#storeItem(path?.member(ANY), item);
    } else if (path && value.type !== 'Literal' && this.#pathOf(value) !== path) path.isReplaced = true;
  }

  #storeItem(item: DataPath | undefined, value: AnyNode): void {
    if (value.type !== 'SpreadElement') this.#store(item, value);
    else if (item && this.#itemOf(value.argument) !== item) item.isReplaced = true;
  }
}

function methodOf({ callee }: CallExpression): string {
  return callee.type === 'MemberExpression' ? keyOf(callee) : '';
}

function isEmptyList(node: AnyNode): boolean {
  return node.type === 'ArrayExpression' && node.elements.length === 0;
}
