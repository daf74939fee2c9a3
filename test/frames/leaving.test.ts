import fs from 'node:fs';
import express from 'express';
import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served } from '../support/site.ts';
import { byNonce, COUNTER, framed } from './support.ts';

const LINKS = {
  'views/index.pug': htmlPage(
    'm.frame#f',
    '  p kept',
    '  a(href="/answer") Get',
    '  form(method="post" action="/answer")',
    '    button#post',
    '    button#leave(data-redirect="page")',
  ),
  'views/other.pug': htmlPage('h1 Other', 'm.frame#f: p other'),
};

/** A page whose link and form get whatever `t.answer` sends. */
async function answering(open) {
  const t = await framed(open, LINKS, { routes: (app) => app.all('/answer', (_req, res) => t.answer(res)) });
  t.sent();
  return t;
}

describeInBrowser('an answer that is not for a frame', (open) => {
  test('changes nothing if it is a 204, a download, or a failure', async () => {
    const t = await answering(open);
    t.answer = (res) => res.status(204).end();
    await t.follow('#post');
    for (const name of ['a "b".csv', 'größe €.csv']) {
      t.answer = (res) => res.attachment(name).send('1,2');
      const [download] = await Promise.all([t.page.waitForEvent('download'), t.follow('#post')]);
      expect(download.suggestedFilename()).toBe(name.replaceAll('"', '_'));
      expect(fs.readFileSync(await download.path(), 'utf8')).toBe('1,2');
    }
    expect(await t.heard()).toEqual(Array(3).fill('frame:load f'));

    const frame = '<div id="f" data-vg-frame="ff">changed</div>';
    for (const answer of [
      (res) => res.type('text').send(frame),
      (res) => res.type('svg').send(frame),
      (res) => res.set('Content-Security-Policy', 'sandbox').send(frame),
      (res) => res.redirect('javascript:document.body.remove()'),
    ]) {
      t.answer = answer;
      await t.follow('#post');
      expect(await t.heard()).toEqual(['frame:error f']);
    }
    await t.shows('p', 'kept');
    expect(t.sent()).toEqual(Array(7).fill('POST /answer [f]'));
  });

  test('is a navigation for a link, if it is of another type or sandboxed', async () => {
    const t = await answering(open);
    for (const answer of [(res) => res.json({}), (res) => res.set('Content-Security-Policy', 'sandbox').send('a')]) {
      t.answer = answer;
      await t.press('a');
      await t.page.waitForURL('**/answer');
      expect(t.sent()).toEqual(['GET /answer [f]', 'GET /answer']);
      await t.page.goto(`${t.origin}/index`);
      t.sent();
    }
  });

  test('a redirect is followed, unless it leads to another origin or `data-redirect` says so', async () => {
    const t = await answering(open);
    t.answer = (res) => res.redirect(303, '/other');
    await t.follow('#post');
    await t.sees('[location.pathname, f.textContent]', ['/index', 'other']);

    await t.page.reload();
    t.sent();
    t.answer = (res) => res.redirect('/other?hold=next');
    // The form is sent again while the next page is on its way.
    await t.page.evaluate(() => {
      leave.click();
      navigation.onnavigate = () => setTimeout(() => [leave.click(), fetch('/favicon.ico?hold=clicked')]);
    });
    await t.release('clicked');
    await t.release('next');
    await t.shows('h1', 'Other');
    expect(t.sent()).toEqual(['POST /answer [f]', 'GET /other?hold=next']);

    const elsewhere = await listen(express().use((req, res) => res.send(`<h1>${req.get('Vengeance-Frame')}</h1>`)));
    for (const [selector, address] of [
      ['#leave', `${t.origin}/index#f`],
      ['#post', `${elsewhere}/pay`],
    ]) {
      await t.page.goto(`${t.origin}/index`);
      t.answer = (res) => res.redirect(address);
      await Promise.all([t.page.waitForEvent('load'), t.press(selector)]);
      expect(t.page.url()).toBe(address);
    }
    await t.shows('h1', 'undefined');
  });

  test('a whole page gives its frames, and an error page becomes the page', async () => {
    const t = await answering(open);
    t.answer = (res) => res.send(t.site.views.renderFile('index').replace('>kept<', '>cached<'));
    await t.follow('a');
    await t.sees('[location.pathname, f.firstElementChild.textContent]', ['/index', 'cached']);
    t.answer = (res) => res.status(500).send('<h1>Sorry</h1>');
    await t.press('#post');
    await t.sees('[location.pathname, document.body.innerHTML]', ['/answer', '<h1>Sorry</h1>']);
    await t.page.evaluate(() => history.back());
    await t.shows('p', 'kept');
    expect(t.sent()).toEqual(['GET /answer [f]', 'POST /answer [f]', 'GET /index']);
  });
});

