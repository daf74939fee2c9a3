import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import vengeance from '../../src/index.ts';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { inFolder } from '../engine/support.ts';
import { htmlPage, md, project, thrownBy } from '../support/project.ts';
import { served, warnings } from '../support/site.ts';
import { originOf } from './support.ts';

const TOOLS = path.resolve(import.meta.dirname, '../package/tools/node_modules');
const IMPORT = '@import "tailwindcss" source(none);';
const SITE = {
  'postcss.config.mjs': "export default { plugins: { '@tailwindcss/postcss': {} } };",
  'modules/site/tailwind.md': md({ Style: ['css', IMPORT] }),
  'views/index.pug': htmlPage('m.site.tailwind'),
};

function tailwind(files, options = {}) {
  const folder = served({ ...SITE, ...files }, { options: { postcss: true, ...options } });
  fs.symlinkSync(TOOLS, folder.at('node_modules'));
  onTestFinished(() => folder.views.close());
  return { ...folder, css: () => folder.views.css().code };
}

const paddingsIn = (css) => [...css.matchAll(/\.p-(\d+)\b/g)].map(([, size]) => Number(size)).sort((a, b) => a - b);
const layersIn = (css) => [...new Set([...css.matchAll(/@layer ([^{;]+)/g)].flatMap(([, list]) => list.match(/\w+/g)))];

test.each([true, false])('the recipe in the docs works, with dev: %s', async (dev) => {
  const logged = warnings();
  const files = fencesOf(pages.get('docs/tailwind.md')).filter(({ file }) => file);
  const { get } = tailwind(Object.fromEntries(files.map(({ file, code }) => [file, code])), { dev });
  expect((await get('/index')).text).toMatch(/<link rel="stylesheet" href="\/vengeance.css/);
  const { text } = await get('/vengeance.css');
  for (const part of ['.p-8', '.text-brand', '.md\\:text-5xl', '#0f766e']) expect(text).toContain(part);
  expect(text).toMatch(/button\[data-vg-\w+\] ?\{[^}]*background-color: ?var\(--color-brand/);
  expect(text).not.toMatch(/@(apply|reference|source|theme|import)/);
  expect(text.includes('\n  ')).toBe(dev);
  expect(logged).toEqual([]);
});

test('with split assets, each page that calls the module gets the utilities, in their layers', async () => {
  const { get } = tailwind(
    { 'views/index.pug': htmlPage('m.site.tailwind', 'p.p-3'), 'views/bare.pug': htmlPage('p.p-4') },
    { assets: 'split' },
  );
  const links = [...(await get('/index')).text.matchAll(/href="(\/vengeance\/\w+\.css)"/g)];
  const css = (await Promise.all(links.map(([, url]) => get(url)))).map(({ text }) => text).join('');
  expect([paddingsIn(css), layersIn(css)]).toEqual([[3, 4], layersIn((await get('/vengeance.css')).text)]);
  expect((await get('/bare')).text).not.toContain('.css');
});

test('every class that a view or a module writes is found', () => {
  const template = [
    'p.p-1#a.p-2= $.text',
    '.p-3: a.p-4(href="/").p-5&attributes($.more)',
    'p Text #[b.p-6 bold].',
    'p(class="p-7 md:p-8" class=$.on ? "p-9" : `p-10 ${$.other}`)',
    'p(class=["p-11", $.on && "p-12"] class={ "p-13": $.on, hidden: $.on, underline: true })',
    'if $.on\n  p.p-14.\n    Text',
    'mixin row\n  li.p-15\n+row.p-16',
    'm.ui.other.p-17(tone="p-18")',
    '- const tones = { loud: "p-19" }',
    '<i class="p-20"></i>',
    'include ../../shared/part.pug',
    `p(class="before:content-['x'] w-1/2 [&>a]:grow")`,
  ];
  const { css } = tailwind({
    'modules/ui/card.md': md({
      Template: template.join('\n'),
      Defaults: '{ "size": "p-21" }',
      Scripts: 'import "./helper.js";\ndocument.body.classList.add("p-22");',
      Examples: '.p-23: m.ui.card',
    }),
    'modules/ui/helper.js': 'export const wide = "p-24";',
    'shared/part.pug': 'p.p-25\n- const other = "p-26"',
    'views/deep/page.pug': 'p.p-27= title\n.p-28: .p-29#x',
    'modules/ui/broken.md': md({ Template: 'p(' }),
    '.gitignore': 'views\nmodules',
    'notes.txt': 'p-90',
  });
  expect(paddingsIn(css())).toEqual(Array.from({ length: 29 }, (_, index) => index + 1).filter((size) => size !== 8));
  for (const name of ['.md\\:p-8', '.hidden', '.underline', '.before\\:content', '.w-1\\/2', '\\:grow']) {
    expect(css()).toContain(name);
  }
});

test('the next request follows each edit, and a class that is gone leaves no CSS', async () => {
  const { get, css, write, remove } = tailwind({ 'modules/ui/a.md': md({ Template: 'p.p-1' }) });
  const link = async () => /href="([^"]+)"/.exec((await get('/index')).text)[1];
  const links = new Set([await link()]);
  for (const [change, expected] of [
    [() => write('modules/ui/a.md', md({ Template: 'p.p-2' })), [2]],
    [() => write('modules/fresh/b.md', md({ Template: 'p.p-3' })), [2, 3]],
    [() => write('views/new/c.pug', 'p.p-4'), [2, 3, 4]],
    [() => write('modules/ui/lib/d.js', 'go("p-5")'), [2, 3, 4, 5]],
    [() => write('modules/ui/lib/d.js', 'go("p-6")'), [2, 3, 4, 6]],
    [() => remove('modules/ui'), [3, 4]],
  ]) {
    change();
    expect(links.has(await link())).toBe(false);
    links.add(await link());
    expect(paddingsIn(css())).toEqual(expected);
  }
});

test('by default Tailwind scans the working directory too, wherever the project lives', () => {
  const files = { ...SITE, 'modules/site/tailwind.md': md({ Style: ['css', '@import "tailwindcss";'] }) };
  const inner = Object.entries({ ...files, 'routes/a.js': 'go("p-1")', 'modules/ui/a.md': md({ Template: 'p.p-2' }) });
  const { at, write } = project(Object.fromEntries(inner.map(([name, text]) => [`my [app]/${name}`, text])));
  fs.symlinkSync(TOOLS, at('node_modules'));
  inFolder(at('my [app]'));
  const views = vengeance({ dev: true, postcss: true });
  onTestFinished(() => views.close());
  expect(paddingsIn(views.css().code)).toEqual([1, 2]);
  write('my [app]/routes/b.js', 'go("p-3")');
  expect(paddingsIn(views.css().code)).toEqual([1, 2, 3]);
  // What was scanned is no part of the module, which could otherwise not be shared.
  expect(views.inspect('index').files.filter((file) => file.includes('routes'))).toEqual([]);
});

test('a class in a draft of the editor is found', () => {
  const { at } = tailwind({ 'modules/ui/a.md': md({ Template: 'p' }) });
  const engine = new Engine({ views: at('views'), dev: true, postcss: true });
  const draft = new Map([[at('modules/ui/a.md'), Buffer.from(md({ Template: 'p.p-1(class="p-2")' }))]]);
  expect(paddingsIn(engine.withDrafts(draft, () => engine.begin().bundle.css.get().code))).toEqual([1, 2]);
});

describe.each([true, false])('with dev: %s', (dev) => {
  test("Tailwind's order of layers holds for other modules, and scoped fences keep `:global`", () => {
    const scoped = '@reference "tailwindcss";\n.a { :global(p) { @apply font-bold; } }';
    const { css } = tailwind(
      {
        'modules/a/first.md': md({ Style: ['css', '@layer components { .card { top: 0 } }'] }),
        'modules/a/scoped.md': md({ Style: ['scss scoped', scoped], Template: '.a.p-1' }),
        'modules/site/tailwind.md': md({ Style: ['css', `${IMPORT}\n@layer components { .own { top: 0 } }`] }),
        'views/index.pug': htmlPage('m.site.tailwind', 'm.a.first', 'm.a.scoped'),
      },
      { dev },
    );
    expect(layersIn(css()).filter((name) => name !== 'properties')).toEqual([
      'theme',
      'base',
      'components',
      'utilities',
    ]);
    expect(css()).toMatch(/\.a\[data-vg-\w+\] p ?\{[^}]*font-weight/);
  });
});

test('errors stand at the name that is at fault, and a new file mends a missing one', () => {
  const style = (code) => md({ Style: ['css', `@reference "tailwindcss";\na {\n  top: 0;\n  ${code}\n}`] });
  const { views, at, write } = tailwind({ 'modules/ui/a.md': style('@apply flex no-such;') });
  expect(thrownBy(() => views.renderModule('ui.a'))).toMatchObject({
    code: 'STYLE_ERROR',
    message: expect.stringContaining('unknown utility class `no-such`'),
    filename: at('modules/ui/a.md'),
    line: 6,
    column: 15,
  });
  write('modules/ui/a.md', md({ Style: ['css', '\n@import "../../styles/late.css";'] }));
  expect(thrownBy(() => views.renderModule('ui.a'))).toMatchObject({ code: 'STYLE_ERROR', line: 4 });
  write('styles/late.css', '.late { top: 0 }');
  expect(views.renderModule('ui.a')).toContain('.late');
});

test('imported files are tracked and mapped, and their images are served', () => {
  const { views, write } = tailwind({
    'modules/site/tailwind.md': md({
      Template: 'p SECRET',
      Style: ['css', '@import "./css/app.css";\n.own { top: 0 }'],
    }),
    'modules/site/css/app.css': `${IMPORT}\n@import "./logo.css";\n.app { top: 0 }`,
    'modules/site/css/logo.css': '.logo { background: url(./logo.svg) }',
    'modules/site/css/logo.svg': '<svg/>',
  });
  expect(views.css().code).toMatch(/vengeance\/logo\.\w+\.svg/);
  expect(originOf(views.css(), '.app')).toBe('modules/site/css/app.css:3:1');
  expect(originOf(views.css(), '.own')).toBe('modules/site/tailwind.md:9:1');
  expect(views.css().map).not.toMatch(/SECRET|vengeance-/);
  write('modules/site/css/app.css', '.later { top: 0 }');
  expect(views.css().code).toContain('.later');
});

test('a file that the theme comes to import is followed, also after it has broken a fence', () => {
  warnings();
  const config = (colors) => `module.exports = { theme: { colors: ${JSON.stringify(colors)} } };`;
  const { css, write } = tailwind({
    'views/index.pug': 'm.ui.a',
    'modules/ui/a.md': md({ Style: ['css', '@reference "../../theme.css";\np { @apply text-brand; }'] }),
    'theme.css': '@theme { --color-brand: #111; }',
    'config.cjs': config({ brand: '#222' }),
  });
  expect(css()).toContain('#111');
  write('theme.css', '@config "./config.cjs";');
  expect(css()).toContain('#222');
  write('config.cjs', config({}));
  expect(css()).toBe('');
  write('config.cjs', config({ brand: '#333' }));
  expect(css()).toContain('#333');
  write('config.cjs', 'module.exports = {');
  expect(css()).toBe('');
  write('config.cjs', config({ brand: '#444' }));
  expect(css()).toContain('#444');
});

test('a fence that starts to import Tailwind gets it, in Sass too', () => {
  const { css, write } = tailwind({
    'modules/site/tailwind.md': md({ Style: ['css', '@import "https://example.com/font.css";'], Template: 'p.p-1' }),
  });
  expect(paddingsIn(css())).toEqual([]);
  write('modules/site/tailwind.md', md({ Style: ['css', IMPORT.slice(0, -1)], Template: 'p.p-1' }));
  expect(paddingsIn(css())).toEqual([1]);
  write('modules/site/tailwind.md', md({ Style: IMPORT, Template: 'p.p-2' }));
  expect(paddingsIn(css())).toEqual([2]);
});

test('a stylesheet that a script imports may hold Tailwind, and its theme in another file', () => {
  const { css } = tailwind({
    'modules/site/tailwind.md': md({ Scripts: 'import "./app.css";' }),
    'modules/site/app.css': `${IMPORT}\n@import "./theme.css";`,
    'modules/site/theme.css': '@theme { --color-brand: teal; }',
    'views/index.pug': htmlPage('m.site.tailwind', 'p.text-brand'),
  });
  expect(css()).toContain('.text-brand');
});

test.each([true, false])('a mail gets values that need no variable, in old notations (dev: %s)', (dev) => {
  const mail = `//- @email\n${htmlPage('m.site.tailwind', 'p.border.shadow.bg-blue-500(class="md:p-8")')}`;
  const { views } = tailwind({ 'views/mail.pug': mail, 'views/other.pug': 'p(class="md:p-9")' }, { dev });
  const html = views.renderFile('mail');
  const [, style] = /<p [^>]*style="([^"]*)"/.exec(html);
  expect(style).toMatch(/border-style: solid;.*background-color: #[\da-f]{6};/);
  expect(style).not.toMatch(/var\(|oklch|\n/);
  expect(html.match(/md\\:p-\d/g)).toEqual(['md\\:p-8']);
});
