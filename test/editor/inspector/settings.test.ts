import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const HOME = 'views/home.pug';
const MODULES = {
  'modules/shop/Person.md': md({
    Model: 'name:\n  type: string\n  minLength: 1\nemail:\n  type: string\n  format: email',
  }),
  'modules/shop/offer.md': md({
    Attributes: [
      'title:\n  type: string\n  maxLength: 10\n  description: What is sold.',
      'count?:\n  type: integer\n  minimum: 1',
      'size:\n  enum: [small, large]\n  default: small',
      'sold?: boolean\nuntil?: date\ntags?: string[]\nseller?: shop.Person',
    ].join('\n'),
    Template: 'p= $.title',
  }),
  'modules/ui/list.md': md({ Template: 'div\n  slot(name="head" total=2)\n  slot(row=1)' }),
};

describeInBrowser('the inspector', (open) => {
  async function inspecting(text, name, files = {}) {
    const user = await editing(open, cliProject({ ...MODULES, ...files, [HOME]: text }), HOME);
    await user.select(name);
    return { ...user, keys: user.page.keyboard };
  }

  test('each type of argument has its control', async () => {
    const { control, retype, saved, button, panel, errors } = await inspecting('m.shop.offer(title="Tea")\n', 'offer');
    await panel.getByText('What is sold.').waitFor();
    expect(await control('title').getAttribute('aria-required')).toBe('true');

    await retype(control('title'), '#{x}');
    await retype(control('count'), '2', 'ArrowUp');
    await control('size').selectOption('large');
    await control('sold').click();
    await control('until').fill('2027-03-04');
    await button('Add a row to tags').click();
    await retype(control('tags 1'), 'new');
    await saved('m.shop.offer(title="#{x}" count=3 size="large" sold until="2027-03-04" tags=["new"])\n');

    for (const name of ['count', 'size', 'sold', 'until', 'tags']) await button(`Reset ${name}`).click();
    await saved('m.shop.offer(title="#{x}")\n');
    expect(await control('size').locator('option:checked').textContent()).toBe('small (default)');
    expect(errors).toEqual([]);
  });

  test('what does not fit stays in its control, with the reason, and out of the file', async () => {
    const source = 'm.shop.offer(title="Tea")\n';
    const { control, retype, saved, panel, page, editor, keys } = await inspecting(source, 'offer');
    await retype(control('count'), '0', 'Tab');
    await eventually(() => panel.getByRole('alert').textContent()).toBe('count must be at least 1, but is 0.');
    expect(await control('count').inputValue()).toBe('0');
    expect(await page.getByText('at least 1').count()).toBe(1);
    await control('count').focus();
    await keys.press('Escape');
    await eventually(() => control('count').inputValue()).toBe('');

    await retype(control('seller name'), 'Ada', 'Tab');
    await eventually(() => panel.getByRole('alert').textContent()).toContain('email');
    expect(editor.read(HOME)).toBe(source);
    await keys.type('ada@example.com');
    await saved('m.shop.offer(title="Tea" seller={ name: "Ada", email: "ada@example.com" })\n');
    await panel.getByRole('alert').waitFor({ state: 'detached' });
  });

  test('an argument becomes an expression by keyboard, and a literal again', async () => {
    const sample = { 'views/home.sample.json': '{ "open": true, "orders": [{ "total": 4, "name": "Tea" }] }' };
    const page = (title) => `each order in orders\n  m.shop.offer(title=${title})\n`;
    const { button, panel, keys, saved } = await inspecting(page('"Hi"'), 'offer', sample);
    await panel.getByText('What is sold.').waitFor();
    await button('Expression for title').click();
    const options = () => panel.getByRole('listbox').getByRole('option').allTextContents();
    await eventually(options).toEqual([
      'order.name "Tea"',
      'order { total, name }',
      'order.total 4',
      'open true',
      'orders 1 item',
    ]);
    await keys.type('nam');
    await eventually(options).toEqual(['order.name "Tea"']);
    await keys.press('ArrowDown');
    await keys.press('Enter');
    await saved(page('order.name'));
    await button('Expression for title').click();
    await button('Make it blank').click();
    await saved(page('""'));
  });

  test('an element’s tag, classes, attributes and text', async () => {
    const { control, retype, saved, button, panel, keys } = await inspecting('p(title="a" hidden) Hi\n', 'Hi');
    await retype(control('Tag'), 'a', 'Enter');
    await saved('a(title="a" hidden) Hi\n');
    await retype(control('Classes'), 'big link', 'Enter');
    await retype(control('Add attribute'), 'hre');
    expect(await panel.getByRole('option').allTextContents()).toEqual(['href ', 'hreflang ']);
    await keys.press('ArrowDown');
    await keys.press('Enter');
    await control('href').and(panel.locator(':focus')).waitFor();
    await keys.type('/home');
    await retype(control('Name of title'), 'lang', 'Enter');
    await button('Remove hidden').click();
    await retype(control('Text'), 'Costs #{price}');
    await saved('a.big.link(lang="a" href="/home") Costs \\#{price}\n');

    await button('Expression for Text').click();
    await panel.getByRole('combobox', { name: 'Text' }).and(panel.locator(':focus')).waitFor();
    await keys.type('user.name\n');
    await saved('a.big.link(lang="a" href="/home")= user.name\n');
  });

  test('a condition and a loop have their code, and broken code is refused', async () => {
    const { control, retype, saved, select, panel } = await inspecting(
      'if open\n  each a in items\n    p= a\n',
      'if open',
    );
    await retype(control('Condition'), 'open &&', 'Enter');
    await panel.getByRole('alert').waitFor();
    await retype(control('Condition'), '!open', 'Enter');
    await select('each a');
    await retype(control('Loop'), 'a in others', 'Enter');
    await saved('if !open\n  each a in others\n    p= a\n');
  });

  test('slots are chosen, and their parameters taken', async () => {
    const { control, retype, saved, select } = await inspecting('m.ui.list\n  b Hi\n', 'ui.list');
    await control('let:row').click();
    await retype(control('Name for row'), 'order', 'Enter');
    await select('Hi');
    await control('Fills slot').selectOption('head');
    await control('let:total').click();
    await saved('m.ui.list(let:row="order")\n  b(slot="head" let:total) Hi\n');
  });

  test('typing goes to the node that it began on, and loses nothing to slow saves', async () => {
    const { page, control, saved, select, keys, button } = await inspecting('p One\np Two\n', 'One');
    const holding = new Promise((hold) => page.route('**/api/edit', hold, { times: 1 }));
    await control('Text').click();
    await keys.type(' and');
    const held = await holding;
    await keys.type(' a');
    await held.continue();
    await keys.type(' half');
    await select('Two');
    await saved('p One and a half\np Two\n');
    expect(await control('Text').inputValue()).toBe('Two');
    await button(/^Undo/).click();
    await saved('p One\np Two\n');
  });

  test('a control keeps its focus and its text while a change from outside moves its node', async () => {
    const { page, editor, control, retype, keys, saved } = await inspecting('p.a One\n', 'One');
    await retype(control('Classes'), 'mi');
    editor.write(HOME, 'h1 New\np.a One\n');
    await page.getByRole('treeitem', { name: 'New' }).waitFor();
    await keys.type('ne\n');
    await saved('h1 New\np.mine One\n');
  });

  test('typing over a value that is changed from outside overwrites nothing', async () => {
    const { page, editor, control, retype, keys } = await inspecting('p.a One\n', 'One');
    await retype(control('Classes'), 'mine');
    editor.write(HOME, 'p.theirs One\n');
    await page.getByRole('treeitem', { name: 'p.theirs' }).waitFor();
    await keys.press('Enter');
    await eventually(() => control('Classes').getAttribute('aria-invalid')).toBe('true');
    expect(await control('Classes').inputValue()).toBe('mine');
    expect(editor.read(HOME)).toBe('p.theirs One\n');
  });
});
