import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { site as engine } from '../support/site.ts';
import { A, originOf, site, style } from './support.ts';

const require = createRequire(import.meta.url);
const [sass, sass1] = [require('sass'), require('sass-1')];

const fromSass1 = (code) => `${sass1.compileString(code, { logger: sass1.Logger.silent }).css}\n`;
const headlines = ({ warnings, root }) => warnings.map((text) => text.split('\n')[0].replace(`${root}/`, ''));
const QUIET = { silenceDeprecations: ['import', 'slash-div', 'color-functions', 'global-builtin'] };
const OLD = '.old { color: darken(red, 10%); }';

describe('Sass 1 takes over', () => {
  test.each([
    OLD,
    '.a { border: 1px solid lighten(#333, 5%); }',
    '.a { color: transparentize(red, 0.5); fill: saturate(red, 5%); }',
    '.a { color: fade_out(red, 0.5); }',
    '.a { --red: #{red(#123456)}; }',
    `.a { background: url("data:image/svg+xml,%3Csvg fill='#{darken(red, 10%)}'/%3E"); }`,
    '$a: 10px;\n.a { width: $a/2; }',
    '$a: 10px;\n.a { margin: 0 ($a / 2); }',
    '$a: 10px;\n.a { border-radius: $a / 2; }',
    '@function rem($size) { @return $size / 16px * 1rem; }\n.a { font-size: rem(24px); }',
    '$a: 10px;\n.a { --gap: #{$a * 1em / 16px}; }',
    '$a: 10px;\n.a { transform: translateX($a / 16px * 1em); }',
    '$a: 10px;\n.a { margin: var(--top) $a / 2; }',
    '$a: 10px;\n.a { grid-gap: $a / 2; }',
    '$a: 10px;\n.a { clip-path: circle($a / 2); }',
    '$a: 800px;\n@media (min-width: $a / 2) { .a { top: 0; } }',
    '@if false { .a { top: 0 } }\n@elseif true { .a { top: 1px } }',
    '.a { width: percentage(1/3); }',
    '@if lightness(red) > 10% { .a { top: 0; } }',
    '.a { $new: 1 !global; top: $new; }',
  ])('%j', (code) => {
    expect(site({ [A]: style(code) }).css().code).toBe(fromSass1(code));
  });

  test('for a partial, with its deprecations at their places, and its map', () => {
    const s = site({ [A]: style('@use "old";'), 'modules/_old.scss': '$a: 10px;\n.a { top: $a/2; }' });
    expect(originOf(s.css(), 'top: 5px')).toBe('modules/_old.scss:2:6');
    expect(headlines(s)).toEqual([expect.stringMatching(/^modules\/_old.scss:2:11: Using \/ for division/)]);
  });

  test('one fence, and not the next', () => {
    const s = site({ [A]: `${style(OLD)}\n\`\`\`scss\n$a: 1;\n.b { grid-row: $a / 2; }\n\`\`\`\n` }, { minify: true });
    expect(s.css().code).toBe('.old{color:#c00}.b{grid-row:1 / 2}');
  });

  test('and only its run speaks', () => {
    const said = [];
    const code = `@warn "Once.";\n@debug "Too.";\n${OLD}`;
    const s = site({ [A]: style(code) }, { sass: QUIET });
    s.css();
    expect(headlines(s)).toEqual([`${A}:3:1: Once.`, `${A}:4:1: @debug: Too.`]);
    site({ [A]: style(code) }, { sass: { ...QUIET, logger: { warn: (message) => said.push(message) } } }).css();
    expect(said).toEqual(['Once.']);
  });

  test("with the app's functions and importers, which were made with Sass 2", () => {
    const functions = {
      'pair($value)': ([value]) => new sass.SassList([value, value], { separator: ',' }),
      'count($all...)': ([all]) => new sass.SassNumber(all.asList.size + all.keywords.size),
      'brand()': () => new sass.SassColor({ red: 255, green: 0, blue: 0, space: 'rgb' }),
    };
    const values = ['2px', '"a"', 'b', 'true', 'null', '(a: [1 2])', 'hsl(10, 20%, 30%)', 'oklch(50% 0.1 20deg)'];
    const checks = values.map((value) => `@if pair(${value}) != (${value}, ${value}) { @error ${value}; }`);
    const code = [...checks, '.a { color: darken(brand(), 10%); order: count(1, 2, $c: 3); }'].join('\n');
    const s = site({ [A]: style(code) }, { sass: { functions, importers: [new sass.NodePackageImporter('.')] } });
    expect(s.css().code).toContain('color: #cc0000;\n  order: 3');
  });

  test('and what it leaves undivided is still reported', () => {
    const s = site({ [A]: style('.a { width: 10px/2; }') });
    s.css();
    expect(s.warnings).toEqual([expect.stringContaining('math.div($a, 2)')]);
  });
});

