import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LATE_PACKAGES } from '../../src/files/lazy.ts';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { lend, packAndInstall, REPOSITORY, TOOLS } from './install.ts';
import { writeFiles } from './site.ts';

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-loaders-')));
beforeAll(() => {
  packAndInstall(home);
  // As npm installs them, the dependencies of dependencies stand beside the package too.
  const { packages } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package-lock.json'), 'utf8'));
  for (const [folder, { dev }] of Object.entries(packages)) {
    const [, name, nested] = folder.split('node_modules/');
    const isMissing = fs.existsSync(path.join(REPOSITORY, folder)) && !fs.existsSync(path.join(home, folder));
    if (name && !nested && !dev && isMissing) lend(name, home);
  }
}, 300_000);
afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

/** A new folder from which the package can be imported. */
function app(files) {
  const folder = fs.mkdtempSync(path.join(home, 'app-'));
  writeFiles(folder, { 'package.json': '{}', ...files });
  return folder;
}

function node(cwd, ...args) {
  const env = { ...process.env, NODE_PATH: '', NODE_ENV: undefined, NO_COLOR: '1', FORCE_COLOR: undefined };
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ failed: Boolean(error), stdout, stderr }),
    ),
  );
}

/** A site that needs every package that is loaded late. */
const SITE = {
  'views/index.pug': htmlPage(
    'm.ui.counter(since=since)',
    'm.ui.signup',
    'm.ui.old',
    'p(class=1 + 2 class=locals.none)&attributes({}): :shout hi',
  ),
  'views/mail.pug': `//- @email\n${htmlPage('m.ui.note')}`,
  'modules/ui/note.md': md({ Template: 'p', Style: ['css', 'p { color: BRAND }'] }),
  'postcss.config.cjs': `module.exports = {
    plugins: [{ postcssPlugin: 'brand', Declaration(node) { if (node.value === 'BRAND') node.value = 'teal'; } }],
  };`,
  'small/index.pug': 'm.ui.toggle',
  'modules/ui/toggle.md': md({ Template: 'button(on:click=$.on = !$.on)= $.on' }),
  'modules/ui/counter.md': md({
    Attributes: 'since: date',
    Defaults: '{ "count": 0, "rows": ["a"] }',
    Template:
      'button(on:click=$.count++) #{$.count} #{$.since.getUTCFullYear() + $.count}\ninput(type="date" bind:value=$.since)',
    Style: ['scss scoped', '@debug 1;\n$ink: #010203;\nbutton { color: $ink; }'],
    Scripts: ['ts setup', 'const step: number = 1; console.debug(step);'],
  }),
  'modules/ui/signup.md': md({
    Defaults: '{ "form": { "host": "" } }',
    Template: 'input(bind:value=$.form.host)\np= check($.form)',
    Scripts: [
      'js shared',
      'import Server from "m:ui.Server";\nconst check = (form) => Server.validate(form).errors?.host;',
    ],
  }),
  'modules/ui/old.md': md({ Template: 'i', Style: '@import "part";\ni { color: darken(#fff, 20%) }' }),
  'modules/ui/_part.scss': 'b { top: 0 }',
  'modules/ui/Server.md': md({
    Model: 'host:\n  type: string\n  format: hostname\n  minLength: 1\nports?:\n  default: [{ n: 1 }]',
  }),
};

/** Prints all that the site gives, in dev and in production. */
const RENDER_SITE = `
const pug = { filters: { shout: (text) => text.toUpperCase() } };
const results = [true, false].map((dev) => {
  const views = vengeance({ views: 'views', dev, pug, postcss: true });
  // Only a small bundle goes through Terser.
  const small = vengeance({ views: 'small', modules: 'modules', dev });
  return [views.renderFile('index', { since: new Date(0) }), views.renderFile('mail'), small.js().hash, views.model('ui.Server').validate({ host: '-' })];
});`;
const PRINT = 'console.log(JSON.stringify(results));';
const APPS = {
  'app.cjs': `const vengeance = require('vengeance');${RENDER_SITE}${PRINT}`,
  'app.mjs': `import vengeance from 'vengeance';${RENDER_SITE}${PRINT}`,
};

