// The longest that a request would wait while a release with every module changed is copied over a running process.
import fs from 'node:fs';
import path from 'node:path';
import { costOf, report } from './harness.mjs';
import { madeSite, settled } from './made-site.mjs';
import { startWorker } from './worker.mjs';

const ROUNDS = { 200: 5, 2000: 1 };

for (const [modules, rounds] of Object.entries(ROUNDS)) {
  const style = (index) => `.part${index} { h2 { z-index: 1000; } }`;
  const { folder } = madeSite({ modules: Number(modules), pages: modules / 10, style });
  const files = fs.readdirSync(path.join(folder, 'modules/ui')).map((name) => path.join(folder, 'modules/ui', name));
  const times = { whole: [], same: [], changed: [] };
  for (let round = 0; round < rounds; round++) {
    await settled();
    const worker = startWorker(new URL('workers/large-site.mjs', import.meta.url));
    times.whole.push((await worker.call('start', folder, { dev: false })).time);
    for (const [kind, mark] of [
      ['same', 1000 + round],
      ['changed', 1001 + round],
    ]) {
      const stall = worker.call('longestStall', `z-index:${mark}`);
      for (const file of files)
        fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/z-index: \d+/, `z-index: ${mark}`));
      times[kind].push(await stall);
    }
    worker.stop();
  }
  report(`The same ${modules} modules, against a whole compile`, costOf(times.same, times.whole), { atMost: 0.1 });
  report(`${modules} changed modules, against a whole compile`, costOf(times.changed, times.whole), { atMost: 0.1 });
}
