import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';
import { sourceFile } from '../src/diagnostics/position.ts';
import { parseModule } from '../src/modules/read.ts';

const SOURCE = path.resolve(import.meta.dirname, '../src');

/** What each folder stands on. It may import those, and whatever they may import. */
const ARROWS = {
  diagnostics: [],
  html: [],
  flow: ['diagnostics'],
  files: ['diagnostics'],
  schema: ['files', 'flow'],
  modules: ['schema'],
  compiler: ['modules', 'html', 'flow'],
  render: ['html', 'flow'],
  client: ['html'],
  assets: ['modules', 'html'],
  engine: ['compiler', 'render', 'assets'],
  express: ['engine', 'client'],
  sharing: ['compiler', 'assets'],
  'editor/protocol': ['html'],
  'editor/edits': ['editor/protocol', 'compiler', 'assets'],
  'editor/samples': ['editor/protocol', 'engine'],
  'editor/preview': ['editor/samples'],
  'editor/preview/agent': ['editor/protocol'],
  typecheck: ['engine'],
  language: ['editor/edits', 'editor/samples', 'typecheck'],
  'editor/server': ['language', 'editor/preview'],
  'editor/ui': ['editor/protocol'],
  build: ['express'],
  lsp: ['language'],
  cli: ['build', 'express', 'editor/server', 'lsp', 'sharing'],
  'index.ts': ['express'],
  commonjs: ['index.ts'],
};

/** An emitter writes calls to a runtime, and is checked against that runtime's types. */
const TYPES_ONLY = { 'compiler/server/': 'render', 'compiler/client/': 'client' };

/** The model designer offers the formats that a schema may name. */
const EXCEPTIONS = { 'editor/ui': 'schema/read/keywords.ts' };

const NAMES_A_FILE = [
  'ImportDeclaration',
  'ExportNamedDeclaration',
  'ExportAllDeclaration',
  'ImportExpression',
  'TSImportType',
];

function* nodesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

/** `to` is a path in `src`, or the name of a package. */
function importsOf(from, code) {
  return [...nodesIn(parseAst(code, { lang: 'ts' }))]
    .filter(({ type, source }) => NAMES_A_FILE.includes(type) && typeof source?.value === 'string')
    .map(({ type, source, importKind, exportKind }) => {
      const isOurs = source.value.startsWith('.');
      const to = isOurs ? path.posix.join(path.posix.dirname(from), source.value) : source.value;
      return { from, to, isOurs, isType: type === 'TSImportType' || (importKind ?? exportKind) === 'type' };
    });
}

/** The editor's interface is made of modules, whose code is in their script fences. */
function codeIn(file) {
  const text = fs.readFileSync(path.join(SOURCE, file), 'utf8');
  return file.endsWith('.md') ? parseModule(sourceFile(file, text)).scripts.map((fence) => fence.text) : [text];
}

const files = fs
  .readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.(?:c?ts|md)$/.test(file) && !file.endsWith('.d.ts'))
  .map((file) => file.replaceAll(path.sep, '/'));
const imports = files.flatMap((file) => codeIn(file).flatMap((code) => importsOf(file, code)));

/** What each file loads when it runs. */
const loads = new Map(files.map((file) => [file, []]));
for (const { from, to, isType } of imports) if (!isType) loads.get(from).push(to);

/** The innermost that has a place. */
const folderOf = (file) =>
  Object.keys(ARROWS).findLast((folder) => file.startsWith(`${folder}/`)) ?? file.replace(/\.js$/, '.ts');
const shown = (found) => found.map(({ from, to }) => `${from} imports ${to}`);

/** All that can be reached from `start` in one step or more. */
function beyond(start, next) {
  const reached = new Set(next(start));
  for (const one of reached) for (const other of next(one)) reached.add(other);
  return reached;
}

const below = (folder) => beyond(folder, (one) => ARROWS[one] ?? []);
const loadedBy = (file) => beyond(file, (one) => loads.get(one) ?? []);

