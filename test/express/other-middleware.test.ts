import express5 from 'express';
import express4 from 'express4';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { served, warnings } from '../support/site.ts';

const FILES = {
  'views/index.pug': htmlPage('block note', '  p= note', 'm.ui.text'),
  'views/mobile.pug': 'block note\n  b= note',
  'modules/ui/text.md': md({ Template: 'i', Style: '@font-face { src: url(f.woff2) }', Scripts: 'window.a = 1;' }),
  'modules/ui/f.woff2': 'FONT',
};

/** An app in which `first` stands ahead of Vengeance. */
function behind(first, { express = express5, ...options } = {}) {
  const app = express().set('views', project(FILES).at('views')).set('view engine', 'pug').use(first);
  app.engine('pug', vengeance({ app, dev: true, ...options }));
  app.get('/page', (_req, res) => res.render('index'));
  app.get('/block', (_req, res) => res.renderBlock('index', 'note'));
  return supertest(app);
}

describe.each([
  [4, express4],
  [5, express5],
])('middleware that wraps res.render sees res.renderBlock, in Express %d', (_version, express) => {
  const wrapping = (wrapper) => (_req, res, next) => {
    const render = res.render.bind(res);
    res.render = (view, locals) => wrapper({ res, render, view, locals });
    next();
  };

  test.each([
    [
      'adds to res.locals',
      ({ res, render, view, locals }) => Object.assign(res.locals, { note: 'a' }) && render(view, locals),
      '<p>a</p>',
    ],
    ['copies the locals', ({ render, view, locals }) => render(view, { ...locals, note: 'b' }), '<p>b</p>'],
    ['picks another view', ({ render, locals }) => render('mobile', { ...locals, note: 'c' }), '<b>c</b>'],
    [
      'changes the HTML',
      ({ res, render, view, locals }) => render(view, locals, (_error, html) => res.send(`${html}!`)),
      '<p></p>!',
    ],
    ['waits', ({ render, view, locals }) => setImmediate(() => render(view, locals)), '<p></p>'],
    [
      'renders another view first',
      ({ render, view, locals }) => render('mobile', (_error, note) => render(view, { ...locals, note })),
      '<p>&lt;b&gt;&lt;/b&gt;</p>',
    ],
  ])('where it %s', async (_name, wrapper, html) => {
    expect((await behind(wrapping(wrapper), { express }).get('/block')).text).toBe(html);
    const routes = (app) => app.get('/after', wrapping(wrapper), (_req, res) => res.renderBlock('index', 'note'));
    expect((await served(FILES, { express, routes }).get('/after')).text).toBe(html);
  });

  test.each([
    ['at once', (call) => call()],
    ['later', setImmediate],
  ])('and may itself answer with a block, %s', async (_name, schedule) => {
    const asBlock = (_req, res, next) => {
      const flashed = ['once'];
      res.render = (view, locals) => schedule(() => res.renderBlock(view, 'a', { ...locals, note: flashed.pop() }));
      next();
    };
    const routes = (app) => {
      app.get('/page', asBlock, (_req, res) => res.render('two'));
      app.get('/stream', asBlock, (_req, res) => res.renderStream('two'));
      app.get('/block', asBlock, (_req, res) => res.renderBlock('two', 'b'));
    };
    const { get } = served({ 'views/two.pug': 'block a\n  p= note\nblock b\n  i' }, { express, routes });
    const texts = await Promise.all(['/page', '/stream', '/block'].map(async (url) => (await get(url)).text));
    expect(texts).toEqual(['<p>once</p>', '<p>once</p>', '<i></i>']);
  });

  test('and pages render as before, whatever their locals hold', async () => {
    const routes = (app) => app.get('/block', (_req, res) => res.renderBlock('index', 'note'));
    const { get } = served(FILES, { express, routes, locals: { _vengeance: 'note' } });
    await get('/block');
    expect((await get('/index')).text).toMatch(/^<!DOCTYPE html>/);
  });
});

