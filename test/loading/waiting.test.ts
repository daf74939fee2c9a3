import { AsyncLocalStorage } from 'node:async_hooks';
import express5 from 'express';
import express4 from 'express4';
import pug from 'pug';
import supertest from 'supertest';
import { describe, expect, test, vi } from 'vitest';
import { withVengeance } from '../../src/index.ts';
import { cliProject } from '../cli/support.ts';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { listen, served, site } from '../support/site.ts';
import { COUNTER, LOADER, loading, loads, tick } from './support.ts';

const filesOf = (view, more = {}) => ({ 'views/index.pug': view, 'modules/a/load.md': LOADER, ...more });
const load = async (n) => n;
const rendered = (view, more = {}, locals = {}) =>
  site(filesOf(view, more)).views.renderFileAsync('index', { load, ...locals });

describe('calls load side by side', () => {
  test('siblings start in one tick, and print in their own order', async () => {
    const { load, started, finish } = loads();
    const html = rendered('each n in [1, 2]\n  m.a.load(n=n)\n    m.a.load(n=n * 10)', {}, { load });
    expect([...started.keys()]).toEqual([1, 2]);
    await finish(2, 20, 1, 10);
    expect(await html).toBe('<p>1</p><p>10</p><p>2</p><p>20</p>');
  });

  test('hundreds of interleaved requests each keep their own data and `AsyncLocalStorage`', async () => {
    const storage = new AsyncLocalStorage();
    const code = 'await pause();\nconst who = [user, storage.getStore()].join();';
    const { app } = served(
      {
        'views/index.pug': htmlPage(
          'each n in [1, 2]',
          '  m.a.who',
          '    m.await(value=pause() let:value)',
          '      m.a.who',
          '      i(slot="fallback")= user',
        ),
        'modules/a/who.md': loading(code, 'm.head: meta(name=who)\nb(on:click=alert(who))= who\nslot'),
      },
      {
        options: { dev: false },
        routes: (app) =>
          app.get('/of/:n', (req, res) => {
            const n = Number(req.params.n);
            let calls = n;
            const pause = () => new Promise((resolve) => setTimeout(resolve, (++calls * 7) % 23));
            const locals = { user: `user-${n}-`, storage, pause, $store: { id: `user-${n}-` } };
            storage.run(`user-${n}-`, () => res[n % 2 ? 'render' : 'renderStream']('index', locals));
          }),
      },
    );
    const origin = await listen(app);
    const pages = await Promise.all(
      Array.from({ length: 300 }, async (_, n) => (await fetch(`${origin}/of/${n}`)).text()),
    );
    for (const [n, html] of pages.entries()) {
      expect([...new Set(html.match(/user-\d+-/g))]).toEqual([`user-${n}-`]);
      expect(html.split(`>user-${n}-,user-${n}-</b>`)).toHaveLength(5);
    }
  });
});

