import { randomUUID } from 'node:crypto';
import path from 'node:path';
import express from 'express';
import { expect, inject, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served } from '../support/site.ts';

/** Most chunks are the same in every test, and minifying them takes longer than the browser does. */
const CACHE = path.join(inject('runFolder'), 'split-loader');

const css = (code) => ['css', code];
const logs = (name) => `import { log } from './log.js';\nlog('${name}');`;

// In the bundle's order the styles are `a`, `count`, `late`, `other` and `z`. Each later one overrides an earlier one.
const FILES = {
  'views/index.pug': htmlPage('m.ui.z', 'm.ui.a', 'm.ui.count(n=1)', '#slot', 'm.frame#main: a(href="/other") Other'),
  'views/other.pug': htmlPage('m.ui.a', 'm.frame#main: m.ui.other(n=7)'),
  'views/plain.pug': htmlPage('#slot'),
  'modules/ui/log.js':
    "window.ran = [...(window.ran ?? []), 'log.js'];\nexport let last;\nexport const log = (name) => ran.push((last = name));",
  'modules/ui/lazy.js': "import { last } from './log.js';\nran.push('lazy.js');\nexport default () => 'after ' + last;",
  'modules/ui/note.txt': 'noted',
  'modules/ui/a.md': md({ Template: 'p', Style: css('p { top: 1px; left: 1px; right: 1px; }'), Scripts: logs('a') }),
  'modules/ui/z.md': md({
    Template: 'p',
    Style: css('p { left: 9px; }'),
    Scripts: `${logs('z')}
      window.lazy = async () => (await import('./lazy.js')).default();
      window.note = async () => (await fetch(new URL('./note.txt', import.meta.url))).text();`,
  }),
  'modules/ui/count.md': md({ Template: 'button.count(on:click=$.n++)= $.n' }),
  'modules/ui/late.md': md({
    Template: 'm.ui.a\nbutton.late(on:click=$.rows.push(1))\n  each row in $.rows\n    i= row',
    Style: css('p { top: 5px; left: 5px; }'),
    Scripts: `${logs('late')}\nwindow.measured = getComputedStyle(document.querySelector('p')).top;`,
  }),
  'modules/ui/other.md': md({
    Template: 'button.other(on:click=$.n--)= $.n',
    Style: css('p { right: 6px; left: 6px; }'),
    Scripts: logs('other'),
  }),
};

/** `intercept` sees each request first. The policy allows only tags with that response's own nonce. */
function splitSite(files = {}, options = {}, intercept = (_req, _res, next) => next()) {
  const inner = served(
    { ...FILES, ...files },
    {
      options: { assets: 'split', dev: false, cacheDir: CACHE, extraModules: ['ui.late'], ...options },
      routes(app) {
        app.use((_req, res, next) => {
          res.locals.cspNonce = randomUUID();
          const allowed = `'nonce-${res.locals.cspNonce}'`;
          res.set('Content-Security-Policy', `script-src ${allowed}; style-src ${allowed}`);
          next();
        });
        app.get('/stream', (_req, res) => res.renderStream('stream', { slow: site.slow }));
        app.get('/module/:name', (req, res) => res.renderModule(req.params.name, { rows: [0], n: 3 }));
      },
    },
  );
  const requests = [];
  const app = express().use((req, res, next) => requests.push(req.url) && intercept(req, res, next), inner.app);
  const site = { ...inner, requests, app, slow: undefined };
  return site;
}

const insert = (page, name) =>
  page.evaluate(async (name) => {
    document.getElementById('slot').innerHTML = await (await fetch(`/module/${name}`)).text();
  }, name);
const ran = (page) => page.evaluate(() => window.ran);
const offsets = (page) =>
  page.evaluate(() => {
    const { top, left, right } = getComputedStyle(document.querySelector('p'));
    return [top, left, right].join(' ');
  });
const soon = (read) => expect.poll(read, { timeout: 30_000 });

