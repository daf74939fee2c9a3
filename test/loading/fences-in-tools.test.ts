import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { withoutSourceMarks } from '../../src/html/source-marks.ts';
import { cliProject } from '../cli/support.ts';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { startEditor } from '../editor/support.ts';
import { lend, REPOSITORY, TOOLS } from '../package/install.ts';
import { world } from '../sharing/support.ts';
import { md, project } from '../support/project.ts';

const node = (cwd, ...args) => promisify(execFile)(process.execPath, args, { cwd });

const NEVER_RUN = {
  'db.mjs': 'throw new Error("The import ran.");',
  'views/page.pug': 'm.a.b',
  'modules/a/b.md': md({
    Scripts: ['js server', "import { db } from '../../db.mjs';\nconst orders = await db.all();\n$.owner = db.owner;"],
    Template: 'h2= $.owner.name\neach order in orders\n  p= order.total',
  }),
};

test('a preview shows sample data for what a fence declares and sets', async () => {
  const editor = await startEditor(NEVER_RUN);
  const { previewBase } = await editor.call('project');
  const shown = async (name) => withoutSourceMarks(await (await fetch(previewBase + (await editor.idOf(name)))).text());
  for (const name of ['page', 'a.b']) expect(await shown(name)).toMatch(/<h2>Maya Okafor<\/h2><p>24<\/p>/);
  editor.write('views/page.sample.json', '{ "orders": [{ "total": 5 }] }');
  expect(await shown('page')).toContain('</h2><p>5</p></body>');
});

test('`add` says that a module has a server fence, and which file of the app it expects', async () => {
  const code = "import 'fs';\nimport './query.js';\nimport '../../db.mjs';";
  const user = (await world()).project({
    'from/a/b.md': md({ Scripts: ['js server', code] }),
    'from/a/query.js': "import 'path';",
  });
  const { written, warnings } = await user.add('./from/a/b.md');
  expect(written).toEqual(['modules/a/b.md', 'modules/a/query.js']);
  expect(warnings).toEqual([
    expect.stringContaining('a.b has a server fence'),
    expect.stringContaining('expects your project to have ../../db.mjs'),
  ]);
});

test('a build runs no import, lists them, and shares them with the app from its own folder', async () => {
  const code = [
    "import { calls } from '../../lib/my db.mjs';",
    "import { late } from '../../lib/legacy.cjs';",
    "import settings from '../../lib/settings.json';",
    "import { kind } from 'a-package';",
    "import { basename } from 'node:path';",
    "const { n } = await import('../../lib/lazy.mjs');",
    "const text: string = [calls.push('PLANTED'), late, settings.n, kind, n, basename(import.meta.url)].join();",
    'if (fails) throw new Error("Down");',
  ].join('\n');
  const { run, root, list, read, remove } = cliProject({
    'views/index.pug': 'm.a.b',
    'modules/a/b.md': md({ Scripts: ['ts server', code], Template: 'p= text', Style: 'p { color: red }' }),
    'lib/my db.mjs': 'console.log("loaded"); export const calls = [];',
    'lib/legacy.cjs': 'module.exports = Object.assign({}, { late: "late" });',
    'lib/settings.json': '{ "n": 7 }',
    'lib/lazy.mjs': 'export const n = 8;',
    'node_modules/a-package/index.js': 'exports.kind = "package";',
    'app.mjs': `import views from './out/site/index.mjs'; import { calls } from './lib/my db.mjs';
      calls.push('first');
      console.log((await views.renderFileAsync('index', {})).match(/<p>[^<]*/)[0]);
      console.log(await views.renderFileAsync('index', { fails: true }).catch(({ message }) => message));`,
  });
  const { stdout } = await run('build', '--out', 'out/site');
  expect(stdout).not.toContain('loaded');
  const files = ['lazy.mjs', 'legacy.cjs', 'my db.mjs', 'settings.json'].map((name) => `../../lib/${name}`);
  expect(stdout).toContain([...files, 'a-package', 'node:path'].map((name) => `  ${name}\n`).join(''));
  for (const name of list('out/site/assets')) expect(read(`out/site/assets/${name}`)).not.toContain('PLANTED');

  remove('modules');
  const ran = await node(root, '--disallow-code-generation-from-strings', 'app.mjs');
  expect(ran.stdout).toMatch(/^loaded\n<p>2,late,7,package,8,b\.md\nmodules\/a\/b\.md:10:12: Down\n\n {2}in m\.a\.b/);
});

test("a build's imports give what the engine's do, from JSON packages, CommonJS and a module's own packages", async () => {
  const code = [
    "import list from 'a-list';",
    "import * as legacy from 'legacy';",
    "import near from 'twice';",
    "import { sep } from '#path';",
    "const { late } = await import('../../late.cjs');",
    "const resolved = import.meta.resolve('./c.js').split('/').slice(-3);",
    "const text = [list, (await import('a-list')).default, legacy.late, late, near, sep, resolved].join();",
  ].join('\n');
  const { run, root } = cliProject({
    'views/index.pug': 'm.a.b',
    'modules/a/b.md': md({ Scripts: ['js server', code], Template: 'p= text' }),
    'modules/package.json': '{ "imports": { "#path": "path" } }',
    'modules/node_modules/twice/index.js': 'module.exports = "near";',
    'node_modules/twice/index.js': 'module.exports = "far";',
    'node_modules/a-list/package.json': '{ "main": "list.json" }',
    'node_modules/a-list/list.json': '["MIT"]',
    'node_modules/legacy/index.js': 'module.exports = Object.assign({}, { late: 1 });',
    'late.cjs': 'module.exports = Object.assign({}, { late: 2 });',
    'app.mjs': "import views from './out/index.mjs'; console.log(await views.renderFileAsync('index'));",
  });
  await run('build', '--out', 'out');
  expect((await node(root, 'app.mjs')).stdout).toBe(`<p>MIT,MIT,1,2,near,${path.sep},modules,a,c.js</p>\n`);
});

test('the widget in the docs passes its test on SQLite', async () => {
  const files = fencesOf(pages.get('docs/loading-data.md')).flatMap(({ file, code }) => (file ? [[file, code]] : []));
  const { root, at } = project(Object.fromEntries(files));
  lend('node-sqlite3-wasm', root, TOOLS);
  fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'), 'junction');
  expect((await node(root, '--test-reporter=tap', 'orders.test.mjs')).stdout).toContain('# pass 1\n');
});
