import express5 from 'express';
import express4 from 'express4';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { htmlPage, md } from '../support/project.ts';
import { served, site } from '../support/site.ts';

const COUNTER = md({ Template: 'button(id=$id() on:click=$.n++)= $.n' });
const FILES = {
  'modules/ui/counter.md': COUNTER,
  'modules/ui/note.md': md({ Template: 'm.head: meta(name=$.name)\np= $.name' }),
  'views/index.pug': htmlPage(
    'h1 OUTSIDE',
    'm.ui.counter(n=111)',
    'm.ui.note(name="OUTER-NOTE")',
    'm.frame#notices(always)= flash()',
    'm.frame#list.wide(history)',
    '  m.ui.note(name="inner-note")',
    '  m.ui.counter(n=222)',
    '  m.frame#inner: m.ui.counter(n=333)',
    'table: m.frame#rows(tag="tbody"): tr: td cell',
  ).replace('  head', '  head\n    title Title'),
};

const framesIn = (html) => [...html.matchAll(/<\w+[^>]* id="([^"]+)"[^>]* data-vg-frame/g)].map(([, id]) => id);

function shop(settings = {}) {
  let reads = 0;
  const made = served(FILES, { locals: { flash: () => `read ${++reads}`, $store: { unread: 3 } }, ...settings });
  return { ...made, ask: (ids, url = '/index') => made.get(url).set('Vengeance-Frame', ids) };
}

test('a frame prints an element with its other attributes, and settings that only the browser reads', () => {
  const { views } = site({}, { assetBase: '', extraModules: [] });
  const html = views.render('m.frame#a.b(tag="ul" src=url lazy refresh=30 morph=false history=false title="t") x', {
    url: '/"',
  });
  expect(html.split('<script')[0]).toBe(
    '<ul class="b" id="a" data-vg-src="/&quot;" data-vg-lazy="data-vg-lazy" data-vg-refresh="30" ' +
      'data-vg-replace="data-vg-replace" title="t" data-vg-frame="fa">x</ul>',
  );
});

test('`m.frame.x` and `m.frame(is=…)` still mean the namespace', () => {
  const { views } = site({ 'modules/frame/x.md': md({ Template: 'i' }) });
  expect(views.render('m.frame.x\nm.frame(is="x")')).toBe('<i></i><i></i>');
});

test('only a site with frames has their code, and only a page with frames links it', async () => {
  const { views, write, get } = served({ 'views/plain.pug': htmlPage('p') });
  expect(views.js().code).toBe('');
  write('views/index.pug', htmlPage('m.frame#a'));
  expect(views.js().code).toContain('Vengeance-Frame');
  const [plain, framed] = [await get('/plain'), await get('/index')];
  expect([plain, framed].map(({ text, headers }) => [text.includes('/vengeance.js'), headers.vary])).toEqual([
    [false, undefined],
    [true, 'Vengeance-Frame'],
  ]);
});

describe.each([
  [4, express4],
  [5, express5],
])('an answer, in Express %d', (_version, express) => {
  test('holds the frames asked for and those flagged `always`, and nothing from outside them', async () => {
    const { text, headers } = await shop({ express }).ask('list');
    expect(framesIn(text)).toEqual(['notices', 'list', 'inner']);
    expect(text).not.toMatch(/OUTSIDE|OUTER-NOTE|111|cell/);
    for (const part of [
      '"n":222',
      '"n":333',
      '<meta name="inner-note">',
      '<title>Title</title>',
      '/vengeance.js',
      '"unread":3',
    ]) {
      expect(text).toContain(part);
    }
    expect([headers.vary, headers['cache-control']]).toEqual(['Vengeance-Frame', 'private, no-store']);
  });

  test('is the whole page if the view prints none of them, and the view runs once', async () => {
    const { text } = await shop({ express }).ask('nothing');
    expect(text).toMatch(/^<!DOCTYPE html>.*OUTSIDE.*read 1/);
  });

  test('is chosen by the header alone, and never for a callback', async () => {
    const locals = { flash: () => '', $frame: 'list' };
    const routes = (app) => {
      app.get('/local', (_req, res) => res.render('index', locals));
      app.get('/both', (_req, res) =>
        res.render('index', locals, (_error, first) =>
          res.set('X-First', `${first.includes('OUTSIDE')} ${res.locals.$frame}`).render('index', locals),
        ),
      );
    };
    const { get, ask } = shop({ express, routes });
    expect((await get('/local')).text).toContain('OUTSIDE');
    const { text, headers } = await ask('rows list', '/both');
    expect([headers['x-first'], framesIn(text)]).toEqual(['true rows', ['notices', 'list', 'inner', 'rows']]);
  });
});

