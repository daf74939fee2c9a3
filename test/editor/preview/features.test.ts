import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { htmlPage, md } from '../../support/project.ts';
import { eventually } from '../support.ts';
import { previewing } from './support.ts';

function withTools(files) {
  const project = cliProject(files);
  fs.symlinkSync(path.resolve(import.meta.dirname, '../../package/tools/node_modules'), project.at('node_modules'));
  return project;
}

const styleOf = (locator, name) => locator.evaluate((element, name) => getComputedStyle(element)[name], name);

describeInBrowser('the preview', (open) => {
  test('runs no server fence and none of its imports, and shows sample data for what it would load', async () => {
    const project = cliProject({
      'db.mjs':
        "import fs from 'node:fs';\nfs.writeFileSync(new URL('ran', import.meta.url), '');\nexport const db = {}, money = String;",
      'modules/shop/Order.md': md({ Model: 'state: { enum: [paid, open] }' }),
      'modules/shop/orders.md': md({
        Attributes: 'limit: { default: 5 }\nlate: { type: "shop.Order[]", default: [] }',
        Scripts: [
          'js server',
          "import { db, money } from '../../db.mjs';\nconst orders = await db.recent($.limit), performance = db.speed();\n$.late = await db.late();\n$.limit = Math.min($.limit, 50);",
        ],
        Template:
          'h2 #{$.limit} #{performance.label}\nul\n  each order in orders\n    li #{order.title} #{money(order.total)}\np= $.late.map(({ state }) => state).join()',
      }),
      'views/home.pug': htmlPage('m.shop.orders'),
    });
    const user = await previewing(open, project, 'modules/shop/orders.md');
    const texts = (selector) => eventually(() => user.preview.locator(selector).allInnerTexts());
    await texts('h2, li, p').toEqual([
      '5 Label',
      'Order title 24',
      'Order title 2 129',
      'Order title 3 8.5',
      'paid,open,paid',
    ]);

    await user.tab('Data').click();
    await user.button('orders').click();
    await user.button('orders 2').click();
    await user.retype(user.control('orders 2 title'), 'Tea');
    await texts('li').toEqual(['Order title 24', 'Tea 129', 'Order title 3 8.5']);
    await user.goTo('home');
    await texts('li').toEqual(['Order title 24', 'Tea 129', 'Order title 3 8.5']);

    await user.editor.edit('shop.orders', { type: 'extract', node: '1', name: 'shop.list' });
    expect(project.read('modules/shop/orders.md')).toContain('m.shop.list(orders=orders money=money)');
    await texts('li').toEqual(['Order title 24', 'Tea 129', 'Order title 3 8.5']);
    expect(fs.existsSync(project.at('ran'))).toBe(false);
    expect(user.errors).toEqual([]);
  });

  test('follows `@locals`, keeps private fields from the page, and has a file for a file field', async () => {
    const project = cliProject({
      'modules/account/User.md': md({
        Model:
          'plan: { enum: [team] }\nhash: { type: string, private: true, examples: [secret-hash] }\nphoto: { type: file, accept: image/* }',
      }),
      'modules/account/card.md': md({
        Attributes: 'user: account.User',
        Template:
          "p #{$.user.hash.length} #{$.user.photo.type}\nbutton(on:click=$.shown = $.user.plan)= $.shown\ninput(type='file')",
      }),
      'modules/account/upload.md': md({ Attributes: 'scan: { type: file, accept: .pdf }', Template: 'b= $.scan.name' }),
      'views/home.pug': `//- @locals\n  user: account.User\n  seats: { type: integer, minimum: 40 }\n${htmlPage('h1 #{user.plan} #{seats}', 'm.account.card(user=user)')}`,
      'views/blank.pug': 'p Blank\n',
    });
    const user = await previewing(open, project, 'views/home.pug');
    const { page, preview } = user;
    await eventually(() => preview.locator('h1, p').allInnerTexts()).toEqual(['team 40', '11 image/png']);
    const { previewBase } = await user.editor.call('project');
    expect(await (await fetch(previewBase + (await user.editor.idOf('home')))).text()).not.toContain('secret-hash');
    await user.tab('Data').click();

    project.write(
      'modules/account/card.md',
      project.read('modules/account/card.md').replace('= $.user.plan', '= $.user.hash'),
    );
    await page
      .getByRole('alert')
      .getByText(/is private/)
      .waitFor();

    await user.goTo('blank');
    await page.getByLabel('Search the palette').fill('account.upload');
    await page.keyboard.press('Enter');
    await preview.getByText('sample.pdf').waitFor();
    expect(await (await user.inApp('blank')).textContent('b')).toBe('sample.pdf');
  });

  test('shows what frames start with, and what `m.await` waits for, and each can be selected', async () => {
    const project = cliProject({
      'modules/ui/reload.md': md({
        Template: 'button(on:click=reload)= $.result',
        Scripts: [
          'js setup',
          "import { frame } from 'vengeance/client';\nasync function reload() { $.result = `${await frame('list').load()}`; }",
        ],
        Defaults: '{ "result": "Reload" }',
      }),
      'views/home.pug': htmlPage(
        'm.frame#list(history)',
        '  a(href="?page=2")= title',
        'm.frame#sales(src="/sales" refresh=1) Loading sales',
        'm.await(value=statsPromise let:value="stats")',
        '  h2= stats.total',
        '  p(slot="fallback") Waiting',
        '  p(slot="error") Failed',
        'm.await(value=Promise.all([db.orders()]).then(([one]) => one) let:value="orders")',
        '  each order in orders',
        '    b= order.price',
        'm.ui.reload',
      ),
    });
    const user = await previewing(open, project, 'views/home.pug');
    const { page, preview } = user;
    await eventually(() => preview.locator('#list, #sales, h2, p, b').allInnerTexts()).toEqual([
      'Title',
      'Loading sales',
      '24',
      '24',
      '129',
      '8.5',
    ]);
    await user.settled();
    for (const name of ['a', 'h2']) {
      await page.mouse.click(...(await user.pointIn(name)));
      await eventually(() => user.selection.innerText()).toMatch(new RegExp(`^${name}\\b`));
    }

    await page.getByText('Interact', { exact: true }).click();
    await page.mouse.click(...(await user.pointIn('a')));
    await page.getByText('Links and forms lead nowhere in a preview.').waitFor();
    await page.mouse.click(...(await user.pointIn('button')));
    await preview.getByText('false').waitFor();
    expect(user.errors).toEqual([]);
  });

  test("gives a page and a lone module Bootstrap's styles and scripts", async () => {
    const project = withTools({
      'modules/site/bootstrap.md': md({
        Style: '@use "bootstrap/scss/bootstrap" with ($primary: #6f42c1);',
        Scripts: "import 'bootstrap';",
        Template: 'slot',
      }),
      'modules/ui/menu.md': md({
        Template:
          '.dropdown\n  button.btn.btn-primary(data-bs-toggle="dropdown") Export\n  ul.dropdown-menu: li: a.dropdown-item(href="/a.csv") As CSV',
      }),
      'views/home.pug': htmlPage('m.site.bootstrap', '  m.ui.menu'),
    });
    const user = await previewing(open, project, 'views/home.pug');
    const { page, preview } = user;
    for (const name of ['home', 'ui.menu']) {
      await user.goTo(name);
      await eventually(() => styleOf(preview.locator('button'), 'backgroundColor')).toBe('rgb(111, 66, 193)');
      await page.getByText('Interact', { exact: true }).click();
      await page.mouse.click(...(await user.pointIn('button')));
      await preview.getByText('As CSV').waitFor();
      await page.getByText('Interact', { exact: true }).click();
    }
    expect(user.errors).toEqual([]);
  });

  test('has each Tailwind class as soon as it is written, in a page and in a lone module', async () => {
    const project = withTools({
      'vengeance.config.mjs': 'export default { postcss: true };',
      'postcss.config.mjs': "export default { plugins: { '@tailwindcss/postcss': {} } };",
      'modules/site/tailwind.md': md({ Style: ['css', '@import "./theme.css";'] }),
      'modules/site/theme.css': '@import "tailwindcss" source(none);\n@theme { --color-brand: #0f766e; }',
      'modules/ui/buy.md': md({
        Style: ['css scoped', '@reference "../site/theme.css";\nbutton { @apply bg-brand; }'],
        Template: 'button.p-3 Buy',
      }),
      'views/home.pug':
        'doctype html\nhtml\n  head\n    m.site.tailwind\n  body\n    h1.text-brand Shop\n    m.ui.buy\n',
    });
    const user = await previewing(open, project, 'views/home.pug');
    const style = (selector, name) => eventually(() => styleOf(user.preview.locator(selector), name).catch(String));
    await style('h1', 'color').toBe('rgb(15, 118, 110)');
    await user.editor.edit('home', {
      type: 'setAttribute',
      node: '1.1.0',
      name: 'class',
      value: { literal: 'pl-7 md:pt-1.5' },
    });
    await style('h1', 'padding').toBe('6px 0px 0px 28px');

    await user.goTo('ui.buy');
    await style('button', 'padding').toBe('12px');
    project.write('modules/site/theme.css', project.read('modules/site/theme.css').replace('#0f766e', '#010203'));
    await style('button', 'backgroundColor').toBe('rgb(1, 2, 3)');
    await user.select(/^button/);
    await user.tab('Style').click();
    await user.retype(user.control('Font size'), '20', 'Enter');
    await style('button', 'fontSize').toBe('20px');
    expect(user.errors).toEqual([]);
  });
});
