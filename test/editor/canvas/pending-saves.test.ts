import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { holdEdits, visitView } from '../shell/support.ts';
import { eventually } from '../support.ts';
import { canvasOf } from './support.ts';

describeInBrowser('input on a page that comes before the last change is saved', (open) => {
  async function start(text) {
    const tab = await visitView(open, text);
    const canvas = canvasOf(tab.page);
    await canvas.settled();
    const control = (name) => tab.page.getByRole('complementary').getByLabel(name, { exact: true });
    return { ...tab, ...canvas, control };
  }

  test('a drag lands although the file changes under it', async () => {
    const { page, editor, row, control, pickUp, dropAt, middleOf, pointIn, preview, saved } =
      await start('h1 One\nh2 Two\n');
    await row('h1 One').click();
    await control('Classes').click();
    await page.keyboard.type('big');
    await pickUp(await middleOf(page.getByRole('button', { name: 'Insert ui.rule' })));
    await preview.locator('h1.big').waitFor();
    await dropAt(await pointIn('h2', 0.5, 0.2), 'Before h2');
    await saved().toBe('h1.big One\nm.ui.rule\nh2 Two\n');

    await pickUp(await middleOf(row('h2 Two')));
    editor.write('views/home.pug', 'p Top\nh1.big One\nm.ui.rule\nh2 Two\n');
    await preview.getByText('Top').waitFor();
    await dropAt(await pointIn('h1', 0.5, 0.2), 'Before h1.big');
    await saved().toBe('p Top\nh2 Two\nh1.big One\nm.ui.rule\n');
  });

  test('a key acts on what was selected when it was pressed, and a later click keeps its selection', async () => {
    const { page, row, press, saved, selected, settled } = await start('h1 One\nh2 Two\nh3 Three\nh4 Four\n');
    const release = await holdEdits(page);
    await row('h1 One').click();
    await press('ControlOrMeta+d');
    await row('h2 Two').click();
    await press('Delete');
    await row('h4 Four').click();
    release();
    await saved().toBe('h1 One\nh1 One\nh3 Three\nh4 Four\n');
    await settled();
    expect(await selected()).toEqual(['h4 Four']);
  });

  test('what is inserted by keyboard can be typed over at once', async () => {
    const { page, row, press, saved } = await start('h1 One\n');
    await row('h1 One').click();
    const release = await holdEdits(page);
    await page.keyboard.type('/heading\n');
    await press('Escape', 'Enter', 'End');
    await page.keyboard.type(' twp');
    await press('Backspace', 'o', 'Enter');
    release();
    await saved().toBe('h1 One\nh2 Heading two\n');
  });

  test('keys follow computed text to the inspector', async () => {
    const { page, press, pointIn, saved } = await start('h1 Hi #{name}\n');
    await page.mouse.dblclick(...(await pointIn('h1')));
    await press('Home', 'Delete', 'Delete', 'Y', 'o');
    await saved().toBe('h1 Yo #{name}\n');
  });

  test('a dialog takes Enter', async () => {
    const { page, row, press, saved } = await start('h1 One\nh2 Two\n');
    await row('h1 One').click();
    const release = await holdEdits(page);
    await press('Delete', 'Shift+E');
    await page.keyboard.type('ui.two\n');
    release();
    await saved().toBe('m.ui.two\n');
  });

  test('a pause after a space or a line break does not change the form of a text', async () => {
    const { page, row, press, control, saved, status } = await start('p.\n  One\n');
    await page.clock.install();
    await row('p One').click();
    await control('Text').focus();
    await press('End', 'Enter');
    await page.clock.runFor(1000);
    await eventually(status).toContain('Saved');
    await page.keyboard.type('Two');
    await saved().toBe('p.\n  One\n  Two\n');
  });
});