describeInBothBrowsers('split assets', (open) => {
  test('a page, a fragment, a frame and `import()` each load what they need, under a nonce', async () => {
    const site = splitSite();
    const { page, errors } = await open();
    const origin = await listen(site.app);
    await page.goto(`${origin}/index`);
    expect([await ran(page), await offsets(page)]).toEqual([['log.js', 'a', 'z'], '1px 9px 1px']);
    await page.click('.count');
    expect(await page.textContent('.count')).toBe('2');
    expect(await page.evaluate(() => window.note())).toBe('noted');

    site.requests.length = 0;
    await insert(page, 'ui.count');
    await page.click('#slot .count');
    expect([await page.textContent('#slot .count'), site.requests]).toEqual(['4', ['/module/ui.count']]);

    await insert(page, 'ui.late');
    await soon(() => ran(page)).toContain('late');
    await page.click('.late');
    expect(await page.textContent('.late')).toBe('01');
    await soon(() => offsets(page)).toBe('5px 9px 1px');

    // The other view's chunks hold `a` again, which must neither run again nor override `late`.
    await page.evaluate(() =>
      addEventListener('frame:load', () => (window.atLoad = getComputedStyle(document.querySelector('p')).right)),
    );
    await page.click('#main a');
    await page.click('.other');
    expect([await page.textContent('.other'), await page.evaluate(() => window.atLoad)]).toEqual(['6', '6px']);
    await soon(() => offsets(page)).toBe('5px 9px 6px');

    expect(await page.evaluate(() => Promise.all([window.lazy(), window.lazy()]))).toEqual([
      'after other',
      'after other',
    ]);
    expect(await ran(page)).toEqual(['log.js', 'a', 'z', 'late', 'other', 'lazy.js']);

    await page.goto(`${origin}/plain`);
    await insert(page, 'ui.late');
    await soon(() => ran(page)).toEqual(['log.js', 'a', 'late']);
    await page.click('.late');
    expect(await page.textContent('.late')).toBe('01');
    await soon(() => offsets(page)).toBe('5px 5px 1px');
    expect(errors).toEqual([]);
  });

  test('a frame with `src` loads a module and its chunks', async () => {
    const site = splitSite({ 'views/lazy.pug': htmlPage('m.frame#f(src="/module/ui.late")') });
    const { page, errors } = await open();
    await page.goto(`${await listen(site.app)}/lazy`);
    await soon(() => ran(page)).toContain('late');
    await page.click('.late');
    expect([await page.textContent('.late'), errors]).toEqual(['01', []]);
  });

  test("a chunk that fails is reported and stops no other module, and another release's are replaced", async () => {
    let refuses = (_url) => false;
    const site = splitSite({}, {}, async (req, res, next) => {
      const isChunk = /^\/vengeance[/.]/.test(req.url);
      if (isChunk && refuses(req.url, (await site.get(req.url).buffer()).text)) res.sendStatus(404);
      else next();
    });
    const origin = await listen(site.app);
    const visit = async () => {
      const { page } = await open();
      await page.addInitScript(() => addEventListener('error', ({ message }) => (window.reported = message)));
      await page.goto(`${origin}/index`);
      return page;
    };
    const counts = async (page) => {
      await soon(() => ran(page)).toContain('a');
      await soon(() => page.click('.count').then(() => page.textContent('.count'))).not.toBe('1');
      expect(await page.evaluate(() => window.reported)).toMatch(/Vengeance: .*\/vengeance\/\w+\.\w+ did not load/);
    };

    refuses = (_url, code) => code.includes('window.lazy');
    const lacking = await visit();
    await counts(lacking);
    expect(await ran(lacking)).toEqual(['log.js', 'a']);

    refuses = (url, code) => url.startsWith('/vengeance/') && !code.includes('did not load');
    const replaced = await visit();
    await counts(replaced);
    expect(await ran(replaced)).toEqual(['log.js', 'a', 'z']);
    await soon(() => offsets(replaced)).toBe('5px 9px 6px');

    refuses = (_url, code) => code.includes('after ');
    const retrying = await visit();
    await expect(retrying.evaluate(() => window.lazy())).rejects.toThrow('did not load');
    refuses = () => false;
    expect(await retrying.evaluate(() => window.lazy())).toBe('after z');
  });

  test('a streamed page starts whichever chunk comes last, and its frame keeps the nonce', async () => {
    const stream = htmlPage(
      ...['m.ui.a', 'm.ui.count(n=1)', 'm.frame#main: a(href="/other") Other'],
      ...['m.await(value=slow)', '  m.ui.late(rows=[0])', '  i(slot="fallback")'],
    );
    let isLast = (_url) => false;
    let [finish, release] = [() => {}, () => {}];
    const site = splitSite({ 'views/stream.pug': stream }, {}, (req, _res, next) => {
      if (isLast(req.url)) release = next;
      else next();
    });
    const origin = await listen(site.app);
    const scripts = (await site.get('/stream')).text.match(/\/vengeance\/[\w-]+\.js/g);
    expect(scripts.length).toBeGreaterThan(1);
    for (const last of [scripts[0], scripts.at(-1)]) {
      site.slow = new Promise((resolve) => (finish = resolve));
      site.requests.length = 0;
      isLast = (url) => url === last;
      const { page, errors } = await open();
      await page.goto(`${origin}/stream`, { waitUntil: 'commit' });
      const countOf = (selector) => page.evaluate((all) => document.querySelectorAll(all).length, selector);
      await soon(() => countOf('i')).toBe(1);
      await soon(() => site.requests).toEqual(expect.arrayContaining(scripts));
      isLast = () => false;
      release();
      await soon(() => ran(page)).toEqual(['log.js', 'a']);
      await page.evaluate(() => document.querySelector('#main a').click());
      await soon(() => ran(page)).toContain('other');
      finish();
      await page.waitForLoadState();
      await page.click('.late');
      expect([await page.textContent('.late'), await offsets(page), errors]).toEqual(['01', '5px 6px 6px', []]);
    }
  });
});

