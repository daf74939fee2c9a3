// Compiling a view of 200 lines, from its file to its first page, since JavaScript compiles a function only then.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import pug from 'pug';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';

const file = fileURLToPath(new URL('pages/long-view.pug', import.meta.url));
const locals = {
  ...{ title: 'Account', path: '/', page: 1, pageCount: 2, points: 300, year: 2025, user: { name: 'Ada' } },
  ...{ sheets: ['site'], topics: ['news'], countries: { gb: 'Britain' }, addresses: [], messages: [], seen: [] },
  menu: [{ path: '/', label: 'Home' }],
  orders: [{ id: 1, placed: '2025-01-02T10:00', status: 'paid', total: 9.5 }],
  form: { name: 'Ada', topics: [] },
  errors: { email: 'Enter an address.' },
};

// V8 keeps the code of a source that it has seen, which would spare both sides a part of the work.
let edits = 0;
const edited = { plugins: [{ preLex: (text) => `${text}\n//- Edit\n- void ${edits++}` }] };
const views = vengeance({ dev: false, pug: edited });

function ours() {
  views.invalidate();
  return views.renderFile(file, locals);
}
const peer = () => pug.compileFile(file, { ...edited, compileDebug: false })(locals);

assert.equal(ours(), peer());
// A compiler is much code, and takes long to warm up.
race([ours, peer]);
report('A view of 200 lines, time against Pug', costOf(...race([ours, peer], 6000)), { atMost: 0.8 });
