// One site, from a new process on.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LOCALS } from '../made-site.mjs';
import { serve } from '../worker.mjs';

let views;
let sassRuns = 0;
/** Every style calls this once. */
const functions = {
  'counted($value)': ([value]) => {
    sassRuns++;
    return value;
  },
};

function timed(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

const render = () => Buffer.from(views.renderFile('page0', LOCALS));

serve({
  /** From importing the package until every view, module and style is compiled and a page is rendered. */
  async start(folder, options) {
    const start = performance.now();
    const { default: vengeance } = await import('../../../dist/index.js');
    views = vengeance({ views: path.join(folder, 'views'), assetBase: '', sass: { functions }, ...options });
    await views.prepare();
    render();
    const time = performance.now() - start;
    globalThis.gc();
    return { time, heap: process.memoryUsage().heapUsed, sassRuns };
  },

  render: (count) => timed(() => Array.from({ length: count }, () => render().length)) / count,

  /** Renders a page again and again, for four seconds and until the stylesheet holds `mark`. */
  async longestStall(mark) {
    const start = performance.now();
    let longest = 0;
    for (let last = start; last < start + 4000 || !views.css().code.includes(mark); ) {
      render();
      await setTimeout(1);
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    }
    return longest;
  },

  /** Changes one style, and gives how many Sass compiled for the next stylesheet. */
  edit(file, from, to) {
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
    sassRuns = 0;
    const time = timed(() => {
      if (!views.css().code.includes(to)) throw new Error('The stylesheet lacks the edit.');
    });
    return { time, sassRuns };
  },
});
