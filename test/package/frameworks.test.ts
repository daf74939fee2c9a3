import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, project } from '../support/project.ts';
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

const FRAMED = htmlPage('h1 OUTSIDE', 'm.frame#f', '  m.ui.greeting(name=name)', '  a(href="?again") Again');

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
  ])('%s serves a page, its assets and its frames in %s', async (recipe, NODE_ENV) => {
    const files = { 'package.json': '{ "type": "module" }', 'app.module.js': NEST_MODULE, [recipe]: RECIPES[recipe] };
    const folder = withPackages({ ...GREETING, 'views/index.pug': FRAMED, ...files });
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
  });
});
