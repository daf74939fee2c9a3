import { once } from 'node:events';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { builtProject } from '../build/support.ts';
import { TOOLS } from '../package/install.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served, site, warnings } from '../support/site.ts';
import { COUNTER, LOADER, loads, loggedErrors, reading, tick } from './support.ts';

const part = (n, ...more) => ['m.await', `  m.a.load(n="${n}")`, `  i(slot="fallback") wait ${n}`, ...more];
const filesOf = (...lines) => ({
  'views/index.pug': htmlPage(...lines),
  'modules/a/load.md': LOADER,
  'modules/a/counter.md': COUNTER,
});
const SCRIPT = /\/vengeance\/stream\.\w+\.js/;

/** Starts a request that `res.renderStream` answers. */
async function streamed(files, { options = {}, before = (_app) => {}, locals = {} } = {}) {
  const control = loads();
  const responses = [];
  const server = served(files, {
    options,
    routes(app) {
      before(app);
      app.get('/', (_req, res) => {
        responses.push(res);
        res.status(201).renderStream('index', { load: control.load, ...locals });
      });
    },
  });
  const origin = await listen(server.app);
  async function open(init = {}) {
    const response = await fetch(origin, init);
    return { response, body: response.body && reading(response.body) };
  }
  return { ...server, ...control, origin, responses, open };
}