describe('the methods', () => {
  const VIEW = 'h1 Title\nblock rows\n  m.a.load(n=1)';

  test('each has a twin that waits', async () => {
    const { views } = site(filesOf(VIEW));
    const all = [
      views.renderFileAsync('index', { load }),
      views.compileFileAsync('index')({ load }),
      views.renderAsync(VIEW, { load }),
      new Response(views.renderStream('index', { load })).text(),
      views.renderBlockAsync('index', 'rows', { load }),
      views.renderModuleAsync('a.load', { n: 1 }, { load }),
    ];
    expect(await Promise.all(all)).toEqual([...Array(4).fill('<h1>Title</h1><p>1</p>'), '<p>1</p>', '<p>1</p>']);
    await expect(views.renderFileAsync('none')).rejects.toMatchObject({ code: 'VIEW_NOT_FOUND' });
  });

  test('a synchronous one names its twin, and aborts what it has started', () => {
    const { views, at } = site(filesOf(VIEW));
    const { load, started } = loads();
    const calls = {
      '`renderFileAsync`': () => views.renderFile('index', { load }),
      '`compileFileAsync`': () => views.compileFile('index')({ load }),
      '`renderAsync`': () => views.render(VIEW, { load }),
      '`renderBlockAsync`': () => views.renderBlock('index', 'rows', { load }),
      '`renderModuleAsync`': () => views.renderModule('a.load', { n: 1 }, { load }),
      '.renderFileAsync`': () => pug.renderFile(at('views/index.pug'), withVengeance({ load })),
    };
    for (const [twin, call] of Object.entries(calls)) {
      expect(thrownBy(call)).toMatchObject({ code: 'RENDER_MUST_WAIT', message: expect.stringContaining(twin) });
      expect(started.get(1).signal.aborted).toBe(true);
    }
  });

  test('a page whose waiting tags do not run stays synchronous', () => {
    expect(site(filesOf('if show\n  m.a.load\nm.await(value=2 let:value)= value')).render()).toBe('2');
  });

  test('`renderBlock` runs only the fences around and inside the block', async () => {
    const { views } = site(filesOf('m.a.load(n=1)\nm.a.load(n=2)\n  block rows\n    m.a.load(n=3)'));
    const spy = vi.fn(load);
    expect(await views.renderBlockAsync('index', 'rows', { load: spy })).toBe('<p>3</p>');
    expect(spy.mock.calls.map(([n]) => n)).toEqual([2, 3]);
  });

  test('`vengeance render` waits', async () => {
    const project = cliProject({ 'views/index.pug': 'm.a.b', 'modules/a/b.md': loading('const n = await 7;', 'p= n') });
    expect(await project.run('render', 'index')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('<p>7</p>'),
    });
  });
});

describe.each([
  ['Express 4', express4],
  ['Express 5', express5],
])('under %s', (_, express) => {
  test('every way to render waits, and a failure keeps its status, line and chain', async () => {
    const failing = async () => Promise.reject(Object.assign(new Error('No such order'), { status: 404 }));
    const { get, errors } = served(
      filesOf('block rows\n  m.a.outer', { 'modules/a/outer.md': md({ Template: 'm.a.load(n=1)' }) }),
      {
        express,
        routes(app) {
          app.use((req, res, next) => {
            res.locals.load = 'fail' in req.query ? failing : load;
            next();
          });
          app.get('/module', (_req, res) => res.renderModule('a.outer'));
          app.get('/block', (_req, res) => res.renderBlock('index', 'rows'));
          app.get('/stream', (_req, res) => res.renderStream('index'));
          app.get('/app', (_req, res, next) =>
            app.render('index', res.locals, (error, html) => (error ? next(error) : res.send(html))),
          );
        },
      },
    );
    for (const url of ['/index', '/module', '/block', '/stream', '/app']) {
      expect((await get(url)).text).toBe('<p>1</p>');
      expect((await get(`${url}?fail`)).status).toBe(404);
    }
    expect(errors[0]).toMatchObject({ code: 'TEMPLATE_THREW', line: 3, filename: expect.stringMatching(/load\.md$/) });
    expect(errors[0].message).toMatch(/m\.a\.load.*outer\.md:3.*m\.a\.outer.*index\.pug:2/s);
  });

  test('an answer that was sent meanwhile is an error for the handler, and no crash', async () => {
    const seen = [];
    const { get } = served(filesOf('m.a.load(n=1)'), {
      express,
      routes(app) {
        app.get('/twice', (_req, res) => {
          res.render('index', { load });
          res.send('first');
        });
        app.use((error, _req, _res, _next) => seen.push(error.code));
      },
    });
    expect((await get('/twice')).text).toBe('first');
    await vi.waitFor(() => expect(seen).toEqual(['ERR_HTTP_HEADERS_SENT']));
  });
});

