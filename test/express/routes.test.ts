import zlib from 'node:zlib';
import supertest from 'supertest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CARD_SITE, scripted } from '../engine/support.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen } from '../support/site.ts';
import { linksOf, onEachExpress, raw } from './support.ts';

const FOR_EVER = 'public, max-age=31536000, immutable';
const PRODUCTION = { options: { dev: false, revalidate: 0 } };
const LARGE = {
  ...CARD_SITE,
  'modules/ui/card.md': md({ Template: 'p', Style: '@for $n from 1 through 50 { .c#{$n} { top: $n * 1px; } }' }),
};
const LOGO = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const WITH_LOGO = {
  ...CARD_SITE,
  'modules/ui/card.md': md({ Template: 'p', Style: 'p { background: url(logo.svg); }' }),
  'modules/ui/logo.svg': LOGO,
  'modules/ui/unused.svg': LOGO,
};

onEachExpress(({ serve }) => {
  test('the bundle is served before any render', async () => {
    const { get, views } = serve(CARD_SITE, PRODUCTION);
    await get('/vengeance.css').expect(200, '.card{color:red}').expect('Content-Type', 'text/css; charset=utf-8');
    const script = await get('/vengeance.js').expect('Content-Type', 'text/javascript; charset=utf-8');
    expect(script.text).toContain('card ran');
    expect(script.text).toBe(views.js().code);
    expect(script.headers['x-content-type-options']).toBe('nosniff');
  });

  test.each([{}, { 'views/index.pug': 'p' }])('with no modules the routes answer, empty: %j', async (files) => {
    const { get } = serve(files);
    for (const route of ['/vengeance.css', '/vengeance.js']) {
      await get(route).expect(200, '');
      expect((await get(`${route}.map`).expect(200)).body).toMatchObject({ version: 3, sources: [] });
    }
  });

  test('HEAD gives the headers of GET, and no body', async () => {
    const origin = await listen(serve(LARGE).app);
    const got = await raw(origin, '/vengeance.css', { 'Accept-Encoding': 'gzip' });
    const head = await raw(origin, '/vengeance.css', { 'Accept-Encoding': 'gzip' }, 'HEAD');
    expect({ ...head.headers, date: '' }).toEqual({ ...got.headers, date: '' });
    expect([head.status, head.bytes.length]).toEqual([200, 0]);
    expect(Number(got.headers['content-length'])).toBe(got.bytes.length);
  });

  test('other methods and other paths go on to the app', async () => {
    const { app, get } = serve(CARD_SITE, { routes: (app) => app.use((_req, res) => res.send('app')) });
    await supertest(app).post('/vengeance.css').expect('app');
    for (const url of ['/vengeance', '/vengeance/about', '/vengeance.cssx', '/a/vengeance.css', '/?/vengeance.css']) {
      await get(url).expect('app');
    }
  });

  test.each(['/vengeance.css', '/vengeance.js', '/vengeance.css.map'])('%s gives 304 until an edit', async (url) => {
    const { get, write } = serve(CARD_SITE);
    const { etag } = (await get(url)).headers;
    for (const held of [etag, etag.slice('W/'.length), `"other", ${etag}`, '*']) {
      await get(url).set('If-None-Match', held).expect(304, '').expect('ETag', etag).expect('Vary', 'Accept-Encoding');
    }
    await get(url).set('If-None-Match', '"other"').expect(200);
    write('modules/ui/card.md', scripted('edited'));
    await get(url)
      .set('If-None-Match', etag)
      .expect(200, /edited/);
  });

  test('the encoding is the best that the client takes', async () => {
    const { app, views } = serve(LARGE, PRODUCTION);
    const origin = await listen(app);
    const decoders = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync, none: (bytes) => bytes };
    const cases = {
      'gzip, deflate, br': 'br',
      GZIP: 'gzip',
      '*': 'br',
      'br;q=0, *': 'gzip',
      'br; q=0.2, gzip; q=0.8': 'gzip',
      'gzip;q=0.1, identity': 'none',
      'gzip;q=0': 'none',
      deflate: 'none',
      '': 'none',
    };
    for (const [accepted, encoding] of Object.entries(cases)) {
      const { headers, bytes } = await raw(origin, '/vengeance.css', { 'Accept-Encoding': accepted });
      expect([accepted, headers['content-encoding'] ?? 'none']).toEqual([accepted, encoding]);
      expect(String(decoders[encoding](bytes))).toBe(views.css().code);
    }
  });

  test('each encoding is computed once', async () => {
    const { app, write } = serve(LARGE);
    const origin = await listen(app);
    const spies = [vi.spyOn(zlib, 'gzipSync'), vi.spyOn(zlib, 'brotliCompressSync')];
    onTestFinished(() => vi.restoreAllMocks());
    for (const [index, accepted] of ['gzip', 'br', 'gzip', 'br'].entries()) {
      await raw(origin, '/vengeance.css', { 'Accept-Encoding': accepted });
      write('views/other.pug', `p ${index}`);
    }
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 1]);
  });

  test("an earlier middleware's Vary is kept", async () => {
    const routes = (app) => app.use('/shop', (_req, res, next) => res.vary('Origin') && next());
    const { app, views, get } = serve(CARD_SITE, { routes });
    app.use('/shop', views);
    await get('/shop/vengeance.css').expect('Vary', 'Origin, Accept-Encoding');
  });

  test('only the current hash is immutable', async () => {
    const { get, views, write } = serve(CARD_SITE, PRODUCTION);
    const links = linksOf((await get('/index')).text);
    expect(links).toEqual({ css: `/vengeance.css?v=${views.css().hash}`, js: `/vengeance.js?v=${views.js().hash}` });
    for (const url of Object.values(links)) await get(url).expect('Cache-Control', FOR_EVER);
    for (const url of ['/vengeance.css', '/vengeance.css?v=', `/vengeance.css?v=${views.js().hash}`]) {
      await get(url).expect(200).expect('Cache-Control', 'no-cache');
    }

    write('modules/ui/card.md', scripted('edited'));
    const next = linksOf((await get('/index')).text);
    for (const kind of ['css', 'js']) {
      await get(links[kind]).expect('Cache-Control', 'no-cache');
      await get(next[kind])
        .expect(200, /edited/)
        .expect('Cache-Control', FOR_EVER);
    }
  });

  test('a page that was sent before an edit gets the assets that it was rendered for, until the eighth', async () => {
    const { get, write } = serve(WITH_LOGO, PRODUCTION);
    const { css } = linksOf((await get('/index')).text);
    const edit = (number) => {
      write('modules/ui/card.md', md({ Template: 'p', Style: `p { top: ${number}px }` }));
      return get('/index');
    };
    for (let number = 1; number < 8; number++) await edit(number);
    const [logo] = /vengeance\/logo[^")]*/.exec((await get(css)).text);
    await get(`/${logo}`).expect(200);

    await edit(8);
    await get(css).expect('p{top:8px}');
    await get(`/${logo}`).expect(404);
  });

  test('nothing is immutable in dev', async () => {
    const { get, views } = serve(WITH_LOGO);
    const [logo] = /vengeance\/logo[^")]*/.exec(views.css().code);
    for (const url of [linksOf((await get('/index')).text).css, `/vengeance.css?v=${views.css().hash}`, `/${logo}`]) {
      await get(url).expect(200).expect('Cache-Control', 'no-cache');
    }
  });

  test.each(['css', 'js'])('the %s map names the module, and holds no Template and no path', async (kind) => {
    const { get, root } = serve(CARD_SITE);
    await get(`/vengeance.${kind}`).expect(new RegExp(`# sourceMappingURL=vengeance.${kind}.map( \\*/)?\n$`));
    const { body, text } = await get(`/vengeance.${kind}.map`).expect(200);
    expect(body.sources).toContain('modules/ui/card.md');
    expect(text).toContain(kind === 'css' ? 'color: red' : 'card ran');
    expect(text).not.toContain('p.card card');
    expect(text).not.toContain(root);
  });

  test.each([
    [{ dev: false }, 404],
    [{ sourceMaps: false }, 404],
    [{ dev: false, sourceMaps: true }, 200],
  ])('with %j a map gives %i', async (options, status) => {
    const routes = (app) => app.use((_req, res) => res.sendStatus(404));
    const { get, views } = serve(CARD_SITE, { options, routes });
    for (const kind of ['css', 'js']) {
      const { headers } = await get(`/vengeance.${kind}.map?v=${views[kind]().hash}`).expect(status);
      expect(headers['cache-control']).not.toBe(FOR_EVER);
      expect((await get(`/vengeance.${kind}`)).text.includes('sourceMappingURL')).toBe(status === 200);
    }
  });

  test('a url() file is served under a hashed name, relative to the stylesheet', async () => {
    const { app, views, write } = serve(WITH_LOGO, PRODUCTION);
    const origin = await listen(app);
    const current = () => `/${/url\("?(vengeance\/logo\.\w+\.svg)/.exec(views.css().code)[1]}`;
    const url = current();
    const { bytes, headers } = await raw(origin, url);
    expect(String(bytes)).toBe(LOGO);
    expect(headers).toMatchObject({ 'content-type': 'image/svg+xml', 'cache-control': FOR_EVER });
    expect(headers['content-security-policy']).toContain('sandbox');
    expect((await raw(origin, url, { 'If-None-Match': headers.etag })).status).toBe(304);

    write('modules/ui/logo.svg', `${LOGO}\n`);
    expect(String((await raw(origin, current())).bytes)).toBe(`${LOGO}\n`);
    for (const name of ['logo.svg', 'unused.svg', 'card.md', '../modules/ui/card.md', '..%2Fviews%2Findex.pug']) {
      expect((await raw(origin, `/vengeance/${name}`)).status).toBe(404);
    }
    expect(String((await raw(origin, url)).bytes)).toBe(LOGO);
  });

  test('broken views and modules do not take the bundle down', async () => {
    const { get } = serve({
      ...CARD_SITE,
      'views/syntax.pug': 'p(',
      'views/uses.pug': htmlPage('m.ui.missing', 'm.ui.sass', 'm.ui.script'),
      'modules/ui/sass.md': md({ Style: 'a {' }),
      'modules/ui/script.md': md({ Scripts: 'let = (' }),
    });
    await get('/vengeance.css').expect(200, /\.card/);
    await get('/vengeance.js').expect(200, /card ran/);
  });

  test('a fault of the whole site goes to the error handler, and heals', async () => {
    const files = { 'views/index.pug': 'm.ui.card', 'views/plain.pug': 'p' };
    const { get, errors, write } = serve(files, { options: { modules: 'pkg:acme-modules' } });
    await get('/vengeance.css').expect(500);
    expect(errors.map(({ code }) => code)).toEqual(['ROOT_NOT_FOUND']);
    await get('/plain').expect(200);
    write('node_modules/acme-modules/modules/ui/card.md', scripted('card'));
    await get('/vengeance.css').expect(200, /\.card/);
  });
});
