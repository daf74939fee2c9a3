import { once } from 'node:events';
import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { listen, served, warnings } from '../support/site.ts';

const badge = (colour, text = 'one', flags = '') =>
  md({ Template: `b ${text}`, Style: [`scss ${flags}`, `@use "tokens";\nb { color: ${colour}; top: tokens.$top; }`] });

const FILES = {
  'views/index.pug': htmlPage('m.ui.badge', 'input', 'include part'),
  'views/part.pug': 'p part',
  'views/plain.pug': htmlPage('p plain'),
  'modules/_tokens.scss': '$top: 1px;',
  'modules/ui/badge.md': badge('red'),
};

const soon = (read) => expect.poll(() => read().catch(() => 'loading'), { timeout: 30_000 });

describeInBrowser('liveReload', (open) => {
  async function visit({ files = {}, options = {}, path = '/index', waitUntil = 'load', ...rest } = {}) {
    const site = served({ ...FILES, ...files }, { options: { liveReload: true, ...options }, ...rest });
    const { page, errors } = await open();
    const origin = await listen(site.app);
    const connected = page.waitForResponse(/reload\?page=/);
    await page.goto(origin + path, { waitUntil });
    await connected;
    await page.evaluate(() => Object.assign(window, { isFirstLoad: true }));
    return {
      ...site,
      page,
      errors,
      isFirstLoad: () => page.evaluate(() => 'isFirstLoad' in window),
      text: () => page.locator('body').innerText(),
      style: (name) => page.locator('b').evaluate((element, name) => getComputedStyle(element)[name], name),
    };
  }

  test.each([
    ['linked', {}, ''],
    ['inlined', { assets: 'inline' }, ''],
    ['flagged inline', {}, 'inline scoped'],
  ])('a style that is %s is swapped in place, under a strict policy', async (_name, options, flags) => {
    const policy = "default-src 'self' 'nonce-abc'";
    const { page, write, style, isFirstLoad, errors } = await visit({
      files: { 'modules/ui/badge.md': badge('red', 'one', flags) },
      options,
      locals: { cspNonce: 'abc' },
      routes: (app) => app.use((_req, res, next) => res.set('Content-Security-Policy', policy) && next()),
    });
    await page.fill('input', 'typed');
    write('modules/ui/badge.md', badge('blue', 'one', flags));
    await soon(() => style('color')).toBe('rgb(0, 0, 255)');
    write('modules/_tokens.scss', '$top: 2px;');
    await soon(() => style('top')).toBe('2px');
    await soon(() => page.locator('link, style').count()).toBe(1);
    expect([await isFirstLoad(), await page.inputValue('input'), errors]).toEqual([true, 'typed', []]);
  });

  test.each([
    ['a module', '/index', 'modules/ui/badge.md', badge('red', 'changed')],
    ['an include', '/index', 'views/part.pug', 'p changed'],
    ['a view with no module', '/plain', 'views/plain.pug', htmlPage('p changed')],
    ['a script', '/index', 'modules/ui/badge.md', badge('red') + md({ Scripts: "document.body.append('changed')" })],
  ])('an edit to %s reloads', async (_name, path, file, content) => {
    const { write, text } = await visit({ path });
    write(file, content);
    await soon(text).toContain('changed');
  });

  test.each(['bundle', 'split'])('a page that is still streaming follows edits (%s)', async (assets) => {
    const stuck = (code) => md({ Scripts: ['js server', `const text = ${code};`], Template: 'p= text' });
    const { write, text, style } = await visit({
      files: {
        'views/index.pug': htmlPage('m.ui.badge', 'm.await', '  m.ui.stuck', '  i(slot="fallback") wait'),
        'modules/ui/stuck.md': stuck('await new Promise(() => {})'),
      },
      options: { assets, renderTimeout: Infinity },
      waitUntil: 'commit',
      routes: (app) => app.get('/index', (_req, res) => res.renderStream('index')),
    });
    write('modules/ui/badge.md', badge('blue'));
    await soon(() => style('color')).toBe('rgb(0, 0, 255)');
    write('modules/ui/stuck.md', stuck('await "mended"'));
    await soon(text).toContain('mended');
  });

  test('the error page gives way when a fence that failed after it had waited is fixed', async () => {
    const fence = (code) => md({ Scripts: ['js server', `await null;\nconst text = ${code};`], Template: 'p= text' });
    const { write, text } = await visit({
      files: { 'modules/ui/badge.md': fence('user.name') },
      routes(app) {
        app.get('/index', (_req, res) => res.render('index'));
        app.use((_error, _req, res, _next) => res.status(500).render('plain'));
      },
    });
    expect(await text()).toBe('plain');
    write('modules/ui/badge.md', fence('"mended"'));
    await soon(text).toContain('mended');
  });

  test('a compile error shows as text over the page, until it is fixed', async () => {
    const { page, write, isFirstLoad, text } = await visit();
    const overlay = page.getByRole('alertdialog');
    write('views/part.pug', 'p(a="<img src=x>"');
    await soon(() => overlay.innerText()).toMatch(/part\.pug:1:\d+.*<img src=x>/s);
    write('views/part.pug', 'p part');
    await soon(() => overlay.count()).toBe(0);
    expect(await isFirstLoad()).toBe(true);

    write('modules/ui/badge.md', badge('$nothing'));
    await soon(() => overlay.innerText()).toMatch(/badge\.md:9:\d+: Undefined variable/);
    write('modules/ui/badge.md', badge('red', 'mended'));
    await soon(text).toContain('mended');
    expect(await overlay.count()).toBe(0);
  });

  test.each([
    ['does not compile', 'p('],
    ['throws', 'p= a.b'],
  ])("the app's error page gives way when a view that %s is fixed", async (_name, broken) => {
    const { write, text } = await visit({
      files: { 'views/part.pug': broken },
      path: '/own',
      routes(app) {
        app.get('/own', (_req, res) => res.render('index'));
        app.use((_error, _req, res, _next) => res.status(500).render('plain'));
      },
    });
    expect(await text()).toBe('plain');
    write('views/part.pug', 'p mended');
    await soon(text).toContain('mended');
  });

  test.each([
    ['does not compile', 'p(a'],
    ['throws', 'p= user.name'],
  ])("Express's own error page gives way when a view that %s is fixed", async (_name, broken) => {
    const { write, text } = await visit({
      files: { 'views/part.pug': broken },
      path: '/own',
      routes(app) {
        app.get('/own', (_req, res) => res.render('index'));
        // To an app that has no error handler.
        app.use((error, req, res, _next) => express().use((_req, _res, next) => next(error))(req, res));
      },
    });
    expect(await text()).toContain('VengeanceError');
    write('views/part.pug', 'p mended');
    await soon(text).toContain('mended');
  });

  test('a page that the app has cached is reloaded once, and not without end', async () => {
    let [cached, requests] = [undefined, 0];
    const { page, write } = await visit({
      path: '/cached',
      routes: (app) =>
        app.get('/cached', (_req, res) =>
          res.render('plain', (_error, html) => {
            cached ??= html;
            requests++;
            res.send(cached);
          }),
        ),
    });
    const reconnected = page.waitForResponse(/reload\?page=/);
    write('views/plain.pug', htmlPage('p changed'));
    await reconnected;
    write('views/plain.pug', 'p(');
    await page.getByRole('alertdialog').waitFor();
    expect(requests).toBe(2);
  });

  test('a save that comes while the page is being compiled is not missed', async () => {
    const saves = [() => site.write('views/late.pug', htmlPage('p second'))];
    const filters = { save: () => saves.pop()?.() ?? '' };
    const site = served(
      { 'views/late.pug': htmlPage('p first', ':save') },
      { options: { liveReload: true, pug: { filters } } },
    );
    const { page } = await open();
    await page.goto(`${await listen(site.app)}/late`, { waitUntil: 'commit' });
    await soon(() => page.locator('p').innerText()).toBe('second');
  });

  test('an edit to a fragment that was fetched reloads', async () => {
    const { page, write, isFirstLoad } = await visit({ files: { 'views/row.pug': 'p row' } });
    await page.evaluate(() => fetch('/row'));
    write('views/row.pug', 'p other');
    await soon(isFirstLoad).toBe(false);
  });

  test('the server can close while a page listens, and the page reloads when it is back', async () => {
    const first = served(FILES, { options: { liveReload: true } });
    const server = first.app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    const { page } = await open();
    const connected = page.waitForResponse(/reload\?page=/);
    await page.goto(`http://127.0.0.1:${port}/plain`);
    await connected;
    const closed = once(server.close(), 'close');
    // Chromium may hold a spare connection on which it has asked for nothing yet.
    await page.waitForEvent('requestfailed');
    server.closeAllConnections();
    await closed;

    const second = served({ 'views/plain.pug': htmlPage('p again') }, { options: { liveReload: true } });
    const again = second.app.listen(port, '127.0.0.1');
    await soon(() => page.locator('body').innerText()).toBe('again');
    again.close().closeAllConnections();
  });
});

