import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { parse } from 'acorn';
import { full } from 'acorn-walk';
import express5 from 'express';
import express4 from 'express4';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
// As the command is: bundled from the sources, a script would get other short names, and so another hash.
import vengeance from '../../dist/index.js';
import { cliProject } from '../cli/support.ts';
import { md, thrownBy } from '../support/project.ts';
import { LOCALS, LOGO, SITE } from './site.ts';
import { builtProject, settled } from './support.ts';

const RENDERS = [
  (views) => views.renderFile('index', LOCALS),
  (views) => views.renderFile('./index.pug', { ...LOCALS, pretty: true, cspNonce: 'n' }),
  (views) => views.renderFile('docs', { name: 'x' }),
  (views) => views.renderFile('mail'),
  (views) => views.renderBlock('index', 'content', LOCALS),
  (views) => views.renderBlock('index', 'foot', LOCALS),
  (views) => views.renderModule('ui.counter', { user: LOCALS.user, n: 2 }),
  (views) => views.renderModule('ui.unused', { text: '<', class: 'x' }),
];

test.each([
  [[], {}],
  [['--asset-base', 'https://cdn.example.com/a/'], { assetBase: 'https://cdn.example.com/a/' }],
])('with %j, a build renders what the engine does, once its sources are gone', async (flags, options) => {
  const { built, at, remove } = await builtProject(SITE, ...flags);
  const engine = vengeance({ ...options, views: at('views'), dev: false });
  const expected = { html: RENDERS.map((render) => settled(render(engine))), css: engine.css(), js: engine.js() };
  const ofModel = (views) => {
    const model = views.model('shop.User');
    return [model.validateForm({ email: 'x', 'boss.name': ' Bo ' }), model.field('email'), model.schema];
  };
  const model = ofModel(engine);
  remove('views');
  remove('modules');

  expect({ html: RENDERS.map((render) => settled(render(built))), css: built.css(), js: built.js() }).toEqual(expected);
  expect(ofModel(built)).toEqual(model);
  expect(expected.html[0]).toContain('<p>8</p>');
  expect(expected.html.join()).not.toContain('hunter2');
});

test('its errors have a code, a short path and a position, and what is missing has a suggestion', async () => {
  const { built } = await builtProject(SITE);
  const thrown = thrownBy(() => built.renderFile('throws'));
  expect(thrown).toMatchObject({
    name: 'VengeanceError',
    code: 'TEMPLATE_THREW',
    filename: 'modules/ui/deep.md',
    line: 3,
    column: 4,
  });
  expect(thrown.message).toContain('called at views/throws.pug:2:3');
  const cases = [
    [() => built.renderFile('indx'), 'VIEW_NOT_FOUND', '`index`'],
    [() => built.renderFile('constructor'), 'VIEW_NOT_FOUND', 'vengeance build'],
    [() => built.renderModule('ui.crad'), 'MODULE_NOT_FOUND', '`ui.card`'],
    [() => built.renderBlock('index', 'fot'), 'BLOCK_NOT_RENDERED', '`foot`'],
    [() => built.model('shop.user'), 'MODULE_NOT_FOUND', '`shop.User`'],
    [() => built.model('shop.User').field('emial'), 'FIELD_UNKNOWN', 'Did you mean `email`?'],
    [() => built.renderFile('index', { ...LOCALS, widget: '../ui/card' }), 'MODULE_NOT_FOUND', 'clock'],
    [() => built.renderFile('index', { ...LOCALS, widget: 'chart' }), 'MISSING_ARGUMENT', '`points`'],
  ];
  for (const [action, code, text] of cases)
    expect(thrownBy(action)).toMatchObject({ code, message: expect.stringContaining(text) });
});

test('it serves Express 4 and 5 with no files, and `fetch` with no Express', async () => {
  const { built, read, list, remove } = await builtProject(SITE);
  remove('views');
  const { code, hash } = built.css();
  const logo = /vengeance\/logo\.\w+\.svg/.exec(code)[0];
  for (const express of [express4, express5]) {
    const app = express().set('view', built.View).set('view engine', 'pug').set('env', 'test');
    const shop = express.Router().use(built);
    shop.get('/row', (_req, res) => res.renderModule('ui.row', { name: 'r' }));
    shop.get('/foot', (_req, res) => res.renderBlock('index', 'foot', LOCALS));
    shop.get('/:view', (req, res) => res.render(req.params.view, LOCALS));
    const client = supertest(app.use('/shop', shop));

    expect((await client.get('/shop/index').expect(200)).text).toContain(`href="/shop/vengeance.css?v=${hash}"`);
    await client.get('/shop/row').expect('<u>r</u>');
    await client.get('/shop/foot').expect('<footer>end</footer>');
    await client.get('/shop/gone').expect(500, /Failed to lookup view/);
    const sheet = await client
      .get(`/shop/vengeance.js?v=${built.js().hash}`)
      .set('Accept-Encoding', 'br')
      .expect(200, built.js().code);
    expect(sheet.headers).toMatchObject({
      'content-encoding': 'br',
      'cache-control': expect.stringContaining('immutable'),
    });
    await client.get('/shop/vengeance.js').set('If-None-Match', sheet.headers.etag).expect(304);
  }

  const get = (url, init) => built.fetch(new Request(`https://example.com${url}`, init));
  const sheet = await get(`/vengeance.css?v=${hash}`);
  expect([await sheet.text(), sheet.headers.get('cache-control')]).toEqual([
    code,
    expect.stringContaining('immutable'),
  ]);
  expect(await (await get(`/${logo}`)).text()).toBe(LOGO);
  expect(await (await get('/vengeance.css', { method: 'HEAD' })).text()).toBe('');
  const others = [
    get('/vengeance.css', { headers: { 'If-None-Match': sheet.headers.get('etag') } }),
    get('/x'),
    get('/vengeance.css', { method: 'POST' }),
  ];
  expect((await Promise.all(others)).map(({ status }) => status)).toEqual([304, 404, 404]);

  const names = [`vengeance.${hash}.css`, `vengeance.${built.js().hash}.js`, 'vengeance.css', 'vengeance.js', logo];
  expect(list('built/assets')).toEqual(names.sort());
  expect([read(`built/assets/vengeance.${hash}.css`), read(`built/assets/${logo}`)]).toEqual([code, LOGO]);
});

