import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { eventually } from '../support.ts';
import { dragOver, holdEdits, visitView } from './support.ts';

describeInBrowser('the outline', (open) => {
  test('shows logic, slots and blocks as what they are, and is walked by keys', async () => {
    const { row, outline, selected, press, title, button, errors } = await visitView(
      open,
      `extends base
mixin tag(text)
  i= text
block content
  - const n = 1
  m.ui.card(title="Hi")
    each item in items
      +tag(item)
  if n
    include part
  else
    p None
`,
      { 'views/part.pug': 'p Part\n' },
    );
    expect(await outline()).toBe(`extends base
mixin tag
  i = text
block content
  - const n = 1
  ui.card Hi
    default slot
      each item in items
        +tag item
    foot slot empty
  if n
    include part
  else
    p None
block aside empty`);

    await row('ui.card Hi').click();
    await press('ArrowRight', 'ArrowDown');
    expect(await selected()).toEqual(['each item in items']);
    await press('ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowDown');
    expect(await selected()).toEqual(['foot slot empty']);
    expect(await row('default slot').getAttribute('aria-expanded')).toBe('false');
    await press('End');
    expect(await selected()).toEqual(['block aside empty']);

    await press('Home', 'Enter');
    await title('base').waitFor();
    await button('home').click();
    await row('include part').dblclick();
    await title('part').waitFor();
    expect(errors).toEqual([]);
  });

  test('keys move a node, and each press acts on what the last one left', async () => {
    const { page, row, press, saved, announced, selected } = await visitView(
      open,
      'h1 A\nif a\n  p B\nelse\n  p C\nm.ui.card(title="T")\n',
    );
    await row('h1 A').click();
    const release = await holdEdits(page);
    await press('Alt+ArrowDown', 'Alt+ArrowDown', 'Alt+ArrowRight');
    release();
    await saved().toBe('if a\n  p B\nelse\n  p C\nm.ui.card(title="T")\n  h1 A\n');
    await eventually(announced).toBe('Moved h1 inside ui.card.');
    await press('Alt+ArrowUp');
    await eventually(announced).toBe('h1 cannot move up.');

    await press('Shift+M');
    await page.keyboard.type('foot');
    await press('Enter');
    await saved().toBe('if a\n  p B\nelse\n  p C\nm.ui.card(title="T")\n  h1(slot="foot") A\n');
    await press('Alt+ArrowLeft', 'Alt+ArrowUp', 'Alt+ArrowUp');
    await saved().toBe('h1 A\nif a\n  p B\nelse\n  p C\nm.ui.card(title="T")\n');
    await eventually(selected).toEqual(['h1 A']);
  });

  test('a drag moves a node beside another or into a slot, but never into itself', async () => {
    const { page, row, saved, outline } = await visitView(open, 'h1 A\ndiv\n  p B\nm.ui.card(title="T")\n');
    await dragOver(page, row('div'), row('p B'), 0.9);
    await page.mouse.up();
    await dragOver(page, row('p B'), row('h1 A'), 0.1);
    await page.getByText('Before h1').waitFor();
    await page.mouse.up();
    await saved().toBe('p B\nh1 A\ndiv\nm.ui.card(title="T")\n');
    await eventually(outline).toMatch(/^p B/);
    await dragOver(page, row('h1 A'), row('foot slot empty'), 0.5);
    await page.mouse.up();
    await saved().toBe('p B\ndiv\nm.ui.card(title="T")\n  h1(slot="foot") A\n');
  });

  test('the menu and its shortcuts duplicate, wrap and delete', async () => {
    const { page, row, press, saved, selected } = await visitView(open, 'h1 A\np B\n');
    await row('p B').click({ button: 'right' });
    expect(await page.getByRole('menuitem', { name: 'Move down' }).isDisabled()).toBe(true);
    await page.getByRole('menuitem', { name: 'Duplicate' }).click();
    await press('Shift+L', 'Shift+C', 'Shift+W');
    await saved().toBe('h1 A\np B\ndiv\n  if true\n    each item in [1, 2, 3]\n      p B\n');
    await eventually(selected).toEqual(['div']);

    await press('Shift+ArrowUp');
    expect(await selected()).toEqual(['p B', 'div']);
    await press('Shift+F10');
    await page.getByRole('menu').waitFor();
    await press('ArrowDown', 'Enter');
    await saved().toBe('h1 A\n');
  });

  test('a run of siblings is extracted, under a name that is free', async () => {
    const { editor, page, row, press, saved, outline } = await visitView(open, '- const name = 1\nh1= name\np B\nhr\n');
    await row('h1 = name').click();
    await row('p B').click({ modifiers: ['Shift'] });
    await press('Shift+E');
    await page.keyboard.type('ui.card');
    await press('Enter');
    await page.getByRole('dialog').getByText('exists already').waitFor();
    await press('Control+A');
    await page.keyboard.type('ui.hero');
    await press('Enter');
    await saved().toBe('- const name = 1\nm.ui.hero(name=name)\nhr\n');
    expect(editor.read('modules/ui/hero.md')).toContain('```pug\nh1= $.name\np B\n```');
    await eventually(outline).toBe('- const name = 1\nui.hero\nhr');
  });

  test('a block of code is named by its first line', async () => {
    const { outline } = await visitView(open, '-\n  const a = 1;\n  const b = 2;\n- const c = 3\n');
    await eventually(outline).toBe('- const a = 1;\n- const c = 3');
  });

  test('keys lead to the inspector and back, and another file opens with the focus on its outline', async () => {
    const { page, press, saved, selected, title } = await visitView(open, 'p A\np B\n');
    const focused = (name) => page.getByLabel(name, { exact: true }).and(page.locator(':focus')).waitFor();
    await press('ArrowDown');
    await page.getByLabel('Classes').waitFor();
    await press('Shift+I', 'Tab', 'Tab');
    await page.keyboard.type('wrong');
    await press('Escape');
    await focused('Classes');
    await page.keyboard.type('lead\n');
    await saved().toBe('p.lead A\np B\n');
    await press('Escape', 'ArrowDown');
    await eventually(selected).toEqual(['p B']);

    await press('Shift+I', 'Control+K');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.type('ui.rule\n');
    await title('ui.rule').waitFor();
    await focused('Outline');
  });
});

