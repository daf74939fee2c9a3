import fs from 'node:fs';
import { createRequire } from 'node:module';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../../src/assets/esbuild/build.ts';
import { nodeParses } from '../../src/assets/scripts/check-syntax.ts';
import { runSass } from '../../src/assets/styles/sass-run.ts';
import { versionOf } from '../../src/assets/versions.ts';
import vengeance from '../../src/index.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { warnings } from '../support/site.ts';

// The tools are the real ones, and are only counted. What Terser gives is checked by `nodeParses`.
vi.mock('../../src/assets/esbuild/build.ts', { spy: true });
vi.mock('../../src/assets/styles/sass-run.ts', { spy: true });
vi.mock('../../src/assets/scripts/check-syntax.ts', { spy: true });
vi.mock('../../src/assets/versions.ts', { spy: true });

const sass = createRequire(import.meta.url)('sass');

const FILES = {
  'views/index.pug': htmlPage('m.ui.a', 'm.ui.live(n=1)'),
  'modules/ui/a.md': md({
    Style: '@use "vars"; @use "kit/look"; @use "pkg:kit/theme";\n.a { order: vars.$n; background: url(dot.png); }',
    Scripts: 'import "./near"; import "kit"; import "kit/part"; import(`./pages/${location.hash}.js`);',
    Template: 'p',
  }),
  'modules/ui/live.md': md({ Template: 'button(on:click=$.n++)= $.n' }),
  'modules/_vars.scss': '$n: 1;',
  'modules/ui/dot.png': 'one',
  'modules/ui/near.js': 'say("near");',
  'modules/ui/pages/one.js': 'say("one");',
  'node_modules/kit/package.json': '{ "main": "main.js" }',
  'node_modules/kit/main.js': 'import "./inner.js";',
  'node_modules/kit/inner.js': 'say("inner");',
  'node_modules/kit/other.js': 'say("other");',
  'node_modules/kit/part.js': 'say("part");',
  'node_modules/kit/_look.scss': '.look { top: 0; }',
  'node_modules/kit/_theme.scss': '.theme { top: 0; }',
};

/** A project, and `start`, which makes a new engine for it: all that an engine learns of another is on disk. */
function restartable(files = FILES, common = {}) {
  const folder = project(files);
  function start(options = {}) {
    vi.clearAllMocks();
    const views = vengeance({
      views: folder.at('views'),
      dev: true,
      cacheDir: folder.at('cache'),
      ...common,
      ...options,
    });
    const output = { css: views.css(), js: views.js(), page: views.renderFile('index') };
    return { views, output, runs: { sass: runSass.mock.calls.length, esbuild: build.mock.calls.length } };
  }
  const entries = () => fs.readdirSync(folder.at('cache')).filter((name) => name.endsWith('.vengeance'));
  return { ...folder, start, entries: () => entries().map((name) => folder.at(`cache/${name}`)) };
}
const withStyle = (Style) => ({ 'views/index.pug': 'm.ui.a', 'modules/ui/a.md': md({ Style, Template: 'p' }) });

let logged = [];
beforeEach(() => {
  logged = warnings();
});

test.each([true, false])('a restart runs no tool, and gives the same bytes (dev: %s)', (dev) => {
  const { start } = restartable(FILES, { dev, sourceMaps: true });
  const first = start();
  const isMinified = ([code]) => code === first.output.js.code;
  expect(first.runs.sass * first.runs.esbuild).toBeGreaterThan(0);
  expect(nodeParses.mock.calls.some(isMinified)).toBe(!dev);

  const second = start();
  expect(second.runs).toEqual({ sass: 0, esbuild: 0 });
  expect(nodeParses.mock.calls.some(isMinified)).toBe(false);
  expect(second.output).toEqual(first.output);
  expect(second.views.inspect('index')).toEqual(first.views.inspect('index'));
});