test.each([
  [{}, false],
  [{ liveReload: true, dev: false }, false],
  [{ liveReload: true }, true],
])('with %j, there is a script and a route: %s', async (options, isOn) => {
  const { get } = served(FILES, { options });
  expect((await get('/plain')).text.includes('<script')).toBe(isOn);
  expect((await get('/vengeance/reload.js')).status).toBe(isOn ? 200 : 404);
});

test('a fragment, and what is rendered without a request, get no script', async () => {
  const { get, views } = served(FILES, { options: { liveReload: true } });
  expect((await get('/part')).text).toBe('<p>part</p>');
  expect(views.renderFile('plain')).not.toContain('script');
});

test.each([
  [undefined, '/shop/vengeance/reload.js'],
  ['/proxy/shop', '/proxy/shop/vengeance/reload.js'],
  ['https://cdn.example.com', '/shop/vengeance/reload.js'],
])('with assetBase %s, the script is at %s', async (assetBase, address) => {
  const { app } = served(FILES, { options: { liveReload: true, assetBase } });
  expect((await supertest(express().use('/shop', app)).get('/shop/plain')).text).toContain(`src="${address}"`);
});

test('without the middleware it says once what is missing', async () => {
  const logged = warnings();
  const app = express().engine('pug', vengeance({ liveReload: true, dev: true }));
  app.set('views', project(FILES).at('views')).get('/', (_req, res) => res.render('plain.pug'));
  for (const _ of [1, 2]) expect((await supertest(app).get('/')).text).not.toContain('script');
  expect(logged).toEqual([expect.stringContaining('`liveReload` works only')]);
});
