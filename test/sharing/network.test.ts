import { expect, test } from 'vitest';
import { sha256 } from '../../src/sharing/checksum.ts';
import { answer, serve, TOKEN } from './github.ts';
import { module, world } from './support.ts';

async function setUp(files = { 'ui.a.md': module('i') }) {
  const { hub, project } = await world();
  return { hub, user: project(), gist: hub.put(files) };
}

test('a truncated file comes from its raw address, which never sees the token', async () => {
  const large = module('i').padEnd(2 ** 20 + 10, 'x');
  const { hub, user, gist } = await setUp({ 'ui.a.md': large });
  await user.add(gist.source);
  expect(user.read('modules/ui/a.md') === large).toBe(true);
  expect(hub.raw.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  const expected = {
    authorization: `Bearer ${TOKEN}`,
    'x-github-api-version': '2022-11-28',
    'user-agent': 'vengeance',
  };
  expect(hub.requests.map(({ headers }) => headers)).toMatchObject([expected, expected]);
});

test('an image that was pushed to a Gist keeps its bytes, and a null entry is passed over', async () => {
  const image = Buffer.from([0x89, 0xff, 0, 1]);
  const { hub, user, gist } = await setUp({ 'ui.a.md': module('include a.png'), 'a.png': image });
  await user.add(gist.source);
  expect(user.lock().modules['ui.a'].files).toEqual({ 'ui/a.png': sha256(image) });
  hub.next.push(answer(200, { id: 'abc', files: { 'ui.x.md': null, 'ui.b.md': { content: module('b') } } }));
  expect((await user.add(`gist:abc@${gist.revision}`)).written).toEqual(['modules/ui/b.md']);
});

test('the token does not follow a redirect to another host', async () => {
  const { hub, user, gist } = await setUp();
  const other = await serve(answer(200, [{ version: gist.revision }]));
  hub.next.push(answer(307, {}, { location: other.url }));
  await user.add(gist.source);
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test('no token is needed to read, and a bad one is never shown', async () => {
  const { hub, user, gist } = await setUp();
  for (const token of [TOKEN, 'wrong-token', `${TOKEN}\nmore`]) {
    hub.next.push(answer(401, { message: `Bad credentials: ${token}` }), answer(401, { message: 'Sign in' }));
    expect(await user.refuses('GITHUB_TOKEN', () => user.add(gist.source, { token }))).not.toContain(token);
  }
  hub.next.length = 0;
  expect((await user.add(gist.source, { token: undefined })).written).toEqual(['modules/ui/a.md']);
});

const ACTIONS = answer(403, { message: 'Resource not accessible by integration' });
const tokensSent = ({ requests }) => requests.map(({ headers }) => 'authorization' in headers);

test("a read that GitHub Actions' token makes fail is made without it, and so are the next", async () => {
  const { hub, user, gist } = await setUp();
  hub.next.push(ACTIONS);
  expect(await user.add(gist.source)).toMatchObject({ written: ['modules/ui/a.md'], warnings: [] });
  expect(tokensSent(hub)).toEqual([true, false, false]);
  user.remove('modules/ui/a.md');
  hub.next.push(ACTIONS);
  expect((await user.install()).written).toEqual(['modules/ui/a.md']);
});

test('an expired token does not stop a read, and gets a warning', async () => {
  const { user, gist } = await setUp();
  expect(await user.add(gist.source, { token: 'expired' })).toMatchObject({
    written: ['modules/ui/a.md'],
    warnings: [expect.stringContaining('GITHUB_TOKEN is wrong or has expired')],
  });
});

test.each([
  [TOKEN, answer(404, { message: 'Not Found' }), /404 \(Not Found\).*Check the id/s, [true, false]],
  [TOKEN, answer(401, { message: 'Sign in' }), /403 \(Resource not accessible/, [true, false]],
  [undefined, answer(200), /403 \(Resource not accessible/, [false]],
])(
  'a read that fails without the token too gives the answer that explains it (%#)',
  async (token, next, cause, sent) => {
    const { hub, user, gist } = await setUp();
    hub.next.push(ACTIONS, next);
    expect(await user.refuses('DOWNLOAD_FAILED', () => user.add(gist.source, { token }))).toMatch(cause);
    expect(tokensSent(hub)).toEqual(sent);
  },
);

test.each([
  ['a login page', '<!DOCTYPE html><title>Sign in</title>', /gave 37 bytes for a.txt .* has 1048577.*sign in/s],
  ['a part of the file', 'xxx', /gave 3 bytes.*Try again/s],
])('%s from the raw address is not installed', async (_, body, cause) => {
  const { hub, user, gist } = await setUp({ 'ui.a.md': module('include a.txt'), 'a.txt': 'x'.repeat(2 ** 20 + 1) });
  hub.raw.next.push((_request, response) => response.end(body));
  expect(await user.refuses('DOWNLOAD_FAILED', () => user.add(gist.source))).toMatch(cause);
});

test.each([
  ['a fault of the server', answer(502)],
  ['a dropped connection', (_, response) => response.destroy()],
  ['a short rate limit', answer(429, {}, { 'retry-after': '0' })],
  ['an allowance that has been renewed', answer(403, {}, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' })],
])('%s is tried again', async (_, fault) => {
  const { hub, user, gist } = await setUp();
  hub.next.push(fault);
  expect((await user.add(gist.source)).written).toEqual(['modules/ui/a.md']);
});

const inAnHour = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + 3600) };

test.each([
  [answer(503), 3, 'DOWNLOAD_FAILED', /answered 503/],
  [answer(429, {}, { 'retry-after': '0' }), 3, 'RATE_LIMITED', /in 1 s/],
  [answer(403, {}, inAnHour), 1, 'RATE_LIMITED', /in (5\d|60) minutes/],
  [answer(403, {}, { ...inAnHour, 'retry-after': '45' }), 1, 'RATE_LIMITED', /in 45 s/],
  [answer(403, { message: 'You have exceeded a secondary rate limit.' }), 1, 'RATE_LIMITED', /in 60 s/],
  [answer(404, { message: 'Not Found' }), 1, 'DOWNLOAD_FAILED', /Check the id/],
  [answer(410, { message: 'Gone' }), 1, 'DOWNLOAD_FAILED', /retired version 2022-11-28.*Upgrade with/],
  [answer(200, 'Welcome'), 1, 'DOWNLOAD_FAILED', /api\/v3/],
  [answer(302, {}, { location: '/again' }), 6, 'DOWNLOAD_FAILED', /redirects more than/],
])('a lasting fault ends after a bounded number of requests (%#)', async (fault, count, code, cause) => {
  const { hub, user, gist } = await setUp();
  hub.next.push(...Array(10).fill(fault));
  expect(await user.refuses(code, () => user.add(gist.source))).toMatch(cause);
  expect(hub.requests).toHaveLength(count);
});

test('a body that never ends is given up', async () => {
  const { hub, user, gist } = await setUp();
  hub.next.push(...Array(3).fill((_, response) => response.writeHead(200).write('[')));
  expect(await user.refuses('DOWNLOAD_FAILED', () => user.add(gist.source, { timeout: 200 }))).toContain(
    'no answer in 0.2 s',
  );
});

test.each([
  ['a file', { 'ui.a.md': module('i').padEnd(2 ** 21 + 1) }],
  ['a list of files', Object.fromEntries(Array.from({ length: 301 }, (_, index) => [`ui.a${index}.md`, module('i')]))],
])('%s that is too large is refused', async (_, files) => {
  const { hub, user, gist } = await setUp(files);
  await user.refuses('DOWNLOAD_TOO_LARGE', () => user.add(gist.source));
  expect(hub.raw.requests).toEqual([]);
});