describe('`$signal`', () => {
  test('aborts when another load fails, and not when all is well', async () => {
    const { load, started, finish } = loads();
    const html = rendered('m.a.load(n=1)\nm.a.load(n=2)', {}, { load });
    started.get(1).reject(new Error('Down'));
    await expect(html).rejects.toThrow('Down');
    expect(started.get(2).signal.aborted).toBe(true);

    const sound = rendered('m.a.load(n=3)', {}, { load });
    await finish(3);
    await sound;
    expect(started.get(3).signal.aborted).toBe(false);
  });

  test('aborts at `renderTimeout`, whose error names what was still loading', async () => {
    const files = filesOf('m.a.quick\nm.a.load(n=1)', { 'modules/a/quick.md': loading('await 1;', 'p') });
    const { load, started } = loads();
    const html = site(files, { renderTimeout: 20 }).views.renderFileAsync('index', { load });
    await expect(html).rejects.toMatchObject({ code: 'RENDER_TIMEOUT', line: 2 });
    await expect(html).rejects.toThrow('Still loading: `m.a.load`.');
    expect(started.get(1).signal.reason.code).toBe('RENDER_TIMEOUT');
  });

  test.each([Infinity, 2 ** 40])('a `renderTimeout` of %d never passes', async (renderTimeout) => {
    const slow = () => new Promise((resolve) => setTimeout(resolve, 10, 1));
    const { views } = site(filesOf('m.a.load'), { renderTimeout });
    expect(await views.renderFileAsync('index', { load: slow })).toBe('<p>1</p>');
  });

  test('aborts when the visitor leaves, which is no error, and spares a mail', async () => {
    const { load, started, finish } = loads();
    const results = [];
    const { app, errors } = served(filesOf('m.a.load(n=n)', { 'views/mail.pug': '//- @email\nm.a.load(n="mail")' }), {
      routes: (app) =>
        app.get('/all', (_req, res) => {
          res.render('mail', { load }, (error, html) => results.push(error ?? html));
          res.render('index', { load, n: 'callback' }, (error) => results.push(error.name));
          res.render('index', { load, n: 'page' });
        }),
    });
    const visitor = new AbortController();
    fetch(`${await listen(app)}/all`, visitor).catch(() => {});
    await vi.waitFor(() => expect(started.size).toBe(3));
    visitor.abort();
    await vi.waitFor(() => expect(started.get('page').signal.aborted).toBe(true));
    await finish('mail');
    expect([results, errors]).toEqual([['AbortError', '<p>mail</p>'], []]);
  });
});

