// From a key press in the editor until the canvas shows the edit, in a project of 500 modules and in one of 20.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findBrowser } from '../support/find-browser.mjs';
import { writeProject } from './editor/project.mjs';
import { costOf, duration, report, verdict } from './harness.mjs';

const WARM_UP_ROUNDS = 6;
const ROUNDS = 30;
/** For what an edit sets off besides, so that the next one does not pay for it. */
const REST_MS = 150;
const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const SUBJECTS = { 'a page': 'page0', 'a module': 'group0.card0' };

async function startEditor(folder) {
  const env = { ...process.env, NODE_ENV: 'development' };
  const child = spawn(process.execPath, [COMMAND, 'edit', '--port', '0'], { cwd: folder, env });
  process.once('exit', () => child.kill());
  const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const url = new URL(String(printed).trim());
  const headers = { Authorization: `Bearer ${url.searchParams.get('token')}`, 'Content-Type': 'application/json' };
  const { files } = await (await fetch(`${url.origin}/api/project`, { method: 'POST', headers, body: '{}' })).json();
  return { child, addressOf: (name) => `${url}#/file/${files.find((file) => file.name === name).id}` };
}

/** Opens a file, and selects its last paragraph by a click in the outline. */
async function openTab(browser, address) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(address);
  await probesIn(page).waitFor();
  await page.getByRole('treeitem', { name: /Probe/ }).last().click();
  return page;
}

function probesIn(page) {
  return page.frameLocator('iframe.front').getByText('Probe');
}

/** Runs in the editor's page: from the next key press to the first frame with another preview in front. */
function startClock() {
  window.elapsed = new Promise((resolve) => {
    let start;
    addEventListener('keydown', ({ timeStamp, key }) => (start ??= key === 'Control' ? undefined : timeStamp), true);
    const shown = document.querySelector('iframe.front');
    new MutationObserver((_records, observer) => {
      if (shown.classList.contains('front')) return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - start));
    }).observe(shown, { attributeFilter: ['class'] });
  });
}

/** Even rounds duplicate the paragraph, and odd ones delete the copy. */
async function timeEdit(page, round) {
  await page.evaluate(startClock);
  await page.keyboard.press(round % 2 === 0 ? 'Control+d' : 'Delete');
  const elapsed = await page.evaluate(() => window.elapsed);
  assert.equal(await probesIn(page).count(), round % 2 === 0 ? 2 : 1, 'The canvas does not show the edit.');
  await pause(REST_MS);
  return elapsed;
}

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-bench-'));
const browser = await chromium.launch({ executablePath: findBrowser() });
const editors = [];
try {
  for (const modules of [500, 20])
    editors.push(await startEditor(writeProject(path.join(home, `${modules}`), modules)));
  for (const [what, name] of Object.entries(SUBJECTS)) {
    const sides = [];
    for (const editor of editors) sides.push({ page: await openTab(browser, editor.addressOf(name)), times: [] });
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      for (const { page, times } of sides) times.push(await timeEdit(page, round));
    }
    const cost = costOf(...sides.map(({ times }) => times.slice(WARM_UP_ROUNDS)));
    report(`An edit to ${what}, with 500 modules against 20`, cost, { atMost: 2 });
    console.log(`    ${duration(cost.ours)} at the median${verdict(cost.ours, { atMost: 200 })}`);
    for (const { page } of sides) await page.close();
  }
} finally {
  await browser.close();
  for (const { child } of editors) child.kill();
  fs.rmSync(home, { recursive: true });
}
