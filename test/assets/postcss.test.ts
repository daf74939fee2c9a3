import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import vengeance from '../../src/index.ts';
import { inFolder } from '../engine/support.ts';
import { htmlPage, md, project, thrownBy } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { A, originOf } from './support.ts';

const CONFIG = 'postcss.config.mjs';

/** A config of one plugin, which runs `body` after a wait. */
const config = (body) => `import fs from 'node:fs';
  const here = (name) => new URL(name, import.meta.url).pathname;
  export default { plugins: [{ postcssPlugin: 'mine', async Once(root, { result, postcss }) {
    await new Promise(setImmediate);
    ${body}
  } }] };`;
const adding = (selector) => config(`root.append('${selector} { top: 0 }');`);

function site(files, options = {}) {
  const folder = project({ 'views/index.pug': htmlPage('m.ui.a'), [A]: md({ Style: '.a { top: 0 }' }), ...files });
  const given = typeof options === 'function' ? options(folder.at) : options;
  const views = vengeance({ views: folder.at('views'), dev: true, postcss: true, ...given });
  onTestFinished(() => views.close());
  return { ...folder, views, render: () => views.renderFile('index') };
}

test('plugins run after Sass and before scoping, and maps lead back through both', () => {
  const { views } = site({
    [CONFIG]: config(`root.prepend('.seen { content: "' + root.first.selector + '" }');`),
    [A]: md({ Style: ['scss scoped', '@use "p";\n\n.own { left: 1px }'], Template: 'p' }),
    'modules/ui/_p.scss': '.a {\n  .b { top: 1px + 1px }\n}',
  });
  const bundle = views.css();
  expect(bundle.code).toMatch(/^\.seen\[data-vg-\w+\] \{ content: "\.a \.b"/);
  expect(['.seen', 'top: 2px', '.own'].map((text) => originOf(bundle, text))).toEqual([
    `${A}:3:1`,
    'modules/ui/_p.scss:2:8',
    `${A}:5:1`,
  ]);
});

describe('the config', () => {
  test('is not read without the option, nor for a site with no styles', () => {
    const broken = { [CONFIG]: 'throw new Error("Read")' };
    expect(site(broken, { postcss: undefined }).render()).toContain('.a');
    expect(site({ ...broken, [A]: md({ Template: 'p x' }) }).render()).toContain('<p>x</p>');
  });

  test('may be named by a file or a folder, or be found from the working directory', () => {
    const files = {
      [CONFIG]: adding('.usual'),
      'tools/css.mjs': adding('.file'),
      [`other/${CONFIG}`]: adding('.folder'),
    };
    expect(site(files, (at) => ({ postcss: at('tools/css.mjs') })).render()).toContain('.file');
    expect(site(files, (at) => ({ postcss: at('other') })).render()).toContain('.folder');
    inFolder(project(files).root);
    expect(site({}).render()).toContain('.usual');
  });

  test('sees NODE_ENV as `dev` has it', () => {
    const files = { [CONFIG]: config("root.append('.' + process.env.NODE_ENV + ' { top: 0 }');") };
    expect(site(files).render()).toContain('.development');
    expect(site(files, { dev: false }).render()).toContain('.production{');
  });

  test('is followed through its edits, its imports and its failures', () => {
    const { render, write } = site({});
    const failure = () => thrownBy(render);
    expect(failure()).toMatchObject({ code: 'POSTCSS_CONFIG', message: expect.stringContaining('There is none') });
    write('postcss.config.cjs', "module.exports = require('./lib/inner.mjs').default;");
    write('lib/inner.mjs', adding('.one'));
    expect(render()).toContain('.one');
    write('lib/inner.mjs', 'export default {');
    expect(failure().code).toBe('POSTCSS_CONFIG');
    write('lib/inner.mjs', adding('.two'));
    expect(render()).toContain('.two');

    write('postcss.config.cjs', "module.exports = { plugins: { 'late-plugin': {} } };");
    expect(failure().message).toContain("Cannot find module 'late-plugin'");
    write('node_modules/late-plugin/index.js', "module.exports = (root) => { root.append('.three {}'); };");
    write('package.json', '{}');
    expect(render()).toContain('.three');
  });

  test('is loaded once for all fences, and again after `close()`', () => {
    const { render, views } = site({
      [CONFIG]: config("root.append('.run-' + (globalThis.runs = (globalThis.runs ?? 0) + 1) + ' {}');"),
      [A]: md({ Style: ['css', 'a {}'], Template: 'm.ui.b' }),
      'modules/ui/b.md': md({ Style: ['css', 'b {}'] }),
    });
    const runs = () =>
      render()
        .match(/run-\d/g)
        .sort();
    expect(runs()).toEqual(['run-1', 'run-2']);
    views.close();
    expect(runs()).toEqual(['run-1', 'run-2']);
  });

  test('that a path names must exist', () => {
    const { render, write, at } = site({}, (at) => ({ postcss: at('css.mjs') }));
    expect(thrownBy(render).message).toContain(`There is no PostCSS config ${at('css.mjs')}.`);
    write('css.mjs', adding('.late'));
    expect(render()).toContain('.late');
  });
});

test('the files and folders that a plugin reports are tracked, and no others', () => {
  const { render, write, remove } = site({
    [CONFIG]: config(`
      const names = fs.readdirSync(here('parts'), { recursive: true }).filter((name) => name.endsWith('.txt'));
      const texts = ['one.txt', ...names.sort().map((name) => 'parts/' + name)].map((name) => fs.readFileSync(here(name)));
      root.append('.run-' + (globalThis.runs = (globalThis.runs ?? 0) + 1) + ' { content: "' + texts.join('') + '" }');
      result.messages.push({ type: 'dependency', file: here('one.txt') });
      result.messages.push({ type: 'dir-dependency', dir: here('parts'), glob: '**/*.txt' });`),
    'one.txt': 'a',
    'parts/deep/x.txt': 'b',
    'parts/other.log': '',
  });
  const content = () => /content: "(\w+)"/.exec(render())[1];
  expect(content()).toBe('ab');
  const before = render();
  write('parts/other.log', 'more');
  expect(render()).toBe(before);
  for (const [change, expected] of [
    [() => write('one.txt', 'c'), 'cb'],
    [() => write('parts/deep/x.txt', 'd'), 'cd'],
    [() => write('parts/deep/y.txt', 'e'), 'cde'],
    [() => remove('parts/deep'), 'c'],
  ]) {
    change();
    expect(content()).toBe(expected);
  }
});

test('a file that is saved while a plugin runs is not missed', () => {
  const { render } = site({
    [CONFIG]: config(`
      const text = fs.readFileSync(here('name.txt'), 'utf8');
      await new Promise((resolve) => setTimeout(resolve, 30));
      if (text === 'old') fs.writeFileSync(here('name.txt'), 'new');
      root.append('.' + text + ' {}');
      result.messages.push({ type: 'dependency', file: here('name.txt') });`),
    'name.txt': 'old',
  });
  expect(render()).toContain('.new');
});

test("a plugin's errors and warnings stand at the fence's line, and a crash is an error too", () => {
  const logged = warnings();
  const { render, write, at } = site({
    [CONFIG]: config(`
      for (const node of root.last.nodes) {
        if (node.prop === 'warn') node.warn(result, 'Hm.');
        if (node.prop === 'refuse') throw node.error('No.');
        if (node.prop === 'throw') throw new TypeError('Bug.');
        if (node.prop === 'exit') process.exit(1);
      }`),
  });
  const use = (name) => write(A, md({ Style: `$a: 1;\n.a {\n  ${name}: $a;\n}` }));
  for (const [name, line, text] of [
    ['refuse', 5, 'The PostCSS plugin `mine` failed: No.'],
    ['throw', 3, 'The PostCSS plugin `mine` failed: Bug.'],
    ['exit', 3, 'PostCSS did not finish. Its thread has ended.'],
  ]) {
    use(name);
    const expected = { code: 'STYLE_ERROR', filename: at(A), line, message: expect.stringContaining(text) };
    expect(thrownBy(render)).toMatchObject(expected);
  }
  use('warn');
  expect(render()).toContain('warn: 1');
  expect(logged).toEqual([expect.stringContaining(`${at(A)}:5:3: The PostCSS plugin \`mine\` warns: Hm.`)]);
});

describe('a rule for Tailwind that reaches the browser', () => {
  test.each([
    ['scss scoped', 'a {\n  @apply flex;\n  @apply grow;\n}', '4:3: `@apply`'],
    ['css', '@tailwind utilities;', '3:1: `@tailwind`'],
    ['css', '@import "tailwindcss";', '3:1: `@import "tailwindcss"`'],
    ['css', "@import 'tailwindcss/utilities.css' layer(a);", "3:1: `@import 'tailwindcss/utilities.css'"],
  ])('is warned of once in %s: %s', (info, code, text) => {
    const logged = warnings();
    site({ [A]: md({ Style: [info, code] }) }, { postcss: false }).render();
    expect(logged).toEqual([expect.stringContaining(text)]);
    expect(logged[0]).toContain('`postcss: true`');
  });

  test('names the plugin if the option is set', () => {
    const logged = warnings();
    site({ [CONFIG]: 'export default {}', [A]: md({ Style: 'a { @apply flex }' }) }).render();
    expect(logged).toEqual([expect.stringContaining('\nAdd `@tailwindcss/postcss`')]);
  });

  test('is not seen in comments, strings, other imports or the mixins of CSS', () => {
    const logged = warnings();
    const code = '@import "/tailwindcss.css";\n/* @apply a; */ a { content: "@tailwind"; @apply --mine; }';
    site({ [A]: md({ Style: ['css', code] }) }, { postcss: false }).render();
    expect(logged).toEqual([]);
  });
});

/** The clock stands still, and a wait ends as soon as the worker has said that it hangs, by writing the file. */
function skipHangs(file) {
  const now = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  const { wait } = Atomics;
  const waits = [];
  const waiting = vi.spyOn(Atomics, 'wait').mockImplementation((counter, index, value, limit) => {
    while (!fs.existsSync(file)) if (wait(counter, index, value, 10) !== 'timed-out') return 'ok';
    fs.rmSync(file);
    waits.push(limit);
    return 'timed-out';
  });
  onTestFinished(() => [now, waiting].forEach((spy) => void spy.mockRestore()));
  return { waits, pause: () => now.mockReturnValue(performance.now() + 61_000) };
}

test('a plugin that hangs costs one wait, spares sound fences, and is tried again after a pause or an edit', () => {
  const hanging = config(`if (root.first.selector === '.hang') {
    fs.writeFileSync(here('hung'), '');
    await new Promise(() => {});
  }`);
  const { views, write, at } = site({
    [CONFIG]: hanging,
    [A]: md({ Style: '.hang { top: 0 }' }),
    'modules/ui/b.md': md({ Style: ['css', '.hang { top: 1px }'] }),
    'modules/ui/c.md': md({ Style: ['css', '.sound { top: 1px }'] }),
  });
  const { waits, pause } = skipHangs(at('hung'));
  const failure = (name) => thrownBy(() => views.renderModule(name));

  expect(failure('ui.a')).toMatchObject({ code: 'STYLE_TIMEOUT', filename: at(A), line: 3 });
  expect(failure('ui.b').message).toContain('PostCSS was stopped early');
  expect(views.render('m.ui.c')).toContain('.sound');
  failure('ui.a');
  expect(waits).toEqual([60_000, 6000]);

  for (const total of [3, 3, 4]) {
    pause();
    failure('ui.a');
    expect(waits).toHaveLength(total);
  }
  write(CONFIG, adding('.mended'));
  expect(views.render('m.ui.a\nm.ui.b').match(/\.mended/g)).toHaveLength(2);
});

test('a config that hangs while it loads costs one wait too, and is tried again after a pause', () => {
  const { views, write, at } = site({
    [CONFIG]: `${adding('.loaded')}
      if (!fs.existsSync(here('ready'))) await new Promise(() => fs.writeFileSync(here('hung'), ''));`,
    'modules/ui/b.md': md({ Style: ['css', '.b { top: 0 }'] }),
  });
  const { waits, pause } = skipHangs(at('hung'));
  const codes = () => ['ui.a', 'ui.b'].map((name) => thrownBy(() => views.renderModule(name)).code);
  expect([...codes(), ...codes()]).toEqual(Array(4).fill('STYLE_TIMEOUT'));
  expect(waits).toEqual([60_000]);
  write('ready', '');
  pause();
  expect(views.render('m.ui.a')).toContain('.loaded');
});