describe('content that waits', () => {
  const LATE = {
    'modules/a/list.md': loading('const all = await load([1, 2]);', 'each n in all\n  m.a.load: i= n'),
    'views/row.pug': 'mixin row\n  i 1',
    'modules/a/wrap.md': md({ Template: 'm.a.load(n="w"): slot' }),
    'modules/a/shell.md': md({ Template: 'm.a.load(n="s")\nslot' }),
  };

  test.each([
    ['`each`', 'each x, i in ["a", "b"]\n  m.a.load: i= x + i', 'a0 b1'],
    ['`each` over an object', 'each x, k in {a: 1, b: 2}\n  m.a.load: i= k + x', 'a1 b2'],
    [
      '`for` with `var`',
      '- for (var n = 0; n < 2; n++)\n  - var twice = n * 2\n  m.a.load: i= n + "" + twice',
      '00 12',
    ],
    ['`while`', '- let n = 0\nwhile n++ < 2\n  m.a.wrap: i= n', '1 2'],
    ['a later assignment', '- let n = 1\nm.a.load: i= n\n- n = 2', '1'],
    ['nested tags', 'each x in [1, 2]\n  m.a.load\n    each y in [3, 4]\n      m.a.load: i= x * y', '3 4 6 8'],
    ['a mixin', 'mixin row(x)\n  m.a.load: i= x\neach n in [1, 2]\n  +row(n)', '1 2'],
    ["a mixin's block", 'mixin box\n  m.a.load\n    block\neach n in [1, 2]\n  +box\n    i= n', '1 2'],
    ['a mixin that is included again', 'include row\nm.a.load\n  +row\ninclude row', '1'],
    ['a module that loads itself', 'm.a.list', '1 2'],
    ['`m.await`', 'each n in [1, 2]\n  m.await(value=load(n) let:value="v"): i= v + n', '2 4'],
    ['a row that was changed ahead', 'each row in [{}, {}]\n  - row.n = 5\n  m.a.load: i= row.n', '5 5'],
    ['a new object in each turn', 'each n in [1, 2]\n  - var o = {}\n  - o.n = n\n  m.a.load: i= o.n', '1 2'],
    ['an item that it assigns', 'each x in [1, 2]\n  m.a.load\n    - x *= 2\n    i= x', '2 4'],
    ['an item that it changes', 'each row in [{n: 1}, {n: 5}]\n  m.a.load: i= ++row.n', '2 6'],
    ['a counter of its own', '- let n = 0\nm.a.load\n  each x in [1, 2]\n    i= ++n', '1 2'],
    ['a slot that does not wait', '- let n = 0\neach x in [1, 2]\n  m.a.shell: i= ++n\ni= n', '1 2 2'],
  ])('sees its own turn with %s', async (_, view, expected) => {
    const html = await rendered(view, LATE);
    expect(Array.from(html.matchAll(/<i>(.*?)<\/i>/g), ([, text]) => text).join(' ')).toBe(expected);
  });

  test.each([
    ['counts across turns', '- let n = 0\neach x in [1, 2]\n  m.a.wrap: i= ++n', 3],
    ['sets what is read after it', '- let n\nm.a.load\n  - n = 1\n  i\ni= n', 3],
    ['fills a list', '- const all = []\neach x in [1]\n  m.a.load\n    i= all.push(x)', 4],
    ['reads an object that the loop changes', '- const o = {}\neach x in [1, 2]\n  - o.x = x\n  m.a.load: i= o.x', 4],
    ['has a function read the item', 'each x in [1, 2]\n  - const f = () => x\n  m.a.load: i= f()', 2],
    ['calls a mixin that is then replaced', 'mixin a\n  i 1\nm.a.load\n  +a\nmixin a\n  i 2', 5],
    ['has a mixin read the counter', '- let n = 0\nmixin show\n  i= n\nwhile n++ < 2\n  m.a.load\n    +show', 3],
  ])('is refused if it %s', async (_, view, line) => {
    await expect(rendered(view, LATE)).rejects.toMatchObject({ code: 'AWAIT_INVALID', line });
  });

  test('may read what a handler changes', async () => {
    const Template = 'm.a.load: i= $.o.n\nbutton(on:click=$.o.n++)';
    expect(await rendered('m.a.b(o={n: 4})', { 'modules/a/b.md': md({ Template }) })).toContain('<i>4</i>');
  });
});

