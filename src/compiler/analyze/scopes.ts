import type { AnyNode, Identifier, Pattern, Program } from 'acorn';
import { ancestor } from 'acorn-walk';

export interface Reference {
  readonly node: Identifier;
  readonly parent: AnyNode | undefined;
  /** The node whose scope declares the name. Undefined for a free name, which comes from the locals. */
  readonly scope: AnyNode | undefined;
}

export interface Scopes {
  readonly references: readonly Reference[];
  /** Functions, and the program, that hold a `var`, a function declaration or a class of their own. */
  readonly hoisting: ReadonlySet<AnyNode>;
  /** Functions, and the program, that hold a `return` of their own. */
  readonly returning: ReadonlySet<AnyNode>;
  readonly hasTry: boolean;
}

const isFunction = ({ type }: AnyNode): boolean => type.includes('Function');
const isBody = (node: AnyNode): boolean => isFunction(node) || node.type === 'Program';
const isBlock = (node: AnyNode): boolean => isBody(node) || node.type === 'BlockStatement';
const isLoopOrSwitch = ({ type }: AnyNode): boolean => type.startsWith('For') || type === 'SwitchStatement';

/**
 * Finds each name's declaration by Pug's rule, which is JavaScript's but for two things. A `var` outside all functions
 * declares nothing, so it starts with the local's value. And with `leakyLoops`, the `let` or `const` of a loop's head
 * hides the local in the whole block around the loop.
 */
export function resolveScopes(program: Program, leakyLoops: boolean): Scopes {
  const declared = new Map<AnyNode, Set<string>>();
  const found: { node: Identifier; ancestors: AnyNode[] }[] = [];
  const hoisting = new Set<AnyNode>();
  const returning = new Set<AnyNode>();
  let hasTry = false;

  const declare = (scope: AnyNode, pattern: Pattern | null | undefined): void => {
    const names = declared.get(scope) ?? new Set();
    declared.set(scope, names);
    if (pattern) for (const { name } of boundNames(pattern)) names.add(name);
  };
  const closest = (ancestors: AnyNode[], fits: (node: AnyNode) => boolean): AnyNode =>
    ancestors.findLast((node, index) => index < ancestors.length - 1 && fits(node)) ?? program;
  const hoist = (ancestors: AnyNode[]): AnyNode => {
    const scope = closest(ancestors, isBody);
    hoisting.add(scope);
    return scope;
  };
  const note = (node: AnyNode, _state: unknown, ancestors: AnyNode[]): void => {
    if (node.type === 'Identifier') found.push({ node, ancestors: ancestors.slice(0, -1) });
  };

  ancestor(program, {
    VariableDeclaration({ kind, declarations }, _state, ancestors) {
      const scope =
        kind === 'var'
          ? hoist(ancestors)
          : closest(ancestors, (node) => isBlock(node) || (!leakyLoops && isLoopOrSwitch(node)));
      if (kind !== 'var' || scope !== program) for (const { id } of declarations) declare(scope, id);
    },
    FunctionDeclaration: ({ id }, _state, ancestors) => declare(hoist(ancestors), id),
    ClassDeclaration: ({ id }, _state, ancestors) => declare(hoist(ancestors), id),
    Function(node) {
      const own = node as AnyNode;
      for (const parameter of node.params) declare(own, parameter);
      if (own.type === 'FunctionExpression') declare(own, own.id);
    },
    CatchClause: (node) => declare(node, node.param),
    TryStatement() {
      hasTry = true;
    },
    ReturnStatement: (_node, _state, ancestors) => void returning.add(closest(ancestors, isBody)),
    Identifier: note,
    Pattern: note,
  });

  const references = found.map(({ node, ancestors }) => ({
    node,
    parent: ancestors.at(-1),
    scope: ancestors.findLast((scope) => declared.get(scope)?.has(node.name)),
  }));
  return { references, hoisting, returning, hasTry };
}

export function boundNames(pattern: Pattern): Identifier[] {
  switch (pattern.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => boundNames(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap((element) => (element ? boundNames(element) : []));
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    default:
      return [];
  }
}
