// A module's server fences are written as an ES module, and run as one function for each call of the module: its
// loader. This file reads them, and `generate.ts` writes that function. All of a module's server fences share one scope.

import type { AnyNode } from 'acorn';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { ANY } from '../../flow/graph.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { everyNode } from '../../modules/script-syntax.ts';
import { type MemberUse, memberUse } from '../analyze/members.ts';
import { boundNames, resolveScopes } from '../analyze/scopes.ts';
import { childrenOf, isFunction, keyOf, outerNames, positionOf, textOf } from '../live/code.ts';
import { mutationsIn } from '../live/mutations.ts';
import { declaredBy, parseScript, type Script } from '../live/scripts.ts';
import { OWN_PREFIX } from '../tree.ts';
import { type DynamicImport, dynamicImportsOf, importsOf, type StaticImport } from './imports.ts';

export interface ServerDeclaration {
  /** A class counts as a function. */
  readonly kind: 'import' | 'function' | 'value';
  readonly at: Position;
}

/** All of a module's server fences, taken together. */
export interface ServerFences {
  readonly scripts: readonly Script[];
  readonly declarations: ReadonlyMap<string, ServerDeclaration>;
  /** The names that they use and don't declare. */
  readonly freeNames: ReadonlySet<string>;
  readonly imports: readonly StaticImport[];
  readonly dynamicImports: readonly DynamicImport[];
  readonly usesMeta: boolean;
  /** Whether they `await` outside all functions. */
  readonly awaits: boolean;
  readonly arguments: MemberUse;
  /** The members of `$` that they assign to, with `ANY` for a computed one. */
  readonly assigned: ReadonlyMap<string, Position>;
}

/** `templateNames` are the template's free names, which may be the only use of an import. */
export function readServerFences(fences: readonly ScriptFence[], templateNames: ReadonlySet<string>): ServerFences {
  const scripts = fences.map(parseScript);
  const declarations = new Map<string, ServerDeclaration>();
  for (const script of scripts) {
    refuseExports(script);
    for (const [name, declaration] of declarationsOf(script)) {
      checkName(name, declaration.at, declarations.get(name));
      declarations.set(name, declaration);
    }
  }
  for (const script of scripts) refuseCommonJs(script, declarations);

  const used = new Set(scripts.flatMap((script) => outerNames(script, script.root).map(({ name }) => name)));
  const references = scripts.flatMap(({ root }) => resolveScopes(root, false).references);
  return {
    scripts,
    declarations,
    freeNames: new Set([...used].filter((name) => !declarations.has(name))),
    imports: scripts.flatMap((script) => importsOf(script, (name) => used.has(name) || templateNames.has(name))),
    dynamicImports: scripts.flatMap(dynamicImportsOf),
    usesMeta: scripts.some(({ root }) => everyNode(root).some(isImportMeta)),
    awaits: scripts.some(({ root }) => outsideFunctions(root).some(isAwait)),
    arguments: memberUse(references, '$'),
    assigned: new Map(scripts.flatMap(assignedArguments)),
  };
}

/** What one fence declares at its top. A `var` counts from within a block too, as in `try { var rows = … }`. */
export function declarationsOf(script: Script): Map<string, ServerDeclaration> {
  const statements = script.root.body.map((statement) => unexported(statement) ?? statement);
  const found = new Map<string, ServerDeclaration>();
  for (const statement of [...statements, ...hoistedIn(script.root)]) {
    for (const name of declaredBy(statement))
      found.set(name, { kind: kindOf(name, statement), at: positionOf(script, statement) });
  }
  // An enum is gone from the tree, with the types.
  for (const name of script.declared) if (!found.has(name)) found.set(name, { kind: 'value', at: script.fence.start });
  return found;
}

/** The `var` statements that declare their names for all of a fence, or of a function's body. */
export function hoistedIn(root: AnyNode): AnyNode[] {
  return outsideFunctions(root).filter((node) => Object(node).kind === 'var');
}

/** The declaration that follows an `export`. */
export function unexported(statement: AnyNode): AnyNode | undefined {
  return (statement.type === 'ExportNamedDeclaration' && statement.declaration) || undefined;
}

export function isImportMeta(node: AnyNode): boolean {
  return node.type === 'MetaProperty' && node.meta.name === 'import';
}

function kindOf(name: string, statement: AnyNode): ServerDeclaration['kind'] {
  if (statement.type === 'ImportDeclaration') return 'import';
  if (statement.type !== 'VariableDeclaration') return 'function';
  const init = statement.declarations.find(({ id }) => boundNames(id).some((one) => one.name === name))?.init;
  return init && (isFunction(init) || init.type === 'ClassExpression') ? 'function' : 'value';
}

function outsideFunctions(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) if (!isFunction(node) && node.type !== 'StaticBlock') nodes.push(...childrenOf(node));
  return nodes;
}

function isAwait(node: AnyNode): boolean {
  return node.type === 'AwaitExpression' || Object(node).await === true || Object(node).kind === 'await using';
}

function assignedArguments(script: Script): [string, Position][] {
  const isArguments = (node: AnyNode | undefined): boolean =>
    node?.type === 'Identifier' && node.name === '$' && !script.names.get(node);
  const byName = mutationsIn(script).flatMap(({ target, method }): [string, AnyNode][] =>
    !method && target.type === 'MemberExpression' && isArguments(target.object) ? [[keyOf(target), target]] : [],
  );
  const merges = everyNode(script.root).filter(
    (node) =>
      node.type === 'CallExpression' &&
      textOf(script, node.callee) === 'Object.assign' &&
      isArguments(node.arguments[0]),
  );
  const all = [...byName, ...merges.map((node): [string, AnyNode] => [ANY, node])];
  return all.map(([name, node]) => [name, positionOf(script, node)]);
}

function checkName(name: string, at: Position, earlier: ServerDeclaration | undefined): void {
  if (name === '$' || name === '$signal' || name.startsWith(OWN_PREFIX)) {
    const message = `A server fence is given \`${name}\`, and cannot declare it.`;
    throw new VengeanceError('RESERVED_NAME', { message, fix: 'Rename the variable.', at });
  }
  if (!earlier) return;
  throw new VengeanceError('SCRIPT_ERROR', {
    message: `\`${name}\` is already declared on line ${earlier.at.line}.`,
    fix: "A module's server fences share one scope. Use that declaration, or rename this one.",
    at,
  });
}

function refuseExports(script: Script): void {
  const isRefused = (statement: AnyNode): boolean =>
    statement.type.startsWith('Export') && (statement.type !== 'ExportNamedDeclaration' || !!statement.source);
  const found = script.root.body.find(isRefused);
  if (!found) return;
  throw new VengeanceError('SCRIPT_ERROR', {
    message: 'Nothing can import a server fence, so this export would be lost.',
    fix: 'Declare or import the value under a name. The template sees all that the fence declares.',
    at: positionOf(script, found),
  });
}

const INSTEAD_OF_COMMONJS = new Map([
  [
    'require',
    "Write `import db from './db.js'`. That loads CommonJS too, and gives the object that the app's `require` does.",
  ],
  ['__dirname', 'Write `import.meta.dirname`.'],
  ['__filename', 'Write `import.meta.filename`.'],
]);

function refuseCommonJs(script: Script, declarations: ServerFences['declarations']): void {
  for (const node of outerNames(script, script.root)) {
    const fix = INSTEAD_OF_COMMONJS.get(node.name);
    if (!fix || declarations.has(node.name)) continue;
    const message = `A server fence has no \`${node.name}\`.`;
    throw new VengeanceError('SERVER_IMPORT', { message, fix, at: positionOf(script, node) });
  }
}