describe("a slot's fallback", () => {
  const modulesOf = (wait) => ({
    'modules/a/maybe.md': loading(`const got = ${wait} load($.n);`, 'if got\n  b= got\nslot'),
    'modules/a/counter.md': COUNTER,
    'modules/a/box.md': md({ Template: 'div\n  slot\n    i Empty' }),
    'modules/a/passes.md': md({ Template: 'm.a.box: slot' }),
    'modules/a/bare.md': md({ Template: 'slot: m.a.maybe(n=$.n)' }),
    'modules/a/rows.md': md({ Template: 'each n in [0, 1, 0]\n  - var at = (at ?? 0) + 1\n  slot(n=n): i= at' }),
    'modules/a/either.md': md({ Template: 'slot\n  slot(name="other")' }),
    'modules/a/strict.md': md({ Template: 'slot: i= $.missing.name' }),
    'modules/a/live.md': md({ Template: 'p= $.n\nslot\n  button(on:click=$.n++)= $.n\n  m.a.counter(n=5)' }),
    'modules/a/toggles.md': md({
      Template:
        'a(on:click=$.on = !$.on)\nm.a(is=$.to ? "strict" : "passes")\n  if $.on\n    u On\n  if true\n    m.a.maybe(n=$.n)',
    }),
  });
  const NOTHING = 'if true\n    m.a.maybe(n=0)';

  test.each([
    ['nothing', `m.a.box\n  ${NOTHING}`, 'Empty'],
    ['something', 'm.a.box\n  each n in [0, 7]\n    m.a.maybe(n=n)', '7'],
    ['nothing, in two steps', `m.a.box\n  ${NOTHING}: m.a.maybe(n=0)`, 'Empty'],
    ['nothing, under no condition', 'm.a.box: m.a.maybe(n=0)', ''],
    ['nothing in `m.await`', 'm.a.box\n  if true\n    m.await(value=load(0))', 'Empty'],
    ['nothing, and is passed on', 'm.a.passes: m.a.maybe(n=0)', 'Empty'],
    [
      'nothing, as does a fallback in it',
      'm.a.box\n  if true\n    m.a.bare(n=0)\n      if true\n        m.a.maybe',
      'Empty',
    ],
    ['a fallback that loads', 'm.a.box\n  if true\n    m.a.bare(n=3)\n      if true\n        m.a.maybe', '3'],
    ['nothing in some turns', 'm.a.rows(let:n)\n  if true\n    m.a.maybe(n=n * 9)', '193'],
    [
      'nothing, for another slot to show',
      'each k in [1, 2]\n  m.a.either\n    u(slot="other")= k\n    if true\n      m.a.maybe',
      '12',
    ],
    ['something, ahead of a fallback that would throw', 'm.a.strict\n  if true\n    m.a.maybe(n=4)', '4'],
    ['nothing in a live module', `m.a.live(n=1)\n  ${NOTHING}`, '115'],
    ['nothing, beside a closed live `if`', 'm.a.toggles(n=0)', 'Empty'],
    ['something, beside a closed live `if`', 'm.a.toggles(n=6)', '6'],
    ['something, beside that and ahead of a fallback that would throw', 'm.a.toggles(n=6 to="strict")', '6'],
  ])('is as with the data at once where content that waits prints %s', async (_name, view, text) => {
    const visible = (html) => html.replace(/<!--.*?-->|<(script|template).*?<\/\1>/gs, '');
    for (const pretty of [false, true]) {
      const late = visible(await rendered(view, modulesOf('await'), { pretty }));
      expect(late).toBe(visible(await rendered(view, modulesOf(''), { pretty, load: (n) => n })));
      expect(late.replace(/<.*?>|\s/g, '')).toBe(text);
    }
  });
});

