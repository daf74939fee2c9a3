// What an error in a template is about: the syntax at that place, where its value comes from, and where that goes.

import type { AnyNode } from 'acorn';
import { tryExpression } from '../compiler/javascript.ts';
import { positionWithin } from '../compiler/lint/programs.ts';
import { childrenOf, keyOf, parsedExpression, unchained } from '../compiler/live/code.ts';
import { type Code, OWN_PREFIX } from '../compiler/tree.ts';
import { ifSound } from '../diagnostics/outcome.ts';
import type { Position } from '../diagnostics/position.ts';
import type { Diagnostic } from './compilers/compiler.ts';
import { isTested } from './tested-values.ts';
import { type Region, spanIn, type TemplateFacts, type VirtualFile } from './virtual/file.ts';

/** A value is `declared` by the user, is a template's `variable`, or is `builtIn`, as `event` and `localStorage` are. */
export type Owner = 'declared' | 'variable' | 'builtIn';

/** What takes a value: an argument or a field, a built-in function or property, a list's search, or a variable. */
export type Receiver = Owner | 'search';

/** An expression within one of these is a part of the same value. */
const WRAPPERS = /^(?:Property|SpreadElement|(?:Object|Array|Conditional|Logical|Chain)Expression)$/;
const ADDING = ['push', 'unshift', 'splice', 'fill', 'concat'];
const SEARCHING = ['includes', 'indexOf', 'lastIndexOf', 'has'];

export class BlamedCode {
  readonly #facts: TemplateFacts;
  readonly #isArgument: boolean;
  readonly #switches: readonly Code[];
  /** The blamed node, and then those around it. Empty if the error lies in code of ours. */
  readonly #nodes: readonly AnyNode[];
  /** The same, but that an argument has the nodes around its tag too. */
  readonly #around: readonly AnyNode[];

  constructor(diagnostic: Diagnostic, file: VirtualFile, facts: TemplateFacts, regions: readonly Region[]) {
    const argument = regions.find((region) => region.kind === 'argument');
    const value = argument && ifSound(() => parsedExpression(argument.value).root);
    this.#facts = facts;
    this.#isArgument = !!argument;
    this.#switches = regions.flatMap((region) => (region.kind === 'handler' ? region.switches : []));
    this.#around =
      argument && value
        ? nodesAt(positionWithin(argument.value, value.start), value.end - value.start, facts)
        : nodesIn(diagnostic, file, facts);
    this.#nodes = value ? [value] : this.#around;
  }

  get node(): AnyNode | undefined {
    return this.#nodes[0];
  }

  get parent(): AnyNode | undefined {
    return this.#nodes[1];
  }

  /** The value that does not fit. TypeScript blames the name that it is given to, if there is one. */
  get value(): AnyNode | undefined {
    const { node, parent } = this;
    if (parent?.type === 'AssignmentExpression' && parent.left === node) return parent.right;
    return parent?.type === 'Property' ? parent.value : node;
  }

