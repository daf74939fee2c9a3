import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';

const SOURCE = path.resolve(import.meta.dirname, '../src');

/** What each folder stands on. It may import those, and whatever they may import. */
const ARROWS = {
  diagnostics: [],
  html: [],
  flow: ['diagnostics'],
  files: ['diagnostics'],
  schema: ['files'],
  modules: ['schema'],
  compiler: ['modules', 'html', 'flow'],
  render: ['html', 'flow'],
  client: ['html'],
  assets: ['modules', 'html'],
  engine: ['compiler', 'render', 'assets'],
  express: ['engine', 'client'],
  sharing: ['compiler', 'assets'],
  editor: ['engine'],
  build: ['express'],
  cli: ['build', 'express', 'editor', 'sharing'],
  'index.ts': ['express'],
  commonjs: ['index.ts'],
};

/** An emitter writes calls to a runtime, and is checked against that runtime's types. */
const TYPES_ONLY = { 'compiler/server/': 'render', 'compiler/client/': 'client' };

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

const files = fs
  .readdirSync(SOURCE, { recursive: true })
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'))
  .map((file) => file.replaceAll(path.sep, '/'));
const imports = files.flatMap((file) => importsOf(file, fs.readFileSync(path.join(SOURCE, file), 'utf8')));

const folderOf = (file) => file.split('/')[0];
const shown = (found) => found.map(({ from, to }) => `${from} imports ${to}`);

/** All that can be reached from `start` in one step or more. */
function beyond(start, next) {
  const reached = new Set(next(start));
  for (const one of reached) for (const other of next(one)) reached.add(other);
  return reached;
}

const below = (folder) => beyond(folder, (one) => ARROWS[one] ?? []);

function breaksArrows({ from, to, isOurs, isType }) {
  if (!isOurs || folderOf(from) === folderOf(to) || below(folderOf(from)).has(folderOf(to))) return false;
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
  ['compiler/server/', ['compiler/client/']],
  ['compiler/client/', ['compiler/server/']],
  ['compiler/analyze/', ['compiler/server/', 'compiler/client/']],
  ['compiler/parse/', ['compiler/server/', 'compiler/client/']],
])('%s imports nothing of %j', (folder, others) => {
  const crossing = imports.filter(({ from, to }) => from.startsWith(folder) && others.some((o) => to.startsWith(o)));
  expect(shown(crossing)).toEqual([]);
});

test('what runs in the browser imports nothing of Node', () => {
  const inBrowser = imports.filter(({ from }) => ['client', 'html'].includes(folderOf(from)));
  expect(shown(inBrowser.filter(({ to }) => to.startsWith('node:')))).toEqual([]);
});

test('Express is never imported, since it is an optional peer', () => {
  expect(shown(imports.filter(({ to, isOurs }) => !isOurs && to === 'express'))).toEqual([]);
});