describe('a module that waits works', () => {
  test('as a layout, with assets and with `m.head` in the order of the page', async () => {
    const { load, finish } = loads();
    const files = {
      'modules/a/layout.md': loading('await load("layout");', htmlPage('slot')),
      'modules/a/tag.md': loading('await load($.n);', 'm.head: meta(name=$.n)\np', { Style: 'p { color: red }' }),
    };
    const html = rendered('m.a.layout\n  m.a.tag(n="a")\n  m.head: meta(name="b")\n  m.a.tag(n="c")', files, { load });
    await finish('layout', 'c', 'a');
    expect(await html).toMatch(
      /<head><meta name="a"><meta name="b"><meta name="c"><style>[^<]*red[^<]*<\/style><\/head>/,
    );
  });

  test('under `is=`, and in a mail', async () => {
    const files = { 'modules/b/note.md': loading('const n = await load(1);', 'p= n', { Style: 'p { color: red }' }) };
    expect(await rendered('//- @email\nm.b(is=name)', files, { name: 'note' })).toBe('<p style="color: red;">1</p>');
  });

  test('with the indentation of `pretty`', async () => {
    const view = 'div\n  section\n    m.a.load(n=1)\n      ul\n        li x\n  hr';
    const atOnce = site({ ...filesOf(view), 'modules/a/load.md': md({ Template: 'p= $.n\nslot' }) });
    expect(await rendered(view, {}, { pretty: true })).toBe(atOnce.render({ pretty: true }));
  });

  test('among the options of a bound `select`', async () => {
    const files = {
      'modules/a/pick.md': md({ Template: 'select(bind:value=$.value): slot' }),
      'modules/a/options.md': loading('const all = await load(["a", "b"]);', 'each one in all\n  option= one'),
    };
    expect(await rendered(htmlPage('m.a.pick(value="b"): m.a.options'), files)).toContain('<option selected="">b');
  });

  test('ahead of an `m.head` in content that a live branch keeps', async () => {
    const files = { 'modules/a/box.md': md({ Template: 'a(on:click=$.on = !$.on)\nif $.on\n  slot' }) };
    const html = await rendered(htmlPage('m.a.load', 'm.a.box', '  m.head: meta(name="x")', '  hr'), files);
    expect(html).toContain('<head><meta name="x">');
    expect(html).not.toMatch(/!--[\da-f-]{36}:/);
  });

  test('around a block that runs in each turn of a loop', async () => {
    const { load, finish } = loads();
    const { views } = site(filesOf('each n in [1, 2]\n  m.a.load(n=n)\n    block row\n      i= n'));
    const html = views.renderBlockAsync('index', 'row', { load });
    await finish(2, 1);
    expect(await html).toBe('<i>1</i><i>2</i>');
  });

  test('as its own callee', async () => {
    const tree = loading('const n = await load($.n);', 'i= n\nif n\n  m.a.tree(n=n - 1)');
    expect(await rendered('m.a.tree(n=2)', { 'modules/a/tree.md': tree })).toBe('<i>2</i><i>1</i><i>0</i>');
    await expect(rendered('m.a.tree(n=-1)', { 'modules/a/tree.md': tree })).rejects.toMatchObject({ code: 'TOO_DEEP' });
  });
});

describe('a request for a frame', () => {
  const FILES = filesOf(
    htmlPage(
      'm.a.load(n="outside")',
      'm.a.shell',
      '  m.frame#list: m.a.load(n="inside")',
      'm.frame#other: m.a.load(n="other")',
      'm.a.notices',
      'm.a.counter(n=1)',
    ),
    {
      'modules/a/shell.md': md({ Template: 'm.a.load(n="header")\nm.a.load(n="around"): slot' }),
      'modules/a/notices.md': loading('await load("always");', 'm.frame#notices(always) Saved'),
      'modules/a/counter.md': COUNTER,
    },
  );

  async function ask(frame, method = 'render') {
    const ran = [];
    const locals = { load: (n) => tick(ran.push(n)).then(() => n) };
    const { app } = served(FILES, { routes: (app) => app.get('/', (_req, res) => res[method]('index', locals)) });
    const { text } = await supertest(app).get('/').set('Vengeance-Frame', frame);
    return { ran: ran.sort(), text };
  }

  test.each(['render', 'renderStream'])('runs only the fences around and inside it, under `%s`', async (method) => {
    const { ran, text } = await ask('list', method);
    expect(ran).toEqual(['always', 'around', 'inside']);
    expect(text).toMatch(/<div id="list"[^>]*><p>inside<\/p><\/div><div id="notices"[^>]*>Saved<\/div>$/);
  });

  test('that the view lacks gets the whole page', async () => {
    const { ran, text } = await ask('none');
    expect(ran).toEqual(['always', 'around', 'header', 'inside', 'other', 'outside']);
    expect(text).toMatch(/<body><p>outside<\/p><p>header<\/p><p>around<\/p>.*<p>other<\/p>.*<\/html>$/);
  });
});