describeInBrowser('the palette', (open) => {
  test('inserts at the place that it states, which can be changed', async () => {
    const { page, row, button, press, saved, announced, errors } = await visitView(open, 'extends base\n');
    await button('Place: Inside block content').waitFor();
    await press('/');
    await page.keyboard.type('foot');
    await press('Enter');
    await saved().toBe('extends base\n\nblock content\n  m.ui.card(title="One")\n');
    await eventually(announced).toBe('Inserted ui.card inside block content.');

    await button('Place: After ui.card').click();
    await page.getByRole('menuitem', { name: 'In slot foot of ui.card' }).click();
    await page.getByRole('searchbox', { name: 'Search the palette' }).fill('paragraph');
    await press('ArrowDown', 'Enter');
    const content = 'extends base\n\nblock content\n  m.ui.card(title="One")\n    p(slot="foot") Some text.\n';
    await saved().toBe(content);

    await row('p Some text.').waitFor();
    await row('block aside empty').click();
    await button('Insert Paragraph').click();
    await saved().toBe(`${content}\nblock aside\n  p Some text.\n`);
    expect(errors).toEqual([]);
  });

  test('from its search box, undo is the file’s, and Escape leads to the outline', async () => {
    const { page, press, saved, selected } = await visitView(open, 'p A\n');
    await press('/');
    await page.keyboard.type('divider\n');
    await saved().toBe('p A\nhr\n');
    await press('Control+Z');
    await saved().toBe('p A\n');
    await press('Escape', 'Home');
    await eventually(selected).toEqual(['p A']);
  });

  test('one name after another is inserted, with or without the key that starts a search', async () => {
    const { page, saved } = await visitView(open, 'p A\n');
    await page.keyboard.type('/wrong/divider\n');
    await saved().toBe('p A\nhr\n');
    await page.keyboard.type('/ui.rule\n');
    await saved().toBe('p A\nhr\nm.ui.rule\n');
    await page.keyboard.type('divider\n');
    await saved().toBe('p A\nhr\nm.ui.rule\nhr\n');
  });

  test('a piece is dragged into the outline', async () => {
    const { page, row, button, saved } = await visitView(open, 'main\n  p A\n  p B\n');
    await dragOver(page, button('Insert ui.rule'), row('p A'), 0.9);
    const cursor = () => page.locator('section.stage').evaluate((element) => getComputedStyle(element).cursor);
    await eventually(cursor).toBe('grabbing');
    await page.mouse.up();
    await saved().toBe('main\n  p A\n  m.ui.rule\n  p B\n');
    await eventually(cursor).toBe('auto');
  });

  test('every plain piece can be inserted, and only a module is offered a slot', async () => {
    const { editor, page, row, button, status, press, title } = await visitView(open, 'm.ui.rule\n');
    await page.getByRole('radio', { name: 'Elements' }).click();
    const pieces = await page.getByRole('button', { name: /^Insert (?!List item)/ }).all();
    expect(await button('Insert Slot').count()).toBe(0);
    for (const piece of pieces) {
      await row('ui.rule').click();
      await piece.click();
      await eventually(status).toBe('Saved');
    }
    const { nodes, problems } = await editor.open('home');
    expect([nodes.length, problems]).toEqual([pieces.length + 1, []]);
    await button('Insert List item').click();
    await page.getByRole('alert').getByText('List item cannot go here.').waitFor();

    await row('ui.rule').dblclick();
    await title('ui.rule').waitFor();
    await press('/');
    await page.keyboard.type('slot');
    await press('Enter');
    await row('slot').waitFor();
    await press('Enter');
    await eventually(() => editor.read('modules/ui/rule.md')).toContain('hr\nslot\nslot(name="extra")\n');
  });
});
