import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { BACK_FORWARD_CACHE, leaveAndGoBack } from '../support/history.ts';
import { visit } from './support.ts';

const COUNTER = { Defaults: { n: 0 }, Template: 'button(on:click=$.n++)= $.n' };

describeInBothBrowsers('after Back', (open) => {
  test.each(BACK_FORWARD_CACHE)('a module is live, with the back/forward cache: %s', async (backForwardCache) => {
    const { page, click, errors } = await visit(() => open({ backForwardCache }), { a: COUNTER });
    await click('button');
    expect(await leaveAndGoBack(page)).toBe(backForwardCache);

    await page.evaluate(() => document.querySelector('button').click());
    const shown = await page.evaluate(() => document.querySelector('button').textContent);
    expect([shown, errors]).toEqual([backForwardCache ? '2' : '1', []]);
  });
});
