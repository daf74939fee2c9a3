import { expect, test } from 'vitest';
import { codeAfter, edited, fence, read, refusalOf, section, TEMPLATE } from './support.ts';

const style = (selector, property, value?) => ({ type: 'setStyle', selector, property, value });

test('rules are read with their nesting resolved, and without what only Sass can work out', () => {
  const code = `$gap: 1px;
.card, .tile {
  $local: 2px;
  COLOR: red !important; // why
  >h2 { margin: $gap }
  &-title:hover { top: 0 }
  .#{$name} { top: 1px }
  @media print { top: 2px }
}`;
  expect(read(section('Style', 'scss', code)).rules).toEqual([
    { selector: '.card, .tile', line: 5, declarations: { color: 'red !important' } },
    { selector: '.card > h2, .tile > h2', line: 8, declarations: { margin: '$gap' } },
    { selector: '.card-title:hover, .tile-title:hover', line: 9, declarations: { top: '0' } },
    { selector: '.card, .tile', under: '@media print', line: 11, declarations: { top: '2px' } },
  ]);
});

test.each([
  ['a {\n\ttop:  0; // why\n}', style('a', 'top', '1px'), 'a {\n\ttop:  1px; // why\n}'],
  ['a { top: 0 /* why */; }', style('a', 'top', '1px'), 'a { top: 1px /* why */; }'],
  ['a { top: 0 !important }', style('a', 'top', '1px'), 'a { top: 1px }'],
  ['a { top: 0; top: 1px }', style('a', 'top', '2px'), 'a { top: 0; top: 2px }'],
  ['a { --x: 1; }', style('a', '--x', 'url(http://a/b;c)'), 'a { --x: url(http://a/b;c); }'],
  ['a {\n  font:\n    1px a,\n    b;\n}', style('a', 'font', 'c'), 'a {\n  font:\n    c;\n}'],
  ['a { top: 0 }', style('a', 'left', '$gap'), 'a { top: 0; left: $gap; }'],
  ['a {}', style('a', 'top', '0'), 'a { top: 0; }'],
  ['a {\n}', style('a', 'top', '0'), 'a {\n  top: 0;\n}'],
  ['a {\n\ttop: 0 // why\n}', style('a', 'left', '0'), 'a {\n\ttop: 0; // why\n\tleft: 0;\n}'],
  [
    'a {\n  top: 0; // why\n\n  b { top: 0; }\n}',
    style('a', 'left', '0'),
    'a {\n  top: 0; // why\n  left: 0;\n\n  b { top: 0; }\n}',
  ],
  ['a { // why\n  b { top: 0; }\n}', style('a', 'left', '0'), 'a { // why\n  left: 0;\n  b { top: 0; }\n}'],
  ['a {\n  top: 0;\n}', style('a:hover', 'top', '1px'), 'a {\n  top: 0;\n\n  &:hover {\n    top: 1px;\n  }\n}'],
  ['a {\n  b { top: 0; }\n}', style('a>i', 'top', '0'), 'a {\n  b { top: 0; }\n\n  > i {\n    top: 0;\n  }\n}'],
  ['a { top: 0; }\nb { top: 0; }', style('a:hover', 'top', '0'), 'a { top: 0; }\nb { top: 0; }\na:hover { top: 0; }'],
  ['a {\n  top: 0;\n}', style('abbr', 'content', '"};"'), 'a {\n  top: 0;\n}\n\nabbr {\n  content: "};";\n}'],
  ['a{top:0;right:0}', style('a', 'left', '0'), 'a{top:0;right:0;left:0;}'],
  ['a { top: 0; left: 0; top: 1px }', style('a', 'top'), 'a { left: 0; }'],
  ['a {\n  top: 0; // why\n  left: 0;\n}', style('a', 'top'), 'a {\n  // why\n  left: 0;\n}'],
  ['a {\n  top: 0;\n\n  b {\n    top: 0;\n  }\n}', style('a b', 'top'), 'a {\n  top: 0;\n}'],
  ['a {\n  top: 0;\n\n  b { top: 0; }\n}', style('a', 'top'), 'a {\n  b { top: 0; }\n}'],
  ['a { top: 0; }\n\nb { top: 0; }', style('b', 'top', ''), 'a { top: 0; }'],
  ['a { top: 0; }', style('b', 'top'), 'a { top: 0; }'],
])('%j with %j', (before, edit, after) => {
  expect(codeAfter('Style', 'scss scoped', before, [edit])).toBe(after);
});

test('plain CSS gets no nested rules', () => {
  expect(codeAfter('Style', 'css', 'a { top: 0; }', [style('a b', 'top', '0')])).toBe(
    'a { top: 0; }\n\na b {\n  top: 0;\n}',
  );
});

test('a new rule goes into a scoped fence, which is added if need be', () => {
  const added = fence('scss scoped', 'p {\n  top: 0;\n}');
  expect(edited(TEMPLATE, style('p', 'top', '0'))).toBe(`${TEMPLATE}\n## Style\n\n${added}`);
  const global = section('Style', 'scss', '.card { top: 0; }');
  expect(edited(global, style('p', 'top', '0'))).toBe(`${global}\n${added}`);
  for (const text of [TEMPLATE, global]) expect(edited(text, style('p', 'top', '0'), style('p', 'top'))).toBe(text);
});

test.each(['red;', 'red; top: 0', 'red }', '{ a: b }', 'a /* b', 'a // b', '"a', 'calc(1', '1)', 'a\\', 'a\nb', '#{a'])(
  '%j is not one value',
  (value) => {
    expect(refusalOf(() => edited(TEMPLATE, style('p', 'color', value)))).toContain('is not one CSS value');
  },
);

test.each(['', 'a {', 'a {} b', '@media print', '& a', ',a', 'a; b', 'a // b', '.#{$a}', 'a >'])(
  '%j is no selector',
  (selector) => {
    expect(refusalOf(() => edited(TEMPLATE, style(selector, 'top', '0')))).toContain('is not a selector');
  },
);

test.each([
  [TEMPLATE, 'a: b', 'not the name of a CSS property'],
  [section('Style', 'stylus', 'p\n  top: 0'), 'top', 'which is in `stylus`'],
  [section('Style', 'scss', '\np {'), 'top', 'on line 5: Unclosed block'],
])('a change to %j is refused', (text, property, reason) => {
  expect(refusalOf(() => edited(text, style('p', property, '0')))).toContain(reason);
});