const SESSION = {
  'modules/ui/counter.md': COUNTER,
  'modules/ui/both.md': md({
    Template: 'i',
    Scripts: 'document.body.dataset.both = (+document.body.dataset.both || 0) + 1;',
  }),
  'modules/ui/login.md': md({
    Template: 'h1(on:click=$.text = $store.user)= $.text',
    Style: 'h1 { order: 7; }',
    Scripts: 'window.logins = (window.logins ?? 0) + 1;',
  }),
  'views/index.pug': htmlPage(
    'm.ui.both',
    'm.ui.counter(n=1)',
    'm.frame#list(history)',
    '  p= n',
    '  a(href="?n=2") Next',
    '  form(method="post"): button#save',
  ),
  'views/login.pug': htmlPage(
    'm.ui.both',
    'm.ui.login(text="Log in")',
    'm.frame#help(history): a(href="?topic=1")= topic || "Help"',
  ),
};

describeInBothBrowsers('time passes', (open, browser) => {
  const deliveries = [
    ['inlined under a nonce', { assets: 'inline' }, byNonce],
    ['linked under a nonce', { dev: false }, byNonce],
    ["under 'self'", {}, undefined],
  ];
  test.each(deliveries.slice(0, browser === 'Firefox' ? 2 : 3))(
    'the login page of an expired session is alive, with assets %s, and Back works',
    async (_name, options, policy) => {
      let user = 'ada';
      const routes = (app) =>
        app.use((req, res, next) => {
          res.locals.$store = { user };
          return user === 'nobody' && req.path === '/index' ? res.redirect('/login') : next();
        });
      const t = await framed(open, SESSION, { routes, options, policy });
      const back = () => t.page.evaluate(() => void setTimeout(() => history.back()));
      await t.follow('a');
      t.sent();
      user = 'nobody';
      await t.press('#save');
      await t.sees(
        '[location.pathname, window.logins, document.body.dataset.both, getComputedStyle(document.querySelector("h1")).order]',
        ['/login', 1, '1', '7'],
      );
      await t.press('h1');
      await t.shows('h1', 'nobody');
      await t.follow('a');
      await t.shows('a', '1');
      await back();
      await t.shows('a', 'Help');
      expect(t.sent()).toEqual([
        'POST /index?n=2 [list]',
        'GET /login [list]',
        'GET /login?topic=1 [help]',
        'GET /login [help]',
      ]);
      expect(t.errors).toEqual([]);

      user = 'ada';
      await back();
      await t.sees('[location.search, document.querySelector("p")?.textContent, document.readyState]', [
        '?n=2',
        '2',
        'complete',
      ]);
      await t.page.evaluate(() => void setTimeout(() => history.forward()));
      await t.shows('h1', 'Log in');
    },
  );

  test('after a deploy a form still works, and a link loads its whole page', async () => {
    const release = (color) => ({
      'modules/ui/tag.md': md({
        Template: 'b(on:click=$.n++)= $.n',
        Style: `b { order: ${color}; }`,
        Scripts: `window.release = ${color};`,
      }),
      'views/index.pug': htmlPage(
        'm.frame#f',
        '  m.ui.tag(n=+n || 0)',
        '  a(href="?n=5")',
        '  form(method="post" action="?n=3"): button',
      ),
    });
    let next = (_req, _res, rest) => rest();
    const options = { dev: false };
    const t = await framed(open, release(1), { options, before: (req, res, rest) => next(req, res, rest) });
    next = served(release(2), {
      options,
      routes: (app) => app.all('/index', (req, res) => res.render('index', { ...req.query })),
    }).app;
    const state =
      '[document.querySelector("b").textContent, getComputedStyle(document.querySelector("b")).order, release]';
    await t.follow('button');
    await t.press('b');
    await t.sees(state, ['4', '2', 1]);
    await t.press('a');
    await t.sees(state, ['5', '2', 2]);
  });
});
