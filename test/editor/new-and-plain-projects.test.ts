import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { canvasOf, onCanvas } from './canvas/support.ts';
import { PATIENCE, startEditor } from './support.ts';

const asTyped = (text) => `${text.replaceAll('  ', '\t').replaceAll('\n', '\r\n')}\r\n`;

const OLD_APP = {
  'views/layout.pug': asTyped(`doctype html
html
  head
    link(rel='stylesheet', href='/site.css')
  body
    block content
    footer #{moment().format('YYYY')} Acme
    img(src='/logo.png')`),
  'views/common/panel.pug': asTyped('mixin panel(title)\n  h2= title'),
  'views/users/list.pug': asTyped(`extends ../layout
include ../common/panel
block content
  h1= t('title')
  +panel('Invite')
  p #{numeral(price).add(1).format()} each`),
  'public/site.css': 'h1 { color: teal }',
};

describeInBrowser('a project with no modules', (open) => {
  test('an empty folder gets a layout, a page and a styled counter, with no code pane', {
    timeout: 300_000,
  }, async () => {
    const editor = await startEditor();
    const { page, errors } = await editor.visit(open);
    const { preview, settled, pointIn } = canvasOf(page);
    const by = (role, name) => page.getByRole(role, { name, exact: true });
    const saved = (file) => expect.poll(() => editor.list().includes(file) && editor.read(file), PATIENCE);
    const { keyboard } = page;

    await by('button', 'Start with a layout').click();
    await keyboard.type('layout.page\n');
    await preview.getByText('Slot content').waitFor();
    await by('link', 'Pages').click();
    await by('button', 'New page').click();
    await keyboard.type('home\n');
    await by('treeitem', 'layout.page Home').waitFor();
    await keyboard.type('/button\n');
    await by('treeitem', 'button Button').click();
    await keyboard.press('Shift+E');
    await keyboard.type('ui.counter\n');
    await saved('views/home.pug').toBe('m.layout.page(title="Home")\n  m.ui.counter\n');

    await by('button', 'Open ui.counter').last().click();
    await by('textbox', 'Add state').waitFor();
    await by('treeitem', 'button Button').click();
    await by('button', 'Expression for Text').click();
    await keyboard.type('$.count\n');
    await by('button', 'Add handler').click();
    await by('combobox', 'Handler').fill('$.count++');
    await by('tab', 'Style').click();
    await by('combobox', 'Font size').click();
    await keyboard.type('20\n');
    await saved('modules/ui/counter.md').toContain('.counter-button {\n  font-size: 20px;\n}');

    await keyboard.press('ControlOrMeta+k');
    await keyboard.type('home\n');
    await preview.locator('main button').waitFor();
    await settled();
    expect(await page.getByRole('banner').first().textContent()).not.toContain('ui.counter');
    await by('button', 'Interact').click();
    await page.mouse.click(...(await pointIn('button')));
    await expect.poll(() => preview.locator('button').textContent(), PATIENCE).toBe('1');
    expect(errors).toEqual([]);
  });

  test('a plain Pug app is shown, helpers and all, and told what its pages lack', async () => {
    const editor = await startEditor(OLD_APP);
    const { page, preview, pointIn } = await onCanvas(editor, open, 'users/list');
    expect(await preview.locator('h1').textContent()).toBe('title');
    expect(await preview.locator('p').textContent()).toMatch(/^[\d.]+ each$/);
    await expect
      .poll(() => page.getByRole('status', { name: 'Missing files' }).textContent(), PATIENCE)
      .toBe('/site.css and 1 more did not load. Start the editor with --public FOLDER.');

    await page.mouse.dblclick(...(await pointIn('h2')));
    await page.getByRole('button', { name: 'views/common/panel.pug:2' }).waitFor();
    await page.getByRole('link', { name: 'Pages', exact: true }).click();
    await page.getByRole('region', { name: 'Partials' }).getByRole('link', { name: 'common/panel' }).waitFor();
  });

  test('with `--public`, only what that folder lacks is named', async () => {
    const { page } = await onCanvas(await startEditor(OLD_APP, { public: 'public' }), open, 'users/list');
    await expect
      .poll(() => page.getByRole('status', { name: 'Missing files' }).textContent(), PATIENCE)
      .toBe('/logo.png is not in the --public folder.');
  });
});
