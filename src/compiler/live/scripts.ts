import type { AnyNode, Expression, Identifier, Program } from 'acorn';
import { VengeanceError } from '../../diagnostics/error.ts';
import { positionAt } from '../../diagnostics/position.ts';
import type { ModuleFile, ScriptFence } from '../../modules/module-file.ts';
import { everyNode, parseScriptText } from '../../modules/script-syntax.ts';
import { boundNames } from '../analyze/scopes.ts';
import { type Parsed, parsedProgram } from './code.ts';

/** A script fence, parsed. Its tree has no types in it, and its offsets are those of the fence's text. */
export interface Script extends Parsed<Program> {
  readonly fence: ScriptFence;
  /** What it declares or imports at its top. */
  readonly declared: ReadonlySet<string>;
}

export function parseScript(fence: ScriptFence): Script {
  const { program: root, fault } = parseScriptText(fence.text, fence.language);
  if (fault) {
    const fix = fault.message.startsWith("'return' outside")
      ? 'A fence is written as a file is, and cannot end early. Put the rest under an `if`.'
      : 'Correct the script at this place.';
    throw new VengeanceError('SCRIPT_ERROR', { message: fault.message, fix, at: positionAt(fence, fault.offset) });
  }
  const declared = new Set(root.body.flatMap(declaredBy));
  if (fence.text.includes('@')) everyNode(root).forEach(withoutDecorators);
  if (fence.language === 'ts') withoutTypes(root);
  return { ...parsedProgram({ code: fence.text, at: fence.start }, root), fence, declared };
}

/** What a module's server fences declare or import. Its template sees these names ahead of the locals. */
export function serverNames({ serverScripts }: ModuleFile): Set<string> {
  return new Set(serverScripts.flatMap((fence) => [...parseScript(fence).declared]));
}

export function declaredBy(statement: AnyNode): string[] {
  const isType = (node: object): boolean => Object(node).importKind === 'type' || Object(node).declare === true;
  if (isType(statement)) return [];
  switch (statement.type as AnyNode['type'] | 'TSEnumDeclaration') {
    case 'VariableDeclaration':
      return Object(statement).declarations.flatMap(({ id }: { id: Identifier }) =>
        boundNames(id).map(({ name }) => name),
      );
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return [Object(statement).id.name];
    case 'ImportDeclaration':
      return Object(statement).specifiers.flatMap((part: { local: Identifier }) =>
        isType(part) ? [] : part.local.name,
      );
    case 'ExportNamedDeclaration':
      return Object(statement).declaration ? declaredBy(Object(statement).declaration) : [];
    default:
      return [];
  }
}

/**
 * The walkers know no decorators, and would miss the names in them. So `@tag('a') class A { @watch b }` is read as
 * `class A { static { tag('a')(); watch(); } b }`, with each expression at its own offsets.
 */
function withoutDecorators(node: AnyNode): void {
  if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return;
  const body = [node, ...node.body.body].flatMap((decorated) => {
    const decorators: { expression: Expression }[] = Object(decorated).decorators ?? [];
    delete Object(decorated).decorators;
    return decorators.map(({ expression: callee }) => {
      const { start, end } = callee;
      const expression = { type: 'CallExpression' as const, callee, arguments: [], optional: false, start, end };
      return { type: 'ExpressionStatement' as const, expression, start, end };
    });
  });
  if (body.length > 0) node.body.body.unshift({ type: 'StaticBlock', body, start: node.start, end: node.end });
}

const WRAPPERS = /^TS(?:As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;
const TYPE_KEYS = [
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'implements',
];

/** Leaves plain JavaScript nodes, which is all that the walkers know. */
function withoutTypes(node: Record<string, unknown> | object): unknown {
  const record = node as Record<string, unknown>;
  const type = String(record.type);
  if (WRAPPERS.test(type)) return withoutTypes(record.expression as object);
  if (type === 'TSParameterProperty') return withoutTypes(record.parameter as object);
  if (type.startsWith('TS')) return { type: 'EmptyStatement', start: record.start, end: record.end };
  for (const key of TYPE_KEYS) delete record[key];
  const clean = (value: unknown): unknown =>
    typeof Object(value).type === 'string' ? withoutTypes(value as object) : value;
  for (const [key, value] of Object.entries(record))
    record[key] = Array.isArray(value) ? value.map(clean) : clean(value);
  return node;
}
