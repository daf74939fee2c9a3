import { describe, expect, test } from 'vitest';
import { withinFence } from '../../../src/editor/edits/module/index.ts';
import { edited, FILE, fence, read, refusalOf, section, TEMPLATE } from './support.ts';

const set = (name, text, more = {}) => ({ type: 'setFence', section: name, index: 0, text, ...more });
const describeAs = (text) => ({ type: 'setDescription', text });

describe('reading', () => {
  test('fences come with their place, language and flags', () => {
    const text = `\uFEFF# Card\r\n\r\n## Styles\r\n  ~~~ Scoped\r\n  a {}\r\n  ~~~\r\n## Defaults\r\n${fence('', '{ "a": 1 }')}`;
    expect(read(text)).toMatchObject({
      description: '# Card',
      defaults: { a: 1 },
      fences: [
        { section: 'style', index: 0, language: 'scss', flags: ['scoped'], line: 5, column: 3, text: 'a {}' },
        { section: 'defaults', index: 0, language: 'json', flags: [], line: 9, column: 1, text: '{ "a": 1 }' },
      ],
    });
  });

  test('a broken part is empty, and the others are read', () => {
    const view = read(section('Attributes', 'yaml', 'a: [') + section('Style', 'scss', 'a {') + TEMPLATE);
    expect([view.fields, view.rules, view.fences.length]).toEqual([[], [], 3]);
    expect(read(`<!--\n${TEMPLATE}`).fences).toEqual([]);
  });
});

describe('setFence', () => {
  test.each([
    [
      'mixed endings',
      '## Template\r\n```pug\na\r\nb\rc\n```',
      'a\nB\nc\nd',
      '## Template\r\n```pug\na\r\nB\rc\nd\n```',
    ],
    [
      'a BOM and CRLF',
      '\uFEFF## Template\r\n```\r\n```\r\n',
      'a\n\tb',
      '\uFEFF## Template\r\n```\r\na\r\n\tb\r\n```\r\n',
    ],
    [
      'an indented fence',
      '## Template\n  ~~~\n  a\n  \n  b\n  ~~~\n',
      'a\n\nb\n\nc',
      '## Template\n  ~~~\n  a\n  \n  b\n\n  c\n  ~~~\n',
    ],
    ['an emptied line after a lone CR', '## Template\n```\na\rb\nc\n```', 'a\n\nc', '## Template\n```\na\r\rc\n```'],
    ['a list', '## Template\n1. ```pug\n   ```\n', 'a', '## Template\n1. ```pug\n   a\n   ```\n'],
    ['a quote', '## Template\n> ```pug\n> a\n> ```\n', 'a\n\nb', '## Template\n> ```pug\n> a\n>\n> b\n> ```\n'],
    ['code left of its fence', '## Template\n  ```\na\n  b\n  ```\n', '  b', '## Template\n  ```\n    b\n  ```\n'],
    ['backticks', TEMPLATE, 'pre.\n  ```js\n  ````', '## Template\n\n`````pug\npre.\n  ```js\n  ````\n`````\n'],
    ['backticks in tildes', '## Template\n~~~\n~~~', '```', '## Template\n~~~\n```\n~~~'],
    ['emptying', TEMPLATE, '', '## Template\n\n```pug\n```\n'],
  ])('%s', (_, before, code, after) => {
    expect(edited(before, set('template', code))).toBe(after);
    expect(read(after).fences[0].text).toBe(code);
  });

  test('flags change in place', () => {
    const text = section('Style', 'SCSS  Scoped', 'a {}');
    expect(edited(text, set('style', 'a {}', { flags: ['scoped', 'inline'] }))).toContain('```SCSS  Scoped inline\n');
    expect(edited(text, set('style', 'a {}', { flags: [] }))).toContain('```SCSS\n');
    expect(refusalOf(() => edited(text, set('style', '', { flags: ['setup'] })))).toContain('not a flag');
  });

  test('sections are added in the usual order, and before documentation that follows', () => {
    const text = edited(
      `# Card\n\n${TEMPLATE}\nA remark.\n\n<!-- on the notes -->\n## Notes\n`,
      set('examples', 'm.ui.card'),
      set('style', 'p {}'),
      set('attributes', 'a: string'),
      set('scripts', 'go();', { flags: ['setup'] }),
      set('scripts', 'stop();', { index: 1 }),
    );
    const parts = [
      '# Card\n',
      section('Attributes', 'yaml', 'a: string'),
      TEMPLATE,
      'A remark.\n',
      section('Scripts', 'js setup', 'go();'),
      fence('js', 'stop();'),
      section('Style', 'scss scoped', 'p {}'),
      section('Examples', 'pug', 'm.ui.card'),
      '<!-- on the notes -->\n## Notes\n',
    ];
    expect(text).toBe(parts.join('\n'));
  });

  test('a new section is written as the others are', () => {
    expect(edited('## Template\r\n~~~pug\r\np\r\n~~~', set('style', 'p {}'))).toBe(
      '## Template\r\n~~~pug\r\np\r\n~~~\r\n\r\n## Style\r\n~~~scss scoped\r\np {}\r\n~~~',
    );
    expect(edited('', set('template', 'p Hello'))).toBe(TEMPLATE);
    expect(edited('# Card\n', set('template', 'p Hello'))).toBe(`# Card\n\n${TEMPLATE}`);
  });

  test.each([
    ['## Template\n```pug\np\n', set('template', 'a'), 'Unclosed fence'],
    [TEMPLATE, set('template', 'a', { index: 1 }), 'no fence number 2'],
    [TEMPLATE, set('model', 'a: string'), 'either a model or a module'],
  ])('is refused in %j', (text, edit, reason) => {
    expect(refusalOf(() => edited(text, edit))).toContain(reason);
  });

  test('withinFence adds no fence that stays empty', () => {
    expect(withinFence(TEMPLATE, FILE, { section: 'style', index: 0 }, (code) => code)).toBe(TEMPLATE);
  });
});

describe('setDescription', () => {
  test.each([
    ['', 'A card.', 'A card.\n\n'],
    ['---\na: 1\n---\n', 'A card.', '---\na: 1\n---\n\nA card.\n\n'],
    ['---\r\na: 1\r\n---\r\nOld\r\n\r\n', 'New\nlines', '---\r\na: 1\r\n---\r\nNew\r\nlines\r\n\r\n'],
    [
      '<!-- a -->\n# Card\n\nOld <!-- b\nc --> text.\n\n',
      '# Card\n\nNew.',
      '<!-- a -->\n# Card\n\nNew<!-- b\nc -->.\n\n',
    ],
    ['Old\n\n', '', ''],
    ['Old<!-- a -->\n\n', 'New\n\n\tcode', 'New\n\n\tcode\n\n<!-- a -->\n\n'],
    ['Old\n\n', '# Card\n\n### Use\n\n```pug\nm.ui.card\n```', '# Card\n\n### Use\n\n```pug\nm.ui.card\n```\n\n'],
    ['Old\n\n', '## Style\n```css\na {}\n```', '\\## Style\n```css\na {}\n```\n\n'],
    ['Old\n\n', 'Notes\n---', 'Notes\n\\---\n\n'],
    ['Old\n\n', '- ## Model', '- \\## Model\n\n'],
    ['Old\n\n', 'See\n```', 'See\n\\```\n\n'],
    ['Old\n\n', '<!-- open', '\\<!-- open\n\n'],
  ])('%j becomes %j', (before, description, after) => {
    expect(edited(before + TEMPLATE, describeAs(description))).toBe(after + TEMPLATE);
  });
});
