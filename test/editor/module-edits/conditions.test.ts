import { expect, test } from 'vitest';
import { readConditions } from '../../../src/editor/edits/style/conditions.ts';
import { codeAfter, edited, read, refusalOf, section, TEMPLATE } from './support.ts';

const PHONE = '@media (max-width: 767px)';
const TABLET = '@media (max-width: 991px)';
const always = (selector, property, value?) => ({ type: 'setStyle', selector, property, value });
const phone = (...parts) => ({ ...always(...parts), under: PHONE });
const tablet = (...parts) => ({ ...always(...parts), under: TABLET, narrower: [PHONE] });

test.each([
  [
    'nests in the rule',
    'a {\n\ttop: 0;\n}',
    phone('a', 'top', '1px'),
    `a {\n\ttop: 0;\n\n\t${PHONE} {\n\t\ttop: 1px;\n\t}\n}`,
  ],
  ['stays on one line', 'a { top: 0 }', phone('a', 'top', '1px'), `a { top: 0; ${PHONE} { top: 1px; } }`],
  [
    'changes only its own value',
    `a { top: 0; ${PHONE} { top: 1px } }`,
    phone('a', 'top', '2px'),
    `a { top: 0; ${PHONE} { top: 2px } }`,
  ],
  [
    'joins a block at the top',
    `a { top: 0; }\n${PHONE} {\n  b { top: 0; }\n}`,
    phone('a', 'top', '1px'),
    `a { top: 0; }\n${PHONE} {\n  b { top: 0; }\n  a { top: 1px; }\n}`,
  ],
  [
    'passes over a block that the rule would override',
    `${PHONE} { b { top: 0; } }\na { top: 0; }`,
    phone('a', 'top', '1px'),
    `${PHONE} { b { top: 0; } }\na { top: 0; }\n\n${PHONE} {\n  a {\n    top: 1px;\n  }\n}`,
  ],
  [
    'goes before a narrower one, and before its comment',
    `a {\n  top: 0;\n\n  // why\n  ${PHONE} {\n    top: 1px;\n  }\n}`,
    tablet('a', 'top', '2px'),
    `a {\n  top: 0;\n\n  ${TABLET} {\n    top: 2px;\n  }\n\n  // why\n  ${PHONE} {\n    top: 1px;\n  }\n}`,
  ],
  [
    'may be a mixin',
    'a {\n  top: 0;\n}',
    { ...always('a:hover', 'top', '1px'), under: '@include m.phone' },
    'a {\n  top: 0;\n\n  &:hover {\n    @include m.phone {\n      top: 1px;\n    }\n  }\n}',
  ],
])('a rule under a condition %s', (_, before, edit, after) => {
  expect(codeAfter('Style', 'scss scoped', before, [edit])).toBe(after);
});

test('a rule for all widths goes before the conditions that must override it', () => {
  const block = `${PHONE} {\n  a { top: 1px; }\n}`;
  const after = (code) => codeAfter('Style', 'scss scoped', code, [always('a', 'top', '0')]);
  expect(after(block)).toBe(`a {\n  top: 0;\n}\n\n${block}`);
  expect(after(`b { top: 0; }\n\n${block}`)).toBe(`b { top: 0; }\na { top: 0; }\n\n${block}`);
});

test.each(['scss', 'css', 'sass'])(
  'in %s, the narrowest comes last in any order, and clearing leaves no trace',
  (language) => {
    const code = language === 'sass' ? 'a\n  left: 0' : 'a {\n  left: 0;\n}';
    const before = section('Style', `${language} scoped`, code);
    for (const selector of ['a', 'a b', 'i']) {
      for (const order of [
        [always, tablet, phone],
        [always, phone, tablet],
        [tablet, always, phone],
        [tablet, phone, always],
        [phone, always, tablet],
        [phone, tablet, always],
      ]) {
        const after = edited(before, ...order.map((at) => at(selector, 'top', '0')));
        const setting = read(after).rules.filter(({ declarations }) => declarations.top);
        expect(setting.map((rule) => [rule.selector, rule.under])).toEqual(
          [undefined, TABLET, PHONE].map((under) => [selector, under]),
        );
        expect(edited(after, ...order.map((at) => at(selector, 'top')))).toBe(before);
      }
    }
  },
);

test('plain CSS gets a block at the top, and takes no Sass', () => {
  expect(codeAfter('Style', 'css', 'a {\n  top: 0;\n}', [phone('a', 'top', '1px')])).toBe(
    `a {\n  top: 0;\n}\n\n${PHONE} {\n  a {\n    top: 1px;\n  }\n}`,
  );
  const css = section('Style', 'css', 'a { top: 0; }');
  for (const edit of [always('a', 'top', 'calc($gap * 2)'), { ...always('a', 'top', '0'), under: '@include phone' }])
    expect(refusalOf(() => edited(css, edit))).toContain('is Sass, and this rule is in a `css` fence');
  expect(edited(css, always('a', 'content', '"$" url(a$b)'))).toContain('"$" url(a$b)');
});

test.each(['a', '@mixin a', '@media a {} b', '@media (a'])('%j is no condition', (under) => {
  expect(refusalOf(() => edited(TEMPLATE, { ...always('a', 'top', '0'), under }))).toContain('is not a condition');
});

test('conditions are those in use and the breakpoint mixins in reach, with their queries', () => {
  const text = `$small: 30em !default;
@mixin phone { @media (width < #{$small}) { @content; } }
@mixin below($width) { @media (width < $width) { @content; } }
@mixin card { padding: 0; @media print { @content; } }`;
  const code = `@use "../sizes" as s;
a {
  @media (min-width:   s.$small) { top: 0; }
  @media (min-width: s.$small + 1) { top: 0; }
  @include s.below(3px) { top: 0; }
  @include s.card { top: 0; }
  @supports (top: 0) { top: 0; }
}`;
  const { fences } = read(section('Style', 'scss', code));
  expect(readConditions(fences, [{ file: '/app/_sizes.scss', text }])).toEqual([
    { head: '@media (min-width: s.$small)', query: '(min-width: 30em)' },
    { head: '@media (min-width: s.$small + 1)', query: '(min-width: 30em + 1)' },
    { head: '@include s.below(3px)' },
    { head: '@supports (top: 0)' },
    { head: '@include s.phone', query: '(width < 30em)' },
  ]);
});
