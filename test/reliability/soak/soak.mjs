import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Edits } from './edits.mjs';
import { MODULE_NAMES } from './site.mjs';
import { Visitor } from './visitor.mjs';

const CONNECTIONS = 16;
const STAGES = 10;

/** Sends `requests` to a new server while its files change. `heap` has the server's heap after each tenth. */
export async function soak({ requests, requestsPerEdit, options, seed = 1, onStage = (_stage) => {} }) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-soak-'));
  const settles = !options.dev && options.revalidate > 0;
  const edits = new Edits(root, seed, { settles, starve: (isOn) => server.send(isOn ? 'starve' : 'feed') });
  const server = fork(new URL('server.mjs', import.meta.url), [JSON.stringify({ root, options })], {
    // The limit is low, so that the server can soon use up its file descriptors.
    execPath: 'sh',
    execArgv: ['-c', 'ulimit -n 200 && exec "$0" --expose-gc "$@"', process.execPath],
  });
  const ended = new AbortController();
  server.on('exit', (code) => ended.abort(new Error(`The server ended with ${code}.`)));
  const answer = async () => (await once(server, 'message', { signal: ended.signal }))[0];
  let visitor;
  try {
    visitor = new Visitor(await answer(), { dev: options.dev, settles });
    await visitor.visit('assets');
    // Each connection is opened now, since a server with no descriptors left can accept none.
    await Promise.all(Array.from({ length: CONNECTIONS }, () => visitor.visit('fragment')));
    const heap = [];
    for (let stage = 1; stage <= STAGES; stage++) {
      const connection = async () => {
        while (visitor.requests < (requests * stage) / STAGES) {
          if (visitor.requests > edits.count * requestsPerEdit) edits.next();
          await visitor.visit();
        }
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, connection));
      server.send('heap');
      heap.push(await answer());
      onStage({ requests: visitor.requests, edits: edits.count, heap: heap.at(-1), faults: visitor.faults });
    }
    const faults = [...visitor.faults, ...(await faultsOnceMended(visitor, edits, settles))];
    return { requests: visitor.requests, edits: edits.count, tally: visitor.tally, faults, heap };
  } finally {
    visitor?.close();
    server.kill('SIGKILL');
    fs.rmSync(root, { recursive: true, force: true });
  }
}

/** Whatever the server has been through, one good save of each file must show, with its assets. */
async function faultsOnceMended(visitor, edits, settles) {
  const version = edits.saveAll();
  await setTimeout(10);
  // Requests find the change, and get the old page until it has settled and is compiled.
  for (let left = settles ? 100 : 0; left > 0; left--) {
    if ((await visitor.visit('page')).includes(`<html data-version="${version}"`)) break;
    await setTimeout(100);
  }
  const checked = visitor.tally['stamps with their assets'];
  const html = await visitor.visit('assets');
  const isNew = MODULE_NAMES.every((name) => html.includes(`css_${name}_${version}_`));
  const stamps = html.match(/\b(css|js)_[a-z]+_\d+_/g) ?? [];
  return isNew && visitor.tally['stamps with their assets'] - checked === stamps.length ? [] : [`not healed: ${html}`];
}
