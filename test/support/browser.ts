import { describe, onTestFinished, test } from 'vitest';
import { browserOf, closeBrowsers, EXECUTABLES } from './launch.ts';

/** Only there to end a test that hangs. A busy machine makes a browser ten times slower. */
const LONGEST_TEST = 300_000;

/** Only a fixture can have Vitest wait for something at the end of a worker. */
// biome-ignore lint/correctness/noEmptyPattern: Vitest reads the pattern to learn which fixtures this one needs.
const worker = test.extend('browsers', { scope: 'worker' }, ({}, { onCleanup }) => onCleanup(closeBrowsers));

/**
 * A suite in Chromium. `open(options)` gives a page in a new context, and the list of errors that it logs. The options
 * are Playwright's for a context, `backForwardCache`, and `isolatesFrames`, which gives a sandboxed frame a process of
 * its own. With no browser the suite is skipped, except under CI.
 */
export function describeInBrowser(name, body) {
  describeIn('Chromium', name, body);
}

/** The same suite in Chromium and in Firefox. The second argument of `body` is the browser's name. */
export function describeInBothBrowsers(name, body) {
  for (const browser of ['Chromium', 'Firefox']) describeIn(browser, `${name}, in ${browser}`, body);
}

function describeIn(browser, name, body) {
  async function open({ backForwardCache = false, isolatesFrames = false, ...options } = {}) {
    const context = await (await browserOf(browser, { backForwardCache, isolatesFrames })).newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    return { page, errors };
  }
  describe.skipIf(!EXECUTABLES[browser] && !process.env.CI)(name, { timeout: LONGEST_TEST }, () => {
    worker.beforeAll(({ browsers }) => browsers);
    body(open, browser);
  });
}
