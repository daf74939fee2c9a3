import pug from 'pug';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance, { VengeanceError } from '../../src/index.ts';
import { CARD_SITE, plain, scripted } from '../engine/support.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { onEachExpress } from './support.ts';

const NAMED_LIKE_OPTIONS = 'self debug filename cache settings doctype basedir globals plugins filters'.split(' ');

onEachExpress(({ express, serve }) => {
  test.each([{}, { pretty: true }, { pretty: '\t', doctype: 'xml' }])(
    'a view with no modules gives the bytes of stock Pug, with app.locals %j',
    async (ofApp) => {
      const locals = { items: ['<a>', 'b'] };
      const { app, at, get } = serve(
        {
          'views/layout.pug': 'html\n  head\n  body\n    block main',
          'views/index.pug': 'extends /layout\nblock main\n  each item in items\n    p= shop + item\n  :loud x\n  br',
        },
        { locals },
      );
      Object.assign(app.locals, ofApp, { shop: 'S', basedir: at('views'), filters: { loud: (text) => `${text}!` } });
      const stock = express().engine('pug', pug.__express).set('views', at('views'));
      Object.assign(stock.locals, app.locals);
      stock.get('/', (_req, res) => res.render('index.pug', locals));
      await get('/index').expect(200, (await supertest(stock).get('/').expect(200)).text);
    },
  );

  test('the `pug` option wins over app.locals, which are read at each render', async () => {
    const { app, get } = serve({ 'views/index.pug': 'div\n  hr' }, { options: { pug: { doctype: 'html' } } });
    await get('/index').expect('<div><hr></div>');
    Object.assign(app.locals, { doctype: 'xml', pretty: '\t' });
    await get('/index').expect('\n<div>\n\t<hr>\n</div>');
  });

  test.each([true, 'xml', ['text'], { a: 1 }])('locals named like options are data: %j', async (value) => {
    const printed = `p!= JSON.stringify([${NAMED_LIKE_OPTIONS}])`;
    const locals = Object.fromEntries(NAMED_LIKE_OPTIONS.map((name) => [name, value]));
    const files = {
      'views/index.pug': `include /part\nbr\n${printed}\nm.ui.echo`,
      'views/part.pug': 'b',
      'modules/ui/echo.md': plain(printed),
    };
    const echo = `<p>${JSON.stringify(Object.values(locals))}</p>`;
    await serve(files, { locals }).get('/index').expect(200, `<b></b><br/>${echo}${echo}`);
  });

  test('a local `pretty: true` counts for its render only, and no other value does', async () => {
    const routes = (app) => app.get('/', (req, res) => res.render('index', JSON.parse(req.query.locals)));
    const { get } = serve({ 'views/index.pug': 'div\n  m.ui.a', 'modules/ui/a.md': plain('p') }, { routes });
    const render = (pretty) => get('/').query({ locals: JSON.stringify({ pretty }) });
    await render(true).expect('\n<div>\n  <p></p>\n</div>');
    for (const value of [undefined, '<script>', '  ', 1]) await render(value).expect('<div><p></p></div>');
  });

  test('modules see the locals of the app, the response and the call', async () => {
    const routes = (app) => {
      Object.assign(app.locals, { a: 'app', b: 'app', c: 'app' });
      app.use((_req, res, next) => Object.assign(res.locals, { b: 'res', c: 'res' }) && next());
      app.get('/module', (_req, res) => res.renderModule('ui.a'));
      app.get('/block', (_req, res) => res.renderBlock('index', 'main', { c: 'call' }));
    };
    const files = { 'views/index.pug': 'block main\n  m.ui.a', 'modules/ui/a.md': plain('= [a, b, c].join()') };
    const { get } = serve(files, { routes, locals: { c: 'call' } });
    await get('/index').expect('app,res,call');
    await get('/block').expect('app,res,call');
    await get('/module').expect('app,res,res');
  });

  test('views may be a list of folders, set late, and of any extension', async () => {
    const { app, views, at, get } = serve({
      'theme/index.jade': 'include part\nm.ui.a',
      'theme/page.html': htmlPage('m.ui.card'),
      'base/part.jade': 'p part',
      'base/modules/ui/a.md': plain('p a'),
      'modules/ui/card.md': scripted('card'),
    });
    app.engine('jade', views).engine('html', views);
    app.set('views', [at('theme'), at('base')]);
    await get('/index.jade').expect(200, '<p>part</p><p>a</p>');
    // The bundle is made of .pug and .jade files, so this page brings its own.
    await get('/page.html').expect(200, /<style>\.card.*card ran/s);
  });

  test("edits are seen with Express's view cache on", async () => {
    const { app, get, write } = serve({ 'views/index.pug': 'p one' });
    app.enable('view cache');
    await get('/index').expect('<p>one</p>');
    write('views/index.pug', 'p two');
    await get('/index').expect('<p>two</p>');
  });

  test("each request's cspNonce is on every tag, escaped", async () => {
    const routes = (app) => app.use((req, res, next) => Object.assign(res.locals, req.query) && next());
    const files = {
      ...CARD_SITE,
      'views/index.pug': htmlPage('m.ui.card', 'm.ui.first'),
      'modules/ui/first.md': md({ Style: ['css inline', 'a { top: 0 }'] }),
    };
    for (const [assets, count] of [
      ['bundle', 3],
      ['inline', 2],
    ]) {
      const { get } = serve(files, { routes, options: { assets } });
      const nonces = async (url) =>
        (await get(url)).text.match(/<(?:link|style|script)[^>]*>/g).map((tag) => /nonce="(.*)"/.exec(tag)?.[1]);
      expect(await nonces('/index?cspNonce=one')).toEqual(Array(count).fill('one'));
      expect(await nonces('/index?cspNonce=%22%3E$%26')).toEqual(Array(count).fill('&quot;&gt;$&amp;'));
      expect(await nonces('/index')).toEqual(Array(count).fill(undefined));
    }
  });

  test('res.renderModule and res.renderBlock send fragments with no tags', async () => {
    const routes = (app) => {
      app.get('/module', (req, res) => res.status(201).renderModule('ui.row', req.query));
      app.get('/block', (_req, res) => res.renderBlock('index', 'rows', { text: 'b' }));
    };
    const files = {
      'views/index.pug': htmlPage('block rows', '  m.ui.row(text=text)'),
      'modules/ui/row.md': md({ Template: 'li= $.text', Style: 'li { top: 0 }' }),
    };
    const { get } = serve(files, { routes });
    await get('/module?text=<a>&class=x&onclick=y')
      .expect(201, '<li>&lt;a&gt;</li>')
      .expect('Content-Type', 'text/html; charset=utf-8');
    await get('/block').expect(200, '<li>b</li>');
  });

  test('a fragment of a module that no view names brings its assets, unless it is an extra module', async () => {
    const routes = (app) => app.get('/toast', (_req, res) => res.renderModule('ui.toast'));
    const files = { ...CARD_SITE, 'modules/ui/toast.md': scripted('toast', 'm.ui.card') };
    const { text } = await serve(files, { routes }).get('/toast');
    expect(text).toMatch(/^<p class="toast">.*<style>\.toast[^<]*<\/style><script>.*toast ran.*<\/script>$/s);
    expect(text).not.toMatch(/\.card \{|card ran/);

    const { get } = serve(files, { routes, options: { extraModules: ['ui.toast'] } });
    expect((await get('/toast').expect(200)).text).not.toMatch(/<style|<script/);
  });

  test.each([
    ['MODULE_NOT_FOUND', (res) => res.renderModule('ui.nope')],
    ['INVALID_OPTION', (res) => res.renderModule()],
    ['INVALID_OPTION', (res) => res.renderModule('ui.card', 'text')],
    ['INVALID_OPTION', (res) => res.renderBlock('index', 'main', () => {})],
    ['VIEW_NOT_FOUND', (res) => res.renderBlock('nope', 'main')],
    ['BLOCK_NOT_RENDERED', (res) => res.renderBlock('index', 'nope')],
  ])('%s reaches the error handler, from a timer too: %s', async (code, send) => {
    const routes = (app) => app.get('/', (_req, res) => setImmediate(send, res));
    const { get, errors } = serve(CARD_SITE, { routes });
    await get('/').expect(500);
    expect(errors.map((error) => error.code)).toEqual([code]);
  });

  test.each([true, false])('what a template throws keeps its status, cause and position (dev: %s)', async (dev) => {
    const thrown = Object.assign(new Error('No such order.'), { status: 404, statusCode: 404 });
    const fail = () => {
      throw thrown;
    };
    const files = { 'views/index.pug': 'p\nm.ui.a', 'modules/ui/a.md': plain('p\n  b= fail()') };
    const { get, errors, at } = serve(files, { options: { dev }, locals: { fail } });
    await get('/index').expect(404, /No such order.*called at .*index\.pug:2:1/s);
    expect(errors).toEqual([expect.any(VengeanceError)]);
    expect(errors[0]).toMatchObject({ statusCode: 404, filename: at('modules/ui/a.md'), line: 4 });
    expect(errors[0].cause).toBe(thrown);
  });

  test.each(['null', 'undefined', "'route'", 'Object.create(null)'])('`throw %s` is an error too', async (value) => {
    const { get, errors } = serve({ 'views/index.pug': `- throw ${value}` });
    await get('/index').expect(500);
    expect(errors.map(({ code }) => code)).toEqual(['TEMPLATE_THREW']);
  });

  test('passing `vengeance` itself as the engine is an error that shows the fix', async () => {
    const { app, get } = serve({ 'views/index.pug': 'p' });
    app.engine('pug', vengeance);
    await get('/index').expect(500, /vengeance\(\{ app \}\)/);
  });
});

test('the engine calls its callback once, even if that throws', () => {
  const { at } = project({ 'index.pug': 'p' });
  const calls = [];
  const callback = (...args) => {
    calls.push(args);
    throw new Error('In the callback.');
  };
  expect(() => vengeance()(at('index.pug'), {}, callback)).toThrow('In the callback.');
  expect(calls).toEqual([[null, '<p></p>']]);
});
