import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { htmlPage, md } from '../../support/project.ts';
import { eventually } from '../support.ts';
import { previewing } from './support.ts';

const COUNTER = 'modules/ui/counter.md';

describeInBrowser('what works in the preview works in the app', (open) => {
  const start = (files, path = Object.keys(files)[0]) => previewing(open, cliProject(files), path);

  test.for([
    ['a local', 'h2= user.name\n', 'user', { user: { name: 'Ada' } }],
    ["a loop's variable", 'each u in users\n  h2= u.name\n', 'u', { users: [{ name: 'Ada' }] }],
  ])('%s that is extracted is a required argument, which a second page passes', async ([, first, name, locals]) => {
    const user = await start({ 'views/first.pug': first, 'views/second.pug': 'p Second\n' });
    const { page, editor } = user;
    await user.select(/^h2/);
    await page.keyboard.press('Shift+E');
    await page.getByRole('dialog').getByLabel('Name').fill('ui.name');
    await page.keyboard.press('Enter');
    await eventually(() => editor.read('views/first.pug')).toContain(`m.ui.name(${name}=${name})`);
    expect(editor.read('modules/ui/name.md')).toContain(`\n${name}: any\n`);

    await user.goTo('second');
    await page.getByLabel('Search the palette').fill('ui.name');
    await page.keyboard.press('Enter');
    const shown = await user.preview.locator('h2').textContent();
    expect(shown).not.toBe('');
    expect(await user.invented()).toEqual([]);
    expect(await (await user.inApp('second')).textContent('h2')).toBe(shown);
    expect(await (await user.inApp('first', locals)).textContent('h2')).toBe('Ada');
  });

  test('a handler that counts gets its state, and counts from there in both', async () => {
    const user = await start({
      [COUNTER]: md({ Template: 'button= $.count' }),
      'views/home.pug': htmlPage('m.ui.counter'),
    });
    const { preview } = user;
    await eventually(user.invented).toEqual(['Invented: $.count']);
    await user.select('button');
    await user.button('Add handler').click();
    await user.retype(user.control('Handler'), '$.count += 1', 'Enter');
    await eventually(() => preview.locator('button').textContent()).toBe('0');
    expect(await user.invented()).toEqual([]);
    const app = await user.inApp('home');
    await app.click('button');
    expect(await app.textContent('button')).toBe('1');

    for (const [code, state] of [
      ['$.rows.push(1)', { rows: [] }],
      ['$.log += "x"', { log: '' }],
      ['$.total = $.total + $.step', { total: 0 }],
    ]) {
      await user.retype(user.control('Handler'), code, 'Enter');
      await eventually(async () => (await user.editor.open('ui.counter')).defaults).toMatchObject(state);
    }
    expect(Object.keys((await user.editor.open('ui.counter')).defaults)).not.toContain('step');
  });

  test('state that has no default is not invented, and what a handler throws is shown', async () => {
    const Template =
      'button#add(on:click=$.count += 1)= $.count\nbutton#fail(on:click=$.rows.push(1)) Fail\nbutton#late(on:click=late) Late';
    const Scripts = ['js setup', "async function late() { throw new RangeError('Too late'); }"];
    const user = await start({ [COUNTER]: md({ Template, Scripts }), 'views/home.pug': htmlPage('m.ui.counter') });
    const { page, preview } = user;
    await user.settled();
    await page.getByText('Interact', { exact: true }).click();
    const press = async (selector) => page.mouse.click(...(await user.pointIn(selector)));
    await press('#add');
    await eventually(() => preview.locator('#add').textContent()).toBe('NaN');

    const thrown = () => page.getByRole('status', { name: 'Script error' }).allInnerTexts();
    expect(await thrown()).toEqual([]);
    await press('#fail');
    await eventually(thrown).toEqual([expect.stringMatching(/^TypeError: .*push/)]);
    await page.getByText('A script of the page threw.').waitFor();
    await press('#late');
    await eventually(thrown).toEqual(['RangeError: Too late']);

    user.editor.write(COUNTER, md({ Template: 'p Mended' }));
    await eventually(thrown).toEqual([]);
    user.editor.write(COUNTER, md({ Template: 'p', Scripts: ['js setup', "throw new Error('At the start');"] }));
    await eventually(thrown).toEqual(['Error: At the start']);
  });

  test('only the sample value that is edited is saved, so later state shows its own value', async () => {
    const Template = 'h2 #{$.title} #{$.size}\np #{$.user.name} #{$.user.email}\noutput= $.count';
    const user = await start({ [COUNTER]: md({ Attributes: 'size: { default: small }', Template }) });
    const { control, retype, preview, editor } = user;
    const kept = () =>
      editor.list().includes('modules/ui/counter.sample.json') &&
      JSON.parse(editor.read('modules/ui/counter.sample.json'));
    const origin = (name) =>
      user.panel
        .locator('.row')
        .filter({ has: user.page.getByLabel(name, { exact: true }) })
        .locator('.origin')
        .allInnerTexts();
    await user.button('Invented: $.title, $.user, $.count').click();
    await eventually(() => origin('$ title')).toEqual(['invented']);
    expect(await origin('$ size')).toEqual(['default']);

    await retype(control('$ title'), 'Mine');
    await eventually(kept).toEqual({ $: { title: 'Mine' } });
    await user.button('$ user').click();
    await retype(control('$ user name'), 'Ada');
    await eventually(kept).toEqual({ $: { title: 'Mine', user: { name: 'Ada', '...': 'invented' } } });
    await eventually(() => preview.locator('p').textContent()).toBe('Ada maya@example.com');
    expect([await origin('$ title'), await origin('$ user email')]).toEqual([[], ['invented']]);

    await user.tab('Settings').click();
    await retype(control('Add state'), 'count');
    await user.panel.getByLabel('Type', { exact: true }).selectOption('number');
    await control('Add state').press('Enter');
    await retype(control('$.count'), '10', 'Enter');
    await eventually(() => preview.locator('output').textContent()).toBe('10');

    await user.tab('Data').click();
    await user.panel.getByRole('radio', { name: 'JSON' }).click();
    await user.button('Keep the invented values').click();
    await eventually(kept).toEqual({ $: { title: 'Mine', user: { name: 'Ada', email: 'maya@example.com' } } });
    await eventually(user.invented).toEqual([]);
    expect(user.errors).toEqual([]);
  });

  test('a kept sample that starts state elsewhere than the app does is named, until it is removed', async () => {
    const sample = 'modules/ui/counter.sample.json';
    const sections = { Attributes: 'size: { default: 1 }', Template: 'output #{$.count} #{$.size}' };
    const { page, editor, preview } = await start({
      [COUNTER]: md(sections),
      [sample]: '{ "$": { "count": 7, "size": 2 } }',
    });
    const named = () => page.getByRole('button', { name: /^State set in Data/ }).allInnerTexts();
    await preview.getByText('7 2').waitFor();
    expect(await named()).toEqual([]);
    await editor.edit('ui.counter', { type: 'setDefault', name: 'count', value: 10 });
    await eventually(named).toEqual(['State set in Data: $.count']);
    editor.write(sample, '{ "$": { "size": 2 } }');
    await preview.getByText('10 2').waitFor();
    await eventually(named).toEqual([]);
  });

  test('a page names the locals that its server fences need, and their module offers what they load', async () => {
    const user = await start({
      'views/home.pug': htmlPage('m.shop.orders'),
      'modules/shop/orders.md': `${md({
        Template: 'p Orders',
        Scripts: [
          'js server',
          'const orders = await db.of(user.id, Math.min($.most, LIMIT), $signal, $store, process.pid);',
        ],
      })}\n\`\`\`js shared\nconst LIMIT = 5;\n\`\`\`\n`,
    });
    await user.button('Server fences need: db, user').waitFor();
    await user.goTo('shop.orders');
    await user.select(/^p/);
    await user.button('Expression for Text').click();
    await user.retype(user.control('Text'), 'ord', 'ArrowDown', 'Enter');
    await eventually(() => user.editor.read('modules/shop/orders.md')).toContain('p= orders\n');
  });

  test('a required attribute that breaks an Example is reported until that is mended', async () => {
    const user = await start({ 'views/home.pug': 'p' });
    const { page, editor } = user;
    await editor.call('create', { kind: 'module', name: 'ui.box' });
    await user.goTo('ui.box');
    await user.retype(page.getByRole('textbox', { name: /^Add an? (attribute|field)/ }), 'label', 'Enter');
    await eventually(() => editor.read('modules/ui/box.md')).toContain('label?: string');
    expect((await editor.open('ui.box')).problems).toEqual([]);
    await user.button('label is optional').click();
    await page.getByText('Saved, but an Example in modules/ui/box.md does not compile now.').waitFor();
    const remark = page.getByText(/^Example 1 is broken\..*label/);
    await remark.waitFor();
    editor.write('modules/ui/box.md', editor.read('modules/ui/box.md').replace('title="Hello"', 'label="Hello"'));
    await remark.waitFor({ state: 'detached' });
  });

  test('to delete or rename a module that `is=` may pick brings a warning first', async () => {
    const { page, button } = await start({
      'views/home.pug': "each name in ['clock']\n  m.widgets(is=name)\n",
      'modules/widgets/clock.md': md({ Template: 'time' }),
      'modules/ui/spare.md': md({ Template: 'p' }),
    });
    await page.getByRole('link', { name: 'Modules', exact: true }).click();
    const dialogFor = async (name, action) => {
      await button(`Actions for ${name}`).click();
      await page.getByRole('menuitem', { name: action }).click();
      const text = await page.getByRole('dialog').innerText();
      await button('Cancel').click();
      return text;
    };
    const warning = 'views/home.pug may pick this module with is=.';
    expect(await dialogFor('widgets.clock', 'Delete')).toContain(warning);
    expect(await dialogFor('widgets.clock', 'Rename')).toContain(warning);
    expect(await dialogFor('widgets.clock', 'Duplicate')).not.toContain('is=');
    expect(await dialogFor('ui.spare', 'Delete')).not.toContain('is=');
  });
});
