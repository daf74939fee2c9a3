import { createHash } from 'node:crypto';
import path from 'node:path';
import express from 'express';
import { expect, test } from 'vitest';
import { load } from '../build/support.ts';
import { inWorkerd } from '../build/workerd.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { listen } from '../support/site.ts';
import { inProcessProject } from './in-process.ts';

const CONFIG = { 'vengeance.config.mjs': "export default { assets: 'split' };" };

/** Text that takes about so many kilobytes once it is gzipped. */
const noise = (kilobytes) =>
  createHash('shake256', { outputLength: kilobytes * 1000 })
    .update(`${kilobytes}`)
    .digest('base64');
const heavySite = (kilobytes) => ({
  'views/index.pug': htmlPage('m.ui.small', 'm.ui.chart'),
  'modules/ui/small.md': md({ Scripts: "console.log('small');" }),
  'modules/ui/chart.md': md({ Scripts: "import './library.js';" }),
  'modules/ui/library.js': `console.log('${noise(kilobytes)}');`,
});

test('`check` warns of a script over 50 KB, names the heavy module, and points to split assets', async () => {
  const { code, stdout } = await inProcessProject(heavySite(55)).run('check', '--json');
  const { problems } = JSON.parse(stdout);
  expect([code, problems]).toMatchObject([0, [{ severity: 'warning', filename: expect.stringMatching(/chart\.md$/) }]]);
  expect(JSON.stringify(problems)).toMatch(/is 5\d KB gzipped.*: `ui\.chart` \(5\d KB\)\..*assets: 'split'/);
});

test.each([
  ['a smaller script', heavySite(45)],
  ['split assets', { ...heavySite(55), ...CONFIG }],
])('`check` says nothing of %s', async (_name, files) => {
  expect(JSON.parse((await inProcessProject(files).run('check', '--json')).stdout).problems).toEqual([]);
});

const SITE = {
  'views/index.pug': htmlPage('m.ui.counter(n=1)'),
  'views/docs/deep.pug': htmlPage('m.ui.counter(n=1)', 'm.ui.lazy'),
  'modules/ui/counter.md': md({ Style: 'button { color: rgb(1, 2, 3); }', Template: 'button(on:click=$.n++)= $.n' }),
  'modules/ui/lazy.md': md({ Scripts: "import('./title.js').then(({ title }) => (document.title = title));" }),
  'modules/ui/title.js': "export const title = 'Loaded late';",
};

const WORKER = `
import views from './built/index.mjs';
const page = () => new Response(views.renderFile('docs/deep'), { headers: { 'Content-Type': 'text/html' } });
export default { fetch: (request) => (request.url.includes('/vengeance') ? views.fetch(request) : page()) };`;

describeInBrowser('chunks that a command writes', (open) => {
  async function expectToWork(url) {
    const { page, errors } = await open();
    await page.goto(url);
    await page.click('button');
    expect(await page.$eval('button', (one) => [one.textContent, getComputedStyle(one).color])).toEqual([
      '2',
      'rgb(1, 2, 3)',
    ]);
    await expect.poll(() => page.title(), { timeout: 30_000 }).toBe('Loaded late');
    expect(errors).toEqual([]);
  }
  const host = () => express().get('/favicon.ico', (_req, res) => res.status(204).end());

  test('`render --out` writes pages that work under any path of a web server, and says that they need one', async () => {
    const { run, at } = inProcessProject({ ...SITE, ...CONFIG });
    const { code, stdout } = await run('render', 'docs/deep', '--out', 'site');
    expect([code, stdout]).toEqual([0, expect.stringContaining('web server')]);
    await expectToWork(`${await listen(host().use('/shop', express.static(at('site'))))}/shop/docs/deep.html`);
  });

  test("a build has the engine's chunks, serves them in Node and workerd, and writes them for a CDN", async () => {
    const { run, at, root } = inProcessProject({ ...SITE, ...CONFIG, 'worker.mjs': WORKER });
    expect(await run('build', '--out', 'built', '--asset-base', '/')).toMatchObject({ code: 0 });
    const built = await load(at('built/index.mjs'));
    const app = host()
      .use(built)
      .set('view', built.View)
      .get('/deep', (_req, res) => res.render('docs/deep'));
    const origin = await listen(app);
    await expectToWork(`${origin}/deep`);
    await expectToWork(await inWorkerd(root, 'worker.mjs', 'built/index.mjs'));

    const html = await (await fetch(`${origin}/deep`)).text();
    // The sources would give the runtime other names than the package does.
    const vengeance = await load(path.resolve(import.meta.dirname, '../../dist/index.js'));
    const engine = vengeance({ views: project(SITE).at('views'), assets: 'split', assetBase: '', dev: false });
    expect(engine.renderFile('docs/deep')).toBe(html);
    const standIn = await fetch(`${origin}/vengeance/loader-0123456789.js`);
    expect([standIn.headers.get('cache-control'), await standIn.text()]).toEqual([
      'no-cache',
      expect.stringContaining('did not load'),
    ]);
    const uploaded = host()
      .use(express.static(at('built/assets')))
      .get('/', (_req, res) => res.send(html));
    await expectToWork(await listen(uploaded));
  });
});
