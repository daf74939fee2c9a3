// The app of `waiting.mjs`, in a process of its own. It counts the requests whose data is still in its memory.
import v8 from 'node:v8';
import express from 'express';
import vengeance from 'vengeance';

const { root, renderTimeout } = JSON.parse(process.argv[2]);
// Time-outs are logged, and here they are the rule.
console.warn = console.error = () => {};

/** As a pool keeps a query that is never answered. Each has the call's signal, as long as that is not aborted. */
const stuck = new Set();
/** Weak references to what each request has loaded. */
const loaded = new Set();
const BULK = 'x'.repeat(1 << 20);

const LOADS = {
  ready: async (data) => data,
  late: (data) => new Promise((resolve) => setTimeout(resolve, Math.random() * 10, data)),
  never: () => new Promise(() => {}),
  held: (_data, signal) =>
    new Promise((_resolve, reject) => {
      signal.throwIfAborted();
      stuck.add(reject);
      signal.addEventListener('abort', () => stuck.delete(reject) && reject(signal.reason));
    }),
  // With its six parts, more than the buffers of a connection hold.
  bulky: async (data) => ({ ...data, text: BULK + BULK }),
};

const app = express().set('views', `${root}/views`).set('view engine', 'pug').disable('etag');
app.engine('pug', vengeance({ app, dev: false, renderTimeout }));
app.get('/:method/:load/:token', ({ params: { method, load, token } }, res) => {
  const data = { token };
  loaded.add(new WeakRef(data));
  res[method === 'stream' ? 'renderStream' : 'render']('index', { token, load: (signal) => LOADS[load](data, signal) });
});
app.use((error, _req, res, _next) => res.status(error.status ?? 500).send(error.code));

const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', () => {
  globalThis.gc();
  for (const reference of loaded) if (!reference.deref()) loaded.delete(reference);
  const { used_heap_size: heap, external_memory: external } = v8.getHeapStatistics();
  process.send({ kept: loaded.size, stuck: stuck.size, memory: heap + external });
});
process.on('disconnect', () => process.exit());