function breaksArrows({ from, to, isOurs, isType }) {
  if (!isOurs || folderOf(from) === folderOf(to) || below(folderOf(from)).has(folderOf(to))) return false;
  if (EXCEPTIONS[folderOf(from)] === to) return false;
  const emitter = Object.keys(TYPES_ONLY).find((folder) => from.startsWith(folder));
  return !(isType && TYPES_ONLY[emitter] === folderOf(to));
}

test('every form of import is seen, and judged', () => {
  const found = importsOf(
    'html/a.ts',
    `import { a } from '../engine/a.ts';
    import type { B } from '../engine/b.ts';
    export * from '../engine/c.ts';
    export { d } from '../engine/d.ts';
    const e = () => import('../engine/e.ts');
    type F = typeof import('../engine/f.ts');
    import './own.ts';
    const text = "import '../engine/text.ts'";`,
  );
  expect(found.filter(breaksArrows).map(({ to }) => to)).toEqual([...'abcdef'].map((name) => `engine/${name}.ts`));
});

test('every folder has its place, and the arrows make no circle', () => {
  expect(Object.keys(ARROWS)).toEqual(expect.arrayContaining(files.map(folderOf)));
  expect(Object.keys(ARROWS).filter((folder) => below(folder).has(folder))).toEqual([]);
});

test('imports between folders follow the arrows', () => {
  expect(shown(imports.filter(breaksArrows))).toEqual([]);
});

test.each([
  ['editor/edits/a.ts', 'editor/server/a.ts'],
  ['editor/edits/a.ts', 'engine/a.ts'],
  ['editor/ui/modules/kit/a.md', 'editor/edits/a.ts'],
  ['editor/ui/lib/a.ts', 'client/core/a.ts'],
  ['editor/preview/agent/a.ts', 'editor/preview/a.ts'],
  ['express/a.ts', 'editor/protocol/a.ts'],
])('the arrows keep %s from %s', (from, to) => {
  expect(breaksArrows({ from, to, isOurs: true, isType: true })).toBe(true);
});

test('no file loads itself through others', () => {
  expect(files.filter((file) => loadedBy(file).has(file))).toEqual([]);
});

test.each([
  ['compiler/server/', ['compiler/client/']],
  ['compiler/client/', ['compiler/server/']],
  ['compiler/analyze/', ['compiler/server/', 'compiler/client/']],
  ['compiler/parse/', ['compiler/server/', 'compiler/client/']],
])('%s imports nothing of %j', (folder, others) => {
  const crossing = imports.filter(({ from, to }) => from.startsWith(folder) && others.some((o) => to.startsWith(o)));
  expect(shown(crossing)).toEqual([]);
});

test('what runs in the browser imports nothing of Node', () => {
  const inBrowser = imports.filter(({ from }) =>
    ['client', 'html', 'editor/ui', 'editor/preview/agent'].includes(folderOf(from)),
  );
  expect(shown(inBrowser.filter(({ to }) => to.startsWith('node:')))).toEqual([]);
});

test('the runtime of a build loads nothing of Node, however indirectly', () => {
  const loaded = [...loadedBy('build/runtime/index.ts')];
  expect(loaded).toEqual(expect.arrayContaining(['express/adapter.ts', 'render/runtime.ts']));
  expect(loaded.filter((file) => file.startsWith('node:'))).toEqual([]);
});

test("the editor's edits turn text into text, and ask nothing of the system", () => {
  const ofEdits = imports.filter(({ from }) => folderOf(from) === 'editor/edits');
  const ofSystem = ({ to }) => to === 'files/disk.ts' || (to.startsWith('node:') && to !== 'node:util');
  expect(shown(ofEdits.filter(ofSystem))).toEqual([]);
});

test('Express is never imported, since it is an optional peer', () => {
  expect(shown(imports.filter(({ to, isOurs }) => !isOurs && to === 'express'))).toEqual([]);
});
