import express from 'express';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { builtProject } from '../build/support.ts';
import { onCanvas } from '../editor/canvas/support.ts';
import { eventually, startEditor } from '../editor/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { listen } from '../support/site.ts';
import { COUNTER, framed } from './support.ts';

const FILES = {
  'modules/ui/counter.md': COUNTER,
  'views/index.pug': htmlPage('h1 OUTSIDE', 'm.frame#f(history)', '  m.ui.counter(n=+n || 0)', '  a(href="?n=5") Next'),
};

function appOf(views, folder) {
  const app = express().use(views).engine('pug', views).set('view engine', 'pug');
  if (folder) app.set('views', folder);
  else app.set('view', views.View);
  return app.get('/:view', (req, res) => res.render(req.params.view, { ...req.query }));
}

async function expectPaging({ page, errors }, address) {
  await page.route('**/favicon.ico', (route) => route.fulfill({ status: 204 }));
  await page.goto(address);
  const [answer] = await Promise.all([page.waitForResponse(/n=5/), page.click('a')]);
  expect(await answer.text()).not.toContain('OUTSIDE');
  await page.getByRole('button', { name: '5' }).click();
  await page.getByRole('button', { name: '6' }).waitFor();
  await page.evaluate(() => history.back());
  await page.getByRole('button', { name: '0' }).waitFor();
  expect([await page.locator('head script').count(), errors]).toEqual([1, []]);
}

describeInBrowser('frames work', (open) => {
  test('in a build', async () => {
    const { built } = await builtProject(FILES);
    await expectPaging(await open(), `${await listen(appOf(built))}/index`);
  });

  test.each(['bundle', 'inline'])('in a sub-app, with assets: %s', async (assets) => {
    const shop = appOf(vengeance({ assets, dev: false }), project(FILES).at('views'));
    await expectPaging(await open(), `${await listen(express().use('/shop', shop))}/shop/index`);
  });

  test("with an answer from another app, whose bundle brings what the page's lacks", async () => {
    const folder = project({
      'modules/ui/counter.md': COUNTER,
      'views/index.pug': htmlPage('m.frame#f: m.frame#inner(src="/shop/inner")'),
      'views/inner.pug': htmlPage('m.frame#inner: m.ui.counter(n=5)'),
    });
    const routes = (app) => app.use('/shop', appOf(vengeance({ dev: false }), folder.at('views')));
    const t = await framed(open, { 'views/index.pug': htmlPage('m.frame#f: a(href="/shop/index")') }, { routes });
    await t.press('a');
    await t.page.getByRole('button', { name: '5' }).click();
    await t.shows('button', '6');
    expect([await t.heard(), t.errors]).toEqual([['frame:load f', 'frame:load inner'], []]);
  });

  test('under live reload', async () => {
    const tag = (order) => md({ Template: 'b', Style: `b { order: ${order}; }` });
    const files = {
      ...FILES,
      'modules/ui/tag.md': tag(1),
      'views/index.pug': `${FILES['views/index.pug']}\n      m.ui.tag`,
    };
    const t = await framed(open, files, { options: { liveReload: true } });
    const tags = '[document.head.children.length, getComputedStyle(document.querySelector("b")).order]';
    const [count] = await t.page.evaluate(tags);
    await t.follow('a');
    t.site.write('modules/ui/tag.md', tag(2));
    await t.sees(tags, [count, '2']);
    await t.follow('a');
    await t.sees(tags, [count, '2']);
    expect(await t.heard()).toEqual(Array(2).fill('frame:load f'));
    t.site.write('views/index.pug', files['views/index.pug'].replace('OUTSIDE', 'Edited'));
    await t.shows('h1, button', 'Edited|5');
  });

  test('in the editor, where a view with one opens, previews and edits', async () => {
    const text = 'm.frame#f(src="/widget" refresh=1 history)\n  p Inside\n  a(href="?n=2") Next\n';
    const editor = await startEditor({ 'views/page.pug': text });
    const { page, errors, preview, pointIn, expectSelected, selection, settled } = await onCanvas(editor, open, 'page');
    await page.mouse.click(...(await pointIn('a')));
    await expectSelected('a line 3');
    await page.mouse.click(...(await pointIn('p', 0.9)));
    await selection.getByRole('button', { name: 'Duplicate' }).click();
    await eventually(() => editor.read('views/page.pug')).toBe(
      text.replace('  p Inside\n', '  p Inside\n  p Inside\n'),
    );
    await settled();
    expect(await preview.locator('#f p').count()).toBe(2);
    await selection.getByRole('button', { name: 'Select parent' }).click();
    await eventually(() => selection.innerText()).toMatch(/frame.*line 1/s);
    expect(errors).toEqual([]);
  });
});