describe('Sass 2 keeps', () => {
  test.each([
    ['grid-row: $a / $b', 'grid-row:1 / 3'],
    ['aspect-ratio: $b / $a', 'aspect-ratio:3 / 1'],
    ['font: $a * 12px / $b serif', 'font:12px / 3 serif'],
    ['border-radius: $a * 1px / 2px', 'border-radius:1px / 2px'],
    ['$unused: darken(red, 1%); grid-area: $a / $b', 'grid-area:1 / 3'],
    ['@media (aspect-ratio: $b / $a) { top: 0 }', 'aspect-ratio:3 / 1'],
  ])('%s', (code, expected) => {
    const s = site({ [A]: style(`$a: 1; $b: 3;\n.a { ${code} }`) });
    expect(s.css().code.replace(/: /g, ':')).toContain(expected);
    expect(s.warnings).toEqual([]);
  });

  test('its CSS and its warning where only Sass 1 refuses', () => {
    const s = site({ [A]: style('.a { color: darken(var(--c), 10%); }') });
    expect(s.css().code).toContain('darken(var(--c), 10%)');
    expect(headlines(s)).toEqual([expect.stringContaining(`${A}:3:13: Sass no longer has \`darken()\``)]);
  });
});

test("where both refuse, the error is Sass 1's", () => {
  const s = site({ [A]: style('.a { width: percentage(1/3); }\n.b { top: $nope; }') });
  expect(thrownBy(s.css)).toMatchObject({ code: 'STYLE_ERROR', line: 4, column: 11 });
});

describe('a slash in a grid that becomes a division', () => {
  const REFUSED = '.old { width: percentage(1/3); }';
  const ofGrids = (...lines) => {
    const s = site({ [A]: style(['$a: 1; $b: 4;', ...lines].join('\n')) }, { sass: QUIET });
    s.css();
    return headlines(s);
  };

  test.each([
    ['.a { grid-row: $a / $b; }', OLD, '4:16'],
    ['.a { grid-row: $a / $b; }', REFUSED, '4:16'],
    ['.a {\n  grid-column: span\n    $a / $b;\n}', REFUSED, '6:5'],
    ['$area: 1 / 4;\n.a { grid-area: $area; }', REFUSED, '4:8'],
    ['@mixin m($at) { grid-row: $at; }\n.a { @include m(1 / 4); }', REFUSED, '5:17'],
    ['@for $i from 1 through 9 { .a { grid-row: $i / $b; } }', REFUSED, '4:43'],
    ['@function f() { @return $a / $b; }\n.a { grid-row: f(); }', OLD, '5:6'],
  ])('is reported in %j', (code, old, place) => {
    expect(ofGrids(code, old)).toEqual([expect.stringMatching(`^${A}:${place}: .* division and gives \`grid-`)]);
  });

  test.each([
    '.a { grid-row: #{$a} / #{$b}; grid-area: 1 / 4; order: $a / $b; }',
    '.a { grid-row: $a } .b { order: $a / $b }',
    '.a { grid-gap: $a / $b * 1px; grid-template: minmax($a / $b * 1px, 1fr); }',
  ])('is not seen in %j', (code) => {
    expect(ofGrids(code, REFUSED)).toEqual([]);
  });
});

