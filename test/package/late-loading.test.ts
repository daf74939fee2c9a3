import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';
import { LATE_PACKAGES } from '../../src/files/lazy.ts';

const ROOT = path.resolve(import.meta.dirname, '../..');
const source = (file) => fs.readFileSync(path.join(ROOT, 'src', file), 'utf8');

function* nodesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

const nodesOf = (code) => [...nodesIn(parseAst(code, { lang: 'ts' }))];

/** A dependency that is named in a call is being loaded or resolved, unless the call only compares text. */
function untraceableLoads(code, dependencies) {
  const isDependency = ({ value }) =>
    typeof value === 'string' && dependencies.some((name) => value === name || value.startsWith(`${name}/`));
  const loads = ({ callee }) => /require|resolve|load/i.test(callee.property?.name ?? callee.name ?? 'require');
  return nodesOf(code)
    .filter((node) => node.type === 'CallExpression' && loads(node) && node.arguments.slice(0, 1).some(isDependency))
    .map((node) => node.arguments[0].value);
}

const dependencies = Object.keys(JSON.parse(source('../package.json')).dependencies);

test('each package in the list is a dependency', () => {
  expect(LATE_PACKAGES.filter((late) => !dependencies.some((name) => `${late}/`.startsWith(`${name}/`)))).toEqual([]);
});

test.each([
  "createRequire(import.meta.url)('sass')",
  "const require = createRequire(import.meta.url); require('sass')",
  "createRequire(import.meta.url).resolve('sass')",
  "import.meta.resolve('sass')",
])('%s is seen as a load that a tracer may miss', (code) => {
  expect(untraceableLoads(code, dependencies)).toEqual(['sass']);
});

test('no dependency is loaded late but through `lazy` or `packagePath` in src/files/lazy.ts', () => {
  const found = fs
    .readdirSync(path.join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts') && file !== path.join('files', 'lazy.ts'))
    .filter((file) => /require|import\.meta\.resolve/i.test(source(file)))
    .flatMap((file) => untraceableLoads(source(file), dependencies).map((name) => `${file} loads ${name}`));
  expect(found).toEqual([]);
});
