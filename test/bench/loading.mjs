// Modules that load their own data, and pages that stream.
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import express from 'express';
import vengeance from '../../dist/index.js';
import { costOf, processorTime, report, shuffled, summarize, verdict } from './harness.mjs';
import { asyncMarkoPages, asyncSveltePages } from './peers.mjs';
import { assertSameHtml } from './same-html.mjs';

const WARM_UP_MS = 1000;
const TURN_MS = 40;

const folder = fileURLToPath(new URL('loading/views', import.meta.url));
const app = express().set('views', folder).set('view engine', 'pug');
const views = vengeance({ app, views: folder, dev: false });
app.engine('pug', views);

const idsTo = (length) => Array.from({ length }, (_, id) => id);
const itemOf = (id) => ({ title: `Order <${id}>`, text: 'Shipped on Monday' });
const list = (count, load) => {
  const locals = { ids: idsTo(count), load };
  return (render = (given) => views.renderFileAsync('list', given)) => render(locals);
};

/** Runs measurements in turns, in a new order each round. Each gives its own milliseconds. */
async function inTurns(measurements, rounds) {
  const times = new Map(measurements.map((measure) => [measure, []]));
  for (let round = 0; round < rounds; round++) {
    for (const measure of shuffled(measurements)) times.get(measure).push(await measure());
  }
  return [...times.values()];
}

/** Gives a measurement of one call of `action`: the mean of as many as fit in `milliseconds`. */
function timing(action, milliseconds = 0, now = () => performance.now()) {
  return async () => {
    const start = now();
    let calls = 0;
    do {
      await action();
      calls++;
    } while (now() < start + milliseconds);
    return (now() - start) / calls;
  };
}

/** By processor time, in turns long enough to hold their own garbage collection. Counting the bytes joins the string, as sending it would. */
async function race(renders) {
  const measurements = renders.map((render) =>
    timing(async () => Buffer.byteLength(await render()), TURN_MS, processorTime),
  );
  for (const measure of measurements)
    for (const end = processorTime() + WARM_UP_MS; processorTime() < end; ) await measure();
  return inTurns(measurements, 41);
}

const tenWaits = list(10, (id) => setTimeout(100, itemOf(id)));
await tenWaits();
report(
  'Ten modules that each wait 100 ms: time against one wait',
  costOf(...(await inTurns([timing(tenWaits), timing(() => setTimeout(100))], 11))),
  { atMost: 1.2 },
);

const ids = idsTo(50);
app.get('/slow', (_req, res) => res.renderStream('page', { ids, slow: setTimeout(500, 'Done', { ref: false }) }));
app.get('/plain', (_req, res) => res.render('page', { ids }));
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
/** From the request to the first bytes of its page, on a connection that is already open. */
const firstByte = (path) => async () => {
  const socket = net.connect(server.address().port, '127.0.0.1');
  await Promise.all([once(socket, 'connect'), once(server, 'connection')]);
  const start = performance.now();
  socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  let received = '';
  for await (const chunk of socket) {
    received += chunk;
    if (!received.includes('<!DOCTYPE')) continue;
    const time = performance.now() - start;
    socket.destroy();
    // The server's work for a visitor who leaves must not fall into the next turn.
    await setTimeout(1);
    return time;
  }
  throw new Error(`${path} gave no page: ${received}`);
};
const firstBytes = [firstByte('/slow'), firstByte('/plain')];
await inTurns(firstBytes, 500);
report(
  'A streamed page with a 500 ms part: first byte against the page without the part',
  costOf(...(await inTurns(firstBytes, 301))),
  { atMost: 2 },
);
const origin = `http://127.0.0.1:${server.address().port}`;
const textAt = async (path) => (await fetch(origin + path)).text();
const [, script] = /<script src="([^"]+)"/.exec(await textAt('/slow'));
const { length } = gzipSync(await textAt(script));
console.log(`  The browser's code for streaming\n    ${length} bytes gzipped${verdict(length, { atMost: 1024 })}`);
server.close();

const ready = async (id) => itemOf(id);
const hundred = list(100, ready);
report(
  '1,000 loading modules whose data is ready: cost against 100',
  costOf(...(await race([list(1000, ready), hundred]))),
  {
    atMost: 12,
  },
);

async function against(name, render, target) {
  assertSameHtml(await hundred(render), await hundred());
  const times = await race([hundred, () => hundred(render)]);
  report(`100 such modules: speed against ${name}`, summarize(...times), target);
}
const marko = (await asyncMarkoPages('loading', ['list']))('list');
await against("Marko's `await`", marko, { atLeast: 1 });
// Svelte comes after, since it starts an AsyncLocalStorage, which on Node 20 slows every promise from then on.
await against("Svelte's async rendering", (await asyncSveltePages('loading', ['list']))('list'), { atLeast: 1 });
await against("Marko's `await`, with an AsyncLocalStorage in use", marko);
