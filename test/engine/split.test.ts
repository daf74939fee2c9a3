import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect, test } from 'vitest';
import { htmlPage, md, project } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { classesIn, scripted, stoppedClock, styled } from './support.ts';

const split = (files, options = {}, rest = {}) => served(files, { options: { assets: 'split', ...options }, ...rest });
const urlsIn = (html, ending = '') =>
  Array.from(html.matchAll(/(?:src|href)="([^"]+)"/g), ([, url]) => url).filter((url) => url.endsWith(ending));
const urlsOf = async ({ get }, view, ending = '') => urlsIn((await get(view)).text, ending);
const textAt = async ({ get }, url) => (await get(url).buffer().expect(200)).text;
const codeOf = async (app, view, ending) =>
  (await Promise.all((await urlsOf(app, view, ending)).map((url) => textAt(app, url)))).join('');

const SHOP = {
  'views/layout.pug': htmlPage('m.ui.menu', 'block content'),
  'views/cart.pug': 'extends layout\nblock content\n  m.ui.zebra\n  m.ui.cart',
  'views/item.pug': 'extends layout\nblock content\n  m.ui.item',
  'views/plain.pug': htmlPage('p plain'),
  'modules/ui/menu.md': md({
    Template: 'm.ui.link',
    // Both are large enough to be worth sharing.
    Style: `.menu { content: "${'x'.repeat(600)}"; }`,
    Scripts: `console.log('menu ran', '${'x'.repeat(3000)}');`,
  }),
  'modules/ui/link.md': styled('link'),
  'modules/ui/zebra.md': styled('zebra'),
  'modules/ui/cart.md': scripted('cart'),
  'modules/ui/item.md': scripted('item'),
};

test('a page links chunks with only its own modules, which are equal in every copy of the project', async () => {
  const [app, other] = [split(SHOP, { dev: false }), split(SHOP, { dev: false })];
  const [cart, item] = [await urlsOf(app, '/cart'), await urlsOf(app, '/item')];
  expect(cart.filter((url) => !/^\/vengeance\/(loader-)?[\da-f]{10}\.(css|js)$/.test(url))).toEqual([]);
  expect(classesIn(await codeOf(app, '/cart', '.css'))).toEqual(['cart', 'link', 'menu', 'zebra']);
  expect((await codeOf(app, '/cart', '.js')).match(/\w+ ran/g).sort()).toEqual(['cart ran', 'menu ran']);
  // The loader, and the layout's styles and scripts.
  expect(cart.filter((url) => item.includes(url))).toHaveLength(3);

  // The other copy has rendered nothing yet.
  for (const url of cart) {
    const [own, copy] = [await app.get(url).buffer(), await other.get(url).buffer()];
    expect([copy.status, copy.text, copy.headers.etag]).toEqual([200, own.text, own.headers.etag]);
    expect(copy.headers['cache-control']).toContain('immutable');
  }
  expect((await other.get('/cart')).text).toBe((await app.get('/cart')).text);
  await app.get('/vengeance/0123456789.js').expect(404);
  expect(classesIn(await textAt(app, '/vengeance.css'))).toEqual(['cart', 'item', 'link', 'menu', 'zebra']);
  expect((await textAt(app, '/vengeance.js')).match(/\w+ ran/g)).toHaveLength(3);

  const [loader, ...others] = await urlsOf(app, '/plain');
  expect(others).toEqual([]);
  expect(gzipSync(await textAt(app, loader)).length).toBeLessThan(2000);
});

test('an edit renames only the chunks with that module, and the old ones still answer', async () => {
  const pass = stoppedClock();
  const app = split(SHOP, { dev: false, revalidate: 0 });
  const [cart, item] = [await urlsOf(app, '/cart'), await urlsOf(app, '/item')];
  app.write('modules/ui/item.md', scripted('item').replace('red', 'blue').replace('item ran', 'item runs'));
  pass(5000);
  expect(await codeOf(app, '/item', '.js')).toContain('item runs');
  expect(await urlsOf(app, '/cart')).toEqual(cart);
  const now = await urlsOf(app, '/item');
  const gone = await Promise.all(item.filter((url) => !now.includes(url)).map((url) => textAt(app, url)));
  expect(gone).toEqual(['.item{color:red}', expect.stringContaining('item ran')]);
});

