import fs from 'node:fs';
import { expect, test } from 'vitest';
import { lend, REPOSITORY, TOOLS } from '../package/install.ts';
import { start } from '../package/site.ts';
import { describeInBrowser } from '../support/browser.ts';
import { project } from '../support/project.ts';
import { pages } from './pages.ts';
import { fencesOf } from './read-page.ts';

describeInBrowser('the tutorial', (open) => {
  test('can be followed with the page left open', { timeout: 180_000 }, async () => {
    const files = fencesOf(pages.get('docs/tutorial.md')).filter(({ file }) => file);
    const { root, at, write } = project();
    lend('express', root);
    lend('node-sqlite3-wasm', root, TOOLS);
    fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'), 'junction');
    /** Saves the files of one step, which ends with the view. */
    const step = () => {
      const end = files.findIndex(({ file }) => file === 'views/index.pug') + 1;
      for (const { file, code } of files.splice(0, end)) write(file, code);
    };

    step();
    const { origin, complaints } = await start(root, 'app.mjs', { NODE_ENV: 'development' });
    const { page } = await open();
    await page.goto(origin);
    await page.getByText('Kindred').waitFor();
    step();
    await page.getByRole('heading', { name: 'Reading list' }).waitFor();
    step();
    await page.getByText('Octavia Butler, 264 pages').waitFor();
    const view = fs.readFileSync(at('views/index.pug'), 'utf8');
    write('views/index.pug', view.replace('book=book', 'bok=book'));
    await page.getByText('Did you mean `book`?').waitFor();

    const titles = () => expect.poll(() => page.locator('h2').allInnerTexts(), { timeout: 20_000 });
    step();
    // Keys that come before the page's script send no search.
    await page.getByLabel('Search').waitFor();
    await page.waitForLoadState();
    await page.getByLabel('Search').pressSequentially('eliot');
    await titles().toEqual(['Middlemarch']);
    await page.goBack();
    await titles().toEqual(['Kindred', 'Middlemarch']);

    step();
    await page.getByLabel('Title').waitFor();
    await page.evaluate(() => Object.assign(window, { isSamePage: true }));
    for (const [label, text] of Object.entries({ Title: 'Emma', Author: 'Jane Austen', Pages: 'many' })) {
      await page.getByLabel(label).fill(text);
    }
    await page.getByRole('button').click();
    await page.getByText('Enter the number of pages.').waitFor();
    await expect.poll(() => page.evaluate(() => document.activeElement.name)).toBe('pages');
    await page.getByLabel('Pages').fill('474');
    await page.getByRole('button').click();
    await titles().toEqual(['Emma', 'Kindred', 'Middlemarch']);
    expect([await page.getByLabel('Title').inputValue(), await page.evaluate('isSamePage')]).toEqual(['', true]);
    expect([files, complaints()]).toEqual([[], '']);
  });
});
