// An answer to a request for a frame, against the whole page of the same view. The frame is nearly all of the page,
// which is the case in which an answer saves least.
import { fileURLToPath } from 'node:url';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';

const live = (name) => fileURLToPath(new URL(`live/${name}`, import.meta.url));
const views = vengeance({ views: live('frames'), modules: live('modules'), assetBase: '', dev: false });
const render = views.compileFile('frame-table');

for (const count of [10, 500]) {
  const rows = Array.from({ length: count }, (_, id) => ({ id, title: `Issue <${id}>` }));
  // Counting the bytes joins the string, as sending it would.
  const sent = (locals) => () => Buffer.byteLength(render(locals));
  const [answer, page] = [sent({ rows, $frame: 'list' }), sent({ rows })];
  if (answer() >= page()) throw new Error('The answer is the whole page.');
  report(`A table of ${count} rows in a \`history\` frame: cost against the page`, costOf(...race([answer, page])), {
    atMost: 1.05,
  });
}