describeInBrowser('split assets', (open) => {
  test('imports keep their order and their meaning, with chunks on another origin', async () => {
    const script = (code) => md({ Template: 'p', Scripts: code });
    const cdn = express();
    const site = splitSite(
      {
        'views/index.pug': htmlPage('m.ui.first', 'm.ui.second', 'm.ui.sloppy', 'm.ui.throws'),
        'modules/ui/first.md': script(
          "import './host.js';\nimport './plugin.cjs';\nimport './umd.js';\nwindow.words = (name) => import(`./words/${name}.json`);",
        ),
        'modules/ui/second.md': script(
          "window.umd = () => import('./lazy-umd.js');\nimport plugin from './plugin.cjs';\nimport './umd.js';\nimport { store } from 'vengeance/client';\nhost.push(plugin.name, typeof store);",
        ),
        'modules/ui/sloppy.md': script("import './with.cjs';"),
        'modules/ui/throws.md': script("throw Error('thrown');"),
        'modules/ui/host.js': 'window.host = [];',
        'modules/ui/plugin.cjs': "implicit = 1; host.push('plugged'); exports.name = 'plugin';",
        'modules/ui/umd.js': 'host.push(typeof module);\nexport {};',
        'modules/ui/lazy-umd.js':
          "import './host.js';\nexport const kinds = [typeof module, typeof exports, 'export {a};'];",
        'modules/ui/with.cjs': "with ({ old: 'with' }) host.push(old);",
        'modules/ui/words/de.json': '{ "yes": "ja" }',
        'modules/ui/words/fr.json': '{ "yes": "oui" }',
      },
      { assetBase: `${await listen(cdn)}/shop`, extraModules: [] },
    );
    cdn.use('/shop', site.app);
    const { page, errors } = await open();
    await page.goto(`${await listen(site.app)}/index`);
    expect(await page.evaluate(() => window.host)).toEqual(['plugged', 'undefined', 'plugin', 'object', 'with']);
    expect(errors).toEqual([expect.stringContaining('thrown')]);
    const kinds = await page.evaluate(async () => (await window.umd()).kinds);
    expect(kinds).toEqual(['undefined', 'undefined', 'export {a};']);
    site.requests.length = 0;
    expect(await page.evaluate(async () => (await window.words('fr')).default)).toEqual({ yes: 'oui' });
    const fetched = await Promise.all(site.requests.splice(0).map((url) => site.get(url).buffer()));
    expect(
      fetched
        .map(({ text }) => text)
        .join()
        .match(/"oui"|"ja"/g),
    ).toEqual(['"oui"']);
  });

  test("a fragment's scripts wait for its styles", async () => {
    let release = () => {};
    const released = new Promise((resolve) => (release = resolve));
    const site = splitSite({}, {}, (req, _res, next) =>
      req.url.endsWith('.css') ? released.then(() => next()) : next(),
    );
    const { page } = await open();
    await page.goto(`${await listen(site.app)}/plain`);
    await page.evaluate(() => {
      window.pending = () => document.querySelectorAll('script[src]').length - 1 - window.loaded;
      window.loaded = 0;
      document.addEventListener('load', () => window.loaded++, true);
    });
    await insert(page, 'ui.late');
    await soon(() => page.evaluate(() => window.loaded > 0 && window.pending())).toBe(0);
    release();
    await soon(() => page.evaluate(() => window.measured)).toBe('5px');
  });

  test("a frame's answer from another release is loaded as a page", async () => {
    const next = splitSite({ 'modules/ui/other.md': FILES['modules/ui/other.md'].replace('6px', '7px') });
    const old = splitSite();
    let current = old;
    const { page, errors } = await open();
    await page.goto(`${await listen(express().use((req, res) => current.app(req, res)))}/index`);
    current = next;
    await Promise.all([page.waitForEvent('load'), page.click('#main a')]);
    expect([await ran(page), await offsets(page)]).toEqual([['log.js', 'a', 'other'], '1px 6px 7px']);
    expect(errors).toEqual([]);
  });

  test("a page starts although another release, which lacks its loader's chunk, gets all its requests", async () => {
    const next = splitSite();
    const old = splitSite({ 'views/index.pug': htmlPage('m.ui.count(n=1)'), 'views/other.pug': htmlPage('p') });
    const origin = await listen(express().get('/index', next.app).use(old.app));
    const [loader] = (await next.get('/index')).text.match(/\/vengeance\/loader-\w+\.js/);
    await old.get(loader).expect(200).expect('Cache-Control', 'no-cache');
    const { page, errors } = await open();
    await page.goto(`${origin}/index`);
    await soon(() => page.click('.count').then(() => page.textContent('.count'))).not.toBe('1');
    expect(errors).toContainEqual(expect.stringContaining('did not load'));
  });

  test('live reload swaps a style in place, and reloads for a script', async () => {
    // The first edit's stylesheet never arrives, so the second edit overtakes it.
    let isStalling = false;
    const site = splitSite({}, { dev: true, liveReload: true }, (req, _res, next) => {
      if (!isStalling || !req.url.endsWith('.css')) next();
    });
    const { page, errors } = await open();
    const connected = page.waitForResponse(/reload\?page=/);
    await page.goto(`${await listen(site.app)}/index`);
    await connected;
    await page.click('.count');
    isStalling = true;
    site.requests.length = 0;
    site.write('modules/ui/a.md', FILES['modules/ui/a.md'].replace('top: 1px', 'top: 3px'));
    await soon(() => site.requests.join()).toContain('.css');
    isStalling = false;
    site.write('modules/ui/a.md', FILES['modules/ui/a.md'].replace('top: 1px', 'top: 2px'));
    await soon(() => offsets(page)).toBe('2px 9px 1px');
    expect(await page.textContent('.count')).toBe('2');
    expect(await page.locator('link:not([data-vg-parts])').count()).toBe(0);
    site.write('modules/ui/a.md', FILES['modules/ui/a.md'].replace("log('a')", "log('b')"));
    await soon(() => ran(page).catch(() => [])).toEqual(['log.js', 'b', 'z']);
    expect(errors).toEqual([]);
  });
});
