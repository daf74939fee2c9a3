import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { eventually, startEditor } from './support.ts';

const ORDER = 'modules/shop/Order.md';
const model = (code, lead = '') => `${lead}## Model\n\n\`\`\`yaml\n${code}\n\`\`\`\n`;

describeInBrowser('the model designer', (open) => {
  async function design(files, name?) {
    const editor = await startEditor({ 'views/home.pug': 'p Home\n', ...files });
    const { page, errors } = await editor.visit(open);
    if (name) await page.goto(`${editor.url}#/file/${await editor.idOf(name)}`);
    const by = (role, label, within = page) => within.getByRole(role, { name: label, exact: true });
    async function type(control, text, key = 'Tab') {
      await control.click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.type(text);
      await page.keyboard.press(key);
    }
    async function settings(field) {
      await by('button', `Settings of ${field}`).click();
      return (label) =>
        by('group', `Settings of ${field}`)
          .getByLabel(label, { exact: true })
          .and(page.locator('input, select, textarea'));
    }
    const hasFocus = (control) => control.evaluate((element) => element === document.activeElement);
    return { editor, page, errors, by, type, settings, hasFocus };
  }

  test('designs a model from nothing', async () => {
    const { editor, page, errors, by, type, settings } = await design({
      'modules/shop/Address.md': model('city: string'),
    });
    await page.goto(`${editor.url}#/models`);
    await by('button', 'New model').click();
    await type(page.getByRole('dialog').getByRole('textbox'), 'shop.Order', 'Enter');
    await type(by('textbox', 'Description'), 'What a customer buys.');
    await by('button', 'Move or remove name').click();
    await by('menuitem', 'Remove').click();

    // Names are typed one after another, without waiting for the saves.
    await by('textbox', 'Add a field').click();
    await page.keyboard.type('items\nmail\nship\n');
    await type(by('textbox', 'Name of mail'), 'email', 'Enter');
    const email = await settings('email');
    await email('Format').selectOption('email');
    await type(email('Max length'), '120');
    await type(email('Error message'), 'Hint: we need it, for the #receipt');
    await by('button', 'Settings of email').click();

    await by('combobox', 'Type of ship').selectOption('shop.Address');
    await by('button', 'ship is optional').click();
    await by('combobox', 'Type of items').selectOption('object');
    await by('button', 'items is a list').click();
    await type(by('textbox', 'Add a field to items'), 'size\ncount', 'Enter');
    await by('combobox', 'Type of items.count').selectOption('integer');
    const count = await settings('items.count');
    await type(count('Minimum'), '1');
    await by('button', 'Settings of items.count').click();
    const size = await settings('items.size');
    await type(size('Choices'), 'small\nno');
    // It is a text field until the choices are saved.
    await size('Default').and(page.locator('select')).selectOption('small');
    await by('button', 'Settings of items.size').click();

    await by('button', 'Move or remove email').hover();
    await page.mouse.down();
    const first = await by('textbox', 'Name of note').boundingBox();
    await page.mouse.move(first.x, first.y, { steps: 5 });
    await page.mouse.up();
    await eventually(() => editor.read(ORDER)).toMatch(/yaml\nemail:/);
    await by('button', 'Move or remove note').focus();
    for (const key of ['ArrowDown', 'ArrowRight']) await page.keyboard.press(key);

    const fields = `email:
  type: string
  format: email
  maxLength: 120
  message: 'Hint: we need it, for the #receipt'
items:
  type: object[]
  items:
    properties:
      size:
        type: string
        enum: [small, 'no']
        default: small
      count:
        type: integer
        minimum: 1
      note?: string
ship?: shop.Address`;
    await eventually(() => editor.read(ORDER)).toBe(model(fields, '# `shop.Order`\n\nWhat a customer buys.\n\n'));
    expect(errors).toEqual([]);
  }, 120_000);

  test('the form shows each message at its input, and the value', async () => {
    const fields =
      'email: { format: email }\nship?: shop.Address\ncounts: integer[]\ngift: boolean\nreplaces?: shop.Order';
    const files = { [ORDER]: model(fields), 'modules/shop/Address.md': model('city: string\nzip: { minLength: 5 }') };
    const { page, errors, by, type } = await design(files, 'shop.Order');
    const form = by('region', 'Try the model');
    const messages = () => form.getByRole('alert').allTextContents();
    const value = async () => JSON.parse(await by('group', 'Value').textContent());

    await type(form.getByLabel('zip'), '123');
    await eventually(messages).toEqual([expect.stringContaining('5 characters')]);
    await by('button', 'Validate').click();
    await eventually(async () => (await messages()).length).toBe(3);

    // The first row stays blank, so to the model the second is the first.
    await by('button', 'Add to counts').click();
    await type(by('textbox', 'counts 2'), 'x');
    await eventually(() => by('textbox', 'counts 2').getAttribute('aria-invalid')).toBe('true');
    expect(await by('textbox', 'counts 1').getAttribute('aria-invalid')).toBe('false');
    await by('button', 'Remove counts 1').click();
    await eventually(() => by('textbox', 'counts 1').inputValue()).toBe('x');

    for (const [label, text] of [
      ['counts 1', '2'],
      ['email', 'ada@example.com'],
      ['city', ' Oslo '],
      ['zip', '12345'],
    ]) {
      await type(by('textbox', label, form), text);
    }
    await by('checkbox', 'gift').click();
    await eventually(value).toEqual({
      email: 'ada@example.com',
      ship: { city: 'Oslo', zip: '12345' },
      counts: [2],
      gift: true,
    });
    expect(await form.getByRole('status').textContent()).toBe('Valid');

    await by('button', 'Fill in replaces').click();
    await by('textbox', 'email', by('group', 'replaces', page)).waitFor();
    expect(errors).toEqual([]);
  });

  test('shows files and comparisons, and the form tries them', async () => {
    const code = 'start: date\nend: { minimum: { field: start } }\ndays: boolean[]\nscan: { type: file, maxBytes: 3 }';
    const { page, errors, by, settings } = await design({ [ORDER]: model(code) }, ORDER);
    await page.getByText('minimum = start').waitFor();
    expect(await by('combobox', 'Type of end').inputValue()).toBe('date');
    expect(await (await settings('scan'))('Max bytes').inputValue()).toBe('3');

    const form = by('region', 'Try the model');
    await form.getByLabel('start', { exact: true }).fill('2026-01-02');
    await form.getByLabel(/^end/).fill('2026-01-01');
    await form.getByText('Enter a date on or after start.').waitFor();
    await form.getByLabel(/^end/).fill('2026-01-03');
    await form.getByLabel('days 1', { exact: true }).check();
    const choose = (text) =>
      form.getByLabel('scan').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });
    await choose('abcd');
    await form.getByText('Choose a file of at most 3 bytes.').waitFor();
    await choose('abc');
    await form.getByText('Valid', { exact: true }).waitFor();
    const value = JSON.parse(await by('group', 'Value').innerText());
    expect(value).toMatchObject({ days: [true], scan: { name: 'a.txt', type: 'text/plain', size: 3 } });
    expect(errors).toEqual([]);
  });

  test('what is refused stays with its reason, and typing outlasts a change from outside', async () => {
    const text = model('# kept\na: integer\nb: string').replaceAll('\n', '\r\n');
    const { editor, page, by, type, settings, hasFocus } = await design({ [ORDER]: text }, 'shop.Order');
    await type(by('textbox', 'Name of a'), 'b', 'Enter');
    await page.getByRole('alert').filter({ hasText: 'There is already a field b' }).waitFor();
    await page.keyboard.press('Escape');
    await eventually(() => by('textbox', 'Name of a').inputValue()).toBe('a');

    const a = await settings('a');
    await type(a('Default'), '1.5', 'Enter');
    await page.getByRole('alert').filter({ hasText: 'The default does not fit' }).waitFor();
    await page.keyboard.press('Escape');
    expect(editor.read(ORDER)).toBe(text);

    await type(by('textbox', 'Name of a'), 'tot', 'End');
    const outside = text.replace('b: string', 'b: string\r\nc: date');
    editor.write(ORDER, outside);
    await by('textbox', 'Name of c').waitFor();
    await page.keyboard.type('al\n');
    await eventually(() => editor.read(ORDER)).toBe(outside.replace('a: integer', 'total: integer'));
    expect(await hasFocus(by('textbox', 'Name of total'))).toBe(true);

    await by('button', 'Move or remove total').press('ArrowDown');
    await eventually(() => editor.read(ORDER)).toContain('b: string\r\n# kept\r\ntotal: integer\r\n');
    await eventually(() => hasFocus(by('button', 'Move or remove total'))).toBe(true);
  });

  test('leads to what uses the model, whose Attributes have the same list', async () => {
    const card = (fields) =>
      `## Attributes\n\n\`\`\`yaml\n${fields}\n\`\`\`\n\n## Template\n\n\`\`\`pug\np Card\n\`\`\`\n`;
    const files = {
      [ORDER]: model('a: string'),
      'modules/shop/card.md': card('order: shop.Order'),
      'views/cart.pug': 'm.shop.card(order=order)\n',
    };
    const { editor, page, by, type } = await design(files, 'shop.Order');
    await by('button', 'Code').click();
    await by('region', 'Code').filter({ hasText: 'a: string' }).waitFor();
    await by('button', 'shop.card', by('region', 'Used by')).click();
    await by('textbox', 'Name of order').waitFor();
    await type(by('textbox', 'Add a field'), 'slot', 'Enter');
    await page.getByRole('alert').filter({ hasText: 'slot is reserved' }).waitFor();
    await type(by('textbox', 'Add a field'), 'note', 'Enter');
    // It starts as optional, since a page calls the module.
    await eventually(() => editor.read('modules/shop/card.md')).toBe(card('order: shop.Order\nnote?: string'));
  });
});
