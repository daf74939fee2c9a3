import { createRequire } from 'node:module';
import express from 'express';
import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { button, copyOfApp, field, hasFocus, link, namesIn, quickAdd, styleOf, visitor } from './support.ts';

const ACCENT = 'rgb(79, 70, 229)';

describeInBrowser('the example app', (open) => {
  const visit = visitor(open);

  test('is styled, adds a row by fetch, changes theme, and logs no error', async () => {
    const { page, errors } = await visit('/');
    expect(await styleOf(link(page, 'New contact'), 'backgroundColor')).toEqual({ backgroundColor: ACCENT });

    await link(page, 'Contacts 12').click();
    await page.getByText('Quick add').click();
    await quickAdd(page, 'Mina <Park>', 'mina@example.com');
    await page.getByText('Mina <Park> was added.').waitFor();
    expect(new URL(page.url()).pathname).toBe('/contacts');
    expect((await namesIn(page)).slice(0, 2)).toEqual(['Mina <Park>', 'Amara Okafor']);
    expect(await styleOf(page.locator('tr.new th'), 'paddingLeft')).toEqual({ paddingLeft: '20px' });
    expect(await field(page, 'Name').inputValue()).toBe('');

    await button(page, 'Midnight theme').click();
    await button(page, 'Default theme').waitFor();
    await page.waitForLoadState();
    expect(await styleOf(page.locator('body'), 'backgroundColor')).toEqual({ backgroundColor: 'rgb(14, 16, 25)' });
    expect(await namesIn(page)).toContain('Mina <Park>');
    expect(errors).toEqual([]);
  });

  test('quick add keeps what was typed when it is refused or the network fails', async () => {
    const { page } = await visit('/contacts', { app: createApp({ contacts: [] }) });
    await page.getByText('Quick add').click();
    await quickAdd(page, 'Mina', 'mina@example');
    await page.getByText('Enter an email address').waitFor();
    expect(await field(page, 'Name').inputValue()).toBe('Mina');
    expect(await hasFocus(field(page, 'Email'))).toBe(true);

    await page.route('**/rows', (route) => route.abort(), { times: 1 });
    await quickAdd(page, 'Mina', 'mina@example.com');
    await page.getByText('That could not be saved.').waitFor();
    expect(await page.getByText('No contacts yet').isVisible()).toBe(true);

    await button(page, 'Add').click();
    await page.getByText('Mina was added.').waitFor();
    expect(await namesIn(page)).toEqual(['Mina']);
    expect(await page.locator('[aria-invalid]').count()).toBe(0);
    expect(await page.getByText('No contacts yet').isVisible()).toBe(false);
  });

  test('adds, edits, finds and deletes without JavaScript', async () => {
    const { page, errors } = await visit('/contacts', { javaScriptEnabled: false });
    await page.getByText('Quick add').click();
    await quickAdd(page, 'Mina Park', 'mina@example.com');
    await page.getByText('Contact added.').waitFor();

    await link(page, 'Contacts').click();
    await link(page, 'Edit Mina Park').click();
    await page.getByLabel('Company').fill('Tidewater');
    await button(page, 'Save changes').click();
    await page.getByText('Changes saved.').waitFor();

    await link(page, 'Contacts 13').click();
    await page.getByRole('searchbox').fill('tidewater');
    await button(page, 'Search').click();
    await page.getByText('1 contact matches.').waitFor();
    await link(page, 'Family').click();
    await page.getByText('No one matches').waitFor();
    await link(page, 'All').click();

    await link(page, 'Mina Park').click();
    await link(page, 'Delete').click();
    await button(page, 'Delete contact').click();
    await page.waitForURL('**/contacts?notice=deleted');
    expect(await namesIn(page)).toHaveLength(12);

    await link(page, 'Todos').click();
    expect(await page.getByRole('alert').textContent()).toContain('needs JavaScript');
    expect(errors).toEqual([]);
  });

  test('works by keyboard alone', async () => {
    const { page } = await visit('/contacts');
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('/');
    await page.keyboard.type('a/b');
    expect(await page.getByRole('searchbox').inputValue()).toBe('a/b');

    await page.goto('/contacts/new');
    await press('Tab');
    expect((await link(page, 'Skip to content').boundingBox()).y).toBeGreaterThan(0);
    await press('Enter', 'Tab', 'Tab');
    expect(await styleOf(field(page, 'Name'), 'outlineColor')).toEqual({ outlineColor: ACCENT });
    await page.keyboard.type('Mina');
    await press('Tab');
    await page.keyboard.type('mina@example\n');

    await page.locator('[name=email][aria-invalid=true]:focus').waitFor();
    await press('End');
    await page.keyboard.type('.com\n');
    await link(page, 'mina@example.com').waitFor();
  });

  test('fits a narrow phone, even with the longest values', async () => {
    const long = 'W'.repeat(80);
    const email = `${long}@example.com`;
    const contacts = [{ name: long, email, company: long, role: long, notes: long, group: 'Clients', favorite: true }];
    const { page } = await visit('/', { app: createApp({ contacts }), viewport: { width: 320, height: 640 } });
    // Cards clip, so the page's own width would not reveal a table that is too wide.
    const widest = () =>
      page.$$eval('main, main > *, table, dd, h1, li, input', (elements) =>
        Math.max(document.documentElement.scrollWidth, ...elements.map((one) => one.getBoundingClientRect().right)),
      );
    for (const url of ['/', '/contacts', '/contacts/1', '/contacts/1/edit', '/contacts/1/delete', '/todos']) {
      await page.goto(url);
      expect(await widest(), url).toBe(320);
    }

    await page.keyboard.type(`${long}\n`);
    await page.getByText(long).waitFor();
    expect(await widest()).toBe(320);
    await page.goto('/contacts');
    await link(page, `Edit ${long}`).click();
    await button(page, 'Save').waitFor();
    expect(await widest()).toBe(320);
  });

  test("an edit to a module's template, style or script shows on the next request", async () => {
    const { app, edit } = copyOfApp();
    const { page, errors } = await visit('/contacts', { app });
    const afterEdit = (from, to) => {
      edit('modules/contacts/quick-add.md', from, to);
      return page.reload();
    };

    await afterEdit('| Quick add', '| Add someone');
    expect(await page.locator('summary').textContent()).toBe('Add someone');
    await afterEdit('color: var(--accent)', 'color: rgb(1, 2, 3)');
    expect(await styleOf(page.locator('summary'), 'color')).toEqual({ color: 'rgb(1, 2, 3)' });
    await afterEdit('function added', "document.title = 'Edited';\nfunction added");
    expect(await page.title()).toBe('Edited');
    expect(errors).toEqual([]);
  });

  test('scoped rules reach neither a child module nor slot content', async () => {
    const { app, edit } = copyOfApp();
    const probe = '@use "mixins";\n* { outline-style: dotted; }';
    const { page } = await visit('/contacts', { app });
    const marked = () =>
      page.$$eval('*', (elements) => [
        ...new Set(
          elements.filter((one) => getComputedStyle(one).outlineStyle === 'dotted').map((one) => one.localName),
        ),
      ]);

    // The table's slot holds the rows, which are made of `tr` and `th` too.
    edit('modules/ui/table.md', '@use "mixins";', probe);
    await page.reload();
    expect(await marked()).toEqual(['table', 'caption', 'thead', 'tr', 'th', 'tbody']);
    for (const selector of ['tbody tr', 'tbody th']) {
      expect(await styleOf(page.locator(selector).first(), 'outlineStyle')).toEqual({ outlineStyle: 'none' });
    }

    // The list calls the table, and writes only a `tbody`, a `strong` and a link, into its slots.
    edit('modules/ui/table.md', probe, '@use "mixins";');
    edit('modules/contacts/list.md', 'strong {', '* { outline-style: dotted; }\nstrong {');
    await page.goto('/contacts?q=nobody');
    expect(await marked()).toEqual(['tbody', 'strong', 'a']);

    // Now the table's rule meets that plain slot content, inside its own cell.
    edit('modules/contacts/list.md', '* { outline-style: dotted; }', '');
    edit('modules/ui/table.md', '@use "mixins";', probe);
    await page.reload();
    expect(await marked()).toEqual(['table', 'caption', 'thead', 'tr', 'th', 'tbody', 'tfoot', 'td']);
  });

  test('htmx swaps in a row, which is styled by the bundle, and whose scripts run', async () => {
    const { app, edit } = copyOfApp({ contacts: [] });
    const withHtmx = [
      'm.head',
      `  meta(name="htmx-config" content='{"includeIndicatorStyles": false}')`,
      '  script(src="/htmx.js")',
      'form(hx-post="/contacts/rows" hx-target="tbody" hx-swap="beforeend")',
      '  input(name="name" aria-label="Name")',
      '  input(name="email" aria-label="Email")',
      '  button Add',
      'm.contacts.book',
    ];
    edit('views/contacts/list.pug', 'm.contacts.book', withHtmx.join('\n  '));
    edit('modules/contacts/row.md', '```js setup', "```js\ndocument.title = 'A row is here';\n```\n\n```js setup");
    const htmx = createRequire(import.meta.url).resolve('htmx.org/dist/htmx.min.js');
    const host = express().get('/htmx.js', (_req, res) => res.sendFile(htmx, { dotfiles: 'allow' }));

    const { page, errors } = await visit('/contacts', { app: host.use(app) });
    expect(await page.title()).toBe('Contacts · Kith');
    await quickAdd(page, 'Mina Park', 'mina@example.com');
    await link(page, 'Mina Park').waitFor();
    expect(new URL(page.url()).pathname).toBe('/contacts');
    expect(await namesIn(page)).toEqual(['Mina Park']);
    expect(await styleOf(page.locator('tbody .avatar'), 'borderRadius')).toEqual({ borderRadius: '50%' });
    expect(await page.title()).toBe('A row is here');

    await link(page, 'Edit Mina Park').click();
    expect(await field(page.locator('tbody'), 'Email').inputValue()).toBe('mina@example.com');
    expect(errors).toEqual([]);
  });
});
