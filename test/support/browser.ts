import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { findBrowser, findHeadlessShell } from './find-browser.mjs';

const executablePath = findHeadlessShell() ?? findBrowser();
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
/** Only there to end a test that hangs. A busy machine makes a browser ten times slower. */
const LONGEST_TEST = 300_000;

/**
 * A suite with one Chromium. `open(options)` gives a page in a new context, and the list of errors that it logs.
 * With no browser the suite is skipped, except under CI, where it fails.
 */
export function describeInBrowser(name, body) {
  describe.skipIf(!executablePath && !process.env.CI)(name, { timeout: LONGEST_TEST }, () => {
    let browser: import('playwright-core').Browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: QUIET });
    });
    afterAll(() => browser?.close());

    body(async function open(options = {}) {
      const context = await browser.newContext(options);
      onTestFinished(() => context.close());
      const page = await context.newPage();
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      return { page, errors };
    });
  });
}
