import fs from 'node:fs';
import http from 'node:http';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { start } from '../cli/support.ts';
import { md, project } from '../support/project.ts';
import { listen } from '../support/site.ts';

// Each input asks for far more than the heap that its process gets, or than the time that a test gets.
const SMALL_HEAP = ['--max-old-space-size=128'];

async function refusal(args, root, node = SMALL_HEAP) {
  const { code, stdout, stderr } = await start(args, { cwd: root, node }).done;
  expect(code, stderr).toBe(1);
  return stdout + stderr;
}

const renderOf = (sections, view = 'm.ui.a') => project({ 'views/index.pug': view, 'modules/ui/a.md': md(sections) });

test('a module file of a gigabyte', async () => {
  const { root, at } = renderOf({ Template: 'p' });
  fs.truncateSync(at('modules/ui/a.md'), 2 ** 30);
  expect(await refusal(['render', 'index'], root)).toContain('2 MB');
});

test.for([
  ['that never ends', {}, Buffer.alloc(2 ** 16, 'a')],
  ['that never ends, compressed', { 'Content-Encoding': 'gzip' }, zlib.gzipSync(Buffer.alloc(2 ** 24, 'a'))],
])('a download %s', async ([, headers, chunk]) => {
  const origin = await listen(
    http.createServer((_request, response) => {
      const pour = () => response.write(chunk, (error) => error || setImmediate(pour));
      response.writeHead(200, headers);
      pour();
    }),
  );
  const { root } = project({ 'views/index.pug': 'p' });
  expect(await refusal(['add', `${origin}/ui/a.md`, '--as', 'ui.a'], root)).toContain('2 MB');
});

test.for([
  ['calls itself twice', 'div\n  m.ui.a\n  m.ui.a'],
  ['calls itself in its own slot content', 'm.ui.a\n  m.ui.a\n    slot'],
  ['is live, and calls itself twice', 'div(on:click=$.n++)= $.n\nm.ui.a(n=$.n)\nm.ui.a(n=$.n)'],
])('a module that %s', async ([, Template]) => {
  expect(await refusal(['render', 'index'], renderOf({ Template }).root)).toContain('limit of 500');
});

test('a Sass loop that prints without end', async () => {
  const { root } = renderOf({ Style: '$n: 0;\n@while true { $n: $n + 1; .a#{$n} { top: 0 } }' });
  expect(await refusal(['render', 'index'], root, ['--max-old-space-size=256'])).toMatch(
    /limit of 60 s.*filling the memory/,
  );
});

test('validated data that is nested a million deep', async () => {
  const { root, write } = renderOf(
    { Attributes: 'tree: ui.Tree', Template: 'p' },
    '- let tree = {}\n- for (let n = 0; n < 1e6; n++) tree = { left: tree }\nm.ui.a(tree=tree)',
  );
  write('modules/ui/Tree.md', md({ Model: 'left?: ui.Tree' }));
  write('vengeance.config.mjs', 'export default { validate: true };');
  expect(await refusal(['render', 'index'], root)).toContain('100 levels');
});

test('YAML aliases that double 60 times', async () => {
  const lines = Array.from({ length: 60 }, (_, index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]`);
  const { root } = renderOf({ Defaults: ['yaml', ['a0: &a0 1', ...lines].join('\n')], Template: 'p' });
  expect(await refusal(['render', 'index'], root)).toMatch(/alias/i);
});
