import { describe, expect, onTestFinished, test } from 'vitest';
import { browserOf, closeBrowsers, EXECUTABLES } from './launch.ts';

/** Only there to end a test that hangs. A busy machine makes a browser ten times slower. */
const LONGEST_TEST = 300_000;

/** Only a fixture can have Vitest wait for something at the end of a worker. */
// biome-ignore lint/correctness/noEmptyPattern: Vitest reads the pattern to learn which fixtures this one needs.
const worker = test.extend('browsers', { scope: 'worker' }, ({}, { onCleanup }) => onCleanup(closeBrowsers));

/**
 * A suite in Chromium. `open(options)` gives a page in a new context, and the list of errors that it logs. The options
 * are Playwright's for a context, `backForwardCache`, `isolatesFrames`, which gives a sandboxed frame a process of its
 * own, and `keepsPolicy`, which fails the test if a page breaks its content policy. With no browser the suite is
 * skipped, except under CI.
 */
export function describeInBrowser(name, body) {
  describeIn('Chromium', name, body);
}

/** The same suite in Chromium and in Firefox. The second argument of `body` is the browser's name. */
export function describeInBothBrowsers(name, body) {
  for (const browser of ['Chromium', 'Firefox']) describeIn(browser, `${name}, in ${browser}`, body);
}

/** A browser logs nothing of a violation whose error is caught. */
async function failOnViolations(page) {
  const violations = [];
  page.on('console', (message) => message.text().startsWith('Violation of ') && violations.push(message.text()));
  onTestFinished(() => expect(violations).toEqual([]));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI, lineNumber }) =>
      console.warn(`Violation of ${effectiveDirective} by ${blockedURI}, at line ${lineNumber}`),
    ),
  );
}

function describeIn(browser, name, body) {
  async function open({ backForwardCache = false, isolatesFrames = false, keepsPolicy = false, ...options } = {}) {
    const context = await (await browserOf(browser, { backForwardCache, isolatesFrames })).newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    if (keepsPolicy) await failOnViolations(page);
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
