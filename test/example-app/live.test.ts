import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { button, field, hasFocus, link, namesIn, quickAdd, visitor } from './support.ts';

const POLICIES = { bundle: /script-src 'self';/, inline: /script-src 'nonce-[^' ]+';/ };

const errorsIn = (page) => page.locator('.error').allTextContents();
const countIn = (page) => page.textContent('header .count');

/** Chromium logs every response that is not a success. */
const withoutRefusals = (errors) => errors.filter((text) => !text.includes('status of 422'));

describeInBrowser('the contacts pages', (open) => {
  describe.each(['bundle', 'inline'])('with assets: %s', (assets) => {
    // Compiling is the slow part, so the tests share an app, and each changes only contacts of its own.
    const app = createApp({ assets });
    const visit = (url) => visitor(open)(url, { app });

    test('the list is filtered as one types, with no request, and keeps its rows', async () => {
      const { page, errors, response } = await visit('/contacts?q=brandt');
      expect(response.headers()['content-security-policy']).toMatch(POLICIES[assets]);
      expect(await page.locator('script[src], link[rel=stylesheet]').count()).toBe(assets === 'inline' ? 0 : 2);
      const requests = [];
      page.on('request', (request) => request.resourceType() !== 'other' && requests.push(request.url()));
      const search = page.getByRole('searchbox');
      const ines = await link(page, 'Ines Brandt').elementHandle();

      await search.press('End');
      await search.pressSequentially(' library');
      expect(await namesIn(page)).toEqual(['Ines Brandt']);
      expect(await page.getByText('1 contact matches.').isVisible()).toBe(true);
      await search.fill('');
      expect(await namesIn(page)).toHaveLength(12);
      expect(await ines.evaluate((element) => element.closest('a[href="/contacts/2"]')?.isConnected)).toBe(true);

      await search.fill('CHLOE');
      await link(page, 'Work').click();
      expect(await page.getByText('No one matches').isVisible()).toBe(true);
      await link(page, 'Friends').click();
      expect(await namesIn(page)).toEqual(['Chloé Marchand']);
      expect(await page.locator('.toolbar [aria-current=true]').textContent()).toBe('Friends');
      expect(requests).toEqual([]);

      await page.reload();
      expect(new URL(page.url()).search).toBe('?q=CHLOE&group=Friends');
      expect(await namesIn(page)).toEqual(['Chloé Marchand']);
      expect(errors).toEqual([]);
    });

    test('a row is edited in place, and saved to the server', async () => {
      const { page, errors } = await visit('/contacts');
      await link(page, 'Edit Hiro Tanaka').click();
      expect(await hasFocus(field(page, 'Name'))).toBe(true);
      await field(page, 'Name').fill('Not saved');
      await page.keyboard.press('Escape');
      expect(await hasFocus(link(page, 'Edit Hiro Tanaka'))).toBe(true);

      await page.keyboard.press('Enter');
      expect(await field(page, 'Name').inputValue()).toBe('Hiro Tanaka');
      await field(page, 'Name').fill(' Hiro <Sato> ');
      await field(page, 'Email').fill('ines.brandt@example.com');
      await field(page, 'Job title (optional)').fill('');
      await page.getByRole('combobox').selectOption('Clients');
      await button(page, 'Save').click();
      await page.getByText('Ines Brandt already has this address.').waitFor();
      expect(await hasFocus(field(page, 'Email'))).toBe(true);

      await field(page, 'Email').fill('sato@example.com');
      await page.keyboard.press('Enter');
      await link(page, 'Edit Hiro <Sato>').waitFor();
      const cells = () => page.locator('tr', { hasText: 'Sato' }).locator('> *').allTextContents();
      const saved = ['H<Hiro <Sato>sato@example.com', 'Northwind Studio', '+1 202 555 0159', 'Clients', ''];
      expect(await cells()).toEqual(saved);

      await page.getByRole('searchbox').fill('sato');
      expect(await namesIn(page)).toEqual(['Hiro <Sato>']);
      await page.reload();
      expect(await cells()).toEqual(saved);
      expect(withoutRefusals(errors)).toEqual([]);
    });

    test('an open editor stays with its contact while the list is filtered', async () => {
      const { page, errors } = await visit('/contacts');
      await link(page, 'Edit Jonas Lindqvist').click();
      await field(page, 'Name').fill('Half typed');
      await link(page, 'Friends').click();
      expect(await namesIn(page)).toEqual(['Chloé Marchand']);
      expect(await field(page, 'Name').inputValue()).toBe('Half typed');
      await button(page, 'Cancel').click();
      expect(await namesIn(page)).toEqual(['Chloé Marchand', 'Jonas Lindqvist']);
      expect(errors).toEqual([]);
    });

    test("the form is checked as it is filled in, with the server's own sentences", async () => {
      const { page, errors } = await visit('/contacts/new');
      const typed = { name: '', email: 'mina@', phone: 'soon' };
      const { body: server } = await supertest(app).post('/contacts/rows').type('form').send(typed).expect(422);
      const email = field(page, 'Email');

      await email.pressSequentially(typed.email);
      expect(await errorsIn(page)).toEqual([]);
      await field(page, 'Phone (optional)').fill(typed.phone);
      expect(await errorsIn(page)).toEqual([server.email]);
      expect(await page.textContent(`#${await email.getAttribute('aria-describedby')}`)).toBe(server.email);

      await page.keyboard.press('Enter');
      expect(await errorsIn(page)).toEqual([server.name, server.email, server.phone]);
      expect(await hasFocus(field(page, 'Name'))).toBe(true);
      expect(new URL(page.url()).pathname).toBe('/contacts/new');

      await page.keyboard.type('M');
      await email.fill('ines.brandt@example.com');
      expect(await errorsIn(page)).toEqual([server.phone]);
      expect(await email.getAttribute('aria-invalid')).toBe(null);

      // What only the server can know comes back with the page, and goes once the field is changed.
      await field(page, 'Phone (optional)').fill('');
      await page.getByLabel('Add to favorites').check();
      await button(page, 'Add contact').click();
      await page.locator('[name=email][aria-invalid=true]:focus').waitFor();
      await page.waitForLoadState();
      expect(await errorsIn(page)).toEqual(['Ines Brandt already has this address.']);
      expect(await page.getByLabel('Add to favorites').isChecked()).toBe(true);
      await email.fill('mina@example.com');
      expect(await errorsIn(page)).toEqual([]);
      expect(withoutRefusals(errors)).toEqual([]);
    });

    test('a fetched row counts in the header, can be edited, and joins the search', async () => {
      const { page, errors } = await visitor(open)('/contacts', { app: createApp({ assets }) });
      expect(await countIn(page)).toBe('12');
      await page.getByText('Quick add').click();
      for (const name of ['Zoe', 'Cyrus']) {
        await quickAdd(page, name, `${name}@example.net`);
        await link(page, name).waitFor();
      }
      expect(await countIn(page)).toBe('14');
      expect((await namesIn(page)).slice(0, 3)).toEqual(['Cyrus', 'Zoe', 'Amara Okafor']);

      await link(page, 'Edit Zoe').click();
      await field(page.locator('tbody'), 'Name').fill('Zoe Adler');
      await button(page, 'Save').click();
      await link(page, 'Zoe Adler').waitFor();

      await page.getByRole('searchbox').fill('example.net');
      expect(await namesIn(page)).toEqual(['Cyrus', 'Zoe Adler']);
      await page.getByRole('searchbox').fill('');
      const shown = await page.locator('tbody tr').allTextContents();
      await page.reload();
      expect(await page.locator('tbody tr').allTextContents()).toEqual(shown);
      expect(await countIn(page)).toBe('14');
      expect(errors).toEqual([]);
    });
  });
});