test("the app's own res.renderStream is kept, and that of an earlier engine is not", async () => {
  const engine = (text) => vengeance({ views: project({ 'views/index.pug': `p ${text}` }).at('views') });
  const own = (_req, res, next) => next(void Object.assign(res, { renderStream: () => res.send('own') }));
  const app = express5().use('/own', own).use(engine('first'), engine('second'));
  const visitor = supertest(app.use((_req, res) => res.renderStream('index')));
  expect([(await visitor.get('/own')).text, (await visitor.get('/')).text]).toEqual(['own', '<p>second</p>']);
});

describe('assets behind a CDN', () => {
  test.each([
    ['https://cdn.example.com', '*'],
    ['//cdn.example.com/shop', '*'],
    ['/shop', undefined],
    [undefined, undefined],
  ])('under %s, the origins allowed are %s, and never for a map', async (assetBase, allowed) => {
    const { get } = served(FILES, { options: { assetBase } });
    const [font] = /vengeance\/f\.\w+\.woff2/.exec((await get('/vengeance.css')).text);
    for (const route of ['/vengeance.css', '/vengeance.js', `/${font}`]) {
      const first = await get(route);
      const again = await get(route).set('If-None-Match', first.headers.etag).expect(304);
      expect([first, again].map(({ headers }) => headers['access-control-allow-origin'])).toEqual([allowed, allowed]);
      expect(first.headers['cross-origin-resource-policy']).toBe(allowed && 'cross-origin');
    }
    expect((await get('/vengeance.js.map').expect(200)).headers['access-control-allow-origin']).toBeUndefined();
  });
});

describe('an asset that carries a cookie is private', () => {
  test.each([
    ['no cookie', () => {}, 'public'],
    ['a cookie set at once', (res) => res.cookie('id', '1'), 'private'],
    [
      'a cookie set as the headers are written',
      (res) => {
        const { writeHead } = res;
        res.writeHead = (...args) => writeHead.apply(res.appendHeader('Set-Cookie', 'id=1'), args);
      },
      'private',
    ],
  ])('%s', async (_name, setCookie, scope) => {
    const visitor = behind((_req, res, next) => next(void setCookie(res)), { dev: false });
    const [link] = /\/vengeance\.css\?v=\w+/.exec((await visitor.get('/page')).text);
    expect((await visitor.get(link).expect(200)).headers['cache-control']).toBe(
      `${scope}, max-age=31536000, immutable`,
    );
    expect((await visitor.get('/vengeance.css')).headers['cache-control']).toMatch(
      scope === 'private' ? /^private, no-cache$/ : /^no-cache$/,
    );
  });
});

describe('a policy that asks for a nonce', () => {
  let requests = 0;
  const policy = (local) => (_req, res, next) => {
    const nonce = `n${requests++}`;
    if (local) res.locals[local] = nonce;
    res.set('Content-Security-Policy', `script-src 'nonce-${nonce}'`);
    next();
  };

  test.each([
    ['nonce', 'Set `res.locals.cspNonce` to `res.locals.nonce`.'],
    [undefined, 'Set `res.locals.cspNonce` to the nonce.'],
  ])('gets one warning where it is in the local %s', async (local, fix) => {
    const logged = warnings();
    const visitor = behind(policy(local), { assets: 'inline' });
    await visitor.get('/page');
    await visitor.get('/page');
    expect(logged).toEqual([expect.stringContaining(fix)]);
  });

  test.each([
    ['with the local', policy('cspNonce'), { assets: 'inline' }],
    ['with linked assets', policy('nonce'), {}],
    ['outside dev', policy('nonce'), { assets: 'inline', dev: false }],
    ['with no policy', (_req, _res, next) => next(), { assets: 'inline' }],
  ])('gets none %s', async (_name, first, options) => {
    const logged = warnings();
    await behind(first, options).get('/page').expect(200);
    expect(logged).toEqual([]);
  });
});
