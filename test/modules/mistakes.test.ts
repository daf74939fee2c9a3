import { describe, expect, test } from 'vitest';
import { VengeanceError } from '../../src/diagnostics/error.ts';
import { thrownBy } from '../support/project.ts';
import { fence, lines, parse, TEMPLATE } from './support.ts';

const STYLE = lines('## Style', fence('css', 'a {}'));
const PUG = fence('pug', 'p');

/** By error code: the mistake, the file's lines, the position, and words of the message. */
const MISTAKES = {
  UNCLOSED_FENCE: [
    ['at the end of the file', ['## Template', '```pug', 'p'], '2:1', 'End the code with ```'],
    ['with no code', ['## Template', '```pug'], '2:1', 'Unclosed fence'],
    ['closed by the next fence', ['## Template', '```pug', 'p', STYLE], '2:1', '"## Style" on line 4'],
    ['closed by a bare opening', ['## Template', '```pug', 'p', '## Style', fence('', 'a {}')], '2:1', 'line 4'],
    ['before an underlined heading', ['## Style', '```', 'a', 'Template', '---', fence('', 'p')], '2:1', 'line 4'],
    ['before a fence of its section', ['## Style', '```css', 'a {}', fence('css', 'b {}')], '2:1', 'line 4'],
    ['in documentation', ['## Usage', '```pug', 'm.a.b', TEMPLATE], '2:1', '"## Template" on line 4'],
    ['closed too short', ['## Template', '````pug', 'p', '```'], '2:1', 'Line 4 does not close it'],
    ['closed on the line of code', ['## Template', '```pug', 'p a```'], '2:1', 'Line 3 does not close it'],
    ['cut off by the end of its list', ['## Template', '- ```pug', 'p', '```'], '2:3', 'indented as the opening'],
  ],
  UNCLOSED_COMMENT: [
    ['before a section', [TEMPLATE, ' <!-- to do', STYLE], '5:2', 'End it with `-->`'],
    ['before another comment', ['<!-- to do', STYLE, '<!-- done -->', TEMPLATE], '1:1', 'never closed'],
    ['before a comment in code', ['<!-- to do', '## Template', fence('pug', '<!-- a -->')], '1:1', 'never closed'],
  ],
  DUPLICATE_FENCE: [
    ['in one section', [TEMPLATE, PUG], '5:1', 'two Template fences'],
    ['in a repeated section', [TEMPLATE, TEMPLATE], '6:1', 'The first is on line 2'],
    ['of data', [TEMPLATE, '## Defaults', fence('json', '{}'), fence('yaml', 'a: 1')], '9:1', 'two Defaults'],
  ],
  UNKNOWN_FLAG: [
    ['misspelled', ['## Style', fence('scss scopde', 'a')], '2:9', 'Did you mean `scoped`?'],
    ['misspelled, with no language', ['## Style', fence('inlien', 'a')], '2:4', 'Did you mean `inline`?'],
    ['of another section', ['## Scripts', fence('js scoped', 'a')], '2:7', 'flag of the Style section'],
    ['where none is taken', ['## Template', fence('pug title="a"', 'p')], '2:8', 'takes no flags'],
  ],
  CONFLICTING_FLAGS: [['setup and shared', ['## Scripts', fence('js setup shared', 'a')], '2:1', 'two fences']],
  WRONG_LANGUAGE: [
    ['HTML as a Template', ['## Template', fence('html', '<p>')], '2:4', 'takes `pug`'],
    ['a style with no heading', [TEMPLATE, fence('scss', 'a {}')], '5:4', 'under `## Style`'],
    ['a script as a Style', ['## Style', fence('JavaScript', 'a')], '2:4', 'under `## Scripts`'],
    ['misspelled', ['## Scripts', fence('javascirpt', 'a')], '2:4', 'Did you mean `javascript`?'],
    ['TOML as data', [TEMPLATE, '## Defaults', fence('toml', 'a = 1')], '6:4', '`json` or `yaml`'],
  ],
  MISSPELLED_HEADING: [
    ['Tempalte', ['## Tempalte', PUG], '1:1', 'Did you mean `## Template`?'],
    ['Stlye', [TEMPLATE, '## Stlye', '### Dark', fence('', 'a {}')], '5:1', '`## Style`'],
    ['Defualts', [TEMPLATE, 'Defualts', '---', fence('json', '{}')], '5:1', '`## Defaults`'],
    ['Dependancys', [TEMPLATE, '## Dependancys', fence('yaml', 'a: b')], '5:1', '`## Dependencies`'],
    ['Modle', ['## Modle', fence('yaml', 'a: string')], '1:1', '`## Model`'],
    ['with a remark', [TEMPLATE, '## Style (scoped)', fence('css', 'a {}')], '5:1', '`## Style`'],
  ],
  MALFORMED_HEADING: [
    ['too deep', ['# Card', '### Template', PUG], '2:1', 'level 3'],
    ['too deep, under a title', ['## Card', '### Template', PUG], '2:1', 'Write `## Template`'],
    ['too deep, under a section', [TEMPLATE, '### Style', fence('css', 'a {}')], '5:1', 'Write `## Style`'],
    ['too deep, for examples', [TEMPLATE, '### Example', PUG], '5:1', 'Write `## Examples`'],
    ['too high', [TEMPLATE, '# Scripts', fence('js', 'a()')], '5:1', 'level 1'],
    ['too high, and repeated', [STYLE, '# Style', fence('css', 'b {}')], '5:1', 'level 1'],
    ['with no space', ['A card.', '##Template', PUG], '2:1', 'a space after `##`'],
    ['with no space, after documentation', [TEMPLATE, '## Notes', '##Style', fence('', 'a')], '6:1', 'a space'],
  ],
  MISSING_FENCE: [
    ['indented code', ['## Template', '', '    p Hello'], '3:5', '```pug'],
    ['indented data', [TEMPLATE, '## Defaults', '\t{}'], '6:2', '```json'],
    ['a fence indented too far', [STYLE, 'More:', '    ```css', '    b {}', '    ```'], '6:5', 'four spaces'],
    ['bare markup', [STYLE, '## Template', 'p Hello'], '6:1', 'no fence'],
  ],
  MODEL_WITH_MODULE: [['with a Template', [TEMPLATE, '## Model', fence('yaml', 'a: string')], '5:1', 'line 1']],
  NOT_A_MODULE: [
    ['an empty file', [''], '1:1', 'no Template, Style or Scripts'],
    ['only data', ['## Defaults', fence('json', '{}')], '1:1', '`## Template`'],
    ['documentation', ['# Kit', '## Dependencies', fence('sh', 'npm i'), '## Defaults', '    a'], '1:1', 'not a'],
    ['a heading with no fence', ['# Card', '## Template', 'p Hello'], '2:1', 'Template section has no fence'],
    ['all in a comment', ['<!--', TEMPLATE, '-->'], '1:1', 'not a module'],
  ],
};

describe.each(Object.entries(MISTAKES))('%s', (code, cases) => {
  test.each(cases)('%s', (_name, source, position, words) => {
    const error = thrownBy(() => parse(...source));
    expect(error).toBeInstanceOf(VengeanceError);
    expect(`${error.code} ${error.line}:${error.column}`).toBe(`${code} ${position}`);
    expect(error.message).toContain(`/modules/shop/card.md:${position}`);
    expect(error.message).toContain(words);
  });
});
