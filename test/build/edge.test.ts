import { expect, test } from 'vitest';
import { htmlPage, md } from '../support/project.ts';
import { LOCALS, SITE } from './site.ts';
import { builtProject } from './support.ts';
import { inWorkerd } from './workerd.ts';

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

test('a build runs in workerd, without any of Node', async () => {
  const { built, root } = await builtProject(
    { ...SITE, ...MAIL, ...LOADING, 'worker.mjs': WORKER },
    '--asset-base',
    '/static',
  );
  const origin = await inWorkerd(root, 'worker.mjs', 'built/index.mjs', 'db.mjs');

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
