import { expect } from 'vitest';

/** For `test.each`, since Back is tried both ways. Each value is `open`'s option `backForwardCache`. */
export const BACK_FORWARD_CACHE = [true, false];

/**
 * Leaves the page for a copy at another address, goes back, and waits until the page has loaded. Gives whether it came from
 * the back/forward cache. `page.goBack()` would wait for a `load` event, which a page from that cache never fires.
 * For that reason Firefox's driver also never clicks in such a page: use `evaluate`, `mouse` and `keyboard` there.
 */
export async function leaveAndGoBack(page) {
  const here = page.url();
  await page.evaluate(() => void Object.assign(window, { wasLeft: true }));
  await page.goto(new URL('?away', here).href);
  await page.evaluate(() => void setTimeout(() => history.back()));
  const state = () => page.evaluate(() => [location.href, document.readyState]);
  await expect.poll(state, { timeout: 30_000 }).toEqual([here, 'complete']);
  return page.evaluate(() => 'wasLeft' in window);
}
