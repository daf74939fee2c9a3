import type { AnyNode, Identifier, Program } from 'acorn';
import { findNodeAround } from 'acorn-walk';
import { VengeanceError } from '../../diagnostics/error.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import { ANY } from '../../flow/graph.ts';
import { resolveScopes } from '../analyze/scopes.ts';
import { staticKey, tryExpression } from '../javascript.ts';
import type { Code } from '../tree.ts';

/** JavaScript with its names resolved, as far as it declares them within its own functions and blocks. */
export interface Parsed<Root extends AnyNode = AnyNode> {
  readonly source: Code;
  readonly root: Root;
  /** Each use of a name, and the node whose scope declares it, if that lies within. */
  readonly names: ReadonlyMap<Identifier, AnyNode | undefined>;
}

const expressions = new WeakMap<Code, Parsed>();

export function parsedExpression(source: Code): Parsed {
  let parsed = expressions.get(source);
  if (!parsed) {
    const root = tryExpression(source.code);
    // Pug's lexer checks most expressions, but not that of `&attributes`.
    if (!root) {
      throw new VengeanceError('JS_SYNTAX', {
        message: 'This is not a JavaScript expression.',
        fix: 'Write one value here.',
        at: source.at,
      });
    }
    const { start, end } = root;
    const body = [{ type: 'ExpressionStatement' as const, expression: root, start, end }];
    parsed = { ...parsedProgram(source, { type: 'Program', sourceType: 'script', body, start, end }), root };
    expressions.set(source, parsed);
  }
  return parsed;
}

export function parsedProgram(source: Code, root: Program): Parsed<Program> {
  const { references } = resolveScopes(root, false);
  const names = references.map(
    ({ node, scope = functionOwning(node, root) }) => [node, scope === root ? undefined : scope] as const,
  );
  return { source, root, names: new Map(names) };
}

/** `arguments` is declared by the function around it, and by no statement. */
function functionOwning(name: Identifier, root: Program): AnyNode | undefined {
  if (name.name !== 'arguments') return undefined;
  const ownsIt = (type: string): boolean => type === 'FunctionExpression' || type === 'FunctionDeclaration';
  return findNodeAround(root, name.start, ownsIt)?.node as AnyNode | undefined;
}

export function textOf({ source }: Parsed, node: AnyNode): string {
  return source.code.slice(node.start, node.end);
}

export function positionOf({ source }: Parsed, node: AnyNode): Position {
  return positionAt({ text: source.code, start: source.at }, node.start);
}

/** The names within `node` that are declared outside the parsed code. */
export function outerNames({ names }: Parsed, node: AnyNode): Identifier[] {
  return [...names].filter(([name, scope]) => !scope && contains(node, name)).map(([name]) => name);
}

/** Whether `node` uses no parameter or variable of a function around it. */
export function isClosed({ names }: Parsed, node: AnyNode): boolean {
  return [...names].every(([name, scope]) => !scope || !contains(node, name) || contains(node, scope));
}

function contains(outer: AnyNode, inner: AnyNode): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const isKeyed = node.type === 'Property' || node.type === 'MethodDefinition' || node.type === 'PropertyDefinition';
  if (isKeyed) return [...(node.computed ? [node.key] : []), ...(node.value ? [node.value] : [])];
  if (node.type === 'MemberExpression') return node.computed ? [node.object, node.property] : [node.object];
  return Object.entries(node)
    .flatMap(([key, value]) => (key === 'label' ? [] : value))
    .filter((value) => typeof value?.type === 'string');
}

export function unchained(node: AnyNode): AnyNode {
  return node.type === 'ChainExpression' ? node.expression : node;
}

/** The name that a path such as `a.b[c]` starts with. */
export function rootOf(node: AnyNode): AnyNode {
  const inner = unchained(node);
  return inner.type === 'MemberExpression' ? rootOf(inner.object) : inner;
}

/** The key that a member expression or a property names, or `ANY`. */
export function keyOf(node: { computed: boolean } & ({ property: AnyNode } | { key: AnyNode })): string {
  return staticKey('key' in node ? node.key : node.property, node.computed) ?? ANY;
}

export function isFunction(node: AnyNode): node is Extract<AnyNode, { params: unknown }> {
  return 'params' in node;
}
