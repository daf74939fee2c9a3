import { describe, expect, test } from 'vitest';
import { sourceFile } from '../../src/diagnostics/position.ts';
import { parseModule } from '../../src/modules/read.ts';
import { md } from '../support/project.ts';
import { fence, lines, parse, TEMPLATE } from './support.ts';

const where = ({ line, column }) => [line, column];

test('reads every section, with its position', () => {
  const text = lines(
    '# Card',
    '',
    'Shows a product.',
    md({
      Attributes: 'title: string',
      Defaults: '{ "title": "" }',
      Style: ['scss scoped', 'p { margin: 0 }'],
      Scripts: ['ts setup', 'let n = 0;'],
      Dependencies: 'ui.icon: pkg:icons',
      Examples: 'm.shop.card',
      Template: 'article\n  h2= $.title',
    }),
  );
  const file = sourceFile('/card.md', text);
  const at = (line) => ({ file, line, column: 1 });
  const code = (line, language, text) => ({ language, text, start: at(line), opening: at(line - 1) });
  expect(parseModule(file)).toEqual({
    file,
    description: '# Card\n\nShows a product.',
    attributes: code(6, 'yaml', 'title: string'),
    defaults: code(11, 'json', '{ "title": "" }'),
    styles: [{ ...code(16, 'scss', 'p { margin: 0 }'), scoped: true, inline: false }],
    scripts: [{ ...code(21, 'ts', 'let n = 0;'), role: 'setup' }],
    serverScripts: [],
    dependencies: code(26, 'yaml', 'ui.icon: pkg:icons'),
    examples: [code(31, 'pug', 'm.shop.card')],
    template: code(36, 'pug', 'article\n  h2= $.title'),
    model: undefined,
    warnings: [],
  });
});

test.each([
  ['Model', 'model'],
  ['Style', 'styles'],
  ['Scripts', 'scripts'],
])('%s alone is enough', (section, key) => {
  const module = parse(md({ [section]: 'x' }));
  expect([module[key]].flat()).toMatchObject([{ text: 'x' }]);
  expect(module.template).toBeUndefined();
});

describe('headings', () => {
  test.each([
    '## template',
    '## TEMPLATES',
    '## Template:',
    '## Template :',
    '## Template ##',
    '   ##\tTemplate  ',
    '##\u00A0Template\u00A0',
    '\u200B## Template',
    '## **Template:**',
    '## _Template_',
    '## `Template`',
    '## 2. Template',
    '## 🧩 Template',
    '## Template {#markup}',
    '## <a id="markup"></a>Template',
    '## Template <!-- the markup -->',
    'Template\n--------',
    'Template\n========',
    'Prose with no blank line after it.\nTemplate:\n---',
  ])('%j starts the Template', (heading) => {
    expect(parse(heading, fence('pug', 'p')).template.text).toBe('p');
  });

  test('a subheading stays in its section, which may be repeated', () => {
    const { styles } = parse(
      ...['## Style', fence('', 'a'), '### Dark', 'Prose.', fence('css', 'b'), '### Defaults', fence('', 'c')],
      ...['## Notes', fence('css', 'no'), '## Styles', fence('sass', 'd'), '# Appendix', fence('css', 'no')],
    );
    expect(styles.map(({ text }) => text)).toEqual(['a', 'b', 'c', 'd']);
  });

  test.each([
    ['## Notes', 'pug'],
    ['## Usage', 'pug'],
    ['## Modes', 'yaml'],
    ['## Module', 'json'],
    ['## Modal', ''],
    ['## Styling', 'scss'],
    ['## Details', 'json'],
    ['## Samples', 'pug'],
    ['## Example 2', 'pug'],
    ['## Example (compact)', 'pug'],
    ['## Template (old)', 'pug'],
    ['## Template notes', 'pug'],
    ['## ~~Style~~', 'css'],
    ['## Stlye', 'sh'],
    ['## constructor', 'js'],
    ['# Template', 'pug'],
    ['Template\n========', 'pug'],
    ['# Card\n### Example', 'pug'],
    ['## Usage\n### Template', 'pug'],
    ['## Usage\n### Styles', 'css'],
    ['> ## Style\n', 'css'],
  ])('%j over a %j fence is documentation', (heading, language) => {
    expect(parse(heading, fence(language, 'no'), TEMPLATE)).toMatchObject({
      template: { text: 'p Hello' },
      styles: [],
      examples: [],
      defaults: undefined,
    });
  });
});

