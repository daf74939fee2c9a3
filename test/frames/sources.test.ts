import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { framed } from './support.ts';

describeInBrowser('a frame that loads itself', (open) => {
  test('from `src`, at once or when it is seen, and never in place of the page', async () => {
    const files = {
      'modules/ui/counter.md': md({ Template: 'div#live: button.count(on:click=$.n++)= $.n' }),
      'views/login.pug': htmlPage('h1 Log in'),
      'views/part.pug': htmlPage('m.frame#late Late', 'm.frame#paged Paged'),
      'views/index.pug': htmlPage(
        'm.frame#outer',
        '  m.frame#live(src=`/counter?n=${n || 1}`) Loading',
        '  a#same(href="?")',
        '  a#other(href="?n=7")',
        'm.frame#paged(src="/part" history)',
        'each name in ["login", "file", "away"]',
        '  m.frame(class="failed" id=name src="/" + name) Kept',
        'p(style="height: 3000px")',
        'm.frame#late(src="/part" lazy) Waiting',
      ),
    };
    const routes = (app) => {
      app.get('/counter', (req, res) => res.renderModule('ui.counter', { n: Number(req.query.n) }));
      app.get('/file', (_req, res) => res.attachment('a.txt').send('a'));
      app.get('/away', (_req, res) => res.redirect('http://127.0.0.1:9/'));
    };
    const t = await framed(open, files, { routes, policy: () => "script-src 'self' 'unsafe-inline'" });
    await t.idle();
    expect((await t.heard()).sort()).toEqual([
      ...['away', 'file', 'login'].map((id) => `frame:error ${id}`),
      ...['live', 'paged'].map((id) => `frame:load ${id}`),
    ]);
    await t.shows('#paged, .failed, #late', 'Paged|Kept|Kept|Kept|Waiting');
    await t.press('.count');
    await t.follow('#same');
    await t.shows('.count', '2');
    await t.follow('#other');
    await t.shows('.count', '7');
    await t.press('.count');
    await t.page.evaluate(() => late.scrollIntoView());
    await t.shows('.count, #late', '8|Late');
    await t.sees('[location.pathname, document.querySelectorAll("[data-vg-state]").length]', ['/index', 1]);
  });

  test('`refresh` repeats, waits while the frame is in use, backs off, and stops when it is told to', async () => {
    let [count, fails, seconds] = [0, false, 10];
    const routes = (app) =>
      app.get('/index', (_req, res) =>
        fails ? res.status(500).send('Down') : res.render('index', { count: count++, seconds }),
      );
    const files = {
      'views/index.pug': htmlPage('m.frame#f(refresh=seconds)', '  p= count', '  input#field', '  dialog#box'),
    };
    const t = await framed(open, files, { routes, url: '/favicon.ico/..' });
    await t.page.clock.install();
    await t.page.clock.pauseAt(Date.now() + 60_000);
    await t.page.goto(`${t.origin}/index`);
    t.sent();
    const requestsIn = async (time) => {
      await t.page.clock.runFor(time * 1000);
      await t.idle();
      return t.sent().length;
    };
    expect([await requestsIn(9), await requestsIn(1), await requestsIn(10)]).toEqual([0, 1, 1]);
    await t.shows('p', '2');

    for (const [start, end] of [
      ['field.focus()', 'field.blur()'],
      ['box.show()', 'box.close()'],
      ['void Object.defineProperty(document, "hidden", { value: true, configurable: true })', 'delete document.hidden'],
    ]) {
      await t.page.evaluate(start);
      expect(await requestsIn(30)).toBe(0);
      await t.page.evaluate(end);
      expect(await requestsIn(0.5)).toBe(1);
    }

    fails = true;
    expect([await requestsIn(10), await requestsIn(19), await requestsIn(1), await requestsIn(39)]).toEqual([
      1, 0, 1, 0,
    ]);
    await t.shows('p', '5');
    fails = false;
    expect([await requestsIn(1), await requestsIn(10)]).toEqual([1, 1]);
    seconds = false;
    expect([await requestsIn(10), await requestsIn(60)]).toEqual([1, 0]);
  });

  test('`frame(id).load` loads again or from an address, and a burst of calls shares one request', async () => {
    const t = await framed(open, {
      'modules/ui/api.md': md({
        Template: 'i',
        Scripts: 'import { frame } from "vengeance/client";\nwindow.frame = frame;',
      }),
      'views/index.pug': htmlPage('m.ui.api', 'm.frame#f= n', 'm.frame#list(history)= n'),
    });
    const results = await t.page.evaluate(async () => [
      await frame('f').load('?n=1'),
      await Promise.all([1, 2, 3, 4].map(() => frame('f').load())),
      await frame('list').load('?n=2'),
      await frame('f').load('/missing'),
      await frame('nothing').load().catch(String),
      location.search,
    ]);
    expect(results).toEqual([
      true,
      [true, true, true, true],
      true,
      false,
      expect.stringContaining('no frame "nothing"'),
      '?n=2',
    ]);
    expect(t.sent().slice(1)).toEqual([
      ...Array(3).fill('GET /index?n=1 [f]'),
      'GET /index?n=2 [list]',
      'GET /missing [f]',
    ]);
  });
});
