import fs from 'node:fs';
import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { canvasOf } from '../canvas/support.ts';
import { eventually } from '../support.ts';
import { visitView } from './support.ts';

describeInBrowser('recovery in the editor', (open) => {
  test('an edit that never reached the server is tried again', async () => {
    const { page, row, press, button, saved, status } = await visitView(open, 'p A\np B\n');
    await page.route('**/api/edit', (route) => route.abort(), { times: 1 });
    await row('p A').click();
    await press('Delete');
    await button('Try again').click();
    await saved().toBe('p B\n');
    await eventually(status).toBe('Saved');
  });

  test('text typed in place is kept when it is refused, and a read-only file takes no edit', async () => {
    const { editor, page, row, press, button, saved } = await visitView(open, 'p Old\n');
    const { settled, pointIn } = canvasOf(page);
    const text = page.getByRole('textbox', { name: 'Text', exact: true });
    await settled();
    await page.mouse.dblclick(...(await pointIn('p')));
    await page.getByRole('textbox', { name: 'Text on the canvas' }).waitFor();
    await page.keyboard.type('New words');
    fs.chmodSync(editor.at('views/home.pug'), 0o444);
    await press('Enter');
    expect(await page.getByRole('textbox', { name: 'What was not saved' }).inputValue()).toBe('New words');

    await eventually(() => text.isDisabled()).toBe(true);
    expect(await button('Delete').count()).toBe(0);
    await row('p Old').click();
    await press('Delete');

    fs.chmodSync(editor.at('views/home.pug'), 0o644);
    await eventually(() => text.isDisabled()).toBe(false);
    await button('Try again').click();
    await saved().toBe('p New words\n');
  });

  test('a tab that was hidden catches up', async () => {
    const { editor, page, outline } = await visitView(open, 'p A\n');
    // A headless browser hides no tab by itself.
    const setHidden = (value) =>
      page.evaluate((value) => {
        Object.defineProperty(document, 'hidden', { value, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      }, value);
    await setHidden(true);
    await editor.edit('home', { type: 'setContent', node: '0', content: { literal: 'B' } });
    expect(await outline()).toBe('p A');
    await setHidden(false);
    await eventually(outline).toBe('p B');
    await canvasOf(page).preview.getByText('B', { exact: true }).waitFor();
  });

  test('an error names files from the project’s folder, and a throw points to the sample data', async () => {
    const { editor, page } = await visitView(open, 'include gone\n');
    const banner = () => page.getByRole('region', { name: 'Preview' }).getByRole('alert').textContent();
    await eventually(banner).toContain('There is no file views/gone.pug.');
    editor.write('views/home.pug', 'p= JSON.parse(title)\n');
    await eventually(banner).toContain('Previews run on sample data');
  });
});
