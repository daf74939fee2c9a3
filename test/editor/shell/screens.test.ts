import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { eventually, startEditor } from '../support.ts';
import { moduleOf, SITE, visitFile, visitSite, visitView } from './support.ts';

const cardsOf = (page) => () =>
  page
    .getByRole('article')
    .getByRole('link', { name: /^(?!Edit )/ })
    .allTextContents();

describeInBrowser('the editor’s screens', (open) => {
  test('a page is made from a layout, and a bad name is explained', async () => {
    const { editor, page, button, title, press } = await visitSite(open);
    await page.getByRole('region', { name: 'Layouts' }).getByRole('link', { name: 'base' }).waitFor();
    await button('New page').click();
    await page.keyboard.type('../up');
    await press('Enter');
    await page.getByRole('alert').getByText('cannot be the name of a page').waitFor();
    await page.getByRole('textbox', { name: 'Name' }).fill('shop/about');
    await button('Create page').click();
    await title('shop/about').waitFor();
    expect(editor.read('views/shop/about.pug')).toMatch(/^extends \.\.\/base/);
  });

  test('an empty project leads to its first module and model', async () => {
    const editor = await startEditor({ 'views/.keep': '' });
    const { page, errors } = await editor.visit(open);
    await page.getByText('No pages yet').waitFor();
    for (const [screen, noun, name] of [
      ['Modules', 'module', 'ui.box'],
      ['Models', 'model', 'shop.Order'],
    ]) {
      await page.getByRole('link', { name: screen }).click();
      await page.getByRole('button', { name: `Make the first ${noun}` }).click();
      await page.keyboard.type(`${name}\n`);
      await page.getByRole('navigation', { name: 'Breadcrumb' }).getByRole('heading', { name }).waitFor();
    }
    expect((await editor.call('project')).files.map(({ kind }) => kind).sort()).toEqual(['model', 'module']);
    expect(errors).toEqual([]);
  });

  test('the gallery is searched, tells all about a module, and leads to where it is used', async () => {
    const { page, link, title, button, selected, errors } = await visitSite(open, {
      'views/home.pug': 'h1 Hi\nm.ui.card(title="Used")\n',
    });
    await link('Modules').click();
    await eventually(cardsOf(page)).toEqual(['shop.price', 'ui.card', 'ui.rule']);
    await button('shop 1').click();
    await eventually(cardsOf(page)).toEqual(['shop.price']);
    await page.getByRole('searchbox').fill('FOOT');
    await eventually(cardsOf(page)).toEqual(['ui.card']);

    await link('ui.card').click();
    const region = (name) => page.getByRole('region', { name });
    await region('Example 2').locator('iframe').contentFrame().getByText('Two').waitFor();
    expect(await region('Slots').getByRole('listitem').allTextContents()).toEqual(['default', 'foot']);
    expect(await region('Attributes').getByRole('cell').allTextContents()).toEqual(['string', 'Required', '']);
    await button('home line 2').click();
    await title('home').waitFor();
    expect(await selected()).toEqual(['ui.card Used']);
    expect(errors).toEqual([]);
  });

  test('of many modules, only those near the view are drawn, and all are found', async () => {
    const many = Array.from({ length: 500 }, (_, n) => [`modules/many/m${n}.md`, moduleOf(`Number ${n}.`, 'hr')]);
    const { page, link, title, press } = await visitSite(open, Object.fromEntries(many));
    await link('Modules').click();
    await link('many.m23').waitFor();
    expect(await page.getByRole('article').count()).toBeLessThan(100);
    await link('many.m23').scrollIntoViewIfNeeded();
    await link('many.m47').waitFor();
    await press('Control+K');
    await page.keyboard.type('m499\n');
    await title('many.m499').waitFor();
  });

  test('a module’s Examples are switched between, and its code pane is resized', async () => {
    const editor = await startEditor(SITE);
    const { page, button, press } = await visitFile(open, editor, 'ui.card');
    await page.getByRole('combobox', { name: 'Example' }).selectOption('Example 2');
    await eventually(() => page.frameLocator('iframe.front').locator('h2').textContent()).toBe('Two');
    await button('Code').click();
    const splitter = page.getByRole('separator', { name: 'Height of the code' });
    const before = await splitter.boundingBox();
    await splitter.focus();
    await press('ArrowUp');
    expect((await splitter.boundingBox()).y).toBeLessThan(before.y - 20);
  });

  test('a broken file says so, and an error marks its node', async () => {
    const { editor, page, row, link } = await visitView(open, 'p(\n');
    await page.getByText('No outline').waitFor();
    await link('Pages').click();
    await page.getByText('Has errors').waitFor();
    await link('home').click();
    editor.write('views/home.pug', 'p Well\n');
    await row('p Well').waitFor();
    editor.write('views/home.pug', 'p Well\nm.ui.rool\n');
    await eventually(() => row('ui.rool').getAttribute('title')).toContain('There is no module');
    expect(await row('p Well').getAttribute('title')).toBe(null);
  });

  test('a package’s module says that it is read-only, and offers no change', async () => {
    const files = { ...SITE, 'node_modules/kit/kit/tag.md': moduleOf('A tag.', 'b Tag') };
    const editor = await startEditor(files, { modules: ['node_modules/kit'] });
    const { page, row } = await visitFile(open, editor, 'kit.tag');
    await page.getByText('This file is read-only.').waitFor();
    expect(await page.getByRole('region', { name: 'Palette' }).count()).toBe(0);
    await row('b Tag').click({ button: 'right' });
    await page.getByRole('menu').waitFor();
    expect(await page.getByRole('menuitem', { disabled: false }).count()).toBe(0);
  });

  test('a dialog keeps the keys to itself, and gives the focus back', async () => {
    const { page, row, press, selected, saved } = await visitView(open, 'p A\np B\n');
    await row('p A').click();
    await press('?');
    await page.getByRole('dialog', { name: 'Shortcuts' }).getByText('Wrap in a loop').waitFor();
    await press('Delete', 'Escape');
    await page.getByRole('dialog', { includeHidden: true }).waitFor({ state: 'detached' });
    await press('ArrowDown');
    expect(await selected()).toEqual(['p B']);
    await press('Control+D');
    await saved().toBe('p A\np B\np B\n');
  });
});
