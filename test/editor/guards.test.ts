import http from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { startEditor } from './support.ts';

const FILES = { 'views/index.pug': 'p Private words\n' };
const METHODS = [
  'complete',
  'diagnose',
  'project',
  'open',
  'edit',
  'create',
  'duplicate',
  'rename',
  'remove',
  'undo',
  'redo',
  'sample',
  'setSample',
  'tryModel',
];
const ROUTES = ['GET /', 'GET /events', 'GET /none', ...METHODS.map((method) => `POST /api/${method}`)];

/** To the editor's own socket, whatever the headers say. A header that is `undefined` is left out. */
function send({ origin, token }, route, headers = {}, body = '{}') {
  const [method, path] = route.split(' ');
  const all = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json', ...headers };
  const given = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  return new Promise((resolve, reject) => {
    const request = http.request(origin, { method, path, headers: given, agent: false }, async (response) => {
      const isStream = response.headers['content-type'] === 'text/event-stream';
      resolve({ status: response.statusCode, headers: response.headers, text: isStream ? '' : await text(response) });
      response.destroy();
    });
    request.on('error', reject).end(method === 'POST' ? body : undefined);
  });
}

test('a foreign Host, a foreign Origin and a missing token are refused on every route', async () => {
  const editor = await startEditor(FILES);
  const { previewBase } = await editor.call('project');
  const { port } = new URL(editor.origin);
  const { file, version } = await editor.open('index');
  // Each method that writes would take this.
  const edits = [{ type: 'setSource', text: 'hr' }];
  const body = JSON.stringify({ file: file.id, version, edits, kind: 'view', name: 'new', body: {} });
  const cases = [
    [403, { Host: `rebound.example:${port}` }],
    [403, { Host: `127.0.0.1.example:${port}` }],
    [403, { Host: '127.0.0.1' }],
    [403, { Origin: 'https://other.example' }],
    [403, { Origin: `${editor.origin}.example` }],
    [403, { Origin: 'null' }],
    [403, { Origin: new URL(previewBase).origin }],
    [401, { Authorization: undefined }],
    [401, { Authorization: 'Bearer ' }],
    [401, { Authorization: `Bearer ${editor.token.slice(1)}` }],
    [401, { Authorization: `Bearer ${new URL(previewBase).pathname.replaceAll('/', '')}` }],
  ];
  for (const route of ROUTES) {
    for (const [status, headers] of cases) {
      const answer = await send(editor, route, headers, body);
      expect(answer.status, `${route} with ${JSON.stringify(headers)}`).toBe(status);
      expect(answer.text).not.toMatch(new RegExp(`Private|${editor.token}`));
    }
  }
  expect(editor.list().map(editor.read)).toEqual([FILES['views/index.pug']]);
  expect((await send(editor, 'POST /api/edit', { Origin: editor.origin }, body)).status).toBe(200);
  expect(editor.read('views/index.pug')).toBe('hr');
});

test('only a GET may have the token in its address, and the next start has another', async () => {
  const [editor, next] = [await startEditor(), await startEditor()];
  const status = async (route) => (await send(editor, route, { Authorization: undefined })).status;
  expect(await status(`GET /?token=${editor.token}`)).toBe(200);
  expect(await status(`GET /events?token=${editor.token}`)).toBe(200);
  expect(await status(`POST /api/project?token=${editor.token}`)).toBe(401);
  expect(await status(`GET /?token=${next.token}`)).toBe(401);
  const shown = await send(editor, 'GET /', { Authorization: undefined, 'Sec-Fetch-Dest': 'document' });
  expect([shown.status, shown.text.slice(0, 16)]).toEqual([401, 'Open the address']);
});

test("the previews' port checks Host too, and knows neither the API nor the token", async () => {
  const editor = await startEditor(FILES);
  const { origin, pathname } = new URL((await editor.call('project')).previewBase);
  const preview = { origin, token: editor.token };
  const route = `GET ${pathname}${await editor.idOf('index')}`;
  const shown = await send(preview, route);
  expect(shown.text).toContain('Private words');
  expect(shown.text).not.toContain(editor.token);
  expect((await send(preview, route, { Host: 'rebound.example' })).status).toBe(403);
  expect((await send(preview, 'POST /api/project')).status).toBe(404);
});

test('no answer can be kept, framed or read from elsewhere', async () => {
  const editor = await startEditor(FILES);
  for (const route of ['GET /', 'GET /events', 'POST /api/project', 'POST /api/open', 'OPTIONS /api/edit']) {
    const { headers } = await send(editor, route);
    expect(headers).toMatchObject({
      'cache-control': 'no-store',
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringMatching(/^default-src 'none';.* frame-ancestors 'none'$/),
    });
    expect(Object.keys(headers).filter((name) => /^access-control|cookie/.test(name))).toEqual([]);
  }
});

test("the page's scripts run by a nonce that is new each time", async () => {
  const editor = await startEditor();
  const pages = [await send(editor, 'GET /'), await send(editor, 'GET /')];
  const nonces = pages.map(
    ({ headers }) => /script-src 'nonce-([\w-]{24})';/.exec(headers['content-security-policy'])[1],
  );
  expect(nonces[0]).not.toBe(nonces[1]);
  expect(pages[0].text).toContain(`<script nonce="${nonces[0]}"`);
  expect(pages[0].text).not.toContain('NONCE_OF_THIS_RESPONSE');
});

test('a request must be JSON of the right shape and size', async () => {
  const editor = await startEditor(FILES);
  const { file, version } = await editor.open('index');
  const edit = (...edits) => JSON.stringify({ file: file.id, version, edits });
  const cases = [
    [415, 'project', '{}', { 'Content-Type': 'text/plain' }],
    [415, 'project', '{}', { 'Content-Type': undefined }],
    [413, 'edit', edit({ type: 'setSource', text: 'x'.repeat(9 * 2 ** 20) })],
    [400, 'project', '{'],
    [400, 'project', 'null'],
    [400, 'project', Buffer.from('{"a":"\xff"}', 'latin1')],
    [400, 'tryModel', `{"file":"","body":${'['.repeat(5000)}${']'.repeat(5000)}}`],
    [400, 'open', '{"file":["a"]}'],
    [400, 'create', '{"kind":"partial","name":"a"}'],
    [400, 'setSample', JSON.stringify({ file: file.id, data: [] })],
    [400, 'edit', edit()],
    [400, 'edit', edit({ type: 'constructor' })],
    [400, 'edit', edit({ type: 'setSource', text: 1 })],
    [400, 'edit', edit({ type: 'setContent', node: '0', content: { literal: 'a', expression: 'b' } })],
    [400, 'edit', edit({ type: 'insert', place: { where: 'inside' }, node: { kind: 'if', children: [{}] } })],
    [404, 'open', '{"file":"../views/index.pug"}'],
    [404, 'close', '{}'],
    [404, 'constructor', '{}'],
    [409, 'edit', JSON.stringify({ file: file.id, version: 'old', edits: [{ type: 'remove', node: '0' }] })],
    [422, 'edit', edit({ type: 'remove', node: '9' })],
    [422, 'edit', edit({ type: 'setStyle', selector: 'p', property: 'top', value: '0' })],
  ];
  for (const [status, method, body, headers] of cases) {
    const answer = await send(editor, `POST /api/${method}`, headers, body);
    expect(answer.status, `${method} ${body.slice(0, 200)}`).toBe(status);
    expect(JSON.parse(answer.text).problem.message).toMatch(/\w/);
  }
  expect(editor.list().map(editor.read)).toEqual([FILES['views/index.pug']]);
});
