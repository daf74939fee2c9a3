import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { md } from '../support/project.ts';
import { eventually, startEditor } from './support.ts';
import { workspaceOf } from './workspace.ts';

const textsOf = (editor) => Object.fromEntries(editor.list().map((name) => [name, editor.read(name)]));
const act = (editor, action, file, name?) => editor.workspace[action]({ file: editor.summary(file).id, name });
const refusal = (editor, ...parts) => editor.failure(() => act(editor, ...parts)).problem.message;

describe('renaming', () => {
  const withModule = (name) => ({
    [`modules/${name.replace('.', '/')}.md`]: md({ Template: `if $.deep\n  m.${name}`, Examples: `m.${name}(deep)` }),
    [`modules/${name.replace('.', '/')}.sample.json`]: '{ "$": {} }',
    'modules/ui/cards.md': `Like ui.card.\n\n${md({ Template: 'slot', Examples: `m.ui.cards: m.${name}` })}`,
    'views/index.pug': `\uFEFFm.${name}.wide(title='m.ui.card')\r\nm.ui.cards\r\n\tp #[m.${name}] m.ui.card\r\n\tinclude _part\r\n`,
    'views/_part.pug': `m.${name}\n`,
  });

  test('a module changes each tag that names it, and is one step of undo', () => {
    const editor = workspaceOf(withModule('ui.card'));
    const before = editor.snapshot();
    expect(act(editor, 'rename', 'ui.card', 'shop.tile').document.file.name).toBe('shop.tile');
    expect(textsOf(editor)).toEqual(withModule('shop.tile'));
    expect(editor.workspace.undo().document.file.name).toBe('ui.card');
    expect(editor.snapshot()).toEqual(before);
  });

  test('a model changes types and imports', () => {
    const withModel = (name) => ({
      [`modules/shop/${name}.md`]: md({ Model: `parts?: shop.${name}[] # own` }),
      'modules/shop/Order.md': md({ Model: ['json', `{ "a": { "properties": { "b": "shop.${name}" } } }`] }),
      'modules/shop/list.md': md({ Attributes: `all:\n  type: array\n  items: shop.${name}`, Template: 'p' }),
      'modules/shop/form.md': md({ Scripts: `import Item from 'm:shop.${name}';\nconsole.log(Item, 'm:shop.Item');` }),
    });
    const editor = workspaceOf(withModel('Item'));
    expect(editor.summary('shop.form').uses).toEqual([{ name: 'shop.Item', line: 3 }]);
    act(editor, 'rename', 'shop.Item', 'shop.Ware');
    expect(textsOf(editor)).toEqual(withModel('Ware'));
  });

  test('a page keeps its extension and its encoding', () => {
    const bytes = Buffer.from('\uFEFFp é', 'utf16le');
    const editor = workspaceOf({ 'views/old/a.jade': bytes, 'modules/ui/x.md': md({ Template: 'p' }) });
    act(editor, 'rename', 'old/a', 'b');
    expect(editor.bytes('views/b.jade')).toEqual(bytes);
  });
});

test.each([
  ['rename', 'ui.card', 'ui.other', 'exists already'],
  ['rename', 'ui.card', '../x.y', 'name'],
  ['rename', 'ui.other', 'shop.other', 'would not compile under that name'],
  ['rename', 'ui.Item', 'ui.Ware', 'would be left in modules/ui/'],
  ['rename', 'base', 'frame', 'is named by its path in views/index.pug'],
  ['duplicate', 'index', '../outside', 'cannot be the name of a page'],
  ['duplicate', 'index', 'deep/index', 'would not compile under that name'],
  ['remove', 'ui.card', undefined, 'is used in modules/ui/other.md'],
  ['remove', 'ui.Item', undefined, 'is used in modules/ui/'],
  ['remove', 'base', undefined, 'is used in views/index.pug'],
])('to %s %s as %s is refused, and changes nothing', (action, file, name, reason) => {
  const editor = workspaceOf({
    'modules/ui/card.md': md({ Template: 'p', Scripts: "import './check.js';" }),
    'modules/ui/check.js': "import Item from 'm:ui.Item';\nconsole.log(Item);",
    'modules/ui/Item.md': md({ Model: 'a: string' }),
    'modules/ui/other.md': md({ Template: 'include _part', Examples: 'm.ui.card' }),
    'modules/ui/_part.pug': 'p',
    'views/base.pug': 'block content',
    'views/index.pug': 'extends base',
  });
  const before = editor.snapshot();
  expect(refusal(editor, action, file, name)).toContain(reason);
  expect(editor.snapshot()).toEqual(before);
});

