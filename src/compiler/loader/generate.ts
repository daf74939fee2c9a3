// Writes a module's server fences as the function `v$load`. Imports become constants, and each statement first notes
// its position, so an error has its line with no source map, in a build too. With a template that prints `orders`:
//
//   import { db } from './db.js';               const db = v$imports[0].db;
//   const orders = await db.of(user.id);        var user = "user" in locals ? locals.user : globalThis.user;
//                                               v$at = 2; const orders = await db.of(user.id);
//                                               return [orders];
//
// The result is a list, since an object with a declaration named `then` would be taken for a promise.

import type { AnyNode, BlockStatement, Pattern } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { boundNames } from '../analyze/scopes.ts';
import { splices } from '../client/splices.ts';
import { staticKey, toLiteral } from '../javascript.ts';
import { childrenOf, isFunction, positionOf } from '../live/code.ts';
import { declaredBy, type Script } from '../live/scripts.ts';
import { lookUp } from '../provided-names.ts';
import { hoistedIn, isImportMeta, type ServerFences, unexported } from './fences.ts';
import type { StaticImport } from './imports.ts';

/** A module's loader, ready to be put ahead of its template's function. */
export interface Loader {
  /** Statements that declare `v$load`. They may still hold types. */
  readonly code: string;
  /** The code numbers these from 1. The first is where the fences start. */
  readonly positions: readonly Position[];
  /** The declarations that it gives, in order. */
  readonly names: readonly string[];
}

export interface LoaderRequest {
  /** The module's tag, for the chain of calls. */
  readonly tag: string;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly sharedNames: ReadonlySet<string>;
  readonly templateNames: ReadonlySet<string>;
}

/** What a fence has without a local of that name. */
export const FENCE_NAMES: ReadonlySet<string> = new Set(['$', '$signal', 'locals', 'undefined', 'arguments', 'eval']);

export function generateLoader(fences: ServerFences, request: LoaderRequest): Loader {
  const positions = fences.scripts.slice(0, 1).map(({ fence }) => fence.start);
  const bodies = fences.scripts.map((script) => bodyOf(script, (at) => positions.push(at)));
  const names = [...fences.declarations.keys()].filter((name) => request.templateNames.has(name));
  const run = [
    `${fences.awaits ? 'async ' : ''}(v$state, v$args, v$scope, v$imports) => { 'use strict';`,
    'let v$at = 1; try { const $ = v$args;',
    ...Object.entries(request.defaults).map(([name, value]) => fillDefault(name, value)),
    ...[...fences.freeNames].flatMap((name) => declareFree(name, request.sharedNames)),
    ...fences.imports.flatMap(declareImported),
    ...bodies,
    `return [${names.join(', ')}]; ${catching(request.tag)} }`,
  ].join('\n');
  const code = fences.imports.length > 0 ? afterImports(run) : `var v$load = ${run};`;
  return { code: HANDLED + code, positions, names };
}

/**
 * A fence may keep a promise for later, or for `m.await`. If that rejects first, as it does when the visitor leaves, Node
 * must not end the process. Promise's own `then` is used, since that of a subclass may start a query. A list
 * counts if it starts with a promise, so that rows of data are not gone through.
 */
const HANDLED = `var v$handled = (value) => {
  if (value instanceof v$global.Promise) v$global.Promise.prototype.then.call(value, void 0, () => {});
  else if (v$global.Array.isArray(value) && value[0] instanceof v$global.Promise) value.forEach(v$handled);
};`;

function afterImports(run: string): string {
  return `var v$run = ${run};
var v$load = (v$state, $, v$scope) => {
  const v$imports = v$server.imports();
  if (v$global.Array.isArray(v$imports)) return v$run(v$state, $, v$scope, v$imports);
  return v$imports.then((v$loaded) => v$run(v$state, $, v$scope, v$loaded));
};`;
}

/** `$` is changed in place, since the template gets the same object. */
function fillDefault(name: string, value: unknown): string {
  const key = JSON.stringify(name);
  if (!(name in Object.prototype)) return `if ($[${key}] === void 0) $[${key}] = ${toLiteral(value)};`;
  const descriptor = `{ value: ${toLiteral(value)}, writable: true, enumerable: true, configurable: true }`;
  return `if (!v$global.Object.hasOwn($, ${key}) || $[${key}] === void 0) v$global.Object.defineProperty($, ${key}, ${descriptor});`;
}

function declareFree(name: string, sharedNames: ReadonlySet<string>): string[] {
  if (name === '$signal') return ['const $signal = v$scope.newSignal();'];
  if (name === 'locals') return ['const locals = v$state.locals;'];
  if (name === '$store') return ['const $store = v$state.locals.$store ?? {};'];
  if (FENCE_NAMES.has(name)) return [];
  return [`var ${name} = ${sharedNames.has(name) ? `v$shared.${name}` : lookUp(name, 'v$state.locals')};`];
}

/** Node finds only some of the names in a CommonJS file. The others are members of its default export. */
function declareImported({ names }: StaticImport, index: number): string[] {
  const namespace = `v$imports[${index}]`;
  return names.map(({ local, imported }) => {
    if (imported === undefined) return `const ${local} = ${namespace};`;
    const key = JSON.stringify(imported);
    return `const ${local} = ${key} in ${namespace} ? ${namespace}[${key}] : ${namespace}.default?.[${key}];`;
  });
}

function catching(name: string): string {
  return `} catch (v$error) { throw v$state.trace(v$error, v$positions[v$at], ${JSON.stringify(name)}); }`;
}

const LISTS = ['Program', 'BlockStatement', 'SwitchCase'];
const NEVER_FAILING = ['EmptyStatement', 'BlockStatement', 'FunctionDeclaration', 'ClassDeclaration'];

