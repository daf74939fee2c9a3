import { createRequire } from 'node:module';
import express from 'express';
import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { listen } from '../support/site.ts';
import {
  button,
  copyOfApp,
  dialogOf,
  eventually,
  field,
  focusIn,
  link,
  namesIn,
  openDialog,
  press,
  quickAdd,
  styleOf,
  typeTodos,
  visitor,
} from './support.ts';

const ACCENT = 'rgb(79, 70, 229)';

describeInBrowser('the example app', (open) => {
  // Compiling is the slow part, so the tests share an app, and each changes only contacts of its own.
  const shared = createApp();
  const visit = (url, options = {}) => visitor(open)(url, { app: shared, ...options });

  test('is styled, changes theme on the same search, and logs no error', async () => {
    const { page, errors } = await visit('/');
    expect(await styleOf(link(page, 'New contact'), 'backgroundColor')).toEqual({ backgroundColor: ACCENT });
    await page.getByRole('link', { name: /^Contacts/ }).click();
    await page.getByRole('searchbox').fill('chloe');
    await eventually(() => namesIn(page)).toEqual(['Chloé Marchand']);

    await button(page, 'Midnight theme').click();
    await button(page, 'Default theme').waitFor();
    await page.waitForLoadState();
    expect(await styleOf(page.locator('body'), 'backgroundColor')).toEqual({ backgroundColor: 'rgb(14, 16, 25)' });
    expect([await namesIn(page), errors]).toEqual([['Chloé Marchand'], []]);
  });

  test('streams the birthdays into the dashboard, where nothing moves', async () => {
    const { page, errors } = await open({ baseURL: await listen(shared) });
    // The calendar may answer before the test looks, so the page itself notes what it showed first.
    await page.addInitScript(() => {
      document.addEventListener('vg:shown', () => {
        const card = document.querySelector('.waiting').closest('section');
        Object.assign(window, { first: { text: card.textContent, height: card.offsetHeight }, card });
      });
    });
    await page.goto('/');
    const { first, last } = await page.evaluate(() => {
      const { first, card } = Object(window);
      return { first, last: { count: card.querySelectorAll('li').length, height: card.offsetHeight } };
    });
    expect(first.text).toContain('Asking the calendar');
    expect([last, errors]).toEqual([{ count: 4, height: first.height }, []]);
  });

  test('without JavaScript, a link leads to the dashboard with its birthdays', async () => {
    const { page } = await visit('/', { javaScriptEnabled: false });
    await link(page, 'Show the birthdays').click();
    await page.waitForURL('/?wait');
    const card = page.locator('section', { hasText: 'Upcoming birthdays' });
    expect(await card.getByRole('listitem').count()).toBe(4);
  });

  test.each([true, false])('keeps the chosen widgets (JavaScript: %s)', async (javaScriptEnabled) => {
    const { page } = await visit('/', { javaScriptEnabled });
    await page.getByText('Widgets').click();
    for (const name of ['Favorites', 'Birthdays']) await page.getByRole('checkbox', { name }).uncheck();
    await Promise.all([page.waitForEvent('load'), button(page, 'Apply').click()]);
    await link(page, 'Todos').click();
    await link(page, 'Dashboard').click();
    await page.getByRole('heading', { name: 'Groups' }).waitFor();
    expect(await page.locator('h2').allTextContents()).toEqual(['Recently added', 'Groups']);
  });

  test('adds, finds, sorts, pages, edits and deletes without JavaScript', async () => {
    const { page, errors } = await visit('/contacts', { javaScriptEnabled: false });
    await page.getByText('Quick add').click();
    await quickAdd(page, 'Mina Park', 'mina.park@example.com');
    await page.getByText('Mina Park was added.').waitFor();

    await link(page, 'Edit Mina Park').click();
    await page.getByLabel('Company').fill('Tidewater');
    await page.getByLabel('Birthday').pressSequentially('02');
    await button(page, 'Save changes').click();
    expect(await focusIn(page)).toBe('birthday');
    await page.getByLabel('Birthday').fill('1990-02-03');
    await button(page, 'Save changes').click();
    await page.getByText('Mina Park was saved.').waitFor();

    await link(page, 'Name').click();
    await link(page, 'Next').click();
    await page.getByText('Page 2 of').waitFor();
    await page.getByRole('searchbox').fill('tidewater');
    await button(page, 'Search').click();
    await page.getByText('1 contact', { exact: true }).waitFor();
    await page.getByLabel('Family').check();
    await button(page, 'Apply').click();
    await page.getByText('No one matches').waitFor();
    await page.goto('/contacts?q=tidewater');

    await link(page, 'Delete Mina Park').click();
    await link(page, 'Cancel').click();
    await link(page, 'Mina Park').click();
    await link(page, 'Delete').click();
    await button(page, 'Delete contact').click();
    await page.getByText('Mina Park was deleted.').waitFor();

    await link(page, 'Todos').click();
    expect(await page.getByRole('alert').textContent()).toContain('needs JavaScript');
    expect(errors).toEqual([]);
  });

  test('the list works by keyboard alone, and the focus never falls to the body', async () => {
    const { page, errors } = await visit('/contacts');
    await press(page, '/');
    await page.keyboard.type('a/b');
    await page.getByText('No one matches').waitFor();
    expect([await page.getByRole('searchbox').inputValue(), await focusIn(page)]).toEqual(['a/b', 'Search contacts']);
    await link(page, 'show everyone').press('Enter');
    await page.getByText('Page 1 of').waitFor();
    expect([await page.getByRole('searchbox').inputValue(), await focusIn(page)]).toEqual(['', 'Contact list']);

    await link(page, 'Next').press('Enter');
    await page.getByText('Page 2 of').waitFor();
    expect(await page.locator(':focus').textContent()).toBe('Next');
    await link(page, 'Previous').press('Enter');
    await page.getByText('Page 1 of').waitFor();
    expect(await focusIn(page)).toBe('Contact list');

    await press(page, '/');
    await page.keyboard.type('leo castellano');
    await eventually(() => namesIn(page)).toEqual(['Leo Castellano']);
    await link(page, 'Leo Castellano').focus();
    await press(page, 'Tab');
    for (const key of ['Escape', 'Enter']) {
      await press(page, 'Enter');
      await dialogOf(page).waitFor();
      expect(await focusIn(page)).toBe('name');
      await press(page, key);
      await dialogOf(page).waitFor({ state: 'hidden' });
      expect(await focusIn(page)).toBe('Edit Leo Castellano');
    }

    await press(page, 'Tab', 'Enter');
    await dialogOf(page).waitFor();
    expect(await page.locator('dialog :focus').textContent()).toBe('Cancel');
    await press(page, 'Tab', 'Enter');
    await page.getByText('Leo Castellano was deleted.').waitFor();
    expect([await focusIn(page), errors]).toEqual(['Contact list', []]);
  });

  test('a form works by keyboard alone', async () => {
    const { page } = await visit('/contacts/new');
    await press(page, 'Tab');
    expect((await link(page, 'Skip to content').boundingBox()).y).toBeGreaterThan(0);
    await press(page, 'Enter', 'Tab', 'Tab');
    expect(await styleOf(field(page, 'Name'), 'outlineColor')).toEqual({ outlineColor: ACCENT });
    await page.keyboard.type('Mina');
    await press(page, 'Tab');
    await page.keyboard.type('mina@example\n');

    await page.locator('[name=email][aria-invalid=true]:focus').waitFor();
    await press(page, 'End');
    await page.keyboard.type('.com\n');
    await link(page, 'mina@example.com').waitFor();
  });

  test('on a phone, a search shows its first results above the keyboard, and the box stays put', async () => {
    const { page } = await visit('/contacts', { viewport: { width: 360, height: 640 } });
    const box = page.getByRole('searchbox');
    await box.pressSequentially('brandt');
    const before = await box.boundingBox();
    await eventually(() => namesIn(page)).toEqual(['Felix Brandt', 'Ines Brandt']);
    expect(await box.boundingBox()).toEqual(before);
    const { y, height } = await page.locator('tbody').boundingBox();
    expect(y + height).toBeLessThan(320);

    await page.getByLabel('Sort by').selectOption('Name, Z to A');
    await eventually(() => namesIn(page)).toEqual(['Ines Brandt', 'Felix Brandt']);
  });

  test('fits a narrow phone, even with the longest values', async () => {
    const long = 'W'.repeat(80);
    const email = `${long}@example.com`;
    const { page } = await visit('/', { viewport: { width: 320, height: 640 } });
    const form = { name: long, email, company: long, role: long, notes: long, group: 'Clients', favorite: true };
    const own = (await page.request.post('/contacts', { form })).url();
    // Cards clip, so the page's own width would not reveal a table that is too wide.
    const widest = () =>
      page.$$eval('main, main > *, table, dd, h1, h2, li, input, select, dialog, .notice', (elements) =>
        Math.max(document.documentElement.scrollWidth, ...elements.map((one) => one.getBoundingClientRect().right)),
      );
    for (const url of ['/', '/contacts?sort=newest&page=2', own, `${own}/edit`, `${own}/delete`, '/todos']) {
      await page.goto(url);
      expect(await widest(), url).toBe(320);
    }

    await typeTodos(page, `${long}\n`);
    await page.getByText(long).waitFor();
    expect(await widest()).toBe(320);
    await page.goto('/contacts?q=www');
    const dialog = await openDialog(page, `Edit ${long}`);
    expect(await widest()).toBe(320);
    await button(dialog, 'Save changes').click();
    await page.getByText('was saved.').waitFor();
    expect(await widest()).toBe(320);
  });

  test("an edit to a module's template, style or script shows on the next request", async () => {
    const { app, edit } = copyOfApp();
    const { page, errors } = await visit('/contacts', { app });
    const afterEdit = (from, to) => {
      edit('modules/contacts/search.md', from, to);
      return page.reload();
    };

    await afterEdit('placeholder="Search contacts"', 'placeholder="Find someone"');
    expect(await page.getByRole('searchbox').getAttribute('placeholder')).toBe('Find someone');
    await afterEdit('color: var(--muted)', 'color: rgb(1, 2, 3)');
    expect(await styleOf(button(page, 'Search'), 'color')).toEqual({ color: 'rgb(1, 2, 3)' });
    await afterEdit('function jump', "document.title = 'Edited';\nfunction jump");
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
    expect(await marked()).toEqual(['table', 'caption', 'thead', 'tr', 'th', 'a', 'tbody']);
    for (const selector of ['tbody tr', 'tbody th']) {
      expect(await styleOf(page.locator(selector).first(), 'outlineStyle')).toEqual({ outlineStyle: 'none' });
    }

    // The list calls the table, and writes only a `div` around it, and a `strong` and a link into its slot.
    edit('modules/ui/table.md', probe, '@use "mixins";');
    edit('modules/contacts/list.md', 'strong {', '* { outline-style: dotted; }\nstrong {');
    await page.goto('/contacts?q=nobody');
    expect(await marked()).toEqual(['div', 'strong', 'a']);

    // Now the table's rule meets that plain slot content, inside its own cell.
    edit('modules/contacts/list.md', '* { outline-style: dotted; }', '');
    edit('modules/ui/table.md', '@use "mixins";', probe);
    await page.reload();
    expect(await marked()).toEqual(['table', 'caption', 'thead', 'tr', 'th', 'a', 'tbody', 'tfoot', 'td']);
  });

  test('htmx swaps in a row, which is styled by the bundle, and whose dialog opens', async () => {
    const { app, edit } = copyOfApp();
    const withHtmx = [
      'm.head',
      `  meta(name="htmx-config" content='{"includeIndicatorStyles": false}')`,
      '  script(src="/htmx.js")',
      'button(hx-get="/contacts?q=felix" hx-select="tbody tr" hx-target="tbody" hx-swap="beforeend") Fetch',
      'm.ui.disclosure',
    ];
    edit('views/contacts/list.pug', 'm.ui.disclosure', withHtmx.join('\n  '));
    const htmx = createRequire(import.meta.url).resolve('htmx.org/dist/htmx.min.js');
    const host = express().get('/htmx.js', (_req, res) => res.sendFile(htmx, { dotfiles: 'allow' }));

    const { page, errors } = await visit('/contacts?q=nobody', { app: host.use(app) });
    await button(page, 'Fetch').click();
    await eventually(() => namesIn(page)).toEqual(['Felix Brandt']);
    expect(await styleOf(page.locator('tbody .avatar'), 'borderRadius')).toEqual({ borderRadius: '50%' });

    const dialog = await openDialog(page, 'Edit Felix Brandt');
    expect(await field(dialog, 'Email').inputValue()).toBe('felix.brandt@example.com');
    expect(errors).toEqual([]);
  });
});
