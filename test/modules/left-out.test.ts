import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { VengeanceError } from '../../src/diagnostics/error.ts';
import { site, warnings } from '../support/site.ts';
import { fence, lines, parse, TEMPLATE } from './support.ts';

const CSS = fence('css', 'a {}');
const STYLE = lines('## Style', CSS);
const TABLE = lines('| Class | Use |', '|---|---|', '| a | b |');

describe('a fence is taken', () => {
  test.each([
    ['a rule under a table', ['## Style', TABLE, '---', CSS]],
    ['a rule under a table with no outer bars', ['## Style', 'a | b', ':- | -:', 'c | d', '-----', CSS]],
    ['a rule under an image', ['## Style', '![Look](look.png)', '---', CSS]],
    ['a rule under a linked image', ['## Style', '[![Look](look.png)](/big)', '---', CSS]],
    ['a rule under a link definition', ['## Style', '[docs]: https://example.com "Docs"', '---', CSS]],
    ['a rule under a tag', ['## Style', '</details>', '---', CSS]],
    ['two such rules', ['## Style', TABLE, '---', '![Look](look.png)', '---', CSS]],
    ['`<!--` in a sentence, and an arrow', ['## Style', 'Use <!-- here.', CSS, 'Draft --> live.']],
    ['`<!--` in a sentence above its heading', ['Use <!-- here.', '## Style', 'Draft --> live.', CSS]],
    ['`<!--` in a sentence, and `-->` in code', ['Use <!-- here.', STYLE, '## Scripts', fence('js', 'i --> 0')]],
  ])('after %s', (_name, source) => {
    expect(parse(...source, TEMPLATE)).toMatchObject({ styles: [{ text: 'a {}' }], warnings: [] });
  });

  test('for a section that takes one, if it has none yet', () => {
    const { defaults } = parse('## Defaults', TABLE, '---', fence('json', '{}'), TEMPLATE);
    expect(defaults.text).toBe('{}');
  });
});

describe('a warning tells of a fence that is left out', () => {
  test.each([
    ['a rule under a sentence', ['## Style', 'It is red.', '-----', CSS], '4:1', 'blank line above line 3'],
    ['a rule under a word', ['## Style', 'Dark', '---', CSS], '4:1', 'line 3 underlines line 2'],
    ['two such rules', ['## Style', 'One.', '---', 'Two.', '===', CSS], '6:1', 'line 5 underlines'],
    ['an empty list item', ['## Style', 'Colours', '-', CSS], '4:1', 'underlines'],
    ['a rule in a list', ['## Style', '- It is red.', '  ---', '', CSS], '5:1', 'underlines'],
    ['a rule under a table, with no language', ['## Style', TABLE, '---', fence('', 'a {}')], '6:1', 'underlines'],
    [
      'a rule under a table, with no room',
      ['## Defaults', fence('json', '{}'), TABLE, '---', fence('json', '1')],
      '9:1',
      'Defaults',
    ],
    ['an indented heading', ['Prose.', '', '    ## Style', '', CSS], '5:1', 'Write just `## Style` on line 3'],
    [
      'an indented section',
      ['Prose.', '', '    ## Style', '    ```css', '    a {}', '    ```'],
      '4:5',
      'not take this',
    ],
    ['a quoted section', ['> ## Style', '> ```css', '> a {}', '> ```'], '2:3', 'line 1 does not start'],
    ['a heading in HTML', ['<h2 id="s">Style</h2>', CSS], '2:1', 'line 1 does not start'],
    ['a heading in bold', ['**Style**', CSS], '2:1', 'line 1 does not start'],
    ['a subheading of documentation', ['## Usage', '### Styles', CSS], '3:1', 'line 2 does not start'],
    ['a remark in a heading', ['## Style: dark', CSS], '2:1', 'Write just `## Style`'],
    [
      'a remark on a second section',
      ['## Scripts', fence('js', 'a'), '## Scripts (more)', fence('js', 'b')],
      '6:1',
      'Scripts',
    ],
    ['a flag under another heading', ['## Look', fence('scss scoped', 'a {}')], '2:1', 'flagged `scoped`'],
    ['a flag under Examples', ['## Examples', fence('js setup', 'a')], '2:1', 'under `## Scripts`'],
    ['a fence on one line', ['## Style', '```css a {} ```'], '2:1', 'not take this for a fence'],
    ['two backticks', ['## Style', '``css', 'a {}', '``'], '2:1', 'not take this for a fence'],
    ['apostrophes', ['## Scripts', "'''JavaScript", 'a()', "'''"], '2:1', '```js'],
    ['a fence in a very deep list', ['## Style', `${'- '.repeat(50)}\`\`\`css`], '2:101', 'not take this'],
    ['a comment that an arrow ends', ['<!-- to do', STYLE, 'Draft --> live.'], '1:1', '`-->` on line 6'],
    ['a comment that ends in code', ['<!-- to do', '## Notes', '```js', 'i --> 0', '```', '```'], '1:1', 'on line 4'],
    ['a comment that a later one ends', ['<!-- to do', '## Style', '<!-- note -->', CSS], '1:1', 'on line 3'],
    ['marks that end two sentences', ['It starts with <!--', STYLE, 'It ends with -->'], '1:16', 'in backticks'],
    ['a heading in front matter', ['---', '## Style', '---', CSS], '4:1', 'front matter'],
    [
      'a section in front matter',
      ['---', 'Note: new', '## Style', '- ```css', '  a {}', '  ```', '---'],
      '4:3',
      'front matter',
    ],
  ])('%s', (_name, source, position, words) => {
    const module = parse(...source, '', TEMPLATE);
    expect(module.styles).toEqual([]);
    expect(module.warnings).toEqual([expect.stringContaining(`/modules/shop/card.md:${position}: `)]);
    expect(module.warnings[0]).toContain(words);
  });

  test('in the log, for a module and a model', () => {
    const logged = warnings();
    const { render, views, at } = site({
      'views/index.pug': 'm.ui.a',
      'modules/ui/a.md': lines('## Style', 'It is red.', '---', CSS, TEMPLATE),
      'modules/ui/User.md': lines('## Model', fence('yaml', 'a: string'), 'And:', '---', fence('yaml', 'b: string')),
    });
    expect(render()).toBe('<p>Hello</p>');
    views.model('ui.User');
    expect(logged).toEqual([
      expect.stringContaining(`${at('modules/ui/a.md')}:4:1`),
      expect.stringContaining(`${at('modules/ui/User.md')}:7:1`),
    ]);
  });
});