  /** The assignment or the call that takes the value. */
  get #taker(): AnyNode | undefined {
    return this.#isArgument ? undefined : this.#nodes.find((node, index) => index > 0 && !WRAPPERS.test(node.type));
  }

  get receiver(): Receiver {
    const taker = this.#taker;
    if (!taker) return 'declared';
    if (taker.type === 'AssignmentExpression') {
      const owner = this.ownerOf(taker.left);
      return owner === 'variable' && taker.left.type !== 'Identifier' ? 'declared' : owner;
    }
    if (taker.type !== 'CallExpression' && taker.type !== 'NewExpression') return 'declared';
    const { callee } = taker;
    if (rootName(callee).startsWith(OWN_PREFIX)) return 'declared';
    const method = callee.type === 'MemberExpression' ? keyOf(callee) : undefined;
    if (method !== undefined && SEARCHING.includes(method)) return 'search';
    // Declared data has no methods but the built-in ones, while a fence may declare any.
    const isOwn = method === undefined || ADDING.includes(method) || this.#facts.fenceNames.has(rootName(callee));
    return isOwn ? this.ownerOf(callee) : 'builtIn';
  }

  /** Whether the value goes into a part of `$` that has only the type of its value in Defaults. */
  get goesToDefault(): boolean {
    const { left, callee } = Object(this.#taker);
    const target: AnyNode | undefined = left ?? callee;
    const top = target && rootName(target) === '$' ? chainOf(target).at(-2) : undefined;
    return top?.type === 'MemberExpression' && !this.#facts.declaration?.names.includes(keyOf(top));
  }

  /** What Defaults have at a path of `$`. */
  defaultOf(node: AnyNode): unknown {
    const link = unchained(node);
    if (link.type === 'MemberExpression') return Object(this.defaultOf(link.object))[keyOf(link)];
    return Object(link).name === '$' ? this.#facts.defaults : undefined;
  }

  ownerOf(node: AnyNode): Owner {
    const name = rootName(node);
    const { fenceNames, dataNames, variables } = this.#facts;
    if (variables.has(name)) return 'variable';
    return name === '' || fenceNames.has(name) || dataNames.has(name) ? 'declared' : 'builtIn';
  }

  /**
   * Whether it is TypeScript's own idea that a value may be `missing`, as for `list.find(…)`, `list[0]` or a key of a
   * map. A fence's data has the types that the app declares, and a `?.` shows that a field is optional.
   */
  isAssumedPresent(node: AnyNode, missing: string): boolean {
    const chain = chainOf(node);
    const isLookUp = (link: AnyNode): boolean => link.type === 'CallExpression' || Object(link).computed;
    const { fenceNames, hasServerFence } = this.#facts;
    const owner = this.ownerOf(node);
    if (owner === 'builtIn') return true;
    if (fenceNames.has(rootName(node))) return false;
    if (chain.some(isLookUp) || (owner === 'variable' && chain.length === 1)) return true;
    const mayBeOfFence = owner === 'variable' && hasServerFence;
    return (
      missing === 'undefined' && rootName(node) !== '' && !mayBeOfFence && !chain.some((link) => Object(link).optional)
    );
  }

  /** Whether the template has tested that an optional value is there. */
  isTested(node: AnyNode): boolean {
    const ruledOut = this.#switches.flatMap(({ code }) => tryExpression(code) ?? []);
    return isTested(node, this.#around, [...ruledOut, ...this.#facts.ruledOut]);
  }

  /** Whether a value is a variable or an item of one, whose union may be that of a pair such as `['a', 1]`. */
  mayBeOfPair(node: AnyNode): boolean {
    return (
      this.ownerOf(node) !== 'declared' &&
      (node.type === 'Identifier' || chainOf(node).some((link) => Object(link).computed))
    );
  }
}

/** `a.b().c`, then `a.b()`, `a.b` and `a`. */
function chainOf(written: AnyNode): AnyNode[] {
  const node = unchained(written);
  if (node.type === 'MemberExpression') return [node, ...chainOf(node.object)];
  return node.type === 'CallExpression' || node.type === 'NewExpression' ? [node, ...chainOf(node.callee)] : [node];
}

/** Empty if the chain starts at no name. */
function rootName(node: AnyNode): string {
  const root = chainOf(node).at(-1);
  return root?.type === 'Identifier' ? root.name : '';
}

/** TypeScript blames an expression together with its brackets, which are no part of its node. */
function nodesIn(
  { start, end }: Pick<Diagnostic, 'start' | 'end'>,
  file: VirtualFile,
  facts: TemplateFacts,
): AnyNode[] {
  const nodes = nodesAt(spanIn(file, start, end)?.at, end - start, facts);
  const hasBrackets = file.text[start] === '(' && file.text[end - 1] === ')';
  return nodes.length === 0 && hasBrackets ? nodesIn({ start: start + 1, end: end - 1 }, file, facts) : nodes;
}

function nodesAt(place: Position | undefined, length: number, { program }: TemplateFacts): AnyNode[] {
  const search = (node: AnyNode): AnyNode[] => {
    if (node.end - node.start < length) return [];
    const key: AnyNode | undefined = Object(node).property ?? Object(node).key;
    for (const child of [...childrenOf(node), ...(key ? [key] : [])]) {
      const found = search(child);
      if (found.length > 0) return [...found, node];
    }
    const at = node.end - node.start === length && program.rangeOf(node)?.at;
    return at && at.file === place?.file && at.line === place.line && at.column === place.column ? [node] : [];
  };
  return search(program.root);
}
