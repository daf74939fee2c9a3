import fs from 'node:fs';
import { expect, test } from 'vitest';
import { lend, REPOSITORY } from '../package/install.ts';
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

    step();
    for (const [label, text] of Object.entries({ Title: 'Emma', Author: 'Jane Austen', Pages: 'many' })) {
      await page.getByLabel(label).fill(text);
    }
    await page.getByRole('button').click();
    await page.getByText('Enter the number of pages.').waitFor();
    await page.getByLabel('Pages').fill('474');
    await page.getByRole('button').click();
    await page.getByText('Jane Austen, 474 pages').waitFor();

    step();
    await page.getByLabel('Filter').fill('m');
    await expect.poll(() => page.locator('h2').allInnerTexts(), { timeout: 20_000 }).toEqual(['Middlemarch', 'Emma']);
    expect([files, complaints()]).toEqual([[], '']);
  });
});
