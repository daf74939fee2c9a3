import { describe, expect, test } from 'vitest';
import { joinStyles } from '../../src/assets/styles/join.ts';
import { md } from '../support/project.ts';
import { A, originOf, site, style } from './support.ts';

const B = 'modules/ui/b.md';
const BOTH = ['ui.a', 'ui.b'];

describe.each([false, true])('with minify: %s', (minify) => {
  test('imports move to the top, once, below the order of layers', () => {
    const { css } = site(
      {
        [A]: style('@import url("/font.css");\n.a { top: 0; }'),
        [B]: style('@layer x, y;\n@import url("/font.css");\n.b { top: 0 }\n@import "/y.css" layer(y)', 'css'),
      },
      { minify },
    );
    expect(css(BOTH).code.replace(/\s|url\(|\)|"|;(?=\s*})/g, '')).toBe(
      '@layerx,y;@import/font.css;@import/y.csslayer(y;.a{top:0}.b{top:0}',
    );
  });

  test('no @charset, BOM or foreign map comment is left', () => {
    const { css } = site(
      {
        [A]: style('@use "p";\n.a { content: "é"; }'),
        'modules/ui/_p.scss': '\uFEFF@charset "UTF-8";\n.p { content: "→"; }',
        [B]: style('@charset "UTF-8";\n.b { content: "ü" }\n/*# sourceMappingURL=b.css.map */', 'css'),
        'modules/ui/c.md': style('x', 'marked'),
      },
      { minify, preprocessors: { marked: () => ({ css: '\uFEFF@charset "UTF-8";.c { content: "ß" }' }) } },
    );
    const { code } = css([...BOTH, 'ui.c']);
    expect(code).not.toMatch(/@charset|\uFEFF|sourceMappingURL/);
    expect(code.match(/[^ -~\n]/g)).toEqual(['→', 'é', 'ü', 'ß']);
  });

  test('a last statement with no semicolon does not run into the next module', () => {
    const { css } = site({ [A]: style('@layer base', 'css'), [B]: style('.b { top: 0 }', 'css') }, { minify });
    expect(css(BOTH).code).toMatch(/^@layer base;\s*\.b/);
  });

  const files = {
    [A]: `${md({ Template: 'p SECRET', Style: ['scss scoped', '@use "p";\n.a {\n  .in { top: 1px; }\n}'] })}
\`\`\`css
@import "/far.css";
.second { left: 2px }
\`\`\`
`,
    'modules/_p.scss': '\n.partial { right: 3px; }',
    [B]: style('@use "far";\n@use "pkg:kit";\n.b { bottom: 4px; }'),
    'lib/_far.scss': '.lib { order: 5; }',
    'node_modules/kit/package.json': '{ "sass": "main.scss" }',
    'node_modules/kit/main.scss': '.kit { order: 6; }',
  };
  const build = () => site(files, (at) => ({ minify, sass: { loadPaths: [at('lib')] } }));

  test('the map lands on lines of module files and partials', () => {
    const bundle = build().css(BOTH);
    const texts = ['@import', '.partial', '.a', 'top', '.second', 'left', '.lib', '.kit', 'bottom'];
    expect(texts.map((text) => originOf(bundle, text))).toEqual([
      'modules/ui/a.md:15:1',
      'modules/_p.scss:2:1',
      'modules/ui/a.md:10:3',
      'modules/ui/a.md:10:9',
      'modules/ui/a.md:16:1',
      'modules/ui/a.md:16:11',
      'lib/_far.scss:1:1',
      'node_modules/kit/main.scss:1:1',
      'modules/ui/b.md:5:6',
    ]);
  });

  test('the map holds the fences at their lines, and no Template or absolute path', () => {
    const s = build();
    const { map = '' } = s.css(BOTH);
    const { sources, sourcesContent } = JSON.parse(map);
    const lines = sourcesContent[sources.indexOf(A)].split('\n');
    expect([lines[9], lines[15]]).toEqual(['  .in { top: 1px; }', '.second { left: 2px }']);
    expect(map).not.toContain('SECRET');
    expect(map).not.toContain(s.root.slice(1));
  });

  test('two copies of a project give the same bytes, map and hash', () => {
    expect(build().css(BOTH)).toEqual(build().css(BOTH));
  });
});

test('a load path outside the project goes by its own name in the map', () => {
  const outside = site({ 'shelf/_far.scss': '.far { top: 0; }' });
  const { css } = site({ [A]: style('@use "far";') }, { sass: { loadPaths: [outside.at('shelf')] } });
  expect(JSON.parse(css().map as string).sources).toEqual(['shelf/_far.scss']);
});

test('minifying keeps fallbacks, nesting and licence comments', () => {
  const code = '/*! MIT */\n/* note */\n.a { height: 100vh; height: 100dvh; & b { top: 0px } }';
  const { css } = site({ [A]: style(code, 'css') }, { minify: true });
  expect(css().code).toBe('/*! MIT */.a{height:100vh;height:100dvh;& b{top:0}}');
});

test('there is no map unless one is asked for', () => {
  expect(site({ [A]: style('.a { top: 0 }') }, { sourceMaps: false }).css().map).toBeUndefined();
});

test('no styles give an empty sheet with a valid map', () => {
  const { code, map } = joinStyles([], { urls: 'linked', sourceMaps: true });
  expect(code).toBe('');
  expect(JSON.parse(map as string)).toMatchObject({ version: 3, sources: [] });
});

test("a style's hash follows its CSS, and it keeps its `inline` flag", () => {
  const s = site({ [A]: style('.a { top: 0 }', 'scss inline') });
  const [before] = s.styles();
  s.write(A, style('.a { top: 1px }'));
  const [after] = s.styles();
  expect(after.hash).not.toBe(before.hash);
  expect([before.inline, after.inline]).toEqual([true, false]);
});

test('a CSS @import of a file of the project gets a warning', () => {
  const s = site({ [A]: style('@import "near.css";', 'css'), 'modules/ui/near.css': '' });
  s.css();
  expect(s.warnings[0]).toContain('@use "near.css"');
});
