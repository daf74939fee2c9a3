import { describe, expect, test } from 'vitest';
import { shortHash } from '../../src/assets/hash.ts';
import { describeInBrowser } from '../support/browser.ts';
import { thrownBy } from '../support/project.ts';
import { A, originOf, serve, site, style } from './support.ts';

const background = (url: string): string => `.a { background: url(${url}); }`;
const linked = (stem: string, content: string, extension = 'png'): string =>
  `vengeance/${stem}.${shortHash(content)}.${extension}`;

describe('a relative URL', () => {
  test('gets a hashed name, which follows the file', () => {
    const s = site({ [A]: style(background('logo.png')), 'modules/ui/logo.png': 'one' });
    const [before] = s.styles();
    expect(before.staticFiles).toEqual([
      { name: `logo.${shortHash('one')}.png`, type: 'image/png', bytes: Buffer.from('one') },
    ]);
    expect(s.css().code).toContain(`url(${linked('logo', 'one')})`);
    s.write('modules/ui/logo.png', 'two');
    expect(s.isStale()).toBe(true);
    expect(s.styles()[0].hash).not.toBe(before.hash);
  });

  test.each([
    ['a rule of a partial', '@use "../base/p";', background('i.png'), 'base'],
    ['a mixin of a partial', '@use "../base/p"; .a { @include p.m; }', '@mixin m { mask: url("i.png"); }', 'base'],
    ['a variable of a partial', '@use "../base/p"; .a { mask: p.$v, none; }', '$v: url("i.png");', 'base'],
    ['an argument', '@use "../base/p"; .a { @include p.m("i.png"); }', '@mixin m($u) { mask: url($u); }', 'ui'],
    ['the fence', `@use "../base/p"; ${background('i.png')}`, '$v: url("i.png");', 'ui'],
  ])('in %s is relative to the file that wrote it', (_, code, partial, folder) => {
    const { css } = site({
      [A]: style(code),
      'modules/base/_p.scss': partial,
      'modules/base/i.png': 'base',
      'modules/ui/i.png': 'ui',
    });
    expect(css().code).toContain(linked('i', folder));
  });

  test.each([
    ['url("Café menu.PNG")', `url("${linked('Cafe-menu', 'c')}")`],
    ['url(Caf%C3%A9\\ menu.PNG)', `url(${linked('Cafe-menu', 'c')})`],
    ['url(f.woff2?v=1#x) format("woff2")', `url(${linked('f', 'f', 'woff2')}?v=1#x) format("woff2")`],
    ['image-set("i.png" 1x, url(i.png) 2x)', `image-set("${linked('i', 'i')}" 1x, url(${linked('i', 'i')}) 2x)`],
  ])('%s is linked', (value, expected) => {
    const { css } = site({
      [A]: style(`.a { src: ${value} }`, 'css'),
      'modules/ui/Café menu.PNG': 'c',
      'modules/ui/f.woff2': 'f',
      'modules/ui/i.png': 'i',
    });
    expect(css().code).toBe(`.a { src: ${expected} }\n`);
  });

  test('that names no file is kept with a warning, until the file appears', () => {
    const s = site({ [A]: style(background('lgoo.png')), 'modules/ui/logo.png': '' });
    expect(s.css().code).toContain('url(lgoo.png)');
    expect(s.warnings[0]).toContain(`${s.at(A)}:3:22`);
    expect(s.warnings[0]).toContain('Did you mean `logo.png`?');
    s.write('modules/ui/lgoo.png', '');
    expect(s.isStale()).toBe(true);
  });

  test.each([false, true])('is embedded as data, and the map still holds (minify: %s)', (minify) => {
    const code = '.a { mask: url(i.svg?v=1#m); left: 0 }';
    const bundle = site({ [A]: style(code, 'css'), 'modules/ui/i.svg': '<svg/>' }, { minify }).css(
      ['ui.a'],
      'embedded',
    );
    expect(bundle.code).toContain(`url(data:image/svg+xml;base64,${btoa('<svg/>')}#m)`);
    expect(originOf(bundle, 'left')).toBe(`${A}:3:30`);
  });
});

test.each([
  '/i.png',
  'https://example.com/i.png',
  '//example.com/i.png',
  '#clip',
  '"data:image/png;base64,AA=="',
  '""',
])('url(%s) is left alone', (url) => {
  const s = site({ [A]: style(background(url), 'css'), 'modules/ui/i.png': '' });
  expect(s.css().code).toBe(`${background(url)}\n`);
  expect(s.warnings).toEqual([]);
});

describe('allowed folders', () => {
  test('a load path', () => {
    const files = { [A]: style('@use "p";'), 'lib/_p.scss': background('i.png'), 'lib/i.png': 'i' };
    const { css } = site(files, (at) => ({ sass: { loadPaths: [at('lib')] } }));
    expect(css().code).toContain(linked('i', 'i'));
  });

  test.each(['node_modules/kit', 'packages/kit'])('a package in %s', (folder) => {
    const s = site({
      [A]: style('@use "pkg:kit";'),
      [`${folder}/package.json`]: '{ "sass": "scss/main.scss" }',
      [`${folder}/scss/main.scss`]: background('../img/i.png'),
      [`${folder}/img/i.png`]: 'i',
    });
    if (folder === 'packages/kit') s.link('node_modules/kit', folder);
    expect(s.css().code).toContain(linked('i', 'i'));
  });

  test.each([
    ['outside the roots', '../../private/i.png'],
    ['in a folder whose name only starts as a root does', '../../modules-old/i.png'],
    ['behind a link that leads out', 'out.png'],
    ['behind a linked folder', 'out/i.png'],
    ['that is no image', 'a.md'],
    ['that is no image behind a link', 'module.png'],
  ])('a file %s is refused', (_, url) => {
    const s = site({ [A]: style(background(url)), 'private/i.png': '', 'modules-old/i.png': '' });
    s.link('modules/ui/out.png', 'private/i.png');
    s.link('modules/ui/out', 'private');
    s.link('modules/ui/module.png', A);
    expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_URL_REFUSED', filename: s.at(A), line: 3, column: 22 });
  });
});

describeInBrowser('in a browser', (open) => {
  test.each(['linked', 'embedded'] as const)('an image that is %s loads under any mount path', async (urls) => {
    const image = '<svg xmlns="http://www.w3.org/2000/svg" width="37" height="5"/>';
    const s = site({ [A]: style('b { display: inline-block; &::before { content: url(i.svg); } }') }, { minify: true });
    s.write('modules/ui/i.svg', image);
    const [{ name, type, bytes }] = s.styles()[0].staticFiles;
    const origin = await serve({
      '/': ['text/html', '<!doctype html><link rel="stylesheet" href="/shop/vengeance.css"><b></b>'],
      '/shop/vengeance.css': ['text/css', s.css(['ui.a'], urls).code],
      ...(urls === 'linked' && { [`/shop/vengeance/${name}`]: [type, bytes] }),
    });
    const { page, errors } = await open();
    await page.goto(origin);
    await expect.poll(() => page.evaluate(() => document.querySelector('b')?.offsetWidth)).toBe(37);
    expect(errors).toEqual([]);
  });
});
