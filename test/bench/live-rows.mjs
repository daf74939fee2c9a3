// On the server: a live list of 1,000 rows, each a module, against the same table as mixins in stock Pug.
import assert from 'node:assert/strict';
import path from 'node:path';
import pug from 'pug';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';
import { liveFolder } from './site.mjs';

const folder = path.join(liveFolder, 'views');
const live = vengeance({ views: folder, assetBase: '', dev: false }).compileFile('row-table');
const plain = pug.compileFile(path.join(folder, 'row-mixins.pug'), { compileDebug: false });
const locals = { rows: Array.from({ length: 1000 }, (_, id) => ({ id, label: `Oak board ${id}`, cost: id / 2 })) };

assert.equal(live(locals).replace(/<!--.*?-->|<script.*?<\/script>/g, ''), plain(locals));
const times = race([() => Buffer.from(live(locals)), () => Buffer.from(plain(locals))]);
report('1,000 live rows with their state, cost against static rows in Pug', costOf(...times));