describe('fences', () => {
  test.each([
    ['tildes', '~~~pug\nul\n  li\n~~~', [3, 1]],
    ['a longer closing line', '```` pug \nul\n  li\n``````  ', [3, 1]],
    ['non-breaking spaces', '```\u00A0pug\nul\n  li\n```\u00A0', [3, 1]],
    ['indentation', '  ```pug\n  ul\n    li\n  ```', [3, 3]],
    ['code indented less than its fence', '  ```pug\nul\n  li\n  ```', [3, 1]],
    ['a list', '1. Markup:\n\n   ```pug\n   ul\n     li\n   ```', [5, 4]],
    ['a list indented by tabs', '- Markup:\n\t```pug\n\tul\n\t  li\n\t```', [4, 2]],
    ['a quote', '> ```pug\n> ul\n>   li\n> ```', [3, 3]],
    ['a list in a quote', '> - ```pug\n>   ul\n>     li\n>   ```', [3, 5]],
    ['HTML before it', '<details><summary>Markup</summary>\n```pug\nul\n  li\n```\n</details>', [4, 1]],
    ['a very deep list before it', `${'- '.repeat(200)}x\n\n\`\`\`pug\nul\n  li\n\`\`\``, [5, 1]],
  ])('with %s', (_name, body, start) => {
    const { template } = parse('## Template', body);
    expect([template.text, where(template.start)]).toEqual(['ul\n  li', start]);
  });

  test.each(['\r\n', '\r'])('with a BOM and %j', (ending) => {
    const { template } = parse(`\uFEFF${md({ Template: 'ul\n\tli' })}`.replaceAll('\n', ending));
    expect([template.text, where(template.start)]).toEqual(['ul\n\tli', [3, 1]]);
  });

  test('code is kept as written', () => {
    const code = 'const text = `\n## Style\n<!-- a\u00A0b\n\t```js\n`;  \n';
    expect(parse('## Scripts', `\`\`\`\`js\n${code}\n\`\`\`\``).scripts[0].text).toBe(code);
    expect(parse(md({ Model: '## Attributes\na: string' })).model.text).toBe('## Attributes\na: string');
  });

  test('a fence may be empty', () => {
    expect(parse('## Template', '```pug', '```').template.text).toBe('');
  });

  test('an unclosed fence in the last documentation loses nothing', () => {
    expect(parse(TEMPLATE, '## Notes', '```sh', 'npm test').template.text).toBe('p Hello');
  });

  test.each([
    ['Template', 'Jade', { language: 'pug' }],
    ['Template', '', { language: 'pug' }],
    ['Style', '', { language: 'scss', scoped: false, inline: false }],
    ['Style', 'SCSS Inline scoped', { language: 'scss', scoped: true, inline: true }],
    ['Style', 'scoped', { language: 'scss', scoped: true }],
    ['Style', 'inline css', { language: 'css', inline: true }],
    ['Style', 'css {scoped, inline}', { language: 'css', scoped: true, inline: true }],
    ['Style', 'styl', { language: 'stylus' }],
    ['Style', 'Less', { language: 'less' }],
    ['Scripts', '', { language: 'js', role: 'plain' }],
    ['Scripts', 'JavaScript', { language: 'js' }],
    ['Scripts', 'mjs shared', { language: 'js', role: 'shared' }],
    ['Scripts', 'TypeScript', { language: 'ts' }],
    ['Scripts', 'setup', { language: 'js', role: 'setup' }],
    ['Model', 'yml', { language: 'yaml' }],
    ['Model', 'jsonc', { language: 'json' }],
    ['Model', 'JSON5', { language: 'json' }],
  ])('%s takes %j', (section, info, expected) => {
    const { template, model, styles, scripts } = parse(md({ [section]: [info, 'x'] }));
    expect(template ?? model ?? styles[0] ?? scripts[0]).toMatchObject(expected);
  });

  test.each([
    ['\n {}', 'json'],
    ['// note\n{}', 'json'],
    ['/* note */ {}', 'json'],
    ['# note\na: 1', 'yaml'],
  ])('unmarked data %j is %s', (code, language) => {
    expect(parse(md({ Defaults: ['', code], Template: 'p' })).defaults.language).toBe(language);
  });

  test('Examples keep their Pug fences, and pass over others', () => {
    const { examples } = parse(TEMPLATE, '## Examples', fence('pug', 'a'), fence('html', '<a>'), fence('', 'b'));
    expect(examples.map(({ text }) => text)).toEqual(['a', 'b']);
  });
});