describe('`implementation`', () => {
  const BOTH = style(`$a: 1;\n.a { grid-row: $a / 4; }`);

  test("'sass-1' compiles every fence", () => {
    expect(site({ [A]: BOTH }, { sass: { implementation: 'sass-1' } }).css().code).toContain('grid-row: 0.25');
  });

  test.each([
    [OLD, '3:15', 'color.adjust($color, $lightness: -10%)'],
    ['.a {\n  border: 1px solid lighten(#333, 5%);\n}', '4:21', 'color.adjust($color, $lightness: 5%)'],
    ['.a { color: transparentize(red, 0.5); }', '3:13', '$alpha: -0.5'],
    ['.a { color: saturate(red, 5%); }', '3:13', '$saturation: 5%'],
    ['$dark: darken(red, 10%);\n.a { color: $dark; }', '3:8', '$lightness: -10%'],
    ['$a: 10px;\n.a { width: $a/2; }', '4:15', 'math.div($a, 2)'],
    ['$a: 10px;\n.a { margin: 0 ($a / 2); }', '4:20', 'math.div($a, 2)'],
    ['@if false { .a { top: 0 } }\n@elseif true { .a { top: 1px } }', '4:1', '`@else if`'],
  ])("'sass' leaves %j, and reports it at %s", (code, place, advice) => {
    const s = site({ [A]: style(code) }, { sass: { implementation: 'sass' } });
    s.css();
    expect(s.warnings).toEqual([expect.stringContaining(`${s.at(A)}:${place}:`)]);
    expect(s.warnings[0]).toContain(advice);
  });

  test("is the project's own package, ahead of ours", () => {
    const main = `module.exports = require(${JSON.stringify(require.resolve('sass-1'))});`;
    const s = site({ [A]: BOTH, 'node_modules/sass/index.js': main }, { sass: { implementation: 'sass' } });
    expect(s.css().code).toContain('grid-row: 0.25');
  });

  test.each([
    ['sass-absent', 'cannot be loaded'],
    ['yaml', 'is no Sass compiler'],
  ])('refuses %s', (implementation, reason) => {
    const error = thrownBy(site({ [A]: BOTH }, { sass: { implementation } }).css);
    expect(error).toMatchObject({ code: 'INVALID_OPTION', message: expect.stringContaining(reason) });
  });

  test('must be a name', () => {
    expect(thrownBy(() => engine({}, { sass: { implementation: sass1 } })).code).toBe('INVALID_OPTION');
  });
});

describe('deprecations', () => {
  const many = (count) => Array.from({ length: count }, (_, n) => `.a { top: (${n}px / 2); }`).join('\n');
  const KIT = { 'kit/package.json': '{}', 'kit/_old.scss': `@warn "Heard.";\n${many(9)}` };

  test.each(['kit/old', 'pkg:kit/old', '../../node_modules/kit/old'])(
    'in %s are quiet, but not those after it',
    (url) => {
      const s = site({ [A]: style(`@use "${url}";\n${many(1)}`), ...KIT });
      s.link('node_modules/kit', 'kit');
      s.css();
      expect(headlines(s)).toEqual([expect.stringContaining('Heard.'), expect.stringContaining(`${A}:4:12: Using /`)]);
    },
  );

  test.each([
    [{ quietDeps: false }, 1 + 5 + 1],
    [{ quietDeps: false, verbose: true }, 1 + 9],
  ])('in a package are shown under %j', (options, count) => {
    const s = site({ [A]: style('@use "kit/old";'), ...KIT }, { sass: options });
    s.link('node_modules/kit', 'kit');
    s.css();
    expect(s.warnings).toHaveLength(count);
  });

  test('that only Sass 1 has can be silenced without a word from Sass 2', () => {
    const s = site({ [A]: style('.a { top: 0; }') }, { sass: QUIET });
    s.css();
    expect(s.warnings).toEqual([]);
  });
});
