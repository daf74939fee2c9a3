// On the server: live lists of 1,000 rows, each a module, against the same tables as mixins in stock Pug.
import assert from 'node:assert/strict';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import pug from 'pug';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';
import { markoPages, sveltePages } from './peers.mjs';
import { liveFolder } from './site.mjs';

const folder = path.join(liveFolder, 'views');
const views = vengeance({ views: folder, assetBase: '', dev: false });
const inPug = (name) => pug.compileFile(path.join(folder, `${name}.pug`), { compileDebug: false });

const rows = Array.from({ length: 1000 }, (_, id) => ({ id, label: `Oak board ${id}`, cost: id / 2 }));
const orders = rows.map((row) => ({
  ...row,
  total: row.id * 3,
  isOpen: row.id % 3 > 0,
  tags: ['oak', 'sale', 'new'].slice(0, row.id % 4),
}));

/** Marko leaves out the quotes that it can. */
const tableOf = (html) => /<table.*<\/table>/s.exec(html.replace(/<!--.*?-->|<!>|<script.*?<\/script>|"/gs, ''))[0];
const kilobytes = (bytes) => `${Math.round(bytes.length / 1000)} kB`;
const sizeOf = (html) => `${kilobytes(Buffer.from(html))}, ${kilobytes(gzipSync(html))} gzipped`;

/** Each side is a title, a function that gives its HTML, and perhaps a target. */
function compare(title, plain, sides) {
  console.log(`  ${title}: cost against static rows in Pug (${sizeOf(plain())})`);
  for (const [name, render, target] of sides) {
    assert.equal(tableOf(render()), tableOf(plain()), name);
    // Each races Pug alone, so that none pays for another's garbage.
    const times = race([() => Buffer.from(render()), () => Buffer.from(plain())]);
    report(`${name} (${sizeOf(render())})`, costOf(...times), target);
  }
}

// Neither peer works out which fields the browser reads, so they are handed only those, and at no cost.
const picked = rows.map(({ id, label }) => ({ id, label }));
const [marko, svelte] = await Promise.all(
  [markoPages, sveltePages].map(async (pages) => (await pages('live', ['row-table']))('row-table')),
);
// Marko writes its own state. Svelte leaves it to the app to send the props that it hydrates with.
const propsOf = (props) =>
  `<script type="application/json">${JSON.stringify(props).replaceAll('<', '\\u003c')}</script>`;

const [rowTable, rowMixins] = [views.compileFile('row-table'), inPug('row-mixins')];
compare('1,000 rows with a handler', () => rowMixins({ rows }), [
  ['Vengeance', () => rowTable({ rows }), { atMost: 5 }],
  ['Marko', () => marko({ rows: picked })],
  ['Svelte', () => svelte({ rows: picked }) + propsOf({ rows: picked })],
]);

const [orderTable, orderMixins] = [views.compileFile('order-table'), inPug('order-mixins')];
const orderInstances = views.compileFile('order-instances');
const locals = { orders, user: { mayRemove: true } };
compare('1,000 rows with state, two branches and a list of modules', () => orderMixins(locals), [
  ['In a live list', () => orderTable(locals)],
  ["In a view's loop, each an instance of its own", () => orderInstances(locals)],
]);
