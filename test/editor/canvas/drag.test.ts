import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { htmlPage, md } from '../../support/project.ts';
import { PATIENCE, startEditor } from '../support.ts';
import { onCanvas } from './support.ts';

const MODULES = {
  'modules/ui/card.md': md({
    Template: 'section\n  h2 Card\n  .body: slot\n  if $slots.footer\n    footer: slot(name="footer")',
    Style: 'section, .body { padding: 20px }',
  }),
  'modules/ui/frame.md': md({ Template: 'm.ui.card\n  slot(name="inner")' }),
  'modules/ui/star.md': md({ Template: 'p Star' }),
};
const lines = (...all) => `${all.join('\n')}\n`;

describeInBrowser('dragging on the canvas', (open) => {
  async function start(text, files = {}) {
    const editor = await startEditor({ ...MODULES, ...files, 'views/page.pug': text });
    const canvas = await onCanvas(editor, open, 'page');
    const fromPalette = async (name) =>
      canvas.pickUp(await canvas.middleOf(canvas.page.locator('[data-palette]').getByText(name, { exact: true })));
    async function expectText(...expected) {
      await expect.poll(() => editor.read('views/page.pug'), PATIENCE).toBe(lines(...expected));
      await canvas.settled();
    }
    const target = (name) => canvas.middleOf(canvas.page.getByRole('note', { name }));
    return { ...canvas, editor, fromPalette, expectText, target };
  }

  test('a call that holds only text takes a drop', async () => {
    const { fromPalette, dropAt, pointIn, expectText } = await start('m.ui.card Save\n');
    await fromPalette('ui.star');
    await dropAt(await pointIn('.body'), 'Inside ui.card');
    await expectText('m.ui.card', '  | Save', '  m.ui.star');
  });

  test('an empty page is built up through empty slots, even one that is not printed', async () => {
    const { page, errors, fromPalette, dropAt, pointIn, middleOf, target, expectText } = await start('');
    await fromPalette('ui.card');
    await dropAt(await middleOf(page.getByText('Nothing here yet').last()), 'At the end');
    await expectText('m.ui.card');

    await fromPalette('ui.frame');
    await dropAt(await pointIn('.body'), 'Inside ui.card');
    await expectText('m.ui.card', '  m.ui.frame');

    await fromPalette('ui.star');
    await dropAt(await target('In slot inner of ui.frame'), 'In slot inner of ui.frame');
    await expectText('m.ui.card', '  m.ui.frame', '    m.ui.star(slot="inner")');

    await fromPalette('ui.star');
    await dropAt(await target('In slot footer of ui.card'), 'In slot footer of ui.card');
    await expectText('m.ui.card', '  m.ui.frame', '    m.ui.star(slot="inner")', '  m.ui.star(slot="footer")');
    expect(errors).toEqual([]);
  });

  test('nodes move along a row, down a column and into an empty element', async () => {
    const row = 'nav(style="display: flex; gap: 40px; font-size: 40px")';
    const { page, pickUp, dropAt, pointIn, middleOf, expectText } = await start(
      lines(row, '  b One', '  i Two', 'h1 Title', 'div'),
    );
    await pickUp(await pointIn('b'));
    await dropAt(await pointIn('i', 0.8, 0.3), 'After i');
    await expectText(row, '  i Two', '  b One', 'h1 Title', 'div');

    await pickUp(await pointIn('h1', 0.9));
    await dropAt(await pointIn('div'), 'Inside div');
    await expectText(row, '  i Two', '  b One', 'div', '  h1 Title');

    await pickUp(await middleOf(page.getByRole('treeitem', { name: /One/ })));
    await dropAt(await pointIn('h1', 0.9, 0.35), 'Before h1');
    await expectText(row, '  i Two', 'div', '  b One', '  h1 Title');
  });

  test("a layout's blocks take drops, with or without room of their own", async () => {
    const layout = htmlPage('h1 Site', 'block notice', 'h2 Section', 'main', '  block content');
    const { fromPalette, dropAt, pointIn, target, editor, settled } = await start(lines('extends layout'), {
      'views/layout.pug': layout,
    });
    await fromPalette('ui.star');
    await dropAt(await pointIn('main'), 'Inside block content');
    await expect.poll(() => editor.read('views/page.pug'), PATIENCE).toContain('block content\n  m.ui.star\n');
    await settled();
    await fromPalette('ui.card');
    await dropAt(await target('Inside block notice'), 'Inside block notice');
    await expect.poll(() => editor.read('views/page.pug'), PATIENCE).toContain('block notice\n  m.ui.card\n');
  });

  test('what the layout has in a block stays when the page adds to it', async () => {
    const { page, fromPalette, dropAt, pointIn, expectText } = await start(lines('extends layout'), {
      'views/layout.pug': htmlPage('h1 Site', 'block content', 'footer', '  block end', '    p Imprint'),
    });
    await page.getByRole('note', { name: 'Inside block content' }).waitFor();
    await page.getByRole('treeitem', { name: 'block end from the layout' }).waitFor();
    await fromPalette('ui.star');
    await dropAt(await pointIn('footer p', 0.9), 'Inside block end');
    await expectText('extends layout', '', 'block append end', '  m.ui.star');
    await page.getByRole('treeitem', { name: 'block append end' }).waitFor();
  });

  test('a link takes its list item along within a list, and leaves it for anywhere else', async () => {
    const [list, title] = ['ul(style="font-size: 40px")', 'h1 Title'];
    const { pickUp, dropAt, pointIn, expectText } = await start(lines(list, '  li: a One', '  li: a Two', title));
    await pickUp(await pointIn('a'));
    await dropAt(await pointIn('li + li a', 0.5, 0.7), 'After li');
    await expectText(list, '  li: a Two', '  li: a One', title);
    await pickUp(await pointIn('a'));
    await dropAt(await pointIn('h1', 0.5, 0.8), 'After h1');
    await expectText(list, '  li', '  li: a One', title, 'a Two');
  });

  test('Escape cancels, nothing goes into itself, and the edge scrolls', async () => {
    const text = ['h1 Title', 'm.ui.card', '  p Inside', 'h3(style="height: 1200px") Tall', 'footer End'];
    const { page, pickUp, dropAt, dropPlace, pointIn, preview, expectText, editor } = await start(lines(...text));
    await pickUp(await pointIn('h1', 0.9));
    await page.mouse.move(...(await pointIn('p', 0.5, 0.7)));
    await expect.poll(() => dropPlace.textContent(), PATIENCE).toBe('After p');
    await page.keyboard.press('Escape');
    await page.mouse.up();
    await pickUp(await pointIn('h2', 0.9));
    await dropAt(await pointIn('p', 0.3), '');
    expect((await editor.call('project')).history).toEqual({});

    await pickUp(await pointIn('h1', 0.9));
    const canvas = await page.getByRole('application', { name: 'Canvas' }).boundingBox();
    await page.mouse.move(canvas.x + 200, canvas.y + canvas.height - 3);
    const isAtEnd = () => scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    await expect.poll(() => preview.locator('body').evaluate(isAtEnd), PATIENCE).toBe(true);
    await dropAt(await pointIn('footer', 0.5, 0.8), 'After footer');
    await expectText(...text.slice(1), text[0]);
  });
});
