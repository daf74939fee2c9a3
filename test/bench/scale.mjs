// A site of 2,000 modules and 200 pages, against one of 200 and 20. Every module has Attributes and a style.
import assert from 'node:assert/strict';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { costOf, duration, report, shuffled, verdict } from './harness.mjs';
import { madeSite, settled } from './made-site.mjs';
import { startWorker } from './worker.mjs';

const SIZES = [2000, 200];
const ROUNDS = 101;
/** What is left of "no growth" after noise. */
const LEVEL = { atMost: 1.2 };
const MODES = [
  { title: 'in production', options: { dev: false, revalidate: Number.POSITIVE_INFINITY }, renders: 500 },
  // In production, one render in each `revalidate` checks for edits. Here every one does.
  { title: 'that checks for edits, in production', options: { dev: false, revalidate: 1 }, renders: 1 },
  { title: 'in dev', options: { dev: true }, renders: 50 },
];

const style = (index) => `.part${index} { h2 { margin: counted(0); z-index: 1000; } }`;
const folders = SIZES.map((modules) => madeSite({ modules, pages: modules / 10, style }).folder);
await settled();

const starts = SIZES.map(() => []);
for (const { title, options, renders } of MODES) {
  const workers = SIZES.map(() => startWorker(new URL('workers/large-site.mjs', import.meta.url)));
  const times = SIZES.map(() => []);
  for (const [side, worker] of workers.entries()) {
    starts[side].push(await worker.call('start', folders[side], options));
    assert.equal(starts[side].at(-1).sassRuns, SIZES[side]);
  }
  for (let round = -ROUNDS; round < ROUNDS; round++) {
    await setTimeout(2);
    for (const side of shuffled([0, 1])) {
      const time = await workers[side].call('render', renders);
      // The first half warms up.
      if (round >= 0) times[side].push(time);
    }
  }
  report(`A render ${title}, cost with 2,000 modules against 200`, costOf(...times), LEVEL);

  if (options.dev) {
    const file = path.join(folders[0], 'modules/ui/part7.md');
    const { time, sassRuns } = await workers[0].call('edit', file, '1000', '1234');
    console.log('  One style of 2,000 is edited');
    console.log(`    ${sassRuns} compiled; ${duration(time)} to the stylesheet${verdict(sassRuns, { atMost: 1 })}`);
  }
  for (const worker of workers) worker.stop();
}

const costAtStart = (measure) => costOf(...starts.map((side) => side.map((start) => start[measure])));
report('Start-up with everything compiled, time', costAtStart('time'), { atMost: 10 });
report('The same, heap in use', costAtStart('heap'), { atMost: 10 }, (bytes) => `${Math.round(bytes / 2 ** 20)} MB`);