describe('`res.renderStream`', () => {
  test('sends the page at once, and each part when it is ready', async () => {
    const { open, finish, get } = await streamed(filesOf(...part('a'), ...part('b'), 'footer'));
    const { response, body } = await open();
    expect([response.status, response.headers.get('content-type'), response.headers.get('x-accel-buffering')]).toEqual([
      201,
      'text/html; charset=utf-8',
      'no',
    ]);
    const page = await body.until('</script>');
    expect(page).toMatch(/wait a.*wait b.*<footer><\/footer><script src="[^"]+"><\/script>$/);
    await finish('b');
    expect(await body.until('<p>b</p>')).not.toContain('<p>a</p>');
    await finish('a');
    expect(await body.all()).toMatch(/<p>b<\/p>.*<p>a<\/p>.*<\/body><\/html>$/);

    const script = await get(SCRIPT.exec(page)[0]);
    expect(script).toMatchObject({ status: 200, type: 'text/javascript' });
    expect(gzipSync(script.text).length).toBeLessThanOrEqual(1000);
  });

  test('waits for what has no fallback, whose failure then has its status', async () => {
    const { open, started } = await streamed(filesOf(...part('a'), 'm.a.load(n="main")'));
    const opening = open();
    await vi.waitFor(() => expect(started.size).toBe(2));
    started.get('main').reject(Object.assign(new Error('Gone'), { status: 410 }));
    expect((await opening).response.status).toBe(410);
    expect(started.get('a').signal.aborted).toBe(true);
  });

  test('sends a page whose parts are ready as `res.render` does', async () => {
    const { open } = await streamed(filesOf('m.await(value=p let:value)', '  p= value', '  i(slot="fallback")'), {
      locals: { p: Promise.resolve(1) },
    });
    const { response, body } = await open();
    expect(await body.all()).toContain('<body><p>1</p></body>');
    expect(response.headers.has('etag')).toBe(true);
  });

  test('after the first byte, a failure shows the `error` slot or leaves the fallback, and sends nothing of itself', async () => {
    const logged = loggedErrors();
    const files = filesOf(...part('a', '  b(slot="error") Sorry'), ...part('b'), ...part('late'));
    const { open, started, errors } = await streamed(files, { options: { renderTimeout: 300 } });
    const { body } = await open();
    for (const name of ['a', 'b']) started.get(name).reject(new Error(`Secret ${name}`));
    const html = await body.all();
    expect(html.match(/data-vg-part="/g)).toHaveLength(1);
    expect(html).toMatch(/<b>Sorry<\/b>.*<\/html>$/);
    expect(html).not.toMatch(/Secret|load\.md/);
    expect(logged).toEqual(['Secret a', 'Secret b', 'Still loading'].map((text) => expect.stringContaining(text)));
    expect(errors).toEqual([]);
  });

  test('flushes through `compression`', async () => {
    const compression = createRequire(path.join(TOOLS, 'package.json'))('compression');
    const { open, finish } = await streamed(filesOf(...part('a'), ...part('b')), {
      before: (app) => app.use(compression()),
    });
    const { response, body } = await open({ headers: { 'Accept-Encoding': 'gzip' } });
    expect(response.headers.get('content-encoding')).toBe('gzip');
    await body.until('wait b');
    await finish('a');
    await body.until('<p>a</p>');
    await finish('b');
    expect(await body.all()).toMatch(/<\/html>$/);
  });

  test('is seen by a wrapper of `res.render`, which gets the whole page if it asks for the HTML', async () => {
    const wrap = (app) =>
      app.use((req, res, next) => {
        const { render } = res;
        const shout = req.headers.shout && ((_error, html) => res.send(html.toUpperCase()));
        res.render = (view, locals) => render.call(res, view, { ...locals, flash: 'Saved' }, shout);
        next();
      });
    const { open, started, finish } = await streamed(filesOf('h1= flash', ...part('a')), { before: wrap });
    expect(await (await open()).body.until('wait a')).toContain('Saved');
    started.clear();
    const opening = open({ headers: { shout: '1' } });
    await vi.waitFor(() => expect(started.size).toBe(1));
    await finish('a');
    expect(await (await opening).body.all()).toContain('<H1>SAVED</H1><P>A</P></BODY>');
  });

  test.each(['a visitor who leaves', 'a HEAD request'])('aborts the loads for %s', async (who) => {
    const { open, started, errors } = await streamed(filesOf(...part('a')));
    const { body } = await open({ method: who.includes('HEAD') ? 'HEAD' : 'GET' });
    await body?.cancel();
    await vi.waitFor(() => expect(started.get('a').signal.aborted).toBe(true));
    expect(errors).toEqual([]);
  });

  test('writes no faster than the visitor reads, and cuts off one who has stopped', async () => {
    loggedErrors();
    const { origin, responses } = await streamed(filesOf('p!= big', ...part('a')), {
      options: { renderTimeout: 500 },
      locals: { big: 'x'.repeat(24e6) },
    });
    const request = http.get(origin).on('error', () => {});
    onTestFinished(() => void request.destroy());
    const [answer] = await once(request, 'response');
    answer.on('error', () => {});
    const [res] = responses;
    expect(res.writableLength).toBeLessThan(200_000);
    await vi.waitFor(() => expect(res.destroyed).toBe(true), 10_000);
    expect(res.writableEnded).toBe(false);
  });

  test.each([
    ['in `m.head`', ['m.head', ...part('a').map((line) => `  ${line}`)]],
    ['in a `textarea`', ['textarea', ...part('a').map((line) => `  ${line}`)]],
    ['in a `noscript`', ['noscript', ...part('a').map((line) => `  ${line}`)]],
    ['in a `template`', ['template', ...part('a').map((line) => `  ${line}`)]],
    ['that holds a handler of its module', ['m.a.tied']],
  ])('waits for a part %s', async (where, lines) => {
    const logged = warnings();
    const tied = md({ Template: part('a', '  button(on:click=$.n++)').join('\n') });
    const { views } = site({ ...filesOf(...lines), 'modules/a/tied.md': tied });
    const html = await new Response(views.renderStream('index', { load: (n) => tick().then(() => n) })).text();
    expect(html).toContain('<p>a</p>');
    expect(html).not.toContain('wait a');
    expect(logged).toEqual(where.includes('handler') ? [expect.stringContaining('never shown')] : []);
  });
});

describe('`views.renderStream`', () => {
  test('inlines its script with the nonce, and aborts the loads when it is cancelled', async () => {
    const { load, started } = loads();
    const body = reading(site(filesOf(...part('a'))).views.renderStream('index', { load, cspNonce: 'N' }));
    expect(await body.until('</script>')).toMatch(/wait a.*<script nonce="N">./);
    await body.cancel();
    expect(started.get('a').signal.aborted).toBe(true);
  });

  test("gives a frame's content the ids that it has in an answer", async () => {
    const files = filesOf(
      'm.frame#f',
      ...[...part('a', '  m.a.id'), ...part('b', '  m.a.id'), 'm.a.id'].map((line) => `  ${line}`),
    );
    const { views } = site({ ...files, 'modules/a/id.md': md({ Template: 'u(id=$id())' }) });
    async function idsOf(locals) {
      const html = await new Response(
        views.renderStream('index', { load: (n) => tick().then(() => n), ...locals }),
      ).text();
      return html.match(/<u id="[^"]+"/g).sort();
    }
    const ids = await idsOf({});
    expect([new Set(ids).size, await idsOf({ $frame: 'f' })]).toEqual([3, ids]);
  });

  test.each([
    ['had a value to wait for', 'm.await(value=load("value"))', ['value']],
    ['was complete at once', 'm.await', []],
  ])('falls back while an `error` slot loads in a part that %s', async (_name, tag, first) => {
    loggedErrors();
    const { load, finish, started } = loads();
    const inner = part('inner').map((line) => `  ${line}`);
    const files = filesOf(
      'm.a.load(n="page")',
      tag,
      ...inner,
      '  i(slot="fallback") wait',
      '  m.a.load(slot="error" n="sorry")',
    );
    const body = reading(site(files).views.renderStream('index', { load }));
    await finish(...first);
    started.get('inner').reject(new Error('Down'));
    await tick();
    await finish('page');
    expect(await body.until('</script>')).toMatch(/<p>page<\/p><!--vg\(\d+--><i>wait<\/i>/);
    await finish('sorry');
    expect(await body.all()).toContain('<template><p>sorry</p></template>');
  });

  test('fails at its first read if the page does', async () => {
    const load = () => Promise.reject(new Error('Down'));
    await expect(reading(site(filesOf('m.a.load')).views.renderStream('index', { load })).all()).rejects.toThrow(
      'Down',
    );
  });
});

test('a build waits and streams, and stores no source', async () => {
  const { built, read } = await builtProject({
    ...filesOf('//- PLANTED', 'each n in ["a"]', '  m.a.load(n="main"): b= n', ...part('a', '  m.a.counter(n=1)')),
  });
  expect(read('built/index.mjs')).not.toContain('PLANTED');
  expect(await built.renderFileAsync('index', { load: async (n) => n })).toContain('<p>main</p><b>a</b><p>a</p>');
  expect(await built.renderModuleAsync('a.load', { n: 1 }, { load: async (n) => n })).toBe('<p>1</p>');
  expect(() => built.renderFile('index', { load: async (n) => n })).toThrow('renderFileAsync');

  const { load, finish } = loads();
  const app = express().use(built).set('view', built.View);
  app.get('/', (_req, res) => res.renderStream('index', { load: (n) => (n === 'main' ? n : load(n)) }));
  const origin = await listen(app);
  const body = reading((await fetch(origin)).body);
  const page = await body.until('/vengeance/stream.');
  expect((await fetch(origin + SCRIPT.exec(page)[0])).status).toBe(200);
  await finish('a');
  expect(await body.all()).toMatch(/wait a.*<p>a<\/p>.*<button>1.*<\/html>$/);
});