test.each([
  ['another heading', [STYLE, '## CSS', CSS]],
  ['an underlined title', [STYLE, 'Notes', '-----', CSS]],
  ['the description', [CSS, STYLE]],
  ['a subheading named like a section that is there', [STYLE, '## Usage', '### Styles', CSS]],
  ['a flag that the module uses too', ['## Style', fence('css scoped', 'a {}'), '## Notes', fence('css scoped', 'b')]],
  ['another language below a rule', [STYLE, 'Install it.', '---', fence('sh', 'npm i')]],
  ['an old Template', [STYLE, '## Template (old)', fence('pug', 'b')]],
  ['a comment', [STYLE, '<!-- old', CSS, 'until May -->', 'Not yet: <!-- soon', CSS, '-->']],
  ['inline code', [STYLE, '``css`` is fine, and ~~css~~ was.', '```css``` too.']],
  ['a fence that shows one', [STYLE, '## Notes', '````md', '## Scripts', fence('js setup', 'a'), '````']],
])('documentation in %s gets no warning', (_name, source) => {
  expect(parse(...source, TEMPLATE)).toMatchObject({ styles: [{ text: 'a {}' }], warnings: [] });
});

const PROSE = [
  ...['It is red.', 'Dark', 'Note: see below', '**Bold**', 'a | b', TABLE, '![Look](a.png)', '[docs]: /docs'],
  ...['---', '---', '===', '-', '***', '...', '', '', '', '- item', '1. step', '> quote', '  indented', '    code'],
  ...['<details>', '</details>', '<div>', '<pre>', '<script>', '<?php', '<![CDATA[', '<!-- note -->', '### More'],
  ...['Use <!-- here.', 'It starts with <!--', '<!-- to do', 'Draft --> live.', '`<!--`', '\\<!--', '``'],
];
const SECTIONS = [
  ['Style', 'css'],
  ['Scripts', 'js'],
  ['Defaults', 'json'],
  ['Template', 'pug'],
];
const WRAPPERS = ['', '', '', '  ', '> ', '\t'];

test('whatever prose stands around it, a fence under its section is taken, or there is a message', () => {
  const prose = fc.array(fc.constantFrom(...PROSE), { maxLength: 4 });
  const section = fc.record({ above: prose, within: prose, below: prose, wrapper: fc.constantFrom(...WRAPPERS) });
  const order = fc.shuffledSubarray(SECTIONS, { minLength: 2 });
  const seen = { taken: 0, warned: 0, refused: 0 };
  const property = fc.property(order, fc.array(section, { minLength: 4, maxLength: 4 }), (names, around) => {
    const source = names.flatMap(([name, language], index) => {
      const { above, within, below, wrapper } = around[index];
      return [...above, `## ${name}`, ...within, fence(language, `code${name}`).replace(/^/gm, wrapper), ...below];
    });
    let module: ReturnType<typeof parse>;
    try {
      module = parse(...source);
    } catch (error) {
      if (!(error instanceof VengeanceError)) throw error;
      expect(error.line).toBeGreaterThan(0);
      seen.refused++;
      return;
    }
    const taken = [module.styles[0], module.scripts[0], module.defaults, module.template].map((one) =>
      one?.text.trim(),
    );
    const isWhole = names.every(([name]) => taken.includes(`code${name}`));
    if (!isWhole) expect(module.warnings, lines(...source)).not.toEqual([]);
    seen[isWhole ? 'taken' : 'warned']++;
  });
  fc.assert(property, { seed: Number(process.env.PROSE_SEED ?? 1), numRuns: Number(process.env.PROSE_RUNS ?? 2000) });
  expect(Math.min(seen.taken, seen.warned, seen.refused)).toBeGreaterThan(50);
});
