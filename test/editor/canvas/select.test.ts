import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { htmlPage, md } from '../../support/project.ts';
import { PATIENCE, startEditor } from '../support.ts';
import { onCanvas } from './support.ts';

const CARD = { 'modules/ui/card.md': md({ Template: 'section\n  h2= $.title\n  slot\n  h3 Foot' }) };
const lines = (...all) => `${all.join('\n')}\n`;

describeInBrowser('selecting on the canvas', (open) => {
  test('a click selects what the open file wrote, and the tools act on it', async () => {
    const text = lines('m.ui.card(title="A")', '  p Inside', 'table', '  each n in [1, 2, 3]', '    tr: td= n');
    const editor = await startEditor({ ...CARD, 'views/page.pug': text });
    const { page, errors, pointIn, expectSelected, selection, settled } = await onCanvas(editor, open, 'page');

    await page.mouse.click(...(await pointIn('tr:last-child td')));
    await expectSelected('td line 5');
    expect(await page.locator('.selected > .box').count()).toBe(3);
    await page.mouse.click(...(await pointIn('p', 0.9)));
    await expectSelected('p line 2');
    await selection.getByRole('button', { name: 'Duplicate' }).click();
    await expectSelected('p line 3');
    expect(editor.read('views/page.pug')).toBe(text.replace('  p Inside\n', '  p Inside\n  p Inside\n'));
    await selection.getByRole('button', { name: 'Delete' }).click();
    await expect.poll(() => editor.read('views/page.pug'), PATIENCE).toBe(text);
    await settled();

    await page.mouse.click(...(await pointIn('p', 0.9)));
    await selection.getByRole('button', { name: 'Select parent' }).click();
    await expectSelected('ui.card line 1');
    await page.keyboard.press('Escape');
    await expectSelected('');
    await page.mouse.dblclick(...(await pointIn('h3', 0.9)));
    await expectSelected('h3 line 6');
    expect(page.url()).toContain(await editor.idOf('ui.card'));
    expect(errors).toEqual([]);
  });

  test('what a layout or an include wrote says so, and leads to its file', async () => {
    const editor = await startEditor({
      'views/layout.pug': htmlPage('h1 Site', 'block content'),
      'views/part.pug': lines('br', 'aside Included'),
      'views/page.pug': lines('extends layout', 'block content', '  include part'),
    });
    const { page, pointIn, expectSelected, selection, settled, preview } = await onCanvas(editor, open, 'page');
    await page.mouse.click(...(await pointIn('h1', 0.9)));
    await expectSelected('h1 from layout, line 5');
    await selection.getByRole('button', { name: 'Open its file' }).click();
    await expectSelected('h1 line 5');

    await page.goBack();
    await preview.getByText('Included').waitFor();
    await settled();
    await page.mouse.click(...(await pointIn('aside', 0.9)));
    await expectSelected('include part line 3');
    await page.keyboard.press('Enter');
    await expectSelected('aside line 2');
  });

  test('text is typed over in place, and stays text', async () => {
    const editor = await startEditor({
      'views/page.pug': lines('h1(style="font: 40px serif") Title', 'm.ui.card(title="A") Words', 'p= 1 + 1'),
      ...CARD,
    });
    const { page, pointIn, settled, preview } = await onCanvas(editor, open, 'page');
    const field = page.getByRole('textbox', { name: 'Text on the canvas' });

    await page.mouse.dblclick(...(await pointIn('h1', 0.9)));
    await expect.poll(() => field.evaluate((it) => getComputedStyle(it).font), PATIENCE).toBe('40px serif');
    await page.keyboard.type('#{1} <b>');
    await page.keyboard.press('Enter');
    await preview.getByText('#{1} <b>').waitFor();

    await page.keyboard.press('Enter');
    await field.waitFor();
    await page.keyboard.type('Never');
    await page.keyboard.press('Escape');
    await field.waitFor({ state: 'hidden' });

    await page.mouse.dblclick(...(await pointIn('h3', 0.9)));
    await field.waitFor();
    await page.keyboard.type('Other words');
    await page.mouse.click(...(await pointIn('p', 0.9)));
    await preview.getByText('Other words').waitFor();
    await settled();
    await page.mouse.dblclick(...(await pointIn('p', 0.9)));
    await page.getByRole('combobox', { name: 'Text' }).and(page.locator(':focus')).waitFor();
    expect(editor.read('views/page.pug').split('\n').slice(1)).toEqual([
      'm.ui.card(title="A") Other words',
      'p= 1 + 1',
      '',
    ]);
  });

  test('a new call that has only a slot takes text, and a module’s own text leads to its file', async () => {
    const editor = await startEditor({
      ...CARD,
      'modules/ui/tag.md': md({ Template: 'b: slot' }),
      'views/page.pug': lines('m.ui.tag', 'm.ui.card(title="A")'),
    });
    const { page, pointIn, settled } = await onCanvas(editor, open, 'page');
    await page.mouse.dblclick(...(await pointIn('b')));
    const [x, y] = await pointIn('b', 0, 0);
    const field = page.getByRole('textbox', { name: 'Text on the canvas' });
    const distance = async () => field.boundingBox().then((box) => Math.hypot(box.x - x, box.y - y));
    await expect.poll(distance, PATIENCE).toBeLessThan(4);
    await page.keyboard.type('New\n');
    await expect
      .poll(() => editor.read('views/page.pug'), PATIENCE)
      .toBe(lines('m.ui.tag New', 'm.ui.card(title="A")'));
    await settled();
    await page.mouse.dblclick(...(await pointIn('h3', 0.9)));
    await page.getByRole('heading', { name: 'ui.card', level: 1 }).waitFor();
  });

  test('an empty element gets a placeholder, and an icon does not', async () => {
    const editor = await startEditor({ 'views/page.pug': lines('div', 'i.fa.fa-user', 'span.menu-icon') });
    const { preview } = await onCanvas(editor, open, 'page');
    const drawn = (all) => all.map((element) => getComputedStyle(element, '::before').content);
    expect(await preview.locator('div, i, span').evaluateAll(drawn)).toEqual(['"Empty div"', 'none', 'none']);
  });

  test('a file of mixins is edited within a page that calls one, and says so if none does', async () => {
    const editor = await startEditor({
      'views/mixins.pug': lines('//- Parts', 'mixin tag(text)', '  h1= text'),
      'views/about.pug': lines('include mixins', 'p About'),
    });
    const { page, preview, pointIn, expectSelected } = await onCanvas(editor, open, 'mixins');
    await page.getByText('Only mixins here').waitFor();
    editor.write('views/page.pug', lines('include mixins', '+tag("New")'));
    await preview.getByText('New').waitFor();
    await page.mouse.click(...(await pointIn('h1')));
    await expectSelected('h1 line 3');
  });

  test('keys wait until a busy page has said what was clicked', async () => {
    const slow = 'addEventListener("message", () => { for (const end = Date.now() + 150; Date.now() < end; ); })';
    const editor = await startEditor({
      'views/page.pug': `h1 One\nh2 Two\nh3(style="margin: 80px") Three\nscript ${slow}\n`,
    });
    const { page, pointIn, expectSelected, settled } = await onCanvas(editor, open, 'page');
    const saved = () => expect.poll(() => editor.read('views/page.pug'), PATIENCE);
    await page.mouse.click(...(await pointIn('h1')));
    await expectSelected('h1 line 1');
    await page.mouse.click(...(await pointIn('h3')));
    await page.keyboard.press('Delete');
    await saved().toMatch(/^h1 One\nh2 Two\nscript/);
    await settled();
    await page.mouse.dblclick(...(await pointIn('h2', 0.9)));
    await page.keyboard.type('Well / Clear\n');
    await saved().toMatch(/^h1 One\nh2 Well \/ Clear\nscript/);
  });

  test('the wheel and the outline scroll it, and the last good page stays where it was', async () => {
    const text = lines('div(style="height: 3000px") Tall', 'footer End');
    const editor = await startEditor({ 'views/page.pug': text });
    const { page, pointIn, preview, expectSelected } = await onCanvas(editor, open, 'page');
    const scrolled = () => preview.locator('body').evaluate(() => scrollY);

    await page.mouse.move(...(await pointIn('div', 0.5, 0.05)));
    await page.mouse.wheel(0, 300);
    await expect.poll(scrolled, PATIENCE).toBeGreaterThan(300);
    await page.getByRole('treeitem', { name: /footer/ }).click();
    await expectSelected('footer line 2');
    const offset = await scrolled();
    expect(offset).toBeGreaterThan(1500);

    editor.write('views/page.pug', `${text}p= null.name\n`);
    const banner = page.getByRole('region', { name: 'Preview' }).getByRole('alert');
    await banner.getByRole('button', { name: 'views/page.pug:3' }).waitFor();
    expect(await preview.locator('footer').textContent()).toBe('End');

    editor.write('views/page.pug', text.replace('End', 'Mended'));
    await preview.getByText('Mended').waitFor();
    expect([await banner.count(), await scrolled()]).toEqual([0, offset]);

    await page.getByRole('radio', { name: 'Phone' }).check({ force: true });
    await expect.poll(() => preview.locator('body').evaluate(() => innerWidth), PATIENCE).toBe(390);
  });

  test('a page can be tried out, cannot lead away, and its new rows can be selected', async () => {
    const editor = await startEditor({
      'modules/ui/list.md': md({
        Template: [
          'button(on:click=($.rows.push(1), localStorage.setItem("a", "b"))) Add',
          'a(href="/elsewhere") Link',
          'form(action="/elsewhere"): input(type="submit")',
          'i(on:click=location.reload()) Leave',
          'each row in $.rows',
          '  p Row',
        ].join('\n'),
        Defaults: '{ "rows": [] }',
      }),
    });
    const { page, errors, pointIn, preview, expectSelected } = await onCanvas(editor, open, 'ui.list');
    const interact = page.getByRole('button', { name: 'Interact' });
    const click = async (selector) => page.mouse.click(...(await pointIn(selector)));
    const rows = () => preview.locator('p').count();

    await click('button');
    await expectSelected('button line 3');
    await interact.click();
    await expectSelected('');
    for (const selector of ['button', 'a', 'input', 'button']) await click(selector);
    await expect.poll(rows, PATIENCE).toBe(2);
    await interact.click();
    await click('p:last-of-type');
    await expectSelected('p line 8');

    await interact.click();
    await click('i');
    await expect.poll(rows, PATIENCE).toBe(0);
    expect(errors).toEqual([]);
  });
});
