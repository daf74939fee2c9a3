import fs from 'node:fs';
import http from 'node:http';
import { expect, test } from 'vitest';
import { withoutSourceMarks } from '../../../src/html/source-marks.ts';
import { htmlPage, md } from '../../support/project.ts';
import { startEditor } from '../support.ts';

const LAYOUT = md({
  Template: [
    'doctype html',
    'html.dark(lang="de")',
    '  head',
    '    link(rel="stylesheet" href="/site.css")',
    '    link(rel="icon" href="/icon.svg")',
    '  body.roomy: slot',
  ].join('\n'),
  Style: 'body { color: teal }',
});

async function previews(files, flags = {}) {
  const editor = await startEditor(files, flags);
  const { previewBase } = await editor.call('project');
  const addressOf = async (name, query = '') => previewBase + (await editor.idOf(name)) + query;
  const raw = async (name, query) => (await fetch(await addressOf(name, query))).text();
  const html = async (name, query) =>
    withoutSourceMarks(await raw(name, query)).replace(/<script data-briefing.*?<\/script>/s, '');
  const problem = async (name) =>
    JSON.parse(/data-briefing="(.*?)"/.exec(await raw(name))[1].replaceAll('&quot;', '"')).problem;
  /** `fetch` would tidy the path. */
  const get = (path, headers = {}) =>
    new Promise((resolve, reject) => {
      const { hostname, port } = new URL(previewBase);
      http.get({ hostname, port, path, headers }, (response) => resolve(response.resume())).on('error', reject);
    });
  return { ...editor, previewBase, addressOf, raw, html, problem, get };
}

test('a view is shown with its sample, and the assets of its own modules only', async () => {
  const { html, write } = await previews({
    'views/page.pug': htmlPage('m.ui.hello(name=user.name)'),
    'views/page.sample.json': '{ "user": { "name": "Ada" } }',
    'views/other.pug': 'm.ui.other',
    'modules/ui/hello.md': md({ Template: 'p= $.name', Style: 'p { color: teal }', Scripts: 'console.log("hello")' }),
    'modules/ui/other.md': md({ Template: 'p', Style: 'p { color: maroon }' }),
  });
  const shown = await html('page');
  expect(shown).toMatch(/<head><style>.*teal.*<\/style><script>.*"hello".*<\/script><\/head><body><p>Ada<\/p>/s);
  expect(shown).not.toContain('maroon');

  write('modules/ui/hello.md', md({ Template: 'h1= $.name', Style: 'h1 { color: navy }' }));
  expect(await html('page')).toMatch(/navy.*<h1>Ada<\/h1>/s);
});

test('a module is shown with an Example or its sample arguments, in the look of the layout', async () => {
  const { html } = await previews({
    'views/page.pug': 'm.layout.page',
    'modules/layout/page.md': LAYOUT,
    'modules/ui/card.md': md({
      Template: 'h2= $.title\nif $slots.footer\n  footer: slot(name="footer")\nslot(name="end") Fallback',
      Examples: 'm.ui.card(title="From the example")',
    }),
    'modules/ui/card.sample.json': '{ "$": { "title": "From the sample" } }',
  });
  const shown = await html('ui.card');
  expect(shown).toContain('<h2>From the sample</h2><footer>Slot “footer”</footer>Fallback');
  expect(shown).toMatch(/^<!DOCTYPE html><html class="dark" lang="de">.*href="\/site.css".*teal.*<body class="roomy"/s);
  expect(shown).not.toContain('icon.svg');
  expect(await html('ui.card', '?example=0')).toContain('<h2>From the example</h2>Fallback');
});

test('a row gets a table, a partial its host, and a thumbnail no script', async () => {
  const { html, raw } = await previews({
    'modules/ui/row.md': md({ Template: 'tr\n  include cell', Scripts: 'console.log(1)' }),
    'modules/ui/cell.pug': 'td cell',
  });
  expect(await html('ui.row')).toMatch(/<table[^>]*><tr><td>cell/);
  expect(await html('modules/ui/cell.pug')).toContain('<tr><td>cell</td></tr>');
  expect(await raw('ui.row', '?thumbnail')).toMatch(/^(?!.*<script).*cell/s);
});

test('sample data need not pass the checks of a module', async () => {
  const { html } = await previews({
    'views/page.pug': 'm.ui.code(value=code)',
    'views/page.sample.json': '{ "code": "anything" }',
    'modules/ui/code.md': md({ Attributes: 'value:\n  type: string\n  pattern: "^[0-9]+$"', Template: 'b= $.value' }),
  });
  expect(await html('page')).toContain('<b>anything</b>');
});

test('an error comes with its file and line, and a loop with no end is stopped', async () => {
  const { problem, html, write, idOf } = await previews({
    'views/page.pug': 'p\nm.ui.bad',
    'modules/ui/bad.md': md({ Template: 'p\np= null.name' }),
  });
  expect(await problem('page')).toMatchObject({ code: 'TEMPLATE_THREW', file: await idOf('ui.bad'), line: 4 });
  write('views/page.pug', 'while true\n  - continue');
  expect(await problem('page')).toMatchObject({ code: 'PREVIEW_TIMEOUT', path: 'views/page.pug' });
  write('views/page.pug', 'p Mended');
  expect(await html('page')).toContain('<p>Mended</p>');
});

test('a preview needs the key and the right Host, and has no origin', async () => {
  const { get, addressOf, idOf, token, raw } = await previews({ 'views/page.pug': 'p' });
  const { pathname } = new URL(await addressOf('page'));
  const id = await idOf('page');
  const { statusCode, headers } = await get(pathname);
  expect([statusCode, headers['content-security-policy']]).toEqual([200, 'sandbox allow-scripts allow-forms']);
  expect(await raw('page')).not.toContain(token);
  for (const path of [`/${id}`, `//${id}`, `/${token}/${id}`, `${pathname}/`, pathname.replace(id, 'views/page.pug')]) {
    expect((await get(path)).statusCode, path).toBe(404);
  }
  expect((await get(pathname, { Host: 'example.test' })).statusCode).toBe(403);
});

test('only the listed files of the public folder are served', async () => {
  const files = { 'views/page.pug': 'p', 'public/css/a b.css': 'b {}', 'public/.hidden.css': '', 'private.css': '' };
  const { get, at } = await previews({ ...files, 'public/data.json': '{}' }, { public: 'public' });
  fs.symlinkSync(at('private.css'), at('public/link.css'));
  const { statusCode, headers } = await get('/css/a%20b.css?v=1');
  expect([statusCode, headers['content-type']]).toEqual([200, 'text/css; charset=utf-8']);
  const refused = ['/../private.css', '/css/..%2f..%2fprivate.css', '/..%5cprivate.css', '/link.css', '/.hidden.css'];
  for (const path of [...refused, '/css', '/data.json']) expect((await get(path)).statusCode, path).toBe(404);
  expect((await get('/%zz')).statusCode).toBe(400);
});
