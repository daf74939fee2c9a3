import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { lend, REPOSITORY, TOOLS } from './install.ts';
import { expectGreeting, GREETING, RECIPES, start } from './site.ts';

/** Decorators, as plain calls. */
const NEST_MODULE = `
import { Controller, Get, Module, Render } from '@nestjs/common';
class Home {
  index() {
    return { name: 'Ada' };
  }
}
const method = Object.getOwnPropertyDescriptor(Home.prototype, 'index');
for (const decorate of [Get(), Render('index')]) decorate(Home.prototype, 'index', method);
Controller()(Home);
export class AppModule {}
Module({ controllers: [Home] })(AppModule);`;

const FRAMED = htmlPage(
  'm.data.note(text="OUTSIDE")',
  'm.frame#f',
  '  m.ui.greeting(name=name)',
  '  a(href="?again") Again',
);

/** The report's part comes once the file that its query names is there. If it is given up, that file is written. */
const LOADING = {
  'modules/data/note.md': md({ Scripts: ['js server', 'const text = await $.text;'], Template: 'h1= text' }),
  'modules/data/slow.md': md({
    Scripts: [
      'js server',
      `import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
$signal.addEventListener('abort', () => fs.writeFileSync(query.file, ''));
do await setTimeout(10);
while (!fs.existsSync(query.file));
if (query.fails) throw new Error('Down');`,
    ],
    Template: 'p Arrived é',
  }),
  'views/report.pug': htmlPage(
    'm.ui.greeting(name="Ada")',
    'm.await',
    '  m.data.slow',
    '  p(slot="fallback") Loading',
    'if query.fails',
    '  m.data.slow',
  ),
};

async function expectStream({ page, errors }, origin, folder) {
  await page.goto(`${origin}/report?file=come`, { waitUntil: 'commit' });
  await page.getByText('Loading').waitFor();
  folder.write('come', '');
  await page.getByText('Arrived é').waitFor();
  await page.waitForLoadState();
  await page.getByRole('button', { name: 'Ada 0' }).click();
  await page.getByRole('button', { name: 'Ada 1' }).waitFor();
  expect(errors).toEqual([]);

  expect((await fetch(`${origin}/report?file=come&fails=1`)).status).toBe(500);
  await (await fetch(`${origin}/report?file=left`)).body.cancel();
  await expect.poll(() => fs.existsSync(folder.at('left')), { timeout: 20_000 }).toBe(true);
}

/** A project that can import the built package and the frameworks. */
function withPackages(files) {
  const folder = project(files);
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(TOOLS, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) lend(name, folder.root, TOOLS);
  fs.symlinkSync(REPOSITORY, folder.at('node_modules/vengeance'), 'junction');
  return folder;
}

describeInBrowser('the recipes in the docs', (open) => {
  test.each([
    ['nest.js', 'development'],
    ['fastify.js', 'development'],
    ['fastify.js', 'production'],
    ['koa.js', 'production'],
    ['hono.js', 'development'],
  ])('%s serves a page, its assets, its frames and any stream in %s', async (recipe, NODE_ENV) => {
    const files = { 'package.json': '{ "type": "module" }', 'app.module.js': NEST_MODULE, [recipe]: RECIPES[recipe] };
    const folder = withPackages({ ...GREETING, ...LOADING, 'views/index.pug': FRAMED, ...files });
    const { origin, complaints } = await start(folder.root, recipe, { NODE_ENV });
    const tab = await open();
    await expectGreeting(tab, origin, 'Ada');

    const [answer] = await Promise.all([tab.page.waitForResponse(/again/), tab.page.click('a')]);
    await tab.page.getByRole('button', { name: 'Ada 0' }).waitFor();
    expect(await answer.text()).not.toContain('OUTSIDE');
    expect(answer.headers()).toMatchObject({ vary: 'Vengeance-Frame', 'cache-control': 'private, no-store' });
    expect((await fetch(origin)).headers.get('Vary')).toBe('Vengeance-Frame');

    const { headers } = await fetch(`${origin}/vengeance.js`);
    const again = await fetch(`${origin}/vengeance.js`, { headers: { 'If-None-Match': headers.get('ETag') } });
    expect([again.status, (await fetch(`${origin}/nothing`)).status, complaints()]).toEqual([304, 404, '']);
    if (recipe !== 'nest.js') await expectStream(tab, origin, folder);
  });
});
