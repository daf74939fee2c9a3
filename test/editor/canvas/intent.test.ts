import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { htmlPage } from '../../support/project.ts';
import { dragOver, moduleOf, visitView } from '../shell/support.ts';
import { eventually } from '../support.ts';
import { canvasOf } from './support.ts';

const FILES = { 'modules/ui/page.md': moduleOf('A whole page.', htmlPage('main: slot').trim()) };

describeInBrowser('an action does what was meant', (open) => {
  async function start(text) {
    const view = await visitView(open, text, FILES);
    const canvas = canvasOf(view.page);
    await canvas.settled();
    return {
      ...view,
      ...canvas,
      item: (name) => view.page.locator('[data-palette]').getByText(name, { exact: true }),
      field: view.page.getByRole('textbox', { name: 'Text on the canvas' }),
      async becomes(expected) {
        await view.saved().toBe(expected);
        await canvas.settled();
      },
    };
  }

  test('no tool covers the page, and a double-click on a tool acts once', async () => {
    const { page, button, field, press, pointIn, selection, expectSelected, becomes } =
      await start('p One\np Two\np Three\n');
    await page.mouse.click(...(await pointIn('p + p')));
    await expectSelected('p line 2');
    const [tools, frame] = [await selection.boundingBox(), await page.locator('iframe.front').boundingBox()];
    expect(tools.y + tools.height).toBeLessThanOrEqual(frame.y);

    await page.mouse.dblclick(...(await pointIn('p', 0.2)));
    await field.fill('First');
    await press('Enter');
    await becomes('p First\np Two\np Three\n');
    await button('Delete').dblclick({ delay: 100 });
    await becomes('p Two\np Three\n');
    await press('Control+z');
    await becomes('p First\np Two\np Three\n');
  });

  test('a copy of a text is a node of its own', async () => {
    const { row, press, outline, becomes } = await start('p\n  | Hello\n  b x\n');
    await row('Hello').click();
    await press('Control+d');
    await eventually(outline).toBe('p\n  Hello\n  Hello\n  b x');
    await press('Delete');
    await becomes('p\n  | Hello\n  b x\n');
  });

  test('after the palette is used by pointer, keys are for what it added', async () => {
    const { page, row, item, field, press, pickUp, dropAt, middleOf, pointIn, becomes } = await start('h1 A\n');
    await page.getByRole('radio', { name: 'Elements' }).click();
    await pickUp(await middleOf(item('Paragraph')));
    await dropAt(await pointIn('h1', 0.5, 0.9), 'After h1');
    await press('Space', 'Enter');
    await field.fill('B');
    await press('Enter');
    await becomes('h1 A\np B\n');

    await dragOver(page, item('Heading'), row('h1 A'), 0.1);
    await page.getByText('Before h1').waitFor();
    await page.mouse.up();
    await becomes('h2 Heading\nh1 A\np B\n');
    await press('Space', 'Enter');
    await field.fill('C');
    await press('Enter');
    await becomes('h2 C\nh1 A\np B\n');

    await item('Quote').dblclick();
    await press('Enter');
    await field.fill('D');
    await press('Enter');
    await becomes('h2 C\nblockquote D\nh1 A\np B\n');
  });

  test('a double-click on what an argument prints edits that argument', async () => {
    const { page, field, press, pointIn, becomes } = await start('m.ui.card(title="Hello")\nm.ui.card(title=1 + 1)\n');
    await page.mouse.dblclick(...(await pointIn('h2', 0.03)));
    await eventually(() => field.inputValue()).toBe('Hello');
    await page.keyboard.type('Bye "now"\n');
    await becomes(`m.ui.card(title='Bye "now"')\nm.ui.card(title=1 + 1)\n`);

    await page.mouse.dblclick(...(await pointIn('article + article h2')));
    await page.getByRole('combobox', { name: 'title' }).and(page.locator(':focus')).waitFor();
    await press('Control+a');
    await page.keyboard.type('String(3)\n');
    await becomes(`m.ui.card(title='Bye "now"')\nm.ui.card(title=String(3))\n`);
  });

  test('a renamed module takes its title along', async () => {
    const { page, editor, button, link } = await start('p\n');
    await editor.call('create', { kind: 'module', name: 'ui.first' });
    await link('Modules').click();
    await button('Actions for ui.first').click();
    await page.getByRole('menuitem', { name: 'Rename' }).click();
    await page.getByRole('dialog').getByLabel('Name').fill('ui.second');
    await page.keyboard.press('Enter');
    await page.getByText('ui.second').first().waitFor();
    expect(editor.read('modules/ui/second.md')).toMatch(/^# .*second/i);
    expect(editor.read('modules/ui/second.md')).not.toMatch(/first/i);
  });

  test('several nodes are dragged, moved, copied and wrapped as one', async () => {
    const { page, row, press, selected, pickUp, dropAt, pointIn, becomes } = await start('h1 A\nh2 B\nh3 C\n');
    await row('h1 A').click();
    await press('Shift+ArrowDown');
    await pickUp(await pointIn('h1'));
    await dropAt(await pointIn('h3', 0.5, 0.9), 'After h3');
    await becomes('h3 C\nh1 A\nh2 B\n');
    expect(await selected()).toEqual(['h1 A', 'h2 B']);

    await dragOver(page, row('h2 B'), row('h3 C'), 0.1);
    await page.getByText('Before h3').waitFor();
    await page.mouse.up();
    await becomes('h1 A\nh2 B\nh3 C\n');
    await press('Alt+ArrowDown', 'Control+d', 'Shift+W');
    await becomes('h3 C\nh1 A\nh2 B\ndiv\n  h1 A\n  h2 B\n');
  });

  test('what a paragraph cannot hold goes beside it', async () => {
    const { page, row, item, press, becomes } = await start('p Hello\n');
    await dragOver(page, item('ui.rule'), row('p Hello'), 0.55);
    await page.getByText('After p').waitFor();
    await page.mouse.up();
    await becomes('p Hello\nm.ui.rule\n');
    await press('Alt+ArrowRight');
    await page.getByRole('alert').getByText('cannot hold').waitFor();

    await dragOver(page, item('shop.price'), row('p Hello'), 0.55);
    await page.getByText('Inside p').waitFor();
    await page.mouse.up();
    await becomes('p\n  | Hello\n  m.shop.price\nm.ui.rule\n');
    await press('Shift+W');
    await becomes('p\n  | Hello\n  span\n    m.shop.price\nm.ui.rule\n');
    await item('ui.card').click();
    await becomes('p\n  | Hello\n  span\n    m.shop.price\nm.ui.card(title="One")\nm.ui.rule\n');
  });

  test('a layout in a layout, and an item out of its list, are refused with the reason', async () => {
    const text = 'm.ui.page\n  h1 A\n  ul\n    li B\n    li C\n';
    const { page, editor, row, item, press, pickUp, dropAt, middleOf, pointIn } = await start(text);
    const told = (words) => page.getByRole('alert').getByText(words).first().waitFor();
    await pickUp(await middleOf(item('ui.page')));
    await dropAt(await pointIn('h1', 0.5, 0.9), 'A whole page cannot stand in another.');
    await told('ui.page cannot go there.');

    await row('li B').click();
    await press('Alt+ArrowLeft');
    await told('li cannot move out.');
    await pickUp(await pointIn('li'));
    await dropAt(await pointIn('h1'), 'li belongs in ul, ol or menu.');
    await told('li cannot go there.');
    expect(editor.read('views/home.pug')).toBe(text);
  });
});