/** The code of one fence as the body of a function. `place` gives the index of a position. */
function bodyOf(script: Script, place: (at: Position) => number): string {
  const text = splices(script.source.code);
  const reach = (node: AnyNode): string => `v$at = ${place(positionOf(script, node))};`;

  const visit = (node: AnyNode, parent?: AnyNode): void => {
    const exported = unexported(node);
    if (node.type === 'ImportDeclaration' || (node.type === 'ExportNamedDeclaration' && !exported)) {
      text.update(node.start, node.end, ';');
      return;
    }
    if (exported) text.update(node.start, node.start + 'export'.length, ';');
    if (isImportMeta(node)) text.update(node.start, node.end, 'v$server.meta()');
    if (node.type === 'ImportExpression') text.update(node.start, node.start + 'import'.length, 'v$server.import');

    const mayFail = /Statement$|Declaration$/.test(node.type) && !NEVER_FAILING.includes((exported ?? node).type);
    const isListed = mayFail && !!parent && LISTS.includes(parent.type);
    const isBare = mayFail && !!parent && isBranchOf(parent, node);
    if (isListed || isBare) text.appendLeft(node.start, `${isBare ? '{' : ''}${reach(node)}`);
    // A function keeps a position of its own, which must not replace its caller's, and adds itself to the chain.
    const body = ownBody(node, parent);
    const catches = body && fitsInBlock(body);
    if (body) text.appendLeft(body.start + 1, `let ${reach(node)}${catches ? ' try {' : ''}`);
    const arrowEnd = namedArrowEnd(node, parent, script);
    if (arrowEnd) text.appendLeft(arrowEnd, `{ let ${reach(node)} try { return (`);
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) visit(child, node);
    if (arrowEnd) text.appendLeft(node.end, `); ${catching(nameOf(node, parent))} }`);
    if (catches) text.appendLeft(body.end - 1, catching(nameOf(node, parent)));
    for (const holder of isListed || isBare ? promiseHolders(exported ?? node) : [])
      text.appendLeft(node.end, `;v$handled(${holder});`);
    if (isBare) text.appendLeft(node.end, '}');
  };
  visit(script.root);
  return `${text}\n;`;
}

const NEVER_PROMISES = /^(?:Await|Binary|Class)Expression$|Literal$|Function/;

/** The variables, and the members of `$`, in which a statement may keep a promise. */
function promiseHolders(statement: AnyNode): string[] {
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.flatMap(({ id, init }) => holdersIn(id, init));
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') return [];
  return holdersIn(statement.expression.left, statement.expression.right);
}

function holdersIn(target: AnyNode, value: AnyNode | null | undefined): string[] {
  if (!value || NEVER_PROMISES.test(value.type)) return [];
  if (target.type === 'Identifier') return pathsTo(value, target.name);
  if (target.type !== 'MemberExpression') return boundNames(target as Pattern).map(({ name }) => name);
  const isArgument = !target.computed && Object(target.object).name === '$';
  return isArgument ? pathsTo(value, `$.${Object(target.property).name}`) : [];
}

/** Follows a literal to its members: `{ a: load(), b: [load()] }` at `x` gives `x?.["a"]` and `x?.["b"]?.[0]`. */
function pathsTo(value: AnyNode | null, path: string): string[] {
  if (!value || NEVER_PROMISES.test(value.type)) return [];
  if (value.type === 'ArrayExpression') return value.elements.flatMap((one, at) => pathsTo(one, `${path}?.[${at}]`));
  if (value.type !== 'ObjectExpression') return [path];
  return value.properties.flatMap((member) => {
    const key = member.type === 'Property' ? staticKey(member.key, member.computed) : undefined;
    return key === undefined ? [] : pathsTo(Object(member).value, `${path}?.[${JSON.stringify(key)}]`);
  });
}

/** Whether a statement stands without braces under an `if`, an `else` or a loop. */
function isBranchOf(parent: AnyNode, node: AnyNode): boolean {
  if (parent.type === 'IfStatement') return true;
  return /^(?:For|While|DoWhile)/.test(parent.type) && Object(parent).body === node;
}

function ownBody(node: AnyNode, parent: AnyNode | undefined): BlockStatement | undefined {
  // TypeScript wants a constructor's `super()` outside all blocks.
  if (!isFunction(node) || Object(parent).kind === 'constructor') return undefined;
  return node.body.type === 'BlockStatement' ? node.body : undefined;
}

/** A function's body may declare a function under a name that it has used already, which a block may not. */
function fitsInBlock(body: BlockStatement): boolean {
  const functions = body.body.flatMap((node) => (node.type === 'FunctionDeclaration' ? node.id.name : []));
  const names = new Set(functions);
  return (
    names.size === functions.length && !hoistedIn(body).some((node) => declaredBy(node).some((one) => names.has(one)))
  );
}

/** For `const total = (rows) => rows.length`, which may be called from far away: the place after its arrow. */
function namedArrowEnd(node: AnyNode, parent: AnyNode | undefined, { source }: Script): number | undefined {
  if (node.type !== 'ArrowFunctionExpression' || !node.expression || parent?.type !== 'VariableDeclarator') return;
  const ahead = source.code.slice(node.start, node.body.start);
  // A comment there might hold an arrow too.
  return /\/[/*]/.test(ahead) ? undefined : node.start + ahead.lastIndexOf('=>') + '=>'.length;
}

function nameOf(node: AnyNode, parent: AnyNode | undefined): string {
  const name =
    Object(node).id?.name ??
    Object(parent).key?.name ??
    (parent?.type === 'VariableDeclarator' && Object(parent.id).name);
  return name ? `${name}()` : 'a function';
}
