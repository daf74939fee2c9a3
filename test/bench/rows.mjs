// 1,000 rows in Chromium: a module with binding, against hand-written DOM code and Preact.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { chromium } from 'playwright-core';
import vengeance from '../../dist/index.js';
import { findBrowser } from '../support/find-browser.mjs';
import { report, summarize } from './harness.mjs';
import { liveFolder } from './site.mjs';

const WARM_UP_ROUNDS = 5;
const ROUNDS = 41;
const OPERATIONS = ['create', 'update', 'swap', 'clear'];
const RIVALS = { vengeance: 'Vengeance', preact: 'Preact', dom: 'By hand' };
const BARE_PAGE = `<!DOCTYPE html><script type="importmap">{ "imports": { "preact": "/preact.mjs" } }</script>
<table><tbody></tbody></table>`;

async function serve() {
  const app = express();
  // Only an isolated page gets a clock that is finer than 0.1 ms.
  app.use((_req, res, next) => {
    res.set({ 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' });
    next();
  });
  app.engine('pug', vengeance({ app, dev: false }));
  app.set('views', path.join(liveFolder, 'views'));
  app.use('/rows', express.static(fileURLToPath(new URL('rows', import.meta.url))));
  app.get('/preact.mjs', (_req, res) =>
    res.sendFile(fileURLToPath(import.meta.resolve('preact')), { dotfiles: 'allow' }),
  );
  app.get('/vengeance', (_req, res) => res.render('table.pug'));
  app.get(['/dom', '/preact'], (_req, res) => res.send(BARE_PAGE));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

/** Each rival has a page of its own, so that none pays for another's garbage or observers. */
async function measure(browser, origin) {
  const rivals = [];
  for (const name of Object.keys(RIVALS)) {
    const page = await browser.newPage();
    await page.goto(`${origin}/${name}`);
    rivals.push({ name, page, rounds: [] });
  }
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const turn of rivals.keys()) {
      const { name, page, rounds } = rivals[(round + turn) % rivals.length];
      rounds[round] = await page.evaluate(
        async ([name, ...rest]) => (await import('/rows/round.mjs')).play(await import(`/rows/${name}.mjs`), ...rest),
        [name, round, round < WARM_UP_ROUNDS],
      );
    }
  }
  return Object.fromEntries(rivals.map(({ name, rounds }) => [name, rounds]));
}

const server = await serve();
const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: ['--disable-gpu', '--disable-background-networking'],
});
console.log(`  Chromium ${browser.version()}`);
const results = await measure(browser, `http://127.0.0.1:${server.address().port}`).finally(async () => {
  await browser.close();
  server.close();
});

const tablesOf = (name) =>
  results[name].slice(0, WARM_UP_ROUNDS).flatMap((round) => OPERATIONS.map((it) => round[it].html));
const timesOf = (name, operation) => results[name].slice(WARM_UP_ROUNDS).map((round) => round[operation].time);
const geometricMean = (numbers) => numbers.reduce((product, number) => product * number) ** (1 / numbers.length);

for (const name of ['vengeance', 'preact']) {
  assert.ok(
    tablesOf(name).every((html, index) => html === tablesOf('dom')[index]),
    `${RIVALS[name]} made another table.`,
  );
  const costs = OPERATIONS.map((operation) => summarize(timesOf('dom', operation), timesOf(name, operation)));
  for (const [index, { ratio, ours, peer }] of costs.entries()) {
    report(`${RIVALS[name]}, ${OPERATIONS[index]}, time against hand-written code`, { ratio, ours: peer, peer: ours });
  }
  const meanOf = (pick) => geometricMean(costs.map(pick));
  const ratio = Object.fromEntries(['low', 'median', 'high'].map((key) => [key, meanOf((cost) => cost.ratio[key])]));
  const mean = { ratio, ours: meanOf((cost) => cost.peer), peer: meanOf((cost) => cost.ours) };
  report(`${RIVALS[name]}, geometric mean of the four`, mean, name === 'vengeance' ? { atMost: 1.3 } : {});
}
