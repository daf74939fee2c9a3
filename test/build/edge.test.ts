import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { expect, onTestFinished, test } from 'vitest';
import { htmlPage, md } from '../support/project.ts';
import { LOCALS, SITE } from './site.ts';
import { builtProject } from './support.ts';

/** `npm test` installs it. */
const { default: WORKERD, compatibilityDate } = createRequire(new URL('edge/', import.meta.url))('workerd');

const WORKER = `
import views from './built/index.mjs';
export default {
  async fetch(request) {
    if (request.url.endsWith('/stream')) return new Response(views.renderStream('orders'));
    if (request.url.endsWith('/wait')) return new Response(await views.renderFileAsync('orders'));
    if (request.method !== 'POST') return views.fetch(request);
    const locals = await request.json();
    return Response.json([views.renderFile('index', locals), views.model('shop.User').validate({ email: 'x' }), views.renderFile('letter')]);
  },
};`;

const MAIL = {
  'views/letter.pug': '//- @email\nm.mail.note',
  'modules/mail/note.md': md({ Template: 'p Hi', Style: 'p { color: red }' }),
};

const LOADING = {
  'db.mjs': 'export const count = () => new Promise((resolve) => setTimeout(resolve, 5, 42));',
  'views/orders.pug': htmlPage('m.await', '  m.data.count', '  p(slot="fallback") Loading'),
  'modules/data/count.md': md({
    Scripts: ['ts server', "import { count } from '../../db.mjs';\nconst n: number = await count($signal);"],
    Template: 'p= n',
  }),
};

const CONFIG = `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker.mjs", esModule = embed "worker.mjs"), (name = "built/index.mjs", esModule = embed "built/index.mjs"), (name = "db.mjs", esModule = embed "db.mjs")],
    compatibilityDate = "${compatibilityDate}",
    compatibilityFlags = ["no_nodejs_compat", "no_nodejs_compat_v2"],
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

test('a build runs in workerd, without any of Node', async () => {
  const { built, root } = await builtProject(
    { ...SITE, ...MAIL, ...LOADING, 'worker.mjs': WORKER, 'config.capnp': CONFIG },
    '--asset-base',
    '/static',
  );
  const child = spawn(WORKERD, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [message] = await Promise.race([
    once(child.stdio[3], 'data'),
    once(child, 'exit').then(() => expect.unreachable()),
  ]);
  const origin = `http://127.0.0.1:${JSON.parse(String(message).split('\n')[0]).port}`;

  const [html, result, letter] = await (await fetch(origin, { method: 'POST', body: JSON.stringify(LOCALS) })).json();
  expect([html, result]).toEqual([
    built.renderFile('index', LOCALS),
    built.model('shop.User').validate({ email: 'x' }),
  ]);
  expect(letter).toBe('<p style="color: red;">Hi</p>');
  const [waited, streamed] = await Promise.all(
    ['wait', 'stream'].map(async (path) => (await fetch(`${origin}/${path}`)).text()),
  );
  expect(waited).toContain('<body><p>42</p></body>');
  expect(streamed).toMatch(/<p>Loading<\/p>.*<p>42<\/p>.*<\/html>$/s);
  expect((await fetch(origin + [...streamed.matchAll(/<script src="([^"]+)"/g)].at(-1)[1])).status).toBe(200);
  const script = await fetch(origin + /<script src="([^"]+)"/.exec(html)[1]);
  expect([await script.text(), script.headers.get('cache-control')]).toEqual([
    built.js().code,
    expect.stringContaining('immutable'),
  ]);
});
