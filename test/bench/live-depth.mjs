// What a level of a live recursion costs at a depth of 400, against what it costs at 50. Linear is 1, and quadratic 8.
import assert from 'node:assert/strict';
import path from 'node:path';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';
import { liveFolder } from './site.mjs';

const DEPTH = 400;
const PARTS = 8;

const TREES = {
  'folding-tree': 'A tree whose nodes fold, and have ids',
  'picking-tree': 'A tree that passes the picked node down',
  'growing-tree': 'A tree whose nodes come and go',
};

function chain(depth) {
  let node = { name: 'Leaf', children: [] };
  for (let level = 1; level < depth; level++) node = { name: `Node ${level}`, children: [node] };
  return node;
}

const views = vengeance({ views: path.join(liveFolder, 'views'), assetBase: '', dev: false });
for (const [name, title] of Object.entries(TREES)) {
  const render = (node) => views.renderModule(`bench.${name}`, { node });
  const [deep, shallow] = [chain(DEPTH), Array.from({ length: PARTS }, () => chain(DEPTH / PARTS))];
  assert.ok(render(deep).includes('Leaf</button>'));
  const times = race([() => Buffer.from(render(deep)), () => shallow.map((node) => Buffer.from(render(node)))]);
  report(title, costOf(...times), { atMost: 2.5 });
}
