import fs from 'node:fs';
import { expect, test } from 'vitest';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { describeInBrowser } from '../support/browser.ts';
import { project } from '../support/project.ts';
import { lend, REPOSITORY, TOOLS } from './install.ts';
import { start } from './site.ts';

describeInBrowser('the recipe for translations', (open) => {
  test('serves each visitor in their language, in live modules too', async () => {
    const files = fencesOf(pages.get('docs/translations.md')).map(({ file, code }) => [file, code]);
    const { root, at } = project(Object.fromEntries(files));
    lend('express', root);
    lend('i18n', root, TOOLS);
    fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'), 'junction');
    const { origin, complaints } = await start(root, 'app.mjs', { NODE_ENV: 'development' });

    const { page, errors } = await open();
    await page.setExtraHTTPHeaders({ 'Accept-Language': 'de' });
    await page.route('**/favicon.ico', (route) => route.fulfill({ status: 204 }));
    await page.goto(origin);
    await page.getByRole('button', { name: 'Hinzufügen' }).click();
    expect(await page.locator('h1, p').allInnerTexts()).toEqual(['Hallo, Ada & Bo!', '2 Stücke']);

    const english = await (await fetch(origin, { headers: { 'Accept-Language': 'en' } })).text();
    expect(english).toMatch(/<html lang="en">.*<h1>Hello, Ada &amp; Bo!<\/h1>/s);
    expect([english.includes('Stück'), errors, complaints()]).toEqual([false, [], '']);
  });
});
