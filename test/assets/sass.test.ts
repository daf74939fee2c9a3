import { describe, expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { A, originOf, site, style } from './support.ts';

const PACKAGE = {
  'package.json': '{ "name": "kit", "exports": { ".": { "sass": "./scss/index.scss" } } }',
  'scss/index.scss': '@forward "colors";',
  'scss/_colors.scss': '$brand: teal;',
};
const packageIn = (folder: string) =>
  Object.fromEntries(Object.entries(PACKAGE).map(([name, text]) => [`${folder}/${name}`, text]));

describe('languages', () => {
  test.each([
    ['scss', '$c: red;\n.a { .b { color: $c; } }'],
    ['', '.a { .b { color: red; } }'],
    ['sass', '$c: red\n.a\n  .b\n    color: $c'],
    ['css', '.a .b { color: red; }'],
  ])('compiles a fence marked "%s"', (info, code) => {
    expect(site({ [A]: style(code, info) }, { minify: true }).css().code).toBe('.a .b{color:red}');
  });

  test('leaves plain CSS as it is written', () => {
    const code = '.a { *zoom: 1; & > b { width: future(1 / 2) } }';
    expect(site({ [A]: style(code, 'css') }).css().code).toBe(`${code}\n`);
  });

  test('gives nothing for an empty fence', () => {
    expect(site({ [A]: style('$unused: 1;') }).css().code).toBe('');
  });

  test("passes the user's options to Sass", () => {
    const importers = [
      {
        canonicalize: (url: string) => (url === 'db:theme' ? new URL(url) : null),
        load: () => ({ contents: '.t { top: 0 }', syntax: 'scss' }),
      },
    ];
    const { css } = site({ [A]: style('@use "db:theme";') }, { sass: { importers, style: 'compressed' } });
    expect(css().code).toBe('.t{top:0}\n');
  });
});

describe('@use', () => {
  test('looks beside the module, then in each root, then in load paths, and sees an earlier file appear', () => {
    const s = site({ [A]: style('@use "vars";\n.a { order: vars.$n; }'), 'lib/_vars.scss': '$n: 0;' }, (at) => ({
      roots: [at('theme'), at('modules')],
      sass: { loadPaths: [at('lib')] },
    }));
    const earlier = ['modules/vars/_index.scss', 'modules/vars.scss', 'theme/_vars.scss', 'modules/ui/_vars.scss'];
    for (const [index, name] of earlier.entries()) {
      expect(s.css().code).toContain(`order: ${index};`);
      expect(s.isStale()).toBe(false);
      s.write(name, `$n: ${index + 1};`);
      expect(s.isStale()).toBe(true);
    }
    expect(s.css().code).toContain('order: 4;');
  });

  test('looks in `node_modules` last, and in the nearest first', () => {
    const s = site(
      { [A]: style('@use "kit/vars";\n.a { order: vars.$n; }'), 'node_modules/kit/_vars.scss': '$n: 0;' },
      (at) => ({ sass: { loadPaths: [at('lib')] } }),
    );
    for (const [index, folder] of ['modules/node_modules', 'lib', 'modules'].entries()) {
      expect(s.css().code).toContain(`order: ${index};`);
      s.write(`${folder}/kit/_vars.scss`, `$n: ${index + 1};`);
      expect(s.isStale()).toBe(true);
    }
    expect(s.css().code).toContain('order: 3;');
  });

  test.each([
    ['@scope/kit/a b', { '@scope/kit/_a b.scss': '.found { top: 0 }' }],
    ['~kit/a', { 'kit/a.css': '.found { top: 0 }' }],
    ['kit', { 'kit/_index.scss': '.found { top: 0 }' }],
    ['kit.css', { 'kit.css/package.json': '{ "main": "a.css" }', 'kit.css/a.css': '.found { top: 0 }' }],
    [
      'kit',
      {
        'kit/package.json': '{ "style": "a.css", "main": "a.sass" }',
        'kit/a.css': '',
        'kit/a.sass': '.found\n  top: 0',
      },
    ],
    ['kit/a', { 'kit/a.scss': '@use "dep/b";', 'kit/node_modules/dep/b.scss': '.found { top: 0 }', 'dep/b.scss': '' }],
  ])('finds "%s" among %j', (url, files) => {
    const installed = Object.entries(files).map(([name, text]) => [`node_modules/${name}`, text]);
    const s = site({ [A]: style(`@use "${url}" as it;`), ...Object.fromEntries(installed) });
    expect(s.css().code).toContain('.found');
  });

  test("finds a package's dependency beside its real path, as pnpm lays them out", () => {
    const store = 'node_modules/.pnpm/kit@1/node_modules';
    const s = site({
      [A]: style('@use "kit/a";'),
      [`${store}/kit/a.scss`]: '@use "dep/b";',
      [`${store}/dep/b.scss`]: '.found { top: 0 }',
    });
    s.link('node_modules/kit', `${store}/kit`);
    expect(s.css().code).toContain('.found');
  });

  test('tracks a partial of a partial, and no other file', () => {
    const s = site({
      [A]: style('@use "../base/one";'),
      'modules/base/_one.scss': '@use "two";',
      'modules/base/_two.sass': '.two\n  top: 0',
    });
    expect(s.css().code).toContain('.two');
    s.write('modules/base/_other.scss', '');
    expect(s.isStale()).toBe(false);
    s.write('modules/base/_two.sass', '.three\n  top: 0');
    expect(s.isStale()).toBe(true);
  });

  test('loads a package, and tracks its files', () => {
    const s = site({ [A]: style('@use "pkg:kit";\n.a { color: kit.$brand; }'), ...packageIn('node_modules/kit') });
    expect(originOf(s.css(), 'teal')).toBe('modules/ui/a.md:4:6');
    s.write('node_modules/kit/scss/_colors.scss', '$brand: navy;');
    expect(s.isStale()).toBe(true);
    expect(s.css().code).toContain('navy');
  });

  test('sees a nearer copy of a package appear', () => {
    const s = site({ [A]: style('@use "pkg:kit";'), ...packageIn('node_modules/kit') });
    s.css();
    s.write('modules/node_modules/kit/package.json', '{}');
    expect(s.isStale()).toBe(true);
  });

  test.each([
    ['a missing partial is created', '@use "late";', 'modules/_late.scss', ''],
    ['a broken partial is mended', '@use "broken";', 'modules/ui/_broken.scss', ''],
    ['a partial gains a variable', '@use "fine";\n.a { top: fine.$x; }', 'modules/ui/_fine.scss', '$x: 0;'],
    ['a package is installed', '@use "pkg:late";', 'node_modules/late/package.json', '{}'],
    ['a package is installed that is named by a path', '@use "late/a";', 'node_modules/late/a.scss', ''],
    ['a linked package gains a variable', '@use "pkg:kit";\n.a { top: kit.$x; }', 'kit/scss/_colors.scss', '$x: 0;'],
  ])('after a failure, sees that %s', (_, code, name, text) => {
    const s = site({
      [A]: style(code),
      'modules/ui/_broken.scss': '.a {',
      'modules/ui/_fine.scss': '',
      ...packageIn('kit'),
    });
    s.link('node_modules/kit', 'kit');
    expect(thrownBy(s.css).code).toBe('STYLE_ERROR');
    expect(s.isStale()).toBe(false);
    s.write(name, text);
    expect(s.isStale()).toBe(true);
  });
});

describe('errors', () => {
  test('stand at the line and column of the module file', () => {
    const s = site({ [A]: md({ Template: 'p', Style: '$brand: red;\n.a { color: $brnad; }' }) });
    const error = thrownBy(s.css);
    expect(error).toMatchObject({ code: 'STYLE_ERROR', filename: s.at(A), line: 9, column: 13 });
    expect(error.message).toContain('Did you mean `$brand`?');
  });

  test('count the indentation of a fence', () => {
    const s = site({ [A]: '## Style\n  ```scss\n  .a { color: $x; }\n  ```\n' });
    expect(thrownBy(s.css)).toMatchObject({ line: 3, column: 15 });
  });

  test('in a partial name the partial, and the way there', () => {
    const s = site({
      [A]: style('@use "mix";\n.a { @include mix.bad; }'),
      'modules/ui/_mix.scss': '@mixin bad {\n  top: $nope;\n}',
    });
    const error = thrownBy(s.css);
    expect(error).toMatchObject({ filename: s.at('modules/ui/_mix.scss'), line: 2, column: 8 });
    expect(error.message).toContain(`in bad(), called at ${s.at(A)}:4:6`);
  });

  test.each([
    ['@use "colours";', 'Did you mean `colors`?'],
    ['@use "kit";', 'write `pkg:kit`'],
    ['@use "kit/scss/colours";', 'Did you mean `colors`?'],
    ['@use "pkg:absent";', 'Install the package'],
    ['@use "twice";', 'not clear which file'],
    ['@error "No such size.";', 'No such size.'],
  ])('explain %s', (code, advice) => {
    const s = site({
      [A]: style(code),
      'modules/ui/_colors.scss': '',
      'modules/ui/_twice.scss': '',
      'modules/ui/twice.scss': '',
      ...packageIn('node_modules/kit'),
    });
    const error = thrownBy(s.css);
    expect(error).toMatchObject({ code: 'STYLE_ERROR', line: 3 });
    expect(error.message).toContain(advice);
  });

  test('in plain CSS stand at their line', () => {
    const s = site({ [A]: style('.a { top: 0 }\n  .b { top: 0', 'css') });
    expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_ERROR', line: 4, column: 3 });
  });

  test('endless recursion is an error at the fence', () => {
    const s = site({ [A]: style('@function f($n) { @return f($n); }\n.a { top: f(1); }') });
    expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_ERROR', filename: s.at(A) });
  });
});

describe('warnings', () => {
  test('`@warn` is reported at its place', () => {
    const s = site({ [A]: style('@warn "Mind the gap.";') });
    s.css();
    expect(s.warnings).toEqual([expect.stringContaining(`${s.at(A)}:3:1: Mind the gap.`)]);
  });

  test('a removed function in a partial is reported there', () => {
    const s = site({ [A]: style('@use "old";'), 'modules/_old.scss': '\n.a { color: darken(red, 1%); }' });
    s.css();
    expect(s.warnings[0]).toContain(`${s.at('modules/_old.scss')}:2:13:`);
  });

  test('sound CSS gets none', () => {
    const s = site({
      [A]: style(`.a {
        font: 12px/1.5 serif; grid-area: 1 / 2; aspect-ratio: 16 / 9; border-radius: 1px / 2px;
        filter: saturate(2); color: rgb(0 0 0 / 50%); width: calc(100% / var(--n)); content: "darken(1/2, 3)";
        background: linear-gradient(rgb(var(--c) / 50%), red) 0 0 / 2px; --ratio: 4/3;
      }`),
    });
    s.css();
    expect(s.warnings).toEqual([]);
  });
});