test("a method that is handed Express's locals gives the whole page", async () => {
  const routes = (app) =>
    app.get('/pdf', (_req, res) => res.send(views.renderFile('index', { ...res.locals, flash: () => '' })));
  const { views, ask } = shop({ routes });
  expect((await ask('list', '/pdf')).text).toContain('OUTSIDE');
});

test('a frame has the same HTML and ids in an answer as on its page', async () => {
  const { get, ask } = shop();
  const inner = (html) => /<div id="inner".*?<\/div>/.exec(html)[0];
  const page = (await get('/index')).text;
  expect(inner(page)).toContain('id="inner-v1"');
  for (const ids of ['inner', 'list', 'list inner']) expect(inner((await ask(ids)).text)).toBe(inner(page));
  expect(framesIn((await ask('list inner')).text)).toEqual(['notices', 'list', 'inner']);
});

test('a module or a block that answers for a frame has the ids that it had on the page', async () => {
  const { get } = served(
    {
      'modules/ui/field.md': md({ Template: 'input(id=$id())\nm.await\n  m.ui.hint\n  i(slot="error")' }),
      'modules/ui/hint.md': md({ Template: 'p(id=$id())' }),
      'views/index.pug': htmlPage('m.ui.hint', 'm.frame#f', '  block field', '    m.ui.field'),
    },
    {
      routes(app) {
        app.get('/module', (_req, res) => res.renderModule('ui.field'));
        app.get('/block', (_req, res) => res.renderBlock('index', 'field'));
      },
    },
  );
  const idsAt = async (url, headers = {}) =>
    (await get(url).set({ 'Vengeance-Frame': 'f', ...headers })).text.match(/(?<=<(input|p) id=")[^"]+/g);
  const ids = await idsAt('/index');
  expect([ids.length, await idsAt('/module'), await idsAt('/block')]).toEqual([2, ids, ids]);
  expect(await idsAt('/module', { 'Vengeance-Swap': 'append' })).not.toContain(ids[0]);
});

test('modules that are appended get new ids, and the module that prints the frame keeps its own', async () => {
  const { get } = served({
    'modules/ui/counter.md': COUNTER,
    'modules/ui/list.md': md({ Template: 'm.frame#f\n  m.ui.counter(n=1)\n  a(id=$id("more"))' }),
    'views/index.pug': htmlPage('m.ui.list'),
  });
  const idsIn = ({ text }) => [...text.matchAll(/ id="(f-[^"]+)"/g)].map(([, id]) => id);
  const append = () => get('/index').set({ 'Vengeance-Frame': 'f', 'Vengeance-Swap': 'append' });
  const answers = [await get('/index'), await append(), await append()].map(idsIn);
  expect([0, 1].map((index) => new Set(answers.map((ids) => ids[index])).size)).toEqual([3, 1]);
});

test("a module's own `$id` counts from the frame within it", () => {
  const { views } = site({ 'modules/ui/a.md': md({ Template: 'm.frame#f: p(id=$id("x"))' }) });
  expect(views.render('m.ui.a')).toContain('<p id="f-v1-x">');
});

test('a part of a table comes in a table, and the title only with `history`', async () => {
  const { text } = await shop().ask('rows');
  expect(text).toMatch(/<table><tbody id="rows"[^>]*><tr><td>cell<\/td><\/tr><\/tbody><\/table>/);
  expect(text).not.toContain('Title');
});

