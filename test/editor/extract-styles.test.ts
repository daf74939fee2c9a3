import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { workspaceOf } from './workspace.ts';

const TEMPLATE = '.card\n  h2 One\n  section.card__body\n    p: a Two\n  footer: a Three';

/** Extracts the `section` of a module with this style. */
function extracting(style, language = 'scss') {
  const editor = workspaceOf({
    'modules/_tokens.scss': '$gap: 4px;',
    'modules/_reset.scss': ':root { --a: 1; } $b: 0;',
    'modules/ui/card.md': md({ Template: TEMPLATE, Style: [`${language} scoped`, style] }),
  });
  const styleOf = (name) => editor.open(name).fences.find(({ section }) => section === 'style')?.text;
  return {
    ...editor,
    styleOf,
    extract: () => editor.edit('ui.card', { type: 'extract', node: '0.1', name: 'x.body' }),
  };
}

test.each([
  [
    'is for other elements stays',
    'h2 { top: 0 }\nfooter a { top: 1px }',
    'h2 { top: 0 }\nfooter a { top: 1px }',
    undefined,
  ],
  ['is only for it moves', 'section a { top: 0 }', undefined, 'section a { top: 0 }'],
  ['is for both is copied', 'a, h2 { top: 0 }', 'a, h2 { top: 0 }', 'a { top: 0 }'],
  [
    'is nested keeps its ancestors, and so its weight',
    '.card {\n  top: 0;\n\n  &:hover > section {\n    // Mine\n    p { top: 1px }\n  }\n}',
    '.card {\n  top: 0;\n}',
    ':global(.card:hover) > section {\n  // Mine\n  p { top: 1px }\n}',
  ],
  [
    'has a suffix gets its whole name',
    '.card { top: 0; &__body { top: 1px } }',
    '.card { top: 0; }',
    '.card__body { top: 1px }',
  ],
  ['has a class from a script moves', '.card__body.open { top: 0 }', undefined, '.card__body.open { top: 0 }'],
  [
    'has a condition takes it along',
    'h2 { top: 0 }\n@media (width > 1px) {\n  p { top: 0 }\n}',
    'h2 { top: 0 }',
    '@media (width > 1px) {\n  p { top: 0 }\n}',
  ],
  [
    'needs Sass takes what it needs',
    '@use "tokens";\n$other: 0;\n@mixin pad { top: tokens.$gap }\np { @include pad }',
    '@use "tokens";\n$other: 0;\n@mixin pad { top: tokens.$gap }',
    '@use "tokens";\n@mixin pad { top: tokens.$gap }\n\np { @include pad }',
  ],
])('a scoped rule that %s', (_name, style, left, made) => {
  const { extract, styleOf } = extracting(style);
  expect(extract().document.problems).toEqual([]);
  expect([styleOf('ui.card'), styleOf('x.body')]).toEqual([left, made]);
});

test.each([
  ['styles what stays by what moves', 'section + footer { top: 0 }', '`section + footer`'],
  [
    'is nested in one that moves, and styles what stays',
    'section { top: 0; + footer { top: 0 } }',
    '`section + footer`',
  ],
  ['only Sass can work out', '@each $tag in p, h2 { #{$tag} { top: 0 } }', '`p`'],
  ['needs a variable of its parent', '.card { $a: 0; p { top: $a } }', 'Undefined variable'],
  ['would bring global rules along', '@use "reset";\np { top: reset.$b }', '`:root`'],
  ['is in indented Sass', 'p\n  top: 0', '`p`', 'sass'],
])('a scoped rule that %s is a reason to refuse', (_name, style, reason, language) => {
  const { extract, failure, snapshot } = extracting(style, language);
  const before = snapshot();
  expect(failure(extract).problem).toMatchObject({ code: 'EDIT_REFUSED', message: expect.stringContaining(reason) });
  expect(snapshot()).toEqual(before);
});

test("a partial's markup is not parted from the rules of the module that includes it", () => {
  const editor = workspaceOf({
    'modules/ui/card.md': md({ Template: '.card\n  include _part', Style: ['scss scoped', '.card p { top: 0 }'] }),
    'modules/ui/_part.pug': 'p a\nb b',
  });
  const extract = (node) => editor.edit('modules/ui/_part.pug', { type: 'extract', node, name: 'x.part' });
  expect(editor.failure(() => extract('0')).problem.message).toContain('`.card p`');
  expect(extract('1').document.text).toBe('p a\nm.x.part');
});
