import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CARD_SITE, plain } from '../engine/support.ts';
import { htmlPage, md } from '../support/project.ts';
import { lend, packAndInstall, REPOSITORY, TOOLS } from './install.ts';

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-package-')));
let packed: ReturnType<typeof packAndInstall>;
beforeAll(() => {
  packed = packAndInstall(home);
}, 120_000);
afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

/** A new folder from which the package can be imported. It may import the packages in `lent` too. */
function app(files, lent = []) {
  const folder = fs.mkdtempSync(path.join(home, 'app-'));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  for (const name of lent) lend(name, folder);
  return folder;
}

/** What a process prints. It must end by itself, with no error and no warning. */
function output(cwd, args, env = {}) {
  const options = { cwd, encoding: 'utf8', timeout: 40_000, env: { ...process.env, NODE_PATH: '', ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
  return stdout;
}

function run(cwd, script, type = 'module', env = {}) {
  const program = `const print = (value) => console.log(JSON.stringify(value));\n${script}`;
  return JSON.parse(output(cwd, [`--input-type=${type}`, '-e', program], env));
}

test('the package holds its build, with types, and nothing of the workshop', () => {
  const { files, manifest } = packed;
  const leaves = (entry) => (typeof entry === 'string' ? [entry] : Object.values(entry).flatMap(leaves));
  const named = leaves([manifest.main, manifest.types, manifest.exports, manifest.bin]);
  expect(files).toEqual(expect.arrayContaining(named.map((file) => path.posix.normalize(file))));
  const docs = fs.readdirSync(path.join(REPOSITORY, 'docs')).map((name) => `docs/${name}`);
  expect(files.filter((file) => !file.startsWith('dist/')).sort()).toEqual([
    'LICENSE',
    'README.md',
    ...docs.sort(),
    'package.json',
  ]);
  expect(files.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'))).toEqual([]);
});

test.each([
  ['publint', ['--strict']],
  ['attw', []],
])('%s finds no fault', (tool, flags) => {
  expect(output(home, [path.join(TOOLS, 'node_modules/.bin', tool), packed.tarball, ...flags])).toMatch(
    /All good|No problems/,
  );
});

test("the editor comes as one page, with the licences of what is in it, and without the interface's sources", () => {
  expect(packed.files).toEqual(expect.arrayContaining(['dist/editor/page.html', 'dist/editor/NOTICES.txt']));
  expect(packed.files.filter((file) => file.startsWith('dist/editor/ui/'))).toEqual([]);
  const notices = fs.readFileSync(path.join(home, 'node_modules/vengeance/dist/editor/NOTICES.txt'), 'utf8');
  for (const name of ['@codemirror/view', 'style-mod', 'alien-signals']) expect(notices).toContain(`\n${name} `);
  expect(notices).toContain('Permission is hereby granted');
});

test('import and require give one function, with the same few exports', () => {
  const found = run(
    app({}),
    `const required = require('vengeance');
    import('vengeance').then((imported) => print({
      named: Object.keys(imported),
      attached: Object.keys(required).sort(),
      same: [imported.default === required, ...Object.keys(required).map((name) => imported[name] === required[name])],
      members: Object.keys(required()).sort().join(' '),
      twoArguments: require('pug').render('p= a?.b', required({ a: { b: 1 } }, {})),
    }));`,
    'commonjs',
  );
  expect(found).toEqual({
    named: ['VengeanceError', 'default', 'module.exports', 'withVengeance'],
    attached: ['VengeanceError', 'withVengeance'],
    same: [true, true, true],
    members:
      'close compileFile compileFileAsync css inspect invalidate js model prepare render renderAsync renderBlock ' +
      'renderBlockAsync renderFile renderFileAsync renderModule renderModuleAsync renderStream',
    twoArguments: '<p>1</p>',
  });
});

test('the inside of the package cannot be imported', () => {
  const script = "await import('vengeance/dist/engine/engine.js').catch((error) => print(error.code));";
  expect(run(app({}), script)).toBe('ERR_PACKAGE_PATH_NOT_EXPORTED');
});

test('heavy packages load when they are first needed', () => {
  const files = {
    'views/index.pug': 'p',
    'modules/ui/bare.md': plain('p'),
    'modules/ui/style.md': md({ Style: 'a { top: 0 }' }),
    'modules/ui/script.md': md({ Scripts: 'go();' }),
    'modules/shop/Item.md': md({ Model: 'name: string' }),
  };
  // esbuild runs in a worker, and so shows as a thread.
  const steps = run(
    app(files),
    `const seen = new Set();
    let threads = 0;
    process.on('worker', () => threads++);
    const views = require('vengeance')();
    const step = async (action) => {
      action();
      await new Promise(setImmediate);
      const folders = Object.keys(require.cache).flatMap((file) => file.split(require('node:path').sep));
      const heavy = ['sass', 'postcss', 'esbuild', 'terser', 'ajv', 'yaml', 'markdown-it', 'pug', 'pug-filters'];
      const loaded = [...heavy.filter((name) => folders.includes(name)), ...(threads ? ['thread'] : [])];
      return loaded.filter((name) => !seen.has(name) && seen.add(name));
    };
    (async () => print([
      await step(() => [views.renderFile('index'), views.css(), views.js()]),
      await step(() => views.renderModule('ui.bare')),
      await step(() => views.renderModule('ui.style')),
      await step(() => views.renderModule('ui.script')),
      await step(() => views.model('shop.Item').validate({})),
    ]))();`,
    'commonjs',
  );
  expect(steps).toEqual([[], ['markdown-it'], ['sass', 'postcss'], ['thread'], ['ajv', 'yaml']]);
});

test.each(['', 'views.close();'])('a server that has served everything ends by itself %s', (end) => {
  const statuses = run(
    app(CARD_SITE, ['express']),
    `import express from 'express';
    import vengeance from 'vengeance';
    const app = express();
    const views = vengeance({ app, revalidate: 60_000 });
    app.engine('pug', views).get('/', (req, res) => res.render('index.pug'));
    await views.prepare();
    const server = app.listen(0, '127.0.0.1', async () => {
      const get = async (url) => (await fetch('http://127.0.0.1:' + server.address().port + url)).status;
      print(await Promise.all(['/', '/vengeance.css', '/vengeance.js'].map(get)));
      server.close().closeAllConnections();
      ${end}
    });`,
  );
  expect(statuses).toEqual([200, 200, 200]);
});

test.each(['development', 'production'])('in %s, every process and folder gives the same bytes', (NODE_ENV) => {
  const files = {
    'views/index.pug': htmlPage('m.ui.a', 'm.kit.b'),
    'views/other.pug': htmlPage('m.ui.B', 'm.ui.z'),
    'modules/ui/B.md': md({ Style: 'b { top: 0 }', Scripts: 'go("B");' }),
    'modules/ui/z.md': md({ Style: 'i { top: 0 }', Scripts: 'import { go } from "tool"; go("z");' }),
    'modules/ui/a.md': md({
      Attributes: 'text?: string',
      Defaults: '{ "text": "a" }',
      Template: 'p(id=$id("x"))= $.text',
      Style: ['scss scoped', '@use "part"; p { background: url(dot.png) }'],
      Scripts: ['ts', 'import { go } from "tool"; import text from "../../lib/text.js"; go(text as string);'],
    }),
    'modules/ui/dot.png': 'dot',
    'modules/_part.scss': 'a { top: 0 }',
    'lib/text.js': 'export default "text";',
    'node_modules/tool/index.js': 'exports.go = (text) => console.log(text);',
    'node_modules/kit/modules/kit/b.md': md({ Style: '@use "own";', Scripts: 'import "./own.js";' }),
    'node_modules/kit/modules/kit/_own.scss': 'u { top: 0 }',
    'node_modules/kit/modules/kit/own.js': 'go("kit");',
  };
  const script = (root, first) => `
    import vengeance from 'vengeance';
    const options = { views: '${root}/views', modules: ['${root}/modules', 'pkg:kit'], sourceMaps: true };
    const [linking, inlining] = [vengeance({ ...options, assetBase: '' }), vengeance(options)];
    ${first}
    print([linking.css(), linking.js(), linking.renderFile('index'), inlining.renderFile('index')]);`;

  const one = run(app(files), script('.', ''), 'module', { NODE_ENV, LC_ALL: 'C' });
  const deeper = Object.entries(files).map(([name, text]) => [`a b/é/${name}`, text]);
  const elsewhere = app(Object.fromEntries(deeper.reverse()));
  const other = run(elsewhere, script('a b/é', "linking.renderFile('other');"), 'module', {
    NODE_ENV,
    LC_ALL: 'sv_SE',
  });
  expect(other).toEqual(one);
  expect(one[1].code).toContain('"kit"');
  expect(JSON.stringify(one)).not.toContain(path.basename(home));
});

describe('types', () => {
  const TSC = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  const check = (files, lent, module = 'nodenext') => {
    const compilerOptions = { strict: true, noEmit: true, module, lib: ['es2023'], types: ['node'] };
    const folder = app({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }, ['@types/node', ...lent]);
    return output(folder, [TSC]);
  };

  test('fit Express, and catch mistakes', () => {
    const source = `
      import express from 'express';
      import vengeance, { type Model, type Options, VengeanceError, type Views, withVengeance } from 'vengeance';

      const app = express();
      const options: Options = { app, modules: ['modules'], assets: 'inline', pug: { pretty: true } };
      const views: Views = vengeance(options);
      app.engine('pug', views).use(views).use('/shop', views);
      express.Router().use(views);
      app.get('/row', (req, res) => res.status(201).renderModule('ui.row', req.query));
      app.get('/rows', (_req, res) => res.renderBlock('index', 'rows'));

      interface Locals { title: string }
      const locals: Locals = { title: 'Home' };
      const texts: string[] = [views.renderFile('index', locals), views.css().hash, withVengeance(locals).title];
      const model: Model = views.model('shop.Item');
      await views.prepare().catch((error: unknown) => error instanceof VengeanceError && error.errors?.[0]?.line);

      // @ts-expect-error
      vengeance({ assets: 'link' });
      // @ts-expect-error
      vengeance({ pretty: true });
      // @ts-expect-error
      views.renderBlock('index');`;
    expect(check({ 'app.mts': source }, ['@types/express'])).toBe('');
  });

  test.each(['node16', 'nodenext'])('work through require in %s, and without the types of Express', (module) => {
    const source = `
      import vengeance = require('vengeance');
      import type { Views } from 'vengeance';
      const views: Views = vengeance({ views: 'views' });
      const html: string = views.renderFile('index');
      const title: string = vengeance.withVengeance({ title: html }).title + vengeance({ title: html }, {}).title;
      // @ts-expect-error
      vengeance().renderFile(1);`;
    expect(check({ 'app.cts': source }, [], module)).toBe('');
  });
});