test('a view that breaks keeps the chunks that belong to it', async () => {
  const pass = stoppedClock();
  warnings();
  const app = split(SHOP, { dev: false, revalidate: 0 });
  const before = await codeOf(app, '/item', '.js');
  app.write('views/item.pug', 'extends layout\nblock content\n  m.ui.missing');
  pass(5000);
  expect((await app.get('/item')).text).not.toMatch(/<script>|<style>/);
  expect(await codeOf(app, '/item', '.js')).toBe(before);
});

test('any page of many has the order of the bundle, in at most six requests', async () => {
  const names = [...'abcdefghijkl'];
  const used = (page) => names.filter((_name, index) => index === 5 || (page * 7 + 3) % (index + 2) < 2);
  const app = split({
    ...Object.fromEntries(
      names.map((name, index) => [
        `modules/ui/${name}.md`,
        md({
          Template: index % 4 === 0 ? `m.ui.${names[index + 3]}` : 'p',
          Style: ['css', `.${name} { content: "${'x'.repeat(index * 400)}"; }`],
        }),
      ]),
    ),
    ...Object.fromEntries(
      names.map((_name, page) => [`views/p${page}.pug`, htmlPage(...used(page).map((name) => `m.ui.${name}`))]),
    ),
  });
  const order = classesIn(app.views.css().code);
  for (const page of names.keys()) {
    const reached = used(page).flatMap((name) => [
      name,
      names.indexOf(name) % 4 === 0 && names[names.indexOf(name) + 3],
    ]);
    expect(classesIn(await codeOf(app, `/p${page}`, '.css'))).toEqual(order.filter((name) => reached.includes(name)));
    expect((await urlsOf(app, `/p${page}`)).length).toBeLessThanOrEqual(6);
  }
});

test.each([
  ['itself', (calls) => htmlPage(...calls)],
  ['through a module', (calls) => ['m.ui.page', ...calls.map((line) => `  ${line}`)].join('\n')],
])('a view that another extends is a page too, if it writes a head %s', async (_name, pageOf) => {
  const names = [...'abcdefg'];
  const app = split({
    ...Object.fromEntries(
      [...names, 'more'].map((name) => [`modules/ui/${name}.md`, md({ Style: ['css', `.${name} { top: 0; }`] })]),
    ),
    'modules/ui/page.md': md({ Template: htmlPage('slot') }),
    'views/login.pug': pageOf([...names.map((name) => `m.ui.${name}`), 'block more']),
    'views/admin.pug': 'extends login\nblock more\n  m.ui.more',
  });
  expect(await urlsOf(app, '/login', '.css')).toHaveLength(1);
  expect(classesIn(await codeOf(app, '/login', '.css'))).toEqual(names);
});

