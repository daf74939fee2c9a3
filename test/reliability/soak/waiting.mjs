// The soak of pages that wait. Ordinary visitors are mixed with those who leave, loads that never end, and readers
// that stall. Once `renderTimeout` has passed, the server must hold nothing of any of them, although the stalled readers
// are still connected.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';

const RENDER_TIMEOUT = 1500;
/** The visitors who are there at one time. */
const CROWD = 200;
const STALLING = 2;
const PARTS = 6;
const HANG_MS = 50_000;

const FILES = {
  'views/index.pug': `doctype html
html
  head
  body
    each part in Array(${PARTS})
      m.await
        m.ui.card: i= token
        p(slot="fallback") Loading
`,
  'modules/ui/card.md': `## Scripts
\`\`\`js server
const data = await load($signal);
$.count = 0;
\`\`\`
## Template
\`\`\`pug
button(on:click=$.count += data.token.length) #{$.count}
b= data.token
p= data.text
slot
\`\`\`
`,
};

/** Each kind of visitor gives what was wrong with its answer, if anything was. */
const VISITORS = {
  async 'gets its own page'(ask, token, turn) {
    const { statusCode, body } = await ask(turn % 2 ? 'stream' : 'render', turn % 3 ? 'late' : 'ready').read();
    const isOwn = body.match(/tok\d+x/g)?.every((found) => found === token) ?? true;
    const isWhole = statusCode === 200 && body.split(`<b>${token}</b>`).length === PARTS + 1;
    // On a busy machine even a short load may miss the limit, which is then no fault.
    const isLate = body === 'RENDER_TIMEOUT' || (statusCode === 200 && ask.elapsed() > RENDER_TIMEOUT);
    return isOwn && (isWhole || isLate) ? undefined : body;
  },
  async 'leaves before the first byte'(ask) {
    const { request } = ask('render', 'held');
    await once(request, 'finish');
    await setTimeout(20);
    request.destroy();
  },
  async 'leaves during the stream'(ask) {
    const { request, response } = ask('stream', 'held');
    await response;
    request.destroy();
  },
  async 'waits for a load that never ends'(ask, _token, turn) {
    const { body } = await ask('render', turn % 2 ? 'never' : 'held').read();
    return body === 'RENDER_TIMEOUT' ? undefined : body;
  },
  async 'streams a load that never ends'(ask, _token, turn) {
    const { body } = await ask('stream', turn % 2 ? 'never' : 'held').read();
    return body.includes('Loading') && !body.includes('<b>') ? undefined : body;
  },
};

/** Sends `crowds` crowds of visitors to a new server. `memory` has the bytes that it holds after each. */
export async function soakWaiting({ crowds, onStage = (_stage) => {} }) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-soak-'));
  for (const [name, content] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  const settings = JSON.stringify({ root, renderTimeout: RENDER_TIMEOUT });
  const server = fork(new URL('waiting-server.mjs', import.meta.url), [settings], { execArgv: ['--expose-gc'] });
  const ended = new AbortController();
  server.on('exit', (code) => ended.abort(new Error(`The server ended with ${code}.`)));
  const answer = async () => (await once(server, 'message', { signal: ended.signal }))[0];
  const [tally, faults, memory] = [{}, [], []];
  let visits = 0;

  try {
    const port = await answer();
    const visit = async (name, turn) => {
      const token = `tok${++visits}x`;
      const wrong = await VISITORS[name](asker(port, token), token, turn);
      tally[name] = (tally[name] ?? 0) + 1;
      if (wrong !== undefined && faults.length < 10) faults.push(`a visitor who ${name}: ${wrong.slice(0, 500)}`);
    };
    // The first request compiles the site.
    await visit('gets its own page', 0);
    const names = Object.keys(VISITORS);
    for (let crowd = 1; crowd <= crowds; crowd++) {
      const stalled = Array.from({ length: STALLING }, () => asker(port, 'tok0x')('stream', 'bulky'));
      await Promise.all(stalled.map(({ response }) => response));
      await Promise.all(Array.from({ length: CROWD }, (_, turn) => visit(names[turn % names.length], turn)));
      tally.stalls = (tally.stalls ?? 0) + STALLING;

      const left = await onceEmptied(() => server.send('count') && answer());
      if (left.kept + left.stuck > 0)
        faults.push(`${left.kept} requests and ${left.stuck} loads outlived their time-out`);
      for (const { request } of stalled) request.destroy();
      memory.push(left.memory);
      onStage({ visits, memory: left.memory });
    }
    return { tally, faults, memory };
  } finally {
    server.kill('SIGKILL');
    fs.rmSync(root, { recursive: true, force: true });
  }
}

/** The limit is only there to end the wait for a server that keeps something. */
async function onceEmptied(count) {
  for (let tries = 40; ; tries--) {
    const left = await count();
    if (left.kept + left.stuck === 0 || tries === 0) return left;
    await setTimeout(250);
  }
}

/** Nothing of a response is read until `read` is called. */
function asker(port, token) {
  const start = performance.now();
  const ask = (method, load) => {
    const request = http.get({
      host: '127.0.0.1',
      port,
      path: `/${method}/${load}/${token}`,
      agent: false,
      timeout: HANG_MS,
    });
    request.on('timeout', () => request.destroy(new Error(`${request.path} hung for ${HANG_MS / 1000} s.`)));
    const response = new Promise((resolve, reject) => request.on('response', resolve).on('error', reject));
    // A visitor who leaves never asks for it.
    response.then(
      (message) => message.on('error', () => {}),
      () => {},
    );
    const read = async () => ({ statusCode: (await response).statusCode, body: await text(await response) });
    return { request, response, read };
  };
  return Object.assign(ask, { elapsed: () => performance.now() - start });
}
