import express from 'express';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import vengeance, { VengeanceError, withVengeance } from '../../src/index.ts';
import { md, project, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { CARD_SITE, inFolder, plain } from './support.ts';

test.each([
  ['moduels', 'Did you mean `modules`?'],
  ['sourcemaps', 'Did you mean `sourceMaps`?'],
  ['pretty', 'pug: { pretty: … }'],
  ['basedir', 'pug: { basedir: … }'],
  ['loadPaths', 'sass: { loadPaths: … }'],
  ['cache', '`revalidate`'],
  ['constructor', 'The options are: app, views'],
])('the unknown option %s suggests %s', (name, fix) => {
  for (const make of [vengeance, (options) => withVengeance({}, options)]) {
    const error = thrownBy(() => make({ [name]: true }));
    expect(error).toBeInstanceOf(VengeanceError);
    expect(error).toMatchObject({ code: 'UNKNOWN_OPTION', message: expect.stringContaining(fix) });
  }
});

const WRONG_VALUES = {
  app: [{}, express, express.Router()],
  views: [1, [], [null]],
  modules: [{}, ['a', 1]],
  extraModules: ['ui.a', ['ui'], ['*'], ['ui.a.b'], ['../a.*']],
  assets: ['link', true],
  assetBase: [null, new URL('https://cdn.example.com')],
  dev: ['false', 0],
  revalidate: [-1, Number.NaN, '5', false],
  validate: ['no'],
  sourceMaps: ['inline'],
  layeredViews: [1],
  liveReload: ['yes'],
  cacheSize: [0, 1.5, '10'],
  cacheDir: [true, '', 1],
  pug: [[], null],
  sass: [true],
  preprocessors: [{ stylus: 'stylus' }, []],
  postcss: [{ plugins: [] }, '', 1],
};

test.each(Object.entries(WRONG_VALUES))('%s refuses wrong values, and takes undefined', (name, values) => {
  for (const value of values) {
    const error = thrownBy(() => vengeance({ [name]: value }));
    expect(error).toMatchObject({ code: 'INVALID_OPTION', message: expect.stringContaining(`\`${name}\``) });
  }
  expect(site({ 'views/index.pug': 'p' }, name === 'views' ? {} : { [name]: undefined }).render()).toBe('<p></p>');
});

test.each([
  [{ pretty: '<b>' }, '`pretty`'],
  [{ doctype: '"><script>' }, '`doctype`'],
  [{ plugins: {} }, '`plugins`'],
  [{ plugins: [undefined] }, '`plugins`'],
  [{ basedir: ['views'] }, '`basedir`'],
])('pug: %j is refused', (pug, subject) => {
  expect(thrownBy(() => vengeance({ pug }))).toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringContaining(subject),
  });
});

test('the app in place of the options is an error that shows the fix', () => {
  expect(thrownBy(() => vengeance(express())).message).toMatch(/the app itself.*vengeance\(\{ app \}\)/s);
});

describe('views', () => {
  const FILES = {
    'views/index.pug': 'm.ui.a',
    'modules/ui/a.md': plain('| top'),
    'mail/views/index.pug': 'm.ui.a',
    'mail/modules/ui/a.md': plain('| mail'),
  };

  test("is the rendered file's folder, else ./views", () => {
    const { root, at } = project(FILES);
    inFolder(root);
    const views = vengeance();
    const names = ['index', 'mail/views/index.pug', at('mail/views/index.pug'), 'views/index.pug'];
    expect(names.map((name) => views.renderFile(name))).toEqual(['top', 'mail', 'mail', 'top']);
    expect(views.renderModule('ui.a')).toBe('top');
  });

  test("is the app's setting at the time of each call, unless it is given", () => {
    const { at } = project(FILES);
    const app = express();
    const engines = [vengeance({ app }), vengeance({ app, views: at('views') })];
    const rendered = () => engines.map((views) => views.renderFile('index'));
    app.set('views', at('mail/views'));
    expect(rendered()).toEqual(['mail', 'top']);
    app.set('views', at('views'));
    expect(rendered()).toEqual(['top', 'top']);
  });
});

describe('dev', () => {
  const TYPED = { 'modules/ui/a.md': md({ Attributes: 'count: number', Template: '= $.count' }) };

  test.each([
    ['production', false],
    ['development', true],
    [undefined, true],
  ])('under NODE_ENV=%s is %s, which sets maps and minifying', (environment, dev) => {
    vi.stubEnv('NODE_ENV', environment);
    onTestFinished(() => vi.unstubAllEnvs());
    const { views } = site(CARD_SITE, { dev: undefined });
    for (const { code, map } of [views.css(), views.js()]) {
      expect({ spaced: code.includes(' {\n'), mapped: map !== undefined }).toEqual({ spaced: dev, mapped: dev });
    }
  });

  test.each([{ dev: true }, { dev: false, validate: true }])('with %j computed arguments are checked', (options) => {
    const { render, views } = site({ ...TYPED, 'views/index.pug': 'm.ui.a(count=count)' }, options);
    expect(render({ count: 1 })).toBe('1');
    expect(thrownBy(() => render({ count: 'x' })).message).toContain('count');
    expect(thrownBy(() => views.renderModule('ui.a', { count: 'x' })).message).toContain('count');
  });

  test.each([{ dev: false }, { dev: true, validate: false }])('with %j only literals are', (options) => {
    const files = { ...TYPED, 'views/index.pug': 'm.ui.a(count=count)', 'views/literal.pug': 'm.ui.a(count="x")' };
    const { render, at } = site(files, options);
    expect(render({ count: 'x' })).toBe('x');
    expect(thrownBy(() => render({}, 'literal')).filename).toBe(at('views/literal.pug'));
  });
});

test('`pug` reaches views and modules', () => {
  const postLex = (tokens) => tokens.map((token) => (token.val === 'old' ? { ...token, val: 'new' } : token));
  const template = 'old\n  :loud(end="!") a\n  br\n  include /part';
  const { at, write } = project({ 'parts/part.pug': 'i', 'modules/ui/a.md': plain(template) });
  write('views/index.pug', `${template}\nm.ui.a`);
  const filters = { loud: (text, { end }) => text.toUpperCase() + end };
  const pug = { filters, plugins: [{ postLex }], doctype: 'html', basedir: at('parts') };
  expect(vengeance({ views: at('views'), pug }).renderFile('index')).toBe('<new>A!<br><i></i></new>'.repeat(2));
});

test('`sass` and `preprocessors` reach the styles', () => {
  const { at } = project({
    'views/index.pug': 'm.ui.a\nm.ui.b',
    'modules/ui/a.md': md({ Style: '@use "far";' }),
    'modules/ui/b.md': md({ Style: ['names', 'near'] }),
    'library/_far.scss': '.far { top: 0 }',
  });
  const preprocessors = { names: (source) => ({ css: `.${source.trim()} { top: 0 }` }) };
  const views = vengeance({ views: at('views'), dev: false, sass: { loadPaths: [at('library')] }, preprocessors });
  expect(views.css().code).toMatch(/^\.far\{top:0\}\s*\.near\{top:0\}$/);
});
