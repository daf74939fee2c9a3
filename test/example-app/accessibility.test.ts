import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { button, field, openDialog, press, typeTodos, visitor } from './support.ts';

const AXE = createRequire(new URL('../package/tools/', import.meta.url)).resolve('axe-core/axe.min.js');

/** Each rule of axe-core that the page breaks, with the place. */
async function violationsOn(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(fs.readFileSync(AXE, 'utf8'));
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

describeInBrowser('the example app, by axe-core', (open) => {
  const app = createApp();

  test.each([
    ['default', 1280],
    ['midnight', 360],
  ])('has no violation in the %s theme, %i pixels wide', async (theme, width) => {
    const { page } = await visitor(open)('/favicon.svg', { app, viewport: { width, height: 800 } });
    await page.request.post('/theme', { form: { theme } });
    const check = async (state) => expect.soft(await violationsOn(page), state).toEqual([]);
    for (const url of [
      '/contacts?page=2',
      '/contacts?q=nobody',
      '/contacts/3',
      '/contacts/3/edit',
      '/contacts/3/delete',
      '/contacts/new',
      '/gone',
    ]) {
      await page.goto(url);
      await check(url);
    }

    await page.goto('/');
    await page.getByText('Widgets').click();
    await check('the dashboard');

    await page.goto('/todos');
    await typeTodos(page, 'One\nTwo\n');
    await page.getByLabel('Done: One').check();
    await check('the todos');

    await page.goto('/contacts?q=brandt');
    await page.getByText('Quick add').click();
    const dialog = await openDialog(page, 'Delete Ines Brandt');
    await check('the dialog to delete');
    await press(page, 'Escape');
    await openDialog(page, 'Edit Ines Brandt');
    await field(dialog, 'Name').fill('');
    await press(page, 'Enter');
    await check('the dialog to edit, with an error');
    await field(dialog, 'Name').fill('Ines Brandt');
    await button(dialog, 'Save changes').click();
    await page.getByText('was saved.').waitFor();
    await check('the list, with quick add and a notice');
  });
});