describe('a change between two starts is seen', () => {
  test.each([
    ['a partial', 'modules/_vars.scss', '$n: 2;', 'order: 2'],
    ['a nearer partial', 'modules/ui/_vars.scss', '$n: 2;', 'order: 2'],
    ["a package's stylesheet", 'node_modules/kit/_look.scss', '.new { top: 0; }', '.new'],
    ['a stylesheet that Sass reads by itself', 'node_modules/kit/_theme.scss', '.new { top: 0; }', '.new'],
    ['an image', 'modules/ui/dot.png', 'two', btoa('two')],
    ['a template', 'modules/ui/live.md', md({ Template: 'button(on:click=$.n+=77)= $.n' }), '77'],
    ['an imported file', 'modules/ui/near.js', 'say("new");', '"new"'],
    ['a file that esbuild prefers', 'modules/ui/near.ts', 'say("new");', '"new"'],
    ['a file that matches a computed import', 'modules/ui/pages/two.js', 'say("new");', '"new"'],
    ["a package's file", 'node_modules/kit/inner.js', 'say("new");', '"new"'],
    ['a file in a package that esbuild prefers', 'node_modules/kit/part.jsx', 'say("new");', '"new"'],
    ["a package's `main`", 'node_modules/kit/package.json', '{ "main": "other.js" }', '"other"'],
    ["the project's `browser` field", 'package.json', '{ "browser": { "kit": "kit/other.js" } }', '"other"'],
  ])('%s', (_, name, text, expected) => {
    const { start, write } = restartable();
    const running = start();
    expect(running.output.page).not.toContain(expected);
    write(name, text);
    const { output } = start();
    expect(output.page).toContain(expected);
    expect(output).toEqual(start({ cacheDir: false }).output);
    expect(running.views.renderFile('index')).toBe(output.page);
  });

  test.each([
    ['the `module` of a package that was not built', 'import "kit";', 'node_modules/kit/dist/index.js'],
    ['a file that `imports` names', 'import "#lib/x.js";', 'lib/x.js'],
    ['a stylesheet that Sass prefers in a package', '', 'node_modules/kit/_inner.scss'],
  ])('%s', (_, Scripts, name) => {
    const { start, write } = restartable({
      'views/index.pug': 'm.ui.a',
      'modules/ui/a.md': md({ Style: '@use "pkg:kit";', Scripts, Template: 'p' }),
      'package.json': '{ "imports": { "#lib/*": { "default": "./lib/*" } } }',
      'lib/x.ts': 'say("old");',
      'node_modules/kit/package.json': '{ "module": "dist" }',
      'node_modules/kit/index.js': 'say("old");',
      'node_modules/kit/_index.scss': '@use "inner";',
      'node_modules/kit/inner.css': '.old { top: 0; }',
    });
    const running = start();
    write(name, Scripts ? 'say("fresh");' : '.fresh { top: 0; }');
    expect(start().output.page).toContain('fresh');
    expect(running.views.renderFile('index')).toContain('fresh');
  });

  test('a link that leads to another copy of a package', () => {
    const copy = (name) => ({
      [`${name}/package.json`]: '{}',
      [`${name}/index.js`]: `say("from-${name}");`,
      [`${name}/_index.scss`]: `.from-${name} { top: 0; }`,
    });
    const { start, at } = restartable({
      'views/index.pug': 'm.ui.a',
      'modules/ui/a.md': md({ Style: '@use "pkg:kit";', Scripts: 'import "kit";', Template: 'p' }),
      'node_modules/.keep': '',
      ...copy('old'),
      ...copy('new'),
    });
    for (const name of ['old', 'new']) {
      fs.rmSync(at('node_modules/kit'), { force: true });
      fs.symlinkSync(at(name), at('node_modules/kit'), 'junction');
      const { css, js } = start().output;
      expect([css.code, js.code]).toEqual([0, 1].map(() => expect.stringContaining(`from-${name}`)));
    }
  });

  test.each([
    [{ sass: { style: 'compressed' } }],
    [{ sass: { implementation: 'sass-1' } }],
    [{ scripts: { define: { say: 'shout' } } }],
    [{ dev: false }],
  ])('the options %j', (options) => {
    const { start } = restartable();
    start();
    const { output, runs } = start(options);
    expect(runs.sass + runs.esbuild).toBeGreaterThan(0);
    expect(output).toEqual(start({ ...options, cacheDir: false }).output);
  });

  test("a tool's version", () => {
    const { start } = restartable();
    start();
    versionOf.mockReturnValue('99.0.0');
    onTestFinished(() => versionOf.mockReset());
    const { runs } = start();
    expect(runs.sass * runs.esbuild).toBeGreaterThan(0);
  });
});

test('what came from the cache still follows edits', () => {
  const { start, write } = restartable();
  start();
  const { views } = start();
  write('modules/_vars.scss', '$n: 2;');
  write('node_modules/kit/inner.js', 'say("new");');
  expect(views.renderFile('index')).toMatch(/order: 2.*"new"/s);
});