let expected: string;
beforeAll(async () => {
  const { stdout, stderr } = await node(app({ ...SITE, ...APPS }), 'app.cjs');
  expect(stdout, stderr).toMatch(/color: ?#010203.*#ccc.*<button.*1970.*<p style=..color: ?teal/);
  expected = stdout;
});

const recipe = Object.fromEntries(fencesOf(pages.get('docs/testing.md')).map(({ file, code }) => [file, code]));
const { 'quantity.test.mjs': inVitest, 'quantity.test.js': inJsdom, ...quantity } = recipe;

// Taken from the recipe, since Vitest would obey it too if it were written here.
const [jsdomComment] = inJsdom.split('\n');

describe('under Jest', () => {
  const JEST = path.join(TOOLS, 'node_modules/jest/bin/jest.js');
  const sameAsNode = `test('the site', () => {${RENDER_SITE}
    expect(JSON.stringify(results) === require('node:fs').readFileSync('expected.txt', 'utf8').trim()).toBe(true);
  });`;

  const SANDBOX_TESTS = `
    const vengeance = require('vengeance');
    const views = vengeance({ views: 'views' });
    const outside = (code) => require('node:vm').runInThisContext(code);
    const thrownBy = (action) => { try { action(); } catch (error) { return error; } };
    afterEach(() => jest.useRealTimers());

    test('an error is the test\\'s own kind of Error', () => {
      const error = thrownBy(() => views.render('p= a.b'));
      expect([error instanceof Error, error instanceof vengeance.VengeanceError]).toEqual([true, true]);
      expect(error.message).toContain('Pass the missing value');
    });
    test('templates see its globals and its clock', () => {
      globalThis.siteName = 'Shop';
      jest.useFakeTimers({ now: 0 });
      expect(views.render('p #{siteName} #{new Date().getUTCFullYear()}')).toBe('<p>Shop 1970</p>');
    });
    test('a filter on its own pug is found', () => {
      require('pug').filters.twice = (text) => text + text;
      expect(views.render(':twice a')).toBe('aa');
    });
    test("Sass can call the app's functions", () => {
      const sass = { functions: { 'same($value)': ([value]) => value } };
      expect(vengeance({ views: 'views', sass }).render('m.ui.same')).toContain('top: 1px');
    });
    test('a date from outside, as from fs.stat, is a date', () => {
      const render = (since) => views.renderFile('since', { since });
      expect(render(outside('new Date(0)'))).toBe(render(new Date(0)));
    });
    test('a validated value is made of its own objects', () => {
      const { value } = views.model('ui.Server').validate({ host: 'a' });
      expect(value).toStrictEqual({ host: 'a', ports: [{ n: 1 }] });
    });
    test('objects from outside are compared by what they hold', () => {
      const { errors } = views.model('ui.Pick').validate({ rows: [{ a: 1 }, outside('({ a: 1 })')] });
      expect(errors).toStrictEqual({ rows: 'Give each item only once.' });
    });`;

  const CLIENT_TEST = `
    test('the client loads', () => {
      require('vengeance/client').store.unread = 2;
      expect(window.Vengeance.store.unread).toBe(2);
    });`;

  const MORE = {
    'views/since.pug': htmlPage('m.ui.counter(since=since)'),
    'modules/ui/same.md': md({ Template: 'p', Style: 'p { top: same(1px) }' }),
    'modules/ui/Pick.md': md({ Model: 'rows:\n  items: object\n  uniqueItems: true' }),
  };

  test('with its default settings, the package and the recipe work, in jsdom too', async () => {
    const required = `const vengeance = require('vengeance');${sameAsNode}`;
    const folder = app({
      ...SITE,
      ...MORE,
      ...quantity,
      'expected.txt': expected,
      'site.test.js': required,
      'jsdom.test.js': `${jsdomComment}\n${required}${CLIENT_TEST}`,
      'sandbox.test.js': SANDBOX_TESTS,
      'click.test.js': inJsdom,
      'quantity.test.js': inVitest.replace(/^import.*\n.*\n/, "const vengeance = require('vengeance');"),
    });
    lend('jest-environment-jsdom', folder, TOOLS);
    const { failed, stderr } = await node(folder, JEST, '--runInBand', '--no-cache', '--silent', '--noStackTrace');
    expect([failed, /^Tests: +(.*)/m.exec(stderr)?.[1]], stderr).toEqual([false, '14 passed, 14 total']);
  }, 120_000);

  test("a server fence imports the test's own files, and leaves to Node those that Jest cannot read", async () => {
    const printing = (file) =>
      md({ Template: 'p= data.name', Scripts: ['js server', `import data from '../../${file}';`] });
    const folder = app({
      'db.js': "exports.name = process.env.DATABASE ?? 'real';",
      'mocked.js': "exports.name = 'real';",
      'transformed.js': "export default { name: 'real' };",
      'plain.mjs': "export default { name: 'plain' };",
      'waits.mjs': "export default { name: await 'waits' };",
      'throws.js': "globalThis.loads = (globalThis.loads ?? 0) + 1; throw new Error('Load ' + loads);",
      ...Object.fromEntries(
        ['db.js', 'mocked.js', 'transformed.js', 'plain.mjs', 'waits.mjs', 'throws.js'].map((file) => [
          `modules/from/${path.parse(file).name}.md`,
          printing(file),
        ]),
      ),
      'fence.test.js': `
        jest.mock('./mocked.js', () => ({ name: 'mock' }));
        jest.mock('./transformed.js', () => ({ __esModule: true, default: { name: 'default' } }));
        const views = require('vengeance')({ modules: 'modules' });
        const render = (name) => views.renderModuleAsync('from.' + name);
        test('its variables and its instance', async () => {
          process.env.DATABASE = ':memory:';
          expect(await render('db')).toBe('<p>:memory:</p>');
          require('./db.js').name = 'changed';
          expect(await render('db')).toBe('<p>changed</p>');
        });
        test.each([['mocked', 'mock'], ['transformed', 'default'], ['plain', 'plain'], ['waits', 'waits']])(
          '%s',
          async (name, text) => expect(await render(name)).toBe('<p>' + text + '</p>'),
        );
        test('a failure', async () => {
          await expect(render('throws')).rejects.toThrow('failed to load: Load 1');
          expect(require('node:vm').runInThisContext('globalThis.loads')).toBeUndefined();
        });`,
    });
    const { failed, stderr } = await node(folder, JEST, '--runInBand', '--no-cache', '--silent', '--noStackTrace');
    expect([failed, /^Tests: +(.*)/m.exec(stderr)?.[1]], stderr).toEqual([false, '6 passed, 6 total']);
  }, 120_000);

  test('with its ES modules, an import works', async () => {
    const imports = "import { createRequire } from 'node:module'; import vengeance from 'vengeance';";
    const folder = app({
      ...SITE,
      'package.json': '{ "type": "module" }',
      'expected.txt': expected,
      'site.test.js': `${imports} const require = createRequire(import.meta.url); ${sameAsNode}`,
    });
    const { failed, stderr } = await node(
      folder,
      '--experimental-vm-modules',
      JEST,
      '--runInBand',
      '--no-cache',
      '--silent',
      '--noStackTrace',
    );
    expect([failed, /^Tests: +(.*)/m.exec(stderr)?.[1]], stderr).toEqual([false, '1 passed, 1 total']);
  }, 120_000);
});

test('under Vitest, the recipe works', async () => {
  const folder = app({ ...quantity, 'quantity.test.mjs': inVitest });
  lend('vitest', folder);
  const { failed, stdout, stderr } = await node(folder, path.join(REPOSITORY, 'node_modules/vitest/vitest.mjs'), 'run');
  expect([failed, /Tests +(.*)/.exec(stdout)?.[1]], stderr).toEqual([false, '3 passed (3)']);
});

describe('traced by @vercel/nft', () => {
  const { nodeFileTrace } = createRequire(path.join(TOOLS, 'package.json'))('@vercel/nft');
  const cache = {};

  /** Copies what the tracer finds, and the site. A link is made to lead to the copy, so nothing else can be reached. */
  async function deploy(folder, entry) {
    const { root: base } = path.parse(folder);
    const { fileList } = await nodeFileTrace([path.join(folder, entry)], { base, processCwd: folder, cache });
    const { at } = project();
    const copyOf = (file) => at(path.relative(base, file));
    const files = [...fileList].map((name) => path.join(base, name));
    const links = files.filter((file) => fs.lstatSync(file).isSymbolicLink());
    for (const file of files.filter((file) => !links.includes(file))) {
      const real = fs.realpathSync(file);
      fs.cpSync(real, copyOf(real));
    }
    for (const link of links) {
      fs.mkdirSync(path.dirname(copyOf(link)), { recursive: true });
      fs.symlinkSync(copyOf(fs.realpathSync(link)), copyOf(link), 'junction');
    }
    writeFiles(copyOf(folder), SITE);
    return copyOf(folder);
  }

  test.each(Object.keys(APPS))('%s runs from the traced files', { timeout: 240_000 }, async (entry) => {
    const { stdout, stderr } = await node(await deploy(app(APPS), entry), entry);
    expect(stdout === expected, stderr).toBe(true);
  });
});

describe('bundled by esbuild', () => {
  const bundle = async (entry, format, options = {}) => {
    const cwd = app({ ...SITE, ...APPS });
    const outfile = `out.${format === 'esm' ? 'mjs' : 'cjs'}`;
    const common = { absWorkingDir: cwd, bundle: true, platform: 'node', logLevel: 'silent' } as const;
    await build({ ...common, entryPoints: [entry], format, outfile, ...options });
    return node(cwd, outfile);
  };

  test.each([
    ['app.cjs', 'cjs'],
    ['app.cjs', 'esm'],
    ['app.mjs', 'cjs'],
    ['app.mjs', 'esm'],
  ])('%s as %s stops with advice', async (entry, format) => {
    const { stderr } = await bundle(entry, format);
    expect(stderr).toMatch(/^_?VengeanceError: Vengeance cannot run from inside a bundle.*\n\n.*--external:vengeance/m);
  });

  test('an app that takes that advice runs', async () => {
    expect((await bundle('app.mjs', 'esm', { external: ['vengeance'] })).stdout).toBe(expected);
  });
});

test('whichever package is missing, the error names it and blames no file of the site', async () => {
  // At first all are missing. Each error brings back the one that it names, until the site renders.
  const script = `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    const missing = new Set(${JSON.stringify(LATE_PACKAGES)});
    const asked = new Set();
    const vengeance = require('vengeance');
    Module._resolveFilename = (request, parent, ...rest) => {
      const isRefused = missing.has(request) && parent.filename.endsWith('lazy.js') && asked.add(request);
      return resolve(isRefused ? 'missing' : request, parent, ...rest);
    };
    const errors = [];
    for (let known = Infinity; missing.size < known; ) {
      known = missing.size;
      try {${RENDER_SITE}} catch (error) {
        const name = /^Vengeance cannot load its dependency .(.*).: Cannot find/.exec(error.message)?.[1];
        errors.push({ name: name ?? error.message, code: error.code, filename: error.filename });
        missing.delete(name);
      }
    }
    console.log(JSON.stringify({ asked: [...asked].sort(), errors }));`;
  const { asked, errors } = JSON.parse((await node(app({ ...SITE, 'app.cjs': script }), 'app.cjs')).stdout);
  expect(asked).toEqual(
    expect.arrayContaining(['pug-lexer', 'constantinople', 'sass', 'sass-1', 'esbuild', 'terser', 'juice/client']),
  );
  errors.sort((a, b) => (a.name < b.name ? -1 : 1));
  expect(errors).toEqual(asked.map((name) => ({ name, code: 'PACKAGE_NOT_LOADED' })));
});