test('`$store` comes along only where the whole page would have it', () => {
  const { views } = site({ 'modules/ui/counter.md': COUNTER });
  const answer = (...lines) =>
    views.render(htmlPage('m.frame#a', ...lines), { $frame: 'a', $store: { key: 'STORED' } });
  expect([answer(), answer('m.ui.counter(n=1)')].map((html) => html.includes('STORED'))).toEqual([false, true]);
});

test.each([
  ['a frame', 'm.frame#other: m.ui.counter(n=1)'],
  ['an `m.await`', 'm.await\n  m.ui.counter(n=1)\n  p(slot="error")'],
])('`$store` comes with a block whose page is live only within %s', (_where, outside) => {
  const { views } = site({ 'modules/ui/counter.md': COUNTER, 'views/index.pug': `${outside}\nblock rows\n  p` });
  const answer = views.renderBlock('index', 'rows', { $frame: 'a', $store: { key: 'STORED' } });
  expect([answer.includes('STORED'), answer.includes('"n":1')]).toEqual([true, false]);
});

test.each(['<script>alert(1)</script>', '__proto__ constructor', '%', '%0d%0aX: y', 'list,rows', 'x '.repeat(4000)])(
  'the header %#, which names no frame, changes nothing but the caching',
  async (header) => {
    const { get, ask } = shop({ locals: { flash: () => '' } });
    expect((await ask(header).expect(200)).text).toBe((await get('/index')).text);
  },
);

test('an id may hold any letters', async () => {
  const { get } = served({ 'views/index.pug': htmlPage('h1 OUTSIDE', 'm.frame(id="größe-%.1") x') });
  const { text } = await get('/index').set('Vengeance-Frame', encodeURIComponent('größe-%.1'));
  expect([framesIn(text), text.includes('OUTSIDE'), /data-vg-frame="\w+"/.test(text)]).toEqual([
    ['größe-%.1'],
    false,
    true,
  ]);
});

test('a mail is always whole, and has nothing of frames', async () => {
  const { get } = served({ 'views/index.pug': '//- @email\nh1 a\nm.frame#f(history) b' });
  expect((await get('/index').set('Vengeance-Frame', 'f')).text).toBe('<h1>a</h1><div id="f">b</div>');
});

test("`res.renderModule` answers with a frame's content, and the tags that it needs", async () => {
  const routes = (app) => app.get('/widget', (_req, res) => res.renderModule('ui.counter', { n: 5 }));
  const { text } = await shop({ routes }).ask('w', '/widget');
  expect(text).toMatch(
    /^<script src="\/vengeance\.js[^>]*><\/script><template data-vg-content><!--vg.*"n":5.*<\/template>$/,
  );
});

describe('any answer to a request with the header', () => {
  const answering = (handler, headers = {}, method = 'get') =>
    supertest(served({}, { routes: (app) => app.all('/x', (_req, res) => handler(res)) }).app)
      [method]('/x')
      .set({ 'Vengeance-Frame': 'a', Host: 'shop.test', ...headers });

  test.each([
    (res) => res.set({ 'Cache-Control': 'public, max-age=60', Vary: 'Cookie' }).json({}),
    (res) => res.writeHead(200, { 'cache-control': 'public', vary: 'Cookie' }).end(),
  ])('is kept by no cache, whatever the route says', async (handler) => {
    const { headers } = await answering(handler);
    expect([headers.vary, headers['cache-control']]).toEqual(['Cookie, Vengeance-Frame', 'private, no-store']);
  });

  test.each([
    ['/next', {}, 302],
    ['http://shop.test/next', {}, 302],
    ['https://pay.test/a', {}, 200],
    ['//pay.test/a', {}, 200],
    ['/next', { 'Vengeance-Redirect': 'page' }, 200],
  ])('that redirects to %s with %j has the status %d', async (url, headers, status) => {
    const answer = await answering((res) => res.redirect(url), headers, 'post').expect(status);
    expect([answer.headers.location, answer.headers['vengeance-location']]).toEqual(
      status === 200 ? [undefined, url] : [url, undefined],
    );
  });
});
