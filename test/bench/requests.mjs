// Requests through Express, over loopback. Each server has a process, and is judged by its processor time.
import assert from 'node:assert/strict';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { report, shuffled, summarize } from './harness.mjs';
import { LOCALS as ITEMS, madeSite, settled } from './made-site.mjs';
import { LOCALS, WITH_LAYOUT } from './pages/data.mjs';
import { assertSameHtml } from './same-html.mjs';
import { startWorker } from './worker.mjs';

const CONNECTIONS = 4;
/** Of the server's processor time, so that a busy machine warms it up as well. */
const WARM_UP_MS = 2500;
const TURN_MS = 50;
const ROUNDS = 61;

const agent = new http.Agent({ keepAlive: true });

async function startServer(isOurs, views, pages, NODE_ENV) {
  const worker = startWorker(new URL('workers/app.mjs', import.meta.url), { NODE_ENV });
  const port = await worker.call('listen', isOurs, views, pages);
  const get = (page) =>
    new Promise((resolve) => http.get({ host: '127.0.0.1', port, path: `/${page}`, agent }, resolve));
  return {
    stop: worker.stop,
    processorTime: () => worker.call('processorTime'),
    html: async (page) => text(await get(page)),
    /** Keeps the server busy for a while, and gives its milliseconds for one request. */
    async cost(page, milliseconds) {
      const start = await worker.call('processorTime');
      const end = performance.now() + milliseconds;
      let count = 0;
      const connection = async () => {
        do {
          const response = await get(page);
          assert.equal(response.statusCode, 200);
          await new Promise((resolve) => response.resume().on('end', resolve));
          count++;
        } while (performance.now() < end);
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, connection));
      return ((await worker.call('processorTime')) - start) / count;
    },
  };
}

async function race(servers, page) {
  const withoutLink = async (server) => (await server.html(page)).replace(/<link .*?>/, '');
  for (const server of servers) assertSameHtml(await withoutLink(server), await withoutLink(servers[0]));
  for (const server of servers) {
    const end = (await server.processorTime()) + WARM_UP_MS;
    while ((await server.processorTime()) < end) await server.cost(page, TURN_MS);
  }
  const costs = new Map(servers.map((server) => [server, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const server of shuffled(servers)) costs.get(server).push(await server.cost(page, TURN_MS));
  }
  return [...costs.values()];
}

const pages = fileURLToPath(new URL('pages', import.meta.url));
const inProduction = await Promise.all([
  startServer(true, path.join(pages, 'vengeance/views'), LOCALS, 'production'),
  startServer(false, path.join(pages, 'pug'), LOCALS, 'production'),
]);
for (const page of WITH_LAYOUT) {
  const speed = summarize(...(await race(inProduction, page)));
  report(`The page "${page}" in production, rate against stock Pug`, speed, { atLeast: 1 });
}
for (const server of inProduction) server.stop();

const { folder } = madeSite({ modules: 10, pages: 1, style: (index) => `.part${index} { h2 { margin: 0; } }` });
await settled();
const servers = await Promise.all([
  startServer(true, path.join(folder, 'views'), { page0: ITEMS }, 'development'),
  startServer(false, path.join(folder, 'pug'), { page0: ITEMS }, 'development'),
  startServer(true, path.join(folder, 'views'), { page0: ITEMS }, 'production'),
]);
const [dev, stock, production] = await race(servers, 'page0');
report('A layout and ten modules in dev, rate against stock Pug in dev', summarize(dev, stock), { atLeast: 10 });
report('The same, rate against our own in production', summarize(dev, production), { atLeast: 0.7 });
for (const server of servers) server.stop();
agent.destroy();