describe('front matter', () => {
  test.each(['---\ntitle: Card\n## Style\n---', '---\ntitle: Card\nmodel: x\n...', '\n+++\ntitle = "Card"\n+++'])(
    '%j is skipped',
    (matter) => {
      const { description, template } = parse(matter, 'A card.', TEMPLATE);
      expect([description, template.start.line]).toEqual(['A card.', 8]);
    },
  );

  test('horizontal rules are not front matter', () => {
    expect(parse('---', TEMPLATE, '---').template.text).toBe('p Hello');
    expect(parse('---', '', 'Template', '---', fence('pug', 'p')).template.text).toBe('p');
  });
});

describe('comments', () => {
  const STYLE = lines('## Style', fence('css', 'a {}'));

  test.each([
    ['on lines of their own', `<!--\n${STYLE}\n-->`],
    ['with blank lines', `<!--\n\n${STYLE}\n\n-->`],
    ['on the lines of the section', `<!-- ${STYLE} -->`],
    ['opened after prose', `Not yet: <!--\n${STYLE}\n-->`],
    ['opened where another ends', `<!-- a\n--> <!--\n${STYLE}\n-->`],
    ['opened in a list', `- <!--\n${STYLE}\n-->`],
    ['around a fence only', `## Style\n<!--\n${fence('css', 'a {}')}\n-->`],
    ['around a fence that holds a comment', `<!--\n## Template\n${fence('pug', '<!-- a -->')}\n${STYLE}\n-->`],
  ])('%s switch code off', (_name, comment) => {
    const { styles, template } = parse(comment, TEMPLATE);
    expect([styles, template.start.line]).toEqual([[], comment.split('\n').length + 3]);
  });

  test.each([
    ['inline code', 'Write `<!--` first.'],
    ['inline code at the start', '``<!-- ` ``'],
    ['an escape', 'Write \\<!-- first.'],
    ['a fence', fence('html', '<!--')],
    ['indented code', '    <!--'],
    ['an empty comment', '<!-->'],
  ])('`<!--` in %s hides nothing', (_name, before) => {
    expect(parse(before, STYLE, 'Then -->.').styles).toHaveLength(1);
  });

  test('`<!--` in prose is not closed by a comment in a template', () => {
    expect(parse('Prints <!-- first.', md({ Template: '<!-- a -->' })).template.text).toBe('<!-- a -->');
  });

  test('are left out of the description', () => {
    expect(parse('<!-- licence -->', 'A <!-- nice -->card.', TEMPLATE, '<!-- to do').description).toBe('A card.');
  });
});

test.each(['js server', 'server', 'server js', 'JavaScript SERVER'])(
  'keeps a `%s` fence apart from browser code',
  (info) => {
    const text = ['## Scripts', fence(info, 'const a = 1;'), fence('js', 'b();')].join('\n');
    expect(parseModule(sourceFile('/app/a.md', text))).toMatchObject({
      scripts: [{ role: 'plain', text: expect.stringContaining('b();') }],
      serverScripts: [{ role: 'server', language: 'js' }],
    });
  },
);

test('takes `server` for a language outside the Scripts section', () => {
  const text = ['## Template', fence('pug', 'p'), '## Examples', fence('server', 'listen 80')].join('\n');
  expect(parseModule(sourceFile('/app/a.md', text))).toMatchObject({ examples: [], warnings: [] });
});