test('it is self-contained, and the same in any folder', async () => {
  const [one, other] = await Promise.all([builtProject(SITE), builtProject(SITE)]);
  const code = one.read('built/index.mjs');
  expect(other.read('built/index.mjs')).toBe(code);
  for (const text of [os.tmpdir(), import.meta.dirname.split('/test/')[0], 'node:', 'node_modules', 'm.ui.card.wide']) {
    expect(code.includes(text), text).toBe(false);
  }
  const reaching = [];
  full(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node) => {
    if (node.type.startsWith('Import') || ['eval', 'Function', 'Buffer', 'process', 'require'].includes(node.name))
      reaching.push(node.name ?? node.type);
  });
  expect(reaching).toEqual([]);

  const script = `import views from './built/index.mjs'; console.log('%s', views.renderFile('index', ${JSON.stringify(LOCALS)}), views.model('shop.User').validate({}))`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '--eval', script];
  const { status, stdout } = spawnSync(process.execPath, flags, { cwd: one.root, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, expect.stringContaining(one.built.renderFile('index', LOCALS))]);
});

test("its own names hide none of the app's globals", async () => {
  const names = ['views', 'models', 'functions', 'shared', 'servers', 'inliner', 'builtViews', 'View'];
  const { built } = await builtProject({
    'modules/ui/a.md': md({ Scripts: ['js shared', `const seen = () => [${names}].join();`], Template: 'p= seen()' }),
  });
  for (const name of names) globalThis[name] = name;
  onTestFinished(() => {
    for (const name of names) delete globalThis[name];
  });
  expect(built.renderModule('ui.a')).toBe(`<p>${names}</p>`);
});

test('pages that inline the same styles do not each hold a copy', async () => {
  const rules = Array.from({ length: 2000 }, (_none, index) => `.r${index} { order: ${index}; }`).join('\n');
  const pages = Array.from({ length: 20 }, (_none, index) => [
    [`views/p${index}.pug`, `m.ui.big\nm.ui.own${index}`],
    [`modules/ui/own${index}.md`, md({ Style: `.own${index} { top: 0; }` })],
  ]);
  const { built, at } = await builtProject({
    'modules/ui/big.md': md({ Style: rules }),
    ...Object.fromEntries(pages.flat()),
  });
  const runtime = fs.statSync((await builtProject({ 'views/a.pug': 'p' })).at('built/index.mjs')).size;
  expect(built.renderFile('p7')).toMatch(/\.r1999\{order:1999\}\s*\.own7\{top:0\}/);
  expect(fs.statSync(at('built/index.mjs')).size - runtime).toBeLessThan(6 * built.css().code.length);
});

test.each([
  [{ 'views/a.pug': 'm.ui.gone', 'views/b.pug': 'p(' }, /a\.pug:1:1[\s\S]*b\.pug:1/],
  [{ 'views/a.pug': 'p\n- with (locals) { x }' }, /a\.pug:1:1[\s\S]*strict mode/],
  [{}, /nothing to build/],
])('a site that cannot be built writes nothing, and says why: %j', async (files, message) => {
  const { run, at } = cliProject(files);
  expect(await run('build', '--out', 'built')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(fs.existsSync(at('built'))).toBe(false);
});

test('--json lists what was built, and the config file is followed', async () => {
  const { run, at } = cliProject({ ...SITE, 'vengeance.config.mjs': 'export default { sourceMaps: true };' });
  const result = JSON.parse((await run('build', '--out', 'built', '--json')).stdout);
  expect(result).toMatchObject({ views: expect.arrayContaining(['docs/index.jade']), models: ['shop.User'] });
  expect(result.files).toContain('assets/vengeance.css.map');
  expect(fs.readFileSync(at('built/index.mjs'), 'utf8')).not.toContain(at(''));
});