test('an edit to a template compiles no style above it, even with no folder', () => {
  const { start, write } = restartable(withStyle('p { top: 0; }'), { cacheDir: false });
  const { views } = start();
  write('modules/ui/a.md', md({ Style: 'p { top: 0; }', Template: 'p Edited' }));
  expect(views.renderFile('index')).toContain('Edited');
  expect(runSass).toHaveBeenCalledTimes(1);
});

test('warnings are given again', () => {
  const { start } = restartable({
    'views/index.pug': 'm.ui.a',
    'modules/ui/a.md': md({ Style: '@warn "Heard.";', Scripts: 'say({ a: 1, a: 2 });', Template: 'p' }),
  });
  start();
  const before = logged.splice(0);
  expect(start().runs).toEqual({ sass: 0, esbuild: 0 });
  expect([before.length, logged]).toEqual([2, before]);
});

describe("the app's own code", () => {
  let answer = 0;
  const sassOptions = {
    functions: { 'next()': () => new sass.SassNumber(++answer) },
    importers: [
      new sass.NodePackageImporter('.'),
      new (class {
        #property = 'order';
        canonicalize = (url) => (url === 'db:theme' ? new URL(url) : null);
        load() {
          return { contents: `p { ${this.#property}: ${++answer}; }`, syntax: 'scss' };
        }
      })(),
    ],
    logger: { warn: () => ++answer },
    fatalDeprecations: [new sass.Version(1, 30, 0), sass.deprecations.import],
  };

  test.each([
    ['p { order: next(); }', 1],
    ['@use "db:theme";', 1],
    ['@warn "Heard.";', 1],
    ['p { order: 1; }', 0],
  ])('for %j runs %i times after a restart', (code, times) => {
    const { start } = restartable(withStyle(code), { sass: sassOptions });
    start();
    const before = answer;
    expect([start().runs.sass, answer - before]).toEqual([times, times]);
  });

  test("is not Sass's silent logger", () => {
    const { start } = restartable(withStyle('@warn "Heard.";'), { sass: { logger: sass.Logger.silent } });
    start();
    expect([start().runs.sass, logged]).toEqual([0, []]);
    start({ sass: {} });
    expect(logged).toHaveLength(1);
  });
});

describe('costs only time:', () => {
  test.each([
    ['entries that are cut short', (file) => fs.truncateSync(file, fs.statSync(file).size >> 1)],
    [
      'entries with other text',
      (file) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/order|say/g, 'wrong')),
    ],
    ["entries in each other's places", (file, index, all) => fs.copyFileSync(all.at(index - 1), file)],
    ['folders in place of entries', (file) => fs.rmSync(file) ?? fs.mkdirSync(file)],
  ])('%s', (_, damage) => {
    const { start, entries } = restartable();
    const { output } = start();
    entries().forEach(damage);
    expect([start().output, logged]).toEqual([output, []]);
  });

  test('a folder that cannot be made', () => {
    const { start, at } = restartable();
    const { output } = start({ cacheDir: at('views/index.pug/cache') });
    expect([output, logged]).toEqual([start({ cacheDir: false }).output, []]);
  });
});

describe('the default folder', () => {
  const isMade = (files, options) => {
    const { start, at } = restartable({ ...withStyle('p { top: 0; }'), ...files }, { cacheDir: undefined });
    start(options);
    return fs.existsSync(at('node_modules/.cache/vengeance'));
  };

  test.each([
    [{}, true],
    [{ dev: false }, false],
    [{ cacheDir: false }, false],
  ])('of a project with %j is made: %s', (options, expected) => {
    expect(isMade({ 'package.json': '{}' }, options)).toBe(expected);
  });

  test('is not made for views that belong to no project, unless they are in the working directory', () => {
    const { start, root, at } = restartable(withStyle('p { top: 0; }'), { cacheDir: undefined });
    start();
    expect([start().runs.sass, fs.existsSync(at('node_modules'))]).toEqual([1, false]);
    vi.spyOn(process, 'cwd').mockReturnValue(root);
    onTestFinished(() => process.cwd.mockRestore());
    start();
    expect([start().runs.sass, fs.existsSync(at('node_modules/.cache/vengeance'))]).toEqual([0, true]);
  });
});