test("`@layer` and `@import` come first as in the bundle, and a chunk's URLs lead to its files", async () => {
  const css = (code) => md({ Template: 'p', Style: ['css', code] });
  const app = split({
    'views/one.pug': htmlPage('m.ui.b', 'm.ui.c'),
    'views/two.pug': htmlPage('m.ui.a', 'm.ui.b'),
    'modules/ui/a.md': css('@layer base, parts;\n.a { top: 0; }'),
    'modules/ui/b.md': css('@layer parts { .b { background: url(dot.png); } }'),
    'modules/ui/c.md': css('@import "/font.css";\n@layer base { .c { top: 0; } }'),
    'modules/ui/dot.png': 'png',
  });
  const code = await codeOf(app, '/one', '.css');
  expect(code.match(/@layer base,|@import|\.[abc] \{/g)).toEqual(['@layer base,', '@import', '.b {', '.c {']);
  await app.get(`/vengeance/${/url\((.+?)\)/.exec(code)[1]}`).expect(200);
});

test('layers that only blocks declare have the ranks that they have in the bundle', async () => {
  const css = (code) => md({ Template: 'p', Style: ['css', code] });
  const app = split({
    'views/one.pug': htmlPage('m.ui.a'),
    'views/two.pug': htmlPage('m.ui.b'),
    'views/three.pug': htmlPage('m.ui.player'),
    'modules/ui/a.md': css('@layer weak { .a { top: 0; } }'),
    'modules/ui/b.md': css('@layer strong { .b { top: 1px; } }\n@layer weak { .b { top: 2px; } }'),
    'modules/ui/c.md': css('@layer { .c { top: 0; } }\n@layer last { .c { top: 1px; } }'),
    'modules/ui/player.md': css('.player { top: 0; }'),
    'views/four.pug': htmlPage('m.ui.c'),
  });
  expect(await codeOf(app, '/two', '.css')).toMatch(/^@layer weak,strong;/);
  expect(await codeOf(app, '/three', '.css')).not.toContain('@layer');
});

test('tags follow `assetBase` and carry the nonce; a mail and a page with its own links get none', async () => {
  const { render } = site(
    {
      ...SHOP,
      'views/mail.pug': `//- @email\n${htmlPage('p Hello')}`,
      'views/own.pug': htmlPage('link(rel="stylesheet" href="/vengeance.css")', 'm.ui.link'),
    },
    { assets: 'split', assetBase: 'https://cdn.example.com/shop' },
  );
  const tags = render({ cspNonce: 'abc' }, 'cart').match(/<(?:link|script) [^>]+>/g);
  expect(tags.length).toBeGreaterThan(2);
  for (const tag of tags) expect(tag).toMatch(/"https:\/\/cdn\.example\.com\/shop\/vengeance\/.* nonce="abc">$/);
  expect(render({}, 'mail')).not.toContain('<script');
  expect(urlsIn(render({}, 'own'), '.css')).toEqual(['/vengeance.css']);
});

test('what no view reaches is inlined, as is everything where no routes are mounted', async () => {
  const files = { ...SHOP, 'modules/ui/rare.md': scripted('rare', 'm.ui.link') };
  const linked = site(files, { assets: 'split', assetBase: '' }).views;
  expect(linked.renderModule('ui.rare')).toMatch(
    /<style>\.rare [^<]*<\/style><!--vengeance:\d+\.\w+;;--><script>.*rare ran/s,
  );
  expect(linked.renderModule('ui.cart')).not.toMatch(/<script|<style/);
  const text = linked.render(htmlPage('m.ui.rare', 'm.ui.cart', 'm.ui.item'));
  expect(text.match(/\w+ ran/g)).toEqual(['rare ran']);
  expect(site(files, { assets: 'split' }).render({}, 'cart')).toBe(site(files).render({}, 'cart'));
});

test("a theme's module and the one that it hides are both in the chunks", async () => {
  const { at } = project({ 'ui/item.md': styled('dark', 'm.ui.item') });
  const base = project(SHOP);
  const themed = split(SHOP, { modules: [at(''), base.at('modules')] });
  expect(classesIn(await codeOf(themed, '/item', '.css'))).toEqual(['item', 'dark', 'link', 'menu']);
});

test('maps lead from a chunk to the lines of its modules and their imports', async () => {
  const script = (name) =>
    md({
      Template: 'p',
      Style: `.${name} { top: 0; }`,
      Scripts: `import { say } from './say.js';\nsay('${name} ran');`,
    });
  const app = split(
    {
      'views/index.pug': htmlPage('m.ui.a', 'm.ui.b', 'm.ui.c'),
      'modules/ui/a.md': script('a'),
      'modules/ui/b.md': script('b'),
      'modules/ui/c.md': scripted('c'),
      'modules/ui/say.js': "\nexport const say = (text) => console.log('said', text);",
    },
    { dev: false, sourceMaps: true },
  );
  const originOf = async (ending, text) => {
    const url = (await urlsOf(app, '/index', ending)).at(-1);
    const lines = (await textAt(app, url)).split('\n');
    expect(lines.at(-2)).toContain(`sourceMappingURL=${url.split('/').at(-1)}.map`);
    const line = lines.findIndex((one) => one.includes(text));
    const map = new TraceMap(await textAt(app, `${url}.map`));
    const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf(text) });
    return `${found.source}:${found.line}`;
  };
  expect(await originOf('.js', '"b ran"')).toBe('modules/ui/b.md:14');
  expect(await originOf('.js', '"c ran"')).toBe('modules/ui/c.md:13');
  expect(await originOf('.js', '"said"')).toBe('modules/ui/say.js:2');
  expect(await originOf('.css', '.b{')).toBe('modules/ui/b.md:8');
});

test('a restart with `cacheDir` gives the same chunks, and writes nothing new', async () => {
  const first = split(SHOP);
  const open = () =>
    site({}, { views: first.at('views'), cacheDir: first.at('cache'), assets: 'split', assetBase: '' });
  const kept = () => fs.readdirSync(first.at('cache'), { recursive: true }).sort();
  const html = open().render({}, 'cart');
  const files = kept();
  expect(open().render({}, 'cart')).toBe(html);
  expect(html).toBe((await first.get('/cart')).text);
  expect(kept()).toEqual(files);
});
