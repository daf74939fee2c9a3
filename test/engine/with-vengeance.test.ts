import vm from 'node:vm';
import express from 'express';
import pug from 'pug';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance, { withVengeance } from '../../src/index.ts';
import { htmlPage, md, project, thrownBy } from '../support/project.ts';
import { CARD_SITE, classesIn, compileLog, inFolder, plain } from './support.ts';

const HELLO = { 'views/index.pug': 'm.ui.hello(name=name)', 'modules/ui/hello.md': plain('p #{greeting} #{$.name}') };
const LOCALS = { greeting: 'Hi', name: 'Ann' };

test('it serves render, renderFile, compile and compileFile', () => {
  const { root, at } = project(HELLO);
  const file = at('views/index.pug');
  const source = HELLO['views/index.pug'];
  const results = [
    pug.renderFile(file, withVengeance(LOCALS)),
    pug.compileFile(file, withVengeance())(LOCALS),
    pug.render(source, withVengeance({ ...LOCALS, filename: file })),
    pug.compile(source, withVengeance({}, { modules: at('modules') }))(LOCALS),
    pug.render(source, vengeance(LOCALS, { views: at('views') })),
  ];
  inFolder(root);
  results.push(pug.render(source, withVengeance(LOCALS)));
  expect(results).toEqual(Array(6).fill('<p>Hi Ann</p>'));
});

test("it gives a plain copy of the settings, with the user's plugins and ours", () => {
  const own = {};
  const settings = Object.freeze({ title: 'a', plugins: Object.freeze([own]) });
  const options = withVengeance(withVengeance(settings));
  expect(options).toStrictEqual({ title: 'a', plugins: [own, expect.any(Object)] });
  expect(pug.render('p', withVengeance({ plugins: null }))).toBe('<p></p>');
});

test.each([{}, { pretty: true }, { doctype: 'html' }, { self: true }, { globals: ['Math'] }, { compileDebug: false }])(
  "a view with no modules gives Pug's bytes, with %j",
  (settings) => {
    const { at } = project({
      'layout.pug': 'html\n  head\n  body\n    block main',
      'index.pug': 'extends /layout\nblock main\n  input(checked)\n  p= typeof name + typeof self + Math.PI\n  :loud a',
    });
    const given = { ...settings, name: 'a', basedir: at('.'), filters: { loud: (text) => `${text}!` } };
    expect(pug.renderFile(at('index.pug'), withVengeance(given))).toBe(pug.renderFile(at('index.pug'), { ...given }));
  },
);

test("Pug's settings and the user's plugins reach modules too", () => {
  const { at } = project({
    'views/index.pug': 'old\n  m.ui.a',
    'modules/ui/a.md': plain('old\n  :loud a\n  input(checked)'),
  });
  const plugins = [{ preLex: (text) => text.replaceAll('old', 'new') }];
  const settings = { plugins, doctype: 'xml', filters: { loud: (text) => `${text}!` } };
  expect(pug.renderFile(at('views/index.pug'), withVengeance(settings))).toBe(
    '<new><new>a!<input checked="checked"></input></new></new>',
  );
});

test('modern expressions and `!doctype html` work', () => {
  expect(pug.render('!doctype html\np= a?.b ?? "none"', withVengeance())).toBe('<!DOCTYPE html><p>none</p>');
});

test('assets are inlined, even with assetBase', () => {
  const { at } = project(CARD_SITE);
  const html = pug.renderFile(at('views/index.pug'), withVengeance({ cspNonce: 'n' }, { assetBase: '/cdn' }));
  expect(classesIn(html)).toEqual(['card']);
  expect(html).toMatch(/<style nonce="n">.*<script nonce="n">.*card ran.*<\/head>/s);
});

test('modules are compiled once over many calls, and edits are seen', () => {
  const { at, write } = project(HELLO);
  const { options, taken } = compileLog();
  const render = () =>
    pug.renderFile(at('views/index.pug'), withVengeance({ ...LOCALS, ...options.pug }, { dev: true }));
  expect([render(), render()]).toEqual(Array(2).fill('<p>Hi Ann</p>'));
  expect(taken()).toEqual(['hello.md', 'index.pug', 'index.pug']);
  write('modules/ui/hello.md', plain('b= $.name'));
  expect(render()).toBe('<b>Ann</b>');
});

test('with `cache: true` edits are not seen', () => {
  const { at, write } = project(HELLO);
  const render = () => pug.renderFile(at('views/index.pug'), withVengeance({ ...LOCALS, cache: true }));
  render();
  write('modules/ui/hello.md', plain('b'));
  expect(render()).toBe('<p>Hi Ann</p>');
});

test('one options object serves many views, and each function stays its own', () => {
  const options = withVengeance();
  const [one, two] = ['p one', 'p two'].map((source) => pug.compile(source, options));
  expect([one(), two()]).toEqual(['<p>one</p>', '<p>two</p>']);
  expect(Object.getOwnPropertySymbols(globalThis).map(String).join()).not.toContain('vengeance');
});

test("`dependencies` of a compiled view is still Pug's", () => {
  const { at } = project({ 'index.pug': 'include part', 'part.pug': 'p' });
  expect(pug.compileFile(at('index.pug'), withVengeance()).dependencies).toEqual([at('part.pug')]);
});

test.each([
  ['views/part.pug', 'p\nm.ui.nope', 'MODULE_NOT_FOUND', 2],
  ['views/part.pug', 'p\np= no.such', 'TEMPLATE_THREW', 2],
  ['modules/ui/a.md', plain('p\np= no.such'), 'TEMPLATE_THREW', 4],
  ['modules/ui/a.md', md({ Style: 'a { top: $no }' }), 'STYLE_ERROR', 3],
])('a fault in %s has its position: %j', (name, text, code, line) => {
  const files = { 'views/index.pug': 'include part', 'views/part.pug': 'm.ui.a', [name]: text };
  const { at } = project(files);
  const error = thrownBy(() => pug.renderFile(at('views/index.pug'), withVengeance({ compileDebug: false })));
  expect(error).toMatchObject({ name: 'VengeanceError', code, filename: at(name), line });
  expect(error.message).toContain(text.split('\n')[line - 1]);
});

test('what compileClient makes says that it is not served', () => {
  const code = pug.compileClient('p', withVengeance());
  expect(() => vm.runInNewContext(`${code}; template();`)).toThrow(/withVengeance.*compileClient/);
});

test("it works in app.locals, under Pug's own Express engine", async () => {
  const { at } = project({ ...CARD_SITE, 'views/index.pug': htmlPage('m.ui.card', '= title') });
  const app = express().engine('pug', pug.__express).set('views', at('views'));
  Object.assign(app.locals, withVengeance());
  app.get('/', (_req, res) => res.render('index.pug', { title: 'Home' }));
  await supertest(app)
    .get('/')
    .expect(200, /<style>\.card.*Home/s);
});
