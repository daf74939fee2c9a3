import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const CARD = 'modules/ui/card.md';
const HOME = 'views/home.pug';
const card = (Template = '.card\n  h2 Title\n  p Body', more = {}) =>
  md({ Template, Style: '.card {\n  color: red;\n}', ...more });

describeInBrowser('the code panes', (open) => {
  async function coding(path, text, files = {}) {
    const user = await editing(open, cliProject({ 'views/other.pug': 'p Other\n', ...files, [path]: text }), path);
    await user.panel.getByTitle('Show in the code').click();
    const code = user.page.getByRole('region', { name: 'Code' });
    const lines = () => code.locator('.cm-line').allTextContents();
    const clickLine = async (words) => {
      await code.locator('.cm-line', { hasText: words }).click();
      await user.page.keyboard.press('End');
    };
    const pane = (name) => code.getByRole('tab', { name, exact: true }).click();
    return { ...user, code, lines, clickLine, pane, keys: user.page.keyboard };
  }

  test('typing is saved into its fence, with the file’s line numbers, line ends and indentation', async () => {
    const asSaved = (text) => `\uFEFF${text.replaceAll('  ', '\t').replaceAll('\n', '\r\n')}`;
    const { code, clickLine, keys, pane, saved, errors } = await coding(CARD, asSaved(card()));
    await pane('Template');
    await clickLine('Body');
    await keys.type('\n');
    await keys.press('Tab');
    await keys.type('b Bold');
    await pane('Global style');
    const template = '.card\n  h2 Title\n  p Body\n    b Bold';
    await saved(asSaved(card(template)));
    await eventually(() => code.locator('.cm-lineNumbers > :visible').allTextContents()).toEqual(['11', '12', '13']);

    await clickLine('color');
    await keys.type('\nmargin: 0;');
    await saved(asSaved(card(template, { Style: '.card {\n  color: red;\n  margin: 0;\n}' })));

    await keys.press('Escape');
    await keys.press('Tab');
    expect(await code.locator('.cm-content:focus').count()).toBe(0);
    expect(errors).toEqual([]);
  });

  test('the selection and the caret follow each other', async () => {
    const { code, clickLine, select, panel } = await coding(HOME, 'main\n  h1 Hi\n  ul\n    li One\np End\n');
    await select('ul');
    await eventually(() => code.locator('.cm-selectedNode').allTextContents()).toEqual(['  ul', '    li One']);
    await clickLine('End');
    await panel.getByText('views/home.pug:5').waitFor();
  });

  test('an error shows at its line with the fix, until it is mended', async () => {
    const { code, clickLine, keys, saved } = await coding(HOME, 'h1 Hi\np End\n', { [CARD]: card() });
    await clickLine('Hi');
    await keys.type('\nm.ui.car');
    await saved('h1 Hi\nm.ui.car\np End\n');
    const note = code.getByRole('note');
    await eventually(() => note.textContent()).toContain('Did you mean ui.card?');
    expect(await note.locator('code').allTextContents()).toEqual(['ui.car', 'ui.card']);
    expect(await note.evaluate((element) => element.previousElementSibling.textContent)).toBe('m.ui.car');
    await keys.type('d');
    await note.waitFor({ state: 'detached' });
    await saved('h1 Hi\nm.ui.card\np End\n');
  });

  test.each([
    ['between others', ['p A', 'm.ui.car', 'p B']],
    ['that comes first', ['m.ui.car', 'p A', 'p B']],
    ['that comes last', ['p A', 'p B', 'm.ui.car']],
  ])('typing around the note of a line %s keeps every line break', async (_name, lines) => {
    const { code, keys, saved } = await coding(HOME, lines.join('\n'), { [CARD]: card() });
    await code.locator('.cm-line').first().click();
    await keys.press('Control+Home');
    for (const index of lines.keys()) {
      for (const [key, text] of [
        ['Home', `m${lines[index]}`],
        ['End', `${lines[index]}x`],
      ]) {
        await code.getByRole('note').waitFor();
        await keys.press(key);
        await keys.type(key === 'Home' ? 'm' : 'x');
        await saved(lines.with(index, text).join('\n'));
        await keys.press('Backspace');
        await saved(lines.join('\n'));
      }
      await keys.press('ArrowRight');
    }
  });

  test.each([
    ['more is typed', 'b', 'p Aab\n'],
    ['it is taken back', 'Backspace', 'p A\n'],
  ])('a slow save is followed by another when %s meanwhile', async (_name, key, text) => {
    const { page, clickLine, keys, saved } = await coding(HOME, 'p A\n');
    let release: () => void;
    const held = new Promise<void>((resolve) => {
      release = resolve;
    });
    await page.route('**/api/edit', async (route) => {
      const response = await route.fetch();
      await held;
      await route.fulfill({ response });
    });
    await clickLine('p A');
    await keys.type('a');
    await saved('p Aa\n');
    await keys.press(key);
    await keys.press('Control+s');
    release();
    await saved(text);
    // The file is written before its answer is passed on, which would fail once the page has closed.
    await page.unrouteAll({ behavior: 'wait' });
  });

  test('a module that does not read is mended in its whole file, and a missing fence is added', async () => {
    const { code, clickLine, keys, saved, button, page } = await coding(CARD, '## Template\n```pug\np Hi');
    await code.getByRole('note').waitFor();
    await clickLine('p Hi');
    await keys.type('\n```\n');
    await saved('## Template\n```pug\np Hi\n```\n');

    await button('Add a fence').click();
    await page.getByRole('menuitem', { name: 'Setup script' }).click();
    await code.getByLabel('Setup script code').and(page.locator(':focus')).waitFor();
    await keys.type('$el.focus();');
    await saved('## Template\n```pug\np Hi\n```\n\n## Scripts\n```js setup\n$el.focus();\n```\n');
  });

  test('a server fence and an unscoped style can be added, and are named as what they are', async () => {
    const { code, keys, button, page, editor } = await coding(
      CARD,
      md({ Template: 'p', Style: ['scss scoped', 'p {}'] }),
    );
    for (const [name, text, written] of [
      ['Server script', 'const rows = 1;', '```js server\nconst rows = 1;\n```'],
      ['Global style', '$gap: 0;', '```scss\n$gap: 0;\n```'],
    ]) {
      await button('Add a fence').click();
      await page.getByRole('menuitem', { name }).click();
      await code.getByLabel(`${name} code`).and(page.locator(':focus')).waitFor();
      await keys.type(text);
      await eventually(() => editor.read(CARD)).toContain(written);
    }
    const tabs = await code.getByRole('tab').allInnerTexts();
    expect(tabs).toEqual(['Template', 'Style', 'Global style', 'Server script', 'Whole file']);
  });

  test('a change from outside leaves the caret where it was', async () => {
    const { editor, clickLine, keys, lines, saved } = await coding(HOME, 'p One\np Two\np Three\n');
    await clickLine('Two');
    editor.write(HOME, 'h1 New\np One\np Two\np Last\n');
    await eventually(lines).toEqual(['h1 New', 'p One', 'p Two', 'p Last', '']);
    await keys.type('!');
    await saved('h1 New\np One\np Two!\np Last\n');
  });

  /** Types, and changes the file while that save is on its way. */
  async function collide({ page, editor, clickLine, keys }, path, words, theirs) {
    const changeFirst = (route) => {
      editor.write(path, theirs);
      return route.continue();
    };
    await page.route('**/api/edit', changeFirst, { times: 1 });
    await clickLine(words);
    await keys.type(' mine');
  }

  test.each([
    ['Keep mine', 'p One mine\n'],
    ['Use the file’s', 'p Theirs\n'],
  ])('a conflict shows both texts and overwrites nothing before "%s"', async (choice, kept) => {
    const user = await coding(HOME, 'p One\n');
    await collide(user, HOME, 'One', 'p Theirs\n');
    const side = (name) => () => user.code.getByRole('group', { name }).textContent();
    await eventually(side('Your text')).toBe('p One mine\n\n');
    await eventually(side('On disk')).toBe('p Theirs\n\n');

    await user.button('Hide the code').click();
    await user.panel.getByTitle('Show in the code').click();
    await eventually(side('Your text')).toBe('p One mine\n\n');
    expect(user.editor.read(HOME)).toBe('p Theirs\n');

    await user.button(choice).click();
    await user.saved(kept);
    await eventually(user.lines).toEqual(kept.split('\n'));
    await user.code.getByRole('region', { name: 'Conflict' }).waitFor({ state: 'detached' });
  });

  test('a change to another fence is no conflict', async () => {
    const user = await coding(CARD, card());
    await user.pane('Template');
    await collide(user, CARD, 'Body', card(undefined, { Style: 'p {}' }));
    await user.saved(card('.card\n  h2 Title\n  p Body mine', { Style: 'p {}' }));
    await user.page.getByText('Saved', { exact: true }).waitFor();
  });

  test('undo in a pane goes through the edits of the inspector too', async () => {
    const { clickLine, keys, saved, select, retype, control, lines } = await coding(HOME, 'p One\n');
    await select('One');
    await retype(control('Tag'), 'h1', 'Enter');
    await saved('h1 One\n');
    await clickLine('h1');
    await keys.insertText(' more');
    await keys.press('ControlOrMeta+z');
    await eventually(lines).toEqual(['h1 One', '']);
    await keys.press('ControlOrMeta+z');
    await saved('p One\n');
    await keys.press('ControlOrMeta+Shift+Z');
    await keys.press('ControlOrMeta+Shift+Z');
    await saved('h1 One more\n');
  });

  test('typing is saved to its own file when another is opened at once', async () => {
    const { page, editor, clickLine, keys, saved, lines } = await coding(HOME, 'p One\n');
    const other = `#/file/${await editor.idOf('other')}`;
    await clickLine('One');
    await keys.insertText('!');
    await page.evaluate((hash) => location.assign(hash), other);
    await saved('p One!\n');
    await eventually(lines).toEqual(['p Other', '']);
    expect(editor.read('views/other.pug')).toBe('p Other\n');
  });

  test('typing is saved when the page goes', async () => {
    const { page, clickLine, keys, saved } = await coding(HOME, 'p One\n');
    page.on('dialog', (dialog) => dialog.accept());
    await clickLine('One');
    await keys.insertText('!');
    await page.goto('about:blank');
    await saved('p One!\n');
  });

  test('a model’s source is typed under its designer', async () => {
    const path = 'modules/shop/Item.md';
    const { page, button, saved } = await editing(
      open,
      cliProject({ 'views/a.pug': '', [path]: md({ Model: 'name: string' }) }),
      path,
    );
    await button('Code').click();
    await page.locator('.cm-line', { hasText: 'name' }).click();
    await page.keyboard.type('\nprice: number');
    await saved(md({ Model: 'name: string\nprice: number' }));
  });
});
