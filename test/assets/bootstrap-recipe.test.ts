import { expect, test } from 'vitest';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { lend, TOOLS } from '../package/install.ts';
import { describeInBrowser } from '../support/browser.ts';
import { listen, served, warnings } from '../support/site.ts';

describeInBrowser('the Bootstrap recipe', (open) => {
  test('gives a page in the changed colour, whose dropdown opens', async () => {
    const logged = warnings();
    const fences = fencesOf(pages.get('docs/bootstrap.md')).filter(({ file }) => file);
    const files = Object.fromEntries(fences.map(({ file, code }) => [file, code]));
    files['views/index.pug'] += '\n      m.site.banner(text="Sale")\n';
    const { app, root } = served(files, { options: { sass: { silenceDeprecations: ['import'] } } });
    for (const name of ['bootstrap', '@popperjs/core']) lend(name, root, TOOLS);

    const { page } = await open();
    await page.goto(`${await listen(app)}/index`);
    const styleOf = (selector, name) => page.$eval(selector, (it, key) => getComputedStyle(it)[key], name);
    expect(await styleOf('button', 'backgroundColor')).toBe('rgb(111, 66, 193)');
    expect(await styleOf('p', 'color')).toBe('rgb(111, 66, 193)');
    expect(await page.getByText('As CSV').isVisible()).toBe(false);
    await page.click('button');
    await page.getByText('As CSV').waitFor();
    expect(logged).toEqual([]);
  });
});
