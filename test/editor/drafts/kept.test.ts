import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { editing } from '../inspector/support.ts';
import { holdEdits } from '../shell/support.ts';
import { eventually } from '../support.ts';

const HOME = 'views/home.pug';
const CARD = 'modules/ui/card.md';
const SAMPLE = 'views/home.sample.json';

describeInBrowser('what is typed is kept, and the bar tells the truth', (open) => {
  async function typing(text, path = HOME, files = {}) {
    const user = await editing(open, cliProject({ 'views/other.pug': 'p Other\n', ...files, [path]: text }), path);
    const { page, panel, editor } = user;
    return {
      ...user,
      keys: page.keyboard,
      file: () => editor.read(path),
      says: (words) => eventually(() => page.getByRole('status', { name: 'Saved state' }).textContent()).toBe(words),
      alert: () => panel.getByRole('alert').textContent(),
      listed: () => page.getByRole('textbox', { name: 'What was not saved' }).inputValue(),
      go: async (name) => page.evaluate((id) => location.assign(`#/file/${id}`), await editor.idOf(name)),
    };
  }

  test.each([
    ['Keep mine', 'Hello there'],
    ['Use the file’s', 'Outside'],
  ])('typing on after a change from outside overwrites nothing before "%s"', async (choice, kept) => {
    const { editor, page, select, control, keys, alert, says, file, button, saved } = await typing('p Hello\n');
    await select('Hello');
    await control('Text').press('End');
    const release = await holdEdits(page);
    await keys.type(' th');
    editor.write(HOME, 'p Outside\n');
    release();
    await eventually(alert).toContain('changed elsewhere');
    await keys.type('ere');
    await keys.press('Tab');
    await says('Not saved');
    expect(await alert()).toContain('Outside');
    expect([await control('Text').inputValue(), file()]).toEqual(['Hello there', 'p Outside\n']);

    await button(choice).click();
    await says('Saved');
    await saved(`p ${kept}\n`);
    expect(await control('Text').inputValue()).toBe(kept);
  });

  test('a change from outside to another line is no conflict', async () => {
    const { editor, page, select, control, keys, says, saved } = await typing('p Hello\n');
    await select('Hello');
    await control('Text').press('End');
    const release = await holdEdits(page);
    await keys.type(' there');
    editor.write(HOME, 'h1 New\np Hello\n');
    release();
    await saved('h1 New\np Hello there\n');
    await says('Saved');
  });

  test('code that is saved after its file was left does not undo an earlier edit', async () => {
    const { page, select, control, retype, button, keys, go, listed, file } = await typing('p Hello\n');
    await select('Hello');
    await button('Code').click();
    const release = await holdEdits(page);
    await retype(control('Tag'), 'h1', 'Enter');
    await go('other');
    await page.locator('.cm-line', { hasText: 'Hello' }).click();
    await keys.press('End');
    await keys.type('!');
    await keys.press('Control+s');
    release();
    expect(await listed()).toBe('p Hello!\n');
    expect(file()).toBe('h1 Hello\n');
  });

  test('a refused expression outlasts other selections and files, with its error', async () => {
    const { select, control, retype, alert, says, listed, button, keys, saved, go, page } =
      await typing('h2= title\np Body\n');
    await select('title');
    await retype(control('Text'), 'title +');
    await select('Body');
    await says('Not saved');
    expect(await listed()).toBe('title +');
    await select('title');
    expect(await control('Text').inputValue()).toBe('title +');
    expect(await alert()).not.toBe('');

    await go('other');
    await page.getByRole('treeitem', { name: 'Other' }).waitFor();
    await says('Not saved');
    await button('Show').click();
    await control('Text').and(page.locator(':focus')).press('End');
    await keys.type(' 1\n');
    await saved('h2= title + 1\np Body\n');
    await says('Saved');
  });

  test('a draft whose node has gone is listed until it is discarded', async () => {
    const { editor, select, control, retype, says, listed, button, file } = await typing('h2= title\np Body\n');
    await select('title');
    await retype(control('Text'), 'title +');
    editor.write(HOME, 'p Body\n');
    expect(await listed()).toBe('title +');
    await says('Not saved');
    await button('Discard').click();
    await says('Saved');
    expect(file()).toBe('p Body\n');
  });

  test('a valid expression is saved after a pause', async () => {
    const { select, control, retype, says, file } = await typing('h2= title\n');
    await select('title');
    await retype(control('Text'), 'title.trim()');
    await says('Saved');
    expect(file()).toBe('h2= title.trim()\n');
  });

  test('typing whose save did not get through is sent again', async () => {
    const { page, select, control, retype, says, file } = await typing('p Hello\n');
    await page.route('**/api/edit', (route) => route.abort(), { times: 1 });
    await select('Hello');
    await retype(control('Text'), 'B');
    await says('Saved');
    expect(file()).toBe('p B\n');
  });

  test('a name that waits for Enter is not called saved', async () => {
    const { select, control, retype, says, keys, file } = await typing('p Hi\n');
    await select('Hi');
    await retype(control('Tag'), 'h3');
    await says('Not saved');
    await keys.press('Enter');
    await says('Saved');
    expect(file()).toBe('h3 Hi\n');
  });

  test('half-typed JSON outlasts another tab', async () => {
    const { tab, panel, control, retype, keys, says, editor } = await typing('h1= title\n');
    await tab('Data').click();
    await panel.getByRole('radio', { name: 'JSON' }).click();
    await retype(control('Sample data as JSON'), '');
    await keys.insertText('{"title": "Mine"');
    await tab('Settings').click();
    await says('Not saved');
    await tab('Data').click();
    await eventually(() => control('Sample data as JSON').textContent()).toBe('{"title": "Mine"');
    await control('Sample data as JSON').press('End');
    await keys.type('}');
    await says('Saved');
    expect(JSON.parse(editor.read(SAMPLE))).toEqual({ title: 'Mine' });
  });

  test('`{}` writes nothing until a value of the other kind is entered', async () => {
    const text = 'h2= user.name.toUpperCase()\n';
    const { select, control, button, says, file, retype, saved } = await typing(text);
    await select('user.name');
    await button('Expression for Text').click();
    await button('Expression for Text').click();
    await says('Saved');
    expect([await control('Text').inputValue(), file()]).toEqual(['user.name.toUpperCase()', text]);
    await button('Expression for Text').click();
    await retype(control('Text'), 'Plain');
    await saved('h2 Plain\n');
  });

  test('Pug text stays Pug text over a pause', async () => {
    const { select, control, retype, keys, saved } = await typing('p Hi #{name}\n');
    await select('Hi');
    await retype(control('Text'), 'Yo');
    await saved('p Yo\n');
    await keys.type(' #{name}');
    await saved('p Yo #{name}\n');
  });

  test('new state does not take the place of an attribute’s default', async () => {
    const text = md({ Attributes: 'title:\n  type: string\n  default: Hello', Template: 'h2= $.title' });
    const { control, retype, alert, file, says, keys } = await typing(text, CARD);
    await retype(control('Add state'), 'title', 'Enter');
    await eventually(alert).toContain('attribute with a default');
    expect([await control('Add state').inputValue(), file()]).toEqual(['title', text]);
    await says('Not saved');
    await keys.press('Escape');
    await says('Saved');
  });

  test('a type that has no place for a field’s nested fields is asked about', async () => {
    const path = 'modules/shop/Order.md';
    const text = md({ Model: 'ship:\n  type: object\n  properties:\n    city: string' });
    const { page, button, file, says, saved } = await typing(text, path);
    const type = page.getByRole('combobox', { name: 'Type of ship', exact: true });
    await type.selectOption('string');
    await page.getByRole('alert').getByText('it loses the field city').waitFor();
    await type.selectOption('object');
    await says('Saved');
    await type.selectOption('string');
    await button('Cancel').click();
    await says('Saved');
    expect([await type.inputValue(), file()]).toEqual(['object', text]);
    await type.selectOption('string');
    await button('Change it anyway').click();
    await saved(md({ Model: 'ship: string' }));
  });

  test('a tag that would give invalid HTML is asked about', async () => {
    const { page, select, control, retype, button, file, saved } = await typing('ul\n  li One\n');
    await select('ul');
    await retype(control('Tag'), 'ol', 'Enter');
    await saved('ol\n  li One\n');
    await retype(control('Tag'), 'p', 'Enter');
    await page.getByRole('alert').getByText('li', { exact: true }).waitFor();
    expect(file()).toBe('ol\n  li One\n');
    await button('Change it anyway').click();
    await saved('p\n  li One\n');
  });

  test('a line break at the end of a text writes no empty line', async () => {
    const { select, control, keys, says, file } = await typing('p Hello\n');
    await select('Hello');
    await control('Text').press('End');
    for (const key of ['Enter', 'Tab']) await keys.press(key);
    await says('Saved');
    expect([await control('Text').inputValue(), file()]).toEqual(['Hello', 'p Hello\n']);
  });
});
