import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { linksOf } from '../express/support.ts';
import { project } from '../support/project.ts';
import { FILES } from './soak/site.mjs';

const FOR_EVER = 'public, max-age=31536000, immutable';

/** A production server of its own, on a copy of the soak's site at `version`. */
async function worker(version, folder) {
  const files = Object.entries(FILES).map(([name, textAt]) => [`${folder}/${name}`, textAt(version)]);
  const setup = { root: project(Object.fromEntries(files)).at(folder), options: { dev: false, sourceMaps: true } };
  const child = fork(new URL('soak/server.mjs', import.meta.url), [JSON.stringify(setup)], { execArgv: [] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [port] = await once(child, 'message');
  return async (url) => {
    const response = await fetch(`http://127.0.0.1:${port}${url}`);
    const header = (name) => response.headers.get(name);
    return {
      status: response.status,
      body: await response.text(),
      tag: header('etag'),
      cache: header('cache-control'),
    };
  };
}

test('four workers in four folders agree, and one of the next release keeps their links out of caches', {
  timeout: 300_000,
}, async () => {
  const folders = ['a', 'b/c/d', 'my site (2) #1 100%', 'cafe\u0301'];
  const [next, first, ...others] = await Promise.all([worker(2, 'a'), ...folders.map((folder) => worker(1, folder))]);
  const page = await first('/t/page');
  const { css, js } = linksOf(page.body);
  const image = `/t/${/vengeance\/dot[^")]*/.exec((await first(css)).body)}`;

  // The others are asked for assets before they have rendered anything.
  for (const url of [css, js, image, '/t/vengeance.css.map', '/t/vengeance.js.map', '/t/page']) {
    const expected = await first(url);
    expect(expected.status).toBe(200);
    for (const other of others) expect(await other(url), url).toEqual(expected);
  }

  const newer = linksOf((await next('/t/page')).body);
  for (const [kind, url] of Object.entries({ css, js })) {
    expect((await first(url)).cache).toBe(FOR_EVER);
    expect(await next(url)).toEqual({ ...(await next(newer[kind])), cache: 'no-cache' });
    expect(await first(newer[kind])).toEqual({ ...(await first(url)), cache: 'no-cache' });
  }
  expect((await next(image)).status).toBe(404);
});
