import stylus from 'stylus';
import { describe, expect, test } from 'vitest';
import { shortHash } from '../../src/assets/hash.ts';
import { scopeAttribute } from '../../src/assets/styles/scope-attribute.ts';
import type { Preprocessor } from '../../src/assets/types.ts';
import { md, thrownBy } from '../support/project.ts';
import { A, originOf, site, style } from './support.ts';

const compileStylus: Preprocessor = (source, filename) => {
  const renderer = stylus(source, { filename, cache: false, sourcemap: { comment: false } });
  return { css: renderer.render(), map: renderer.sourcemap, files: renderer.deps() };
};
const options = { preprocessors: { stylus: compileStylus } };

describe('Stylus', () => {
  const files = {
    [A]: md({ Template: 'p SECRET', Style: ['stylus scoped', '@import "../base/p"\n.a\n  color brand'] }),
    'modules/base/p.styl': '@import "vars"\n.p\n  background url("i.png")',
    'modules/base/vars.styl': 'brand = #123456',
    'modules/base/i.png': 'i',
  };

  test('is compiled, scoped and linked', () => {
    const own = scopeAttribute('ui.a');
    expect(site(files, { ...options, minify: true }).css().code).toBe(
      `.p[${own}]{background:url(vengeance/i.${shortHash('i')}.png)}.a[${own}]{color:#123456}`,
    );
  });

  test('is mapped to the module file and its imports, the same in any folder', () => {
    const bundle = site(files, options).css();
    expect(originOf(bundle, 'color')).toBe(`${A}:10:3`);
    expect(originOf(bundle, 'background')).toBe('modules/base/p.styl:3:3');
    expect(bundle.map).not.toContain('SECRET');
    expect(site(files, options).css()).toEqual(bundle);
  });

  test('has its imports tracked', () => {
    const s = site(files, options);
    s.css();
    expect(s.isStale()).toBe(false);
    s.write('modules/base/vars.styl', 'brand = #654321');
    expect(s.isStale()).toBe(true);
    expect(s.css().code).toContain('#654321');
  });

  test('fails at the line of the module file, and sees the missing import appear', () => {
    const s = site({ [A]: style('.a\n  top 0\n@import "../base/late"', 'stylus') }, options);
    const error = thrownBy(s.css);
    expect(error).toMatchObject({ code: 'STYLE_ERROR', filename: s.at(A), line: 5 });
    expect(error.message).toContain('preprocessor failed: failed to locate @import file');
    s.write('modules/base/late.styl', '');
    expect(s.isStale()).toBe(true);
  });

  test('fails at the line of an import, and sees it mended', () => {
    const s = site(
      { [A]: style('@import "../../lib/p"', 'stylus'), 'lib/p.styl': '\n.p\n  top error("No.")' },
      options,
    );
    expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_ERROR', filename: s.at('lib/p.styl'), line: 3 });
    s.write('lib/p.styl', '');
    expect(s.isStale()).toBe(true);
  });

  test('sees a failure mended in a file that the error does not name', () => {
    const code = '@import "../vars"\n.a\n  top unit(gap, "px")';
    const s = site({ [A]: style(code, 'stylus'), 'modules/vars.styl': 'gep = 1' }, options);
    expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_ERROR', filename: s.at(A) });
    s.write('modules/vars.styl', 'gap = 1');
    expect(s.isStale()).toBe(true);
  });
});

test('with no map, everything points at the start of the fence', () => {
  const { css } = site({ [A]: style('x', 'mine') }, { preprocessors: { mine: () => ({ css: '\n\n.a { top: 0 }' }) } });
  expect(originOf(css(), 'top')).toBe(`${A}:3:1`);
});

test('a language with no preprocessor is an error that names the option', () => {
  const error = thrownBy(site({ [A]: style('x', 'stylsu') }, options).css);
  expect(error).toMatchObject({ code: 'STYLE_LANGUAGE', line: 2 });
  expect(error.message).toMatch(/Did you mean `stylus`\?.*preprocessors/);
});

test.each([
  ['a string', () => '.a {}', 'must return `{ css }`'],
  ['a promise', () => Promise.reject(new Error('late')), 'not a promise'],
  ['a bad map', () => ({ css: '', map: {} }), 'must be a source map'],
  ['bad files', () => ({ css: '', files: 'a.styl' }), 'must be an array of paths'],
])('a preprocessor that gives %s is told so', (_, mine, advice) => {
  const error = thrownBy(site({ [A]: style('x', 'mine') }, { preprocessors: { mine: mine as Preprocessor } }).css);
  expect(error).toMatchObject({ code: 'STYLE_ERROR', line: 3 });
  expect(error.message).toContain(advice);
});
