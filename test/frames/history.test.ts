import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { BACK_FORWARD_CACHE, leaveAndGoBack } from '../support/history.ts';
import { htmlPage } from '../support/project.ts';
import { framed } from './support.ts';

const LIST = htmlPage(
  'm.frame#list(history)',
  '  form(data-submit="input"): input#q(name="q" value=q)',
  '  p(style=`height: ${n ? 100 : 3000}px`)= [q, n].join("")',
  '  a(href="?n=2") Next',
  '  form(method="post" action="/index?n=posted"): button#stay',
  '  form(method="post" action="/save"): button#save',
).replace('  head', '  head\n    title= `Page ${n || 1}`');

describeInBothBrowsers('a `history` frame', (open) => {
  test.each(BACK_FORWARD_CACHE)('follows Back and Forward, with the cache: %s', async (backForwardCache) => {
    const routes = (app) => app.post('/save', (_req, res) => res.redirect('/index?n=saved'));
    const settings = { routes, backForwardCache, policy: () => "script-src 'self'" };
    const t = await framed(open, { 'views/index.pug': LIST }, settings);
    const go = (steps) => t.page.evaluate((count) => history.go(count), steps);
    const isAt = (...expected) =>
      t.sees('[location.search, document.title, list.querySelector("p").textContent, q.value]', expected);
    const entries = await t.page.evaluate('history.length');

    await t.page.evaluate(() => scrollTo(0, 1500));
    await t.follow('a');
    await isAt('?n=2', 'Page 2', '2', '');
    await go(-1);
    await isAt('', 'Page 1', '', '');
    await t.sees('scrollY', 1500);
    await go(1);
    await isAt('?n=2', 'Page 2', '2', '');

    await t.page.focus('#q');
    for (const typed of ['a', 'ab']) {
      await t.page.keyboard.type(typed.at(-1));
      await isAt(`?q=${typed}`, 'Page 1', typed, typed);
    }
    await t.follow('#stay');
    await t.sees('location.search', '?q=ab');
    await t.follow('#save');
    await isAt('?n=saved', 'Page saved', 'saved', '');
    await t.sees('history.length', entries + 3);

    expect(await leaveAndGoBack(t.page)).toBe(backForwardCache);
    await isAt('?n=saved', 'Page saved', 'saved', '');
    await go(-1);
    await isAt('?q=ab', 'Page 1', 'ab', 'ab');
    await go(-1);
    await isAt('?n=2', 'Page 2', '2', '');
    expect(t.errors).toEqual([]);
  });
});
