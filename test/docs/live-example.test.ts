import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { listen, served } from '../support/site.ts';
import { FILES } from './live-example.ts';

describeInBrowser('the live module of the architecture page', (open) => {
  test('does on a click what the page says', async () => {
    const { page, errors } = await open();
    await page.goto(`${await listen(served(FILES).app)}/index`);
    expect(await page.locator('button, p').allTextContents()).toEqual(['0']);
    await page.click('button');
    expect(await page.locator('button, p').allTextContents()).toEqual(['1', 'Thanks, Ada!']);
    expect(errors).toEqual([]);
  });
});