test('a module that only `is=` may pick can be deleted, with its sample, and undo brings both back', () => {
  const kept = { 'modules/ui/b.md': md({ Template: 'p' }), 'views/index.pug': 'm.ui(is=name) m.ui.a' };
  const editor = workspaceOf({ ...kept, 'modules/ui/a.md': md({ Template: 'p' }), 'modules/ui/a.sample.json': '{}' });
  const before = editor.snapshot();
  act(editor, 'remove', 'ui.a');
  expect(textsOf(editor)).toEqual(kept);
  editor.workspace.undo();
  expect(editor.snapshot()).toEqual(before);
});

test('a description is Markdown, of which only links that lead out are live', () => {
  const description =
    'Card\n====\n\nA **big** `b` <i>. [Out](https://a.test/) [in](/x) ![Picture](https://a.test/p)\n\n';
  const { description: plain, descriptionHtml } = workspaceOf({
    'modules/ui/card.md': description + md({ Template: 'p' }),
  }).summary('ui.card');
  expect(plain).toBe('A big `b` <i>. Out in Picture');
  expect(descriptionHtml).toBe(
    '<p>A <strong>big</strong> <code>b</code> &lt;i&gt;. <a href="https://a.test/" target="_blank" rel="noreferrer">Out</a> <a>in</a> Picture</p>\n',
  );
});

describeInBrowser('the gallery', (open) => {
  test('renames, duplicates and deletes, and a new description leaves the title', async () => {
    const card = (name, about) => `Card\n====\n\n${about}\n\n${md({ Template: 'p Hi', Examples: `m.ui.${name}` })}`;
    const editor = await startEditor({
      'views/home.pug': 'm.ui.card\n',
      'modules/ui/card.md': card('card', 'A *box*.'),
    });
    const { page, errors } = await editor.visit(open);
    const choose = async (file, action, name?) => {
      await page.getByRole('button', { name: `Actions for ${file}` }).click();
      await page.getByRole('menuitem', { name: action }).click();
      if (name) await page.getByRole('dialog').getByLabel('Name').fill(name);
      await page.getByRole('dialog').getByRole('button', { name: action }).click();
    };
    const title = (name) => page.getByRole('heading', { name, level: 1 }).first().waitFor();

    await page.getByRole('link', { name: 'Modules', exact: true }).click();
    await page.getByRole('link', { name: 'ui.card', exact: true }).click();
    await page.getByRole('emphasis').getByText('box').waitFor();
    await choose('ui.card', 'Rename', 'ui.box');
    await title('ui.box');
    expect(editor.read('views/home.pug')).toBe('m.ui.box\n');

    await choose('ui.box', 'Duplicate', 'ui.copy');
    await page.getByRole('textbox', { name: 'Description' }).fill('A copy.');
    await eventually(() => editor.read('modules/ui/copy.md')).toBe(card('copy', 'A copy.'));

    await page.getByRole('link', { name: 'Modules', exact: true }).click();
    await choose('ui.copy', 'Delete');
    await eventually(() => editor.list()).toEqual(['modules/ui/box.md', 'views/home.pug']);
    expect(errors).toEqual([]);
  });
});
