import type { AnyNode, Identifier, Pattern } from 'acorn';
import { ancestor } from 'acorn-walk';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import type { Code } from '../tree.ts';
import type { ParsedVirtualScript } from './parse-virtual-script.ts';
import { boundNames, resolveScopes } from './scopes.ts';

/** One place where the server's code of a template names a variable. */
export interface VariableUse {
  readonly node: Identifier;
  /** It is undefined for a local, and for a `var` at the top. */
  readonly scope: AnyNode | undefined;
  /** Outermost first, without the identifier. */
  readonly ancestors: readonly AnyNode[];
  /** `declare` gives a first value that each run of the scope gets anew. `mutate` changes the object that it holds. */
  readonly kind: 'read' | 'declare' | 'assign' | 'mutate';
  /** The member that it reads or changes, if that is written out. */
  readonly member: string | undefined;
  at(): Position | undefined;
}

const LIST_CHANGES = ['push', 'pop', 'shift', 'unshift', 'splice'];
/** Other objects, such as dates, have methods of these names that change nothing. */
const COLLECTION_CHANGES = ['add', 'set', 'delete', 'clear'];

/** `browserCode` is left out, since a handler runs in no render. */
export function variableUses({ program, script }: ParsedVirtualScript, browserCode: ReadonlySet<Code>): VariableUse[] {
  const scopes = new Map(resolveScopes(program, false).references.map(({ node, scope }) => [node, scope]));
  const kinds = new Map<AnyNode, VariableUse['kind']>();
  const collections = new Set<string>();
  const found: { node: Identifier; ancestors: AnyNode[] }[] = [];

  const bind = (pattern: AnyNode, kind: VariableUse['kind']): void => {
    if (pattern.type === 'MemberExpression') kinds.set(rootOf(pattern), 'mutate');
    else for (const name of boundNames(pattern as Pattern)) kinds.set(name, kind);
  };
  const note = (node: AnyNode, _state: unknown, ancestors: AnyNode[]): void => {
    if (node.type === 'Identifier') found.push({ node, ancestors: ancestors.slice(0, -1) });
  };
  ancestor(program, {
    Identifier: note,
    Pattern: note,
    AssignmentExpression: ({ left }) => bind(left, 'assign'),
    UpdateExpression: ({ argument }) => bind(argument, 'assign'),
    UnaryExpression: ({ operator, argument }) => void (operator === 'delete' && bind(argument, 'assign')),
    ForInStatement: ({ left }) => void (left.type !== 'VariableDeclaration' && bind(left, 'assign')),
    ForOfStatement: ({ left }) => void (left.type !== 'VariableDeclaration' && bind(left, 'assign')),
    VariableDeclaration({ kind, declarations }) {
      for (const { id, init } of declarations) {
        bind(id, kind === 'var' ? 'assign' : 'declare');
        const isCollection = init?.type === 'NewExpression' && /Set$|Map$/.test(Object(init.callee).name);
        if (isCollection && id.type === 'Identifier') collections.add(id.name);
      }
    },
    CallExpression({ callee }) {
      if (callee.type !== 'MemberExpression' || callee.computed) return;
      const { name } = Object(callee.property);
      const isOfCollection = COLLECTION_CHANGES.includes(name) && collections.has(Object(callee.object).name);
      if (isOfCollection || LIST_CHANGES.includes(name)) kinds.set(rootOf(callee), 'mutate');
    },
  });

  return found.flatMap(({ node, ancestors }) => {
    const segment = script.segments.findLast(({ offset }) => offset <= node.start);
    const offset = node.start - (segment?.offset ?? 0);
    if (segment && browserCode.has(segment.source) && offset < segment.source.code.length) return [];
    const at = (): Position | undefined =>
      segment && positionAt({ text: segment.source.code, start: segment.source.at }, offset);
    return {
      node,
      scope: scopes.get(node),
      ancestors,
      kind: kinds.get(node) ?? 'read',
      member: memberOf(ancestors),
      at,
    };
  });
}

function rootOf(node: AnyNode): AnyNode {
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** A method, or a list's length, depends on all of the object. */
function memberOf(ancestors: readonly AnyNode[]): string | undefined {
  const [outer, parent] = [ancestors.at(-2), ancestors.at(-1)];
  if (parent?.type !== 'MemberExpression' || parent.computed || Object(outer).callee === parent) return undefined;
  const { name } = Object(parent.property);
  return name === 'length' ? undefined : name;
}
