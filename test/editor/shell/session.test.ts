import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { eventually, runEditor } from '../support.ts';
import { holdEdits, moduleOf, SITE, visitFile, visitView } from './support.ts';

describeInBrowser('the editor’s session', (open) => {
  test('a change from outside or from another tab is shown, and the selection follows its node', async () => {
    const { editor, row, outline, selected, saved } = await visitView(open, 'p A\nul\n  li B\n  li C\n');
    await row('li C').click();
    editor.write('views/home.pug', 'h1 New\np A\nul\n  li Z\n  li B\n  li C\n');
    await row('h1 New').waitFor();
    expect(await selected()).toEqual(['li C']);

    const other = await visitFile(open, editor, 'home');
    await other.row('li B').click();
    await other.press('Delete');
    await saved().toBe('h1 New\np A\nul\n  li Z\n  li C\n');
    await eventually(outline).toBe('h1 New\np A\nul\n  li Z\n  li C');
    expect(await selected()).toEqual(['li C']);
  });

  test('an edit that breaks another file says so', async () => {
    const { editor, page, row, press } = await visitView(open, 'p A\nblock side\n');
    editor.write('views/child.pug', 'extends home\nblock side\n');
    await visitFile(open, editor, 'child');
    await row('block side').click();
    await press('Delete');
    await page.getByText('Saved, but views/child.pug does not compile now.').waitFor();
  });

  test('the open file is loaded again for a change to another, but not for its own save', async () => {
    const { editor, page, row, press, status } = await visitView(open, 'm.ui.late\np A\n');
    const loads = [];
    page.on('request', (request) => request.url().endsWith('/api/open') && loads.push(request));
    await row('p A').click();
    await press('Delete');
    await row('p A').waitFor({ state: 'detached' });
    await eventually(status).toBe('Saved');
    expect(loads).toEqual([]);
    expect(await row('ui.late').getAttribute('title')).toContain('There is no module');
    editor.write('modules/ui/late.md', moduleOf('Made late.', 'hr'));
    await eventually(() => row('ui.late').getAttribute('title')).toBe(null);
  });

  test('edits that were made before an outside change are kept aside, and none is replayed', async () => {
    const { editor, page, row, button, press, status } = await visitView(open, 'p A\np B\n');
    await row('p A').click();
    const release = await holdEdits(page);
    await press('Control+D', 'Delete');
    expect(await status()).toBe('Saving…');
    editor.write('views/home.pug', 'h1 Theirs\np A\np B\n');
    release();
    await eventually(() => page.getByRole('region', { name: 'Unsaved change' }).count()).toBe(2);
    await row('h1 Theirs').waitFor();
    expect(editor.read('views/home.pug')).toBe('h1 Theirs\np A\np B\n');
    expect(await status()).toBe('Not saved');
    const kept = page.getByRole('textbox', { name: 'What was not saved' });
    expect(await kept.first().inputValue()).toBe('Duplicate the selection');
    await button('Discard').first().click();
    await button('Discard').click();
    expect(await status()).toBe('Saved');
  });

  test('text that is being typed when the file changes does not overwrite the change', async () => {
    const { editor, page, row, status } = await visitView(open, 'p A\n');
    await row('p A').click();
    const release = await holdEdits(page);
    await page.getByRole('textbox', { name: 'Text' }).click();
    await page.keyboard.type(' mine');
    await eventually(status).toBe('Saving…');
    editor.write('views/home.pug', 'p Theirs\n');
    release();
    await eventually(status).toBe('Not saved');
    await eventually(() => page.getByRole('textbox', { name: 'What was not saved' }).last().inputValue()).toBe(
      'A mine',
    );
    await row('p Theirs').waitFor();
    expect(editor.read('views/home.pug')).toBe('p Theirs\n');
  });

  test('a stopped server is said plainly, and what is typed after it stays to hand', async () => {
    const editor = await runEditor(cliProject({ ...SITE, 'views/home.pug': 'p A\n' }));
    const { page, row, status } = await visitFile(open, editor, 'home');
    await row('p A').click();
    editor.child.kill('SIGKILL');
    await page.getByRole('alert').getByText('open the new address').waitFor();
    expect(await status()).toBe('Offline');
    await page.getByRole('complementary', { name: 'Inspector' }).getByRole('textbox', { name: 'Text' }).click();
    await page.keyboard.type(' long thought');
    await eventually(() => page.getByRole('textbox', { name: 'What was not saved' }).inputValue()).toBe(
      'A long thought',
    );
    expect(editor.read('views/home.pug')).toBe('p A\n');
  });

  test('an address with an old token says where the new one is', async () => {
    const { editor, page } = await visitView(open, 'p A\n');
    await page.route('**/events?*', (route) => route.continue({ url: `${editor.origin}/events?token=old` }));
    await page.reload();
    await page.getByRole('alert').getByText('a new address each time').waitFor();
  });

  test('undo and redo name their step, and go to the file that changed', async () => {
    const { page, row, link, title, button, press, saved } = await visitView(open, 'p A\np B\n');
    expect(await button('Undo').isDisabled()).toBe(true);
    await row('p A').click();
    await press('Delete');
    await saved().toBe('p B\n');
    await link('Models').click();
    await title('Models').waitFor();
    await page.getByRole('button', { name: /^Undo: Delete/ }).click();
    await row('p A').waitFor();
    await saved().toBe('p A\np B\n');
    await press('Control+Shift+Z');
    await saved().toBe('p B\n');
    await press('Control+Z');
    await saved().toBe('p A\np B\n');
  });

  test('reload and Back keep to the address, and a deleted file is left with a word', async () => {
    const { editor, page, row, title, button } = await visitView(open, 'm.ui.rule\n');
    await row('ui.rule').dblclick();
    await title('ui.rule').waitFor();
    await page.reload();
    await button('home').waitFor();
    await page.goBack();
    await title('home').waitFor();
    fs.rmSync(editor.at('views/home.pug'));
    await page.getByText('views/home.pug is no longer there.').waitFor();
    await title('Pages').waitFor();
  });
});
