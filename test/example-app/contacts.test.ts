import { describe, expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { BACK_FORWARD_CACHE } from '../support/history.ts';
import {
  behindSlowLine,
  button,
  dialogOf,
  errorsIn,
  eventually,
  field,
  focusIn,
  link,
  namesIn,
  openDialog,
  press,
  quickAdd,
  visitor,
  withoutRefusals,
} from './support.ts';

const POLICIES = { bundle: /script-src 'self';/, split: /script-src 'self';/, inline: /script-src 'nonce-[^' ]+';/ };
const LINKED = { bundle: /^(\/vengeance\.\w+\?v=\w+,?){2}$/, split: /^(\/vengeance\/[\w.-]+,?){2,6}$/, inline: /^$/ };
const FAILURE = 'The server did not answer.';

const countIn = async (page) => Number(await page.textContent('header .count'));
const noticeIn = (page) => page.textContent('#notice');
const cellsOf = (page, name) => page.locator('tr', { hasText: name }).locator('> *').allTextContents();

/** Lists the documents that the page loads from now on. */
function pageLoadsOf(page) {
  const urls = [];
  page.on('request', (request) => request.isNavigationRequest() && urls.push(request.url()));
  return urls;
}

describeInBrowser('the contacts pages', (open) => {
  // Compiling is the slow part, so the tests share an app, and each changes only contacts of its own.
  const apps = { bundle: createApp(), split: createApp({ assets: 'split' }), inline: createApp({ assets: 'inline' }) };
  const app = apps.bundle;
  const visit = (url, options = {}) => visitor(open)(url, { app, ...options });

  describe.each(['bundle', 'split', 'inline'])('with assets: %s', (assets) => {
    test('the list is searched, sorted and paged in place, and the address and Back follow', async () => {
      const { page, errors, response } = await visit('/contacts?q=brandt', { app: apps[assets] });
      expect(response.headers()['content-security-policy']).toMatch(POLICIES[assets]);
      const linked = await page
        .locator('script[src], link[rel=stylesheet]')
        .evaluateAll((tags) => tags.map((tag) => tag.getAttribute('src') ?? tag.getAttribute('href')));
      expect(linked.join()).toMatch(LINKED[assets]);
      const loads = pageLoadsOf(page);
      const search = page.getByRole('searchbox');
      const ines = await link(page, 'Ines Brandt').elementHandle();

      await search.press('End');
      await search.pressSequentially(' library');
      await page.getByText('1 contact', { exact: true }).waitFor();
      expect(await ines.evaluate((element) => element.isConnected && element.textContent)).toBe('Ines Brandt');

      await search.fill('example.org');
      await page.getByLabel('Friends').check();
      await page.getByText('Page 1 of 4').waitFor();
      await link(page, 'Name').click();
      await page.locator('[aria-sort=descending]').waitFor();
      expect(await page.getByLabel('Sort by').inputValue()).toBe('-name');
      const first = await namesIn(page);
      await link(page, 'Next').click();
      await page.getByText('Page 2 of 4').waitFor();
      const second = await namesIn(page);
      expect([...first, ...second]).toEqual([...new Set([...first, ...second])].sort().reverse());
      expect(new URL(page.url()).search).toBe('?q=example.org&group=Friends&sort=-name&page=2');

      await page.goBack();
      await eventually(() => namesIn(page)).toEqual(first);
      await page.goBack();
      await page.goBack();
      await eventually(() => namesIn(page)).toEqual(['Felix Brandt', 'Ines Brandt']);
      expect([await search.inputValue(), await page.getByLabel('All').isChecked()]).toEqual(['brandt', true]);
      expect([loads, errors]).toEqual([[], []]);
    });

    test('a contact is edited in a dialog, and the list stays on its search', async () => {
      const { page, errors } = await visit('/contacts?q=hiro', { app: apps[assets] });
      const loads = pageLoadsOf(page);
      const entries = await page.evaluate(() => history.length);
      const dialog = await openDialog(page, 'Edit Hiro Tanaka');
      await field(dialog, 'Name').fill('Not saved');
      await field(dialog, 'Email').fill('wrong');
      await button(dialog, 'Cancel').click();

      await openDialog(page, 'Edit Hiro Tanaka');
      expect([await field(dialog, 'Name').inputValue(), await errorsIn(page)]).toEqual(['Hiro Tanaka', []]);
      await field(dialog, 'Name').fill(' Hiro <Sato> ');
      await field(dialog, 'Email').fill('ines.brandt@example.com');
      await field(dialog, 'Job title (optional)').fill('');
      await dialog.getByRole('combobox').selectOption('Clients');
      await button(dialog, 'Save changes').click();
      await dialog.getByText('Ines Brandt already has this address.').waitFor();
      expect(await focusIn(page)).toBe('email');

      await field(dialog, 'Email').fill('sato@example.com');
      expect(await errorsIn(page)).toEqual([]);
      await press(page, 'Enter');
      await eventually(() => noticeIn(page)).toBe('Hiro <Sato> was saved.');
      const saved = ['H<Hiro <Sato>sato@example.com', 'Northwind Studio', '+1 202 555 0159', 'Clients', ''];
      expect([await cellsOf(page, 'Sato'), await dialog.count()]).toEqual([saved, 0]);
      expect([loads, await page.evaluate(() => history.length), await page.title()]).toEqual([
        [],
        entries,
        'Contacts · Kith',
      ]);

      await page.reload();
      expect([await cellsOf(page, 'Sato'), await noticeIn(page)]).toEqual([saved, '']);
      await link(page, 'Hiro <Sato>').click();
      await page.getByText('September 17, 1987').waitFor();
      expect(withoutRefusals(errors)).toEqual([]);
    });

    test('contacts are added and deleted in place, and count in the header', async () => {
      const { page, errors } = await visit('/contacts', { app: apps[assets] });
      const loads = pageLoadsOf(page);
      const count = await countIn(page);
      await page.getByRole('searchbox').fill('nobody');
      await page.getByText('No one matches').waitFor();
      await page.getByText('Quick add').click();
      for (const name of ['Zoe', 'Cyrus']) {
        await quickAdd(page, name, `${name}@example.net`);
        await eventually(() => noticeIn(page)).toBe(`${name} was added.`);
        expect(
          await page
            .locator('input:is([name=name], [name=email], [name=q])')
            .evaluateAll((all) => all.map(({ value }) => value)),
        ).toEqual(['', '', '']);
      }
      expect([await countIn(page), (await namesIn(page)).slice(0, 2)]).toEqual([count + 2, ['Cyrus', 'Zoe']]);

      await button(await openDialog(page, 'Delete Cyrus'), 'Delete contact').click();
      await eventually(() => noticeIn(page)).toBe('Cyrus was deleted.');
      const names = await namesIn(page);
      expect([await countIn(page), names[0], names.length]).toEqual([count + 1, 'Zoe', 20]);
      expect([loads, errors]).toEqual([[], []]);
    });
  });

  test("the form is checked as it is filled in, with the server's own sentences", async () => {
    const { page, errors } = await visit('/contacts/new');
    const typed = { name: '', email: 'mina@', phone: 'soon' };
    const refusal = await (await page.request.post('/contacts', { form: typed })).text();
    const server = [...refusal.matchAll(/<p class="error"[^>]*>(?:<!--.*?-->)*([^<]+)/g)].map((match) => match[1]);
    expect(server).toHaveLength(3);
    const email = field(page, 'Email');

    await email.pressSequentially(typed.email);
    expect(await errorsIn(page)).toEqual([]);
    await field(page, 'Phone (optional)').fill(typed.phone);
    expect(await errorsIn(page)).toEqual([server[1]]);
    expect(await page.textContent(`#${await email.getAttribute('aria-describedby')}`)).toBe(server[1]);

    await press(page, 'Enter');
    expect([await errorsIn(page), await focusIn(page)]).toEqual([server, 'name']);
    await page.keyboard.type('M');
    await email.fill('ines.brandt@example.com');
    expect([await errorsIn(page), await email.getAttribute('aria-invalid')]).toEqual([[server[2]], null]);

    // What only the server can know comes back with the frame, and goes once the field is changed.
    await field(page, 'Phone (optional)').fill('');
    await page.getByLabel('Add to favorites').check();
    await button(page, 'Add contact').click();
    await page.locator('[name=email][aria-invalid=true]:focus').waitFor();
    expect(await errorsIn(page)).toEqual(['Ines Brandt already has this address.']);
    expect(await page.getByLabel('Add to favorites').isChecked()).toBe(true);
    await email.fill('mina@example.com');
    expect([await errorsIn(page), withoutRefusals(errors)]).toEqual([[], []]);
  });

  test.each([
    ['half typed', ['Backspace']],
    ['31 February', [...'0231']],
  ])('a birthday that is %s is refused, and the stored one stays', async (_, keys) => {
    const { page } = await visit('/contacts/1/edit');
    await page.getByLabel('Birthday').focus();
    await press(page, ...keys);
    await button(page, 'Save changes').click();
    expect([await errorsIn(page), await focusIn(page)]).toEqual([
      ['Enter a whole, real date, or clear it.'],
      'birthday',
    ]);
    await link(page, 'Cancel').click();
    await page.getByText('December 28, 1961').waitFor();
  });

  test('a birthday can be cleared', async () => {
    const { page } = await visit('/contacts/7/edit');
    await page.getByLabel('Birthday').focus();
    await press(page, 'Backspace', 'Enter');
    expect(await errorsIn(page)).toHaveLength(1);
    await press(page, 'Tab', 'Backspace', 'Tab', 'Backspace');
    await field(page, 'Name').focus();
    expect(await errorsIn(page)).toEqual([]);
    await press(page, 'Enter');
    await page.getByText('Bruno Silveira was saved.').waitFor();
    expect(await page.textContent('dl')).toContain('BirthdayNot given');
  });

  test.each(BACK_FORWARD_CACHE)(
    'Back shows a saved edit, and the next edit keeps it (cache: %s)',
    async (backForwardCache) => {
      const { page } = await visit('/contacts?q=kavya', { backForwardCache });
      const [company, role] = [`Company ${backForwardCache}`, `Role ${backForwardCache}`];
      await link(page, 'Kavya Nair').click();
      await link(page, 'Edit').click();
      await page.getByLabel('Company').fill(company);
      await button(page, 'Save changes').click();
      await page.getByText('Kavya Nair was saved.').waitFor();
      await page.evaluate(() => void setTimeout(() => history.go(-3)));
      await eventually(() => page.evaluate(() => [location.search, document.readyState])).toEqual([
        '?q=kavya',
        'complete',
      ]);
      expect((await cellsOf(page, 'Kavya'))[1]).toContain(company);

      const dialog = await openDialog(page, 'Edit Kavya Nair');
      await dialog.getByLabel('Job title').fill(role);
      await button(dialog, 'Save changes').click();
      await eventually(async () => (await cellsOf(page, 'Kavya'))[1]).toBe(company + role);
    },
  );

  test('a form from before another save shows what it would undo, and can then be saved', async () => {
    const { page } = await visit('/contacts?q=whitfield');
    const dialog = await openDialog(page, 'Edit Grace Whitfield');
    const other = await page.context().newPage();
    await other.goto('/contacts/10/edit');
    await other.getByLabel('Company').fill('Inkwell');
    await button(other, 'Save changes').click();
    await other.getByText('was saved.').waitFor();

    await dialog.getByLabel('Job title').fill('Publisher');
    await button(dialog, 'Save changes').click();
    await dialog.getByText('This contact has changed').waitFor();
    expect([await errorsIn(page), await focusIn(page)]).toEqual([
      ['On record: Inkwell', 'On record: Editor'],
      'company',
    ]);
    await dialog.getByLabel('Company').fill('Inkwell');
    await press(page, 'Enter');
    await eventually(async () => (await cellsOf(page, 'Grace'))[1]).toBe('InkwellPublisher');
  });

  describe('on a slow line', () => {
    test.each([
      ['the post', ({ method }) => method === 'POST'],
      ['the next page', ({ url }) => /^\/contacts\/\d+$/.test(url)],
    ])('Save pressed twice, while %s is under way, posts once', async (slow, isSlow) => {
      const line = behindSlowLine(app, isSlow);
      const { page } = await visit('/contacts/new', { app: line.app });
      const posts = [];
      page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()));
      await field(page, 'Name').fill('Pressed Twice');
      await field(page, 'Email').fill(`${slow.replaceAll(' ', '.')}@example.net`);
      const { x, y } = await button(page, 'Add contact').evaluate((element) => {
        element.scrollIntoView();
        return element.getBoundingClientRect();
      });
      // A locator would wait for the next page.
      await page.mouse.click(x + 9, y + 9);
      await eventually(() => line.held).toHaveLength(1);
      await page.mouse.click(x + 9, y + 9);
      line.release();
      await page.getByText('Pressed Twice was added.').waitFor();
      expect(posts).toHaveLength(1);
    });

    test('after Cancel, a save that was under way shows in its row', async () => {
      const line = behindSlowLine(app);
      const { page, errors } = await visit('/contacts?q=lindqvist', { app: line.app });
      const dialog = await openDialog(page, 'Edit Jonas Lindqvist');
      await field(dialog, 'Name').fill('Jon Lindqvist');
      await button(dialog, 'Save changes').click();
      await button(dialog, 'Cancel').click();
      expect([await dialog.count(), await namesIn(page)]).toEqual([0, ['Jonas Lindqvist']]);
      line.release();
      await eventually(() => namesIn(page)).toEqual(['Jon Lindqvist']);
      expect([await noticeIn(page), await dialog.count(), errors]).toEqual(['Jon Lindqvist was saved.', 0, []]);
    });

    test('a save that ends late leaves the next search and the next form as they are', async () => {
      const line = behindSlowLine(app);
      const { page, errors } = await visit('/contacts?q=elif', { app: line.app });
      const dialog = await openDialog(page, 'Edit Elif Demir');
      await press(page, 'Enter', 'Escape');
      await page.getByRole('searchbox').fill('amara');
      await openDialog(page, 'Edit Amara Okafor');
      await field(dialog, 'Name').fill('Half typed');
      line.release();
      await eventually(() => noticeIn(page)).toBe('Elif Demir was saved.');
      await eventually(() => page.locator('[aria-busy]').count()).toBe(0);
      expect([await namesIn(page), await field(dialog, 'Name').inputValue()]).toEqual([['Amara Okafor'], 'Half typed']);
      expect([await noticeIn(page), errors]).toEqual(['Elif Demir was saved.', []]);
    });

    test('quick add names who was added, and keeps the next name', async () => {
      const line = behindSlowLine(app);
      const { page, errors } = await visit('/contacts', { app: line.app });
      await page.getByText('Quick add').click();
      await quickAdd(page, 'First Person', 'first@example.net');
      await page.keyboard.type('Second');
      line.release();
      await eventually(() => noticeIn(page)).toBe('First Person was added.');
      await page.keyboard.type(' Person');
      expect([await field(page, 'Name').inputValue(), await field(page, 'Email').inputValue()]).toEqual([
        'Second Person',
        '',
      ]);
      expect([(await namesIn(page))[0], await errorsIn(page), errors]).toEqual(['First Person', [], []]);
    });
  });

  test('quick add keeps what was typed when it is refused or the network fails', async () => {
    const { page } = await visit('/contacts?q=chloe');
    await page.getByText('Quick add').click();
    for (const [email, error] of [
      ['noor@example', 'Enter an email address'],
      ['ines.brandt@example.com', 'Ines Brandt already has this address.'],
    ]) {
      await quickAdd(page, 'Noor', email);
      await page.getByText(error).waitFor();
      expect([await field(page, 'Name').inputValue(), await focusIn(page)]).toEqual(['Noor', 'email']);
    }

    await page.route(/back=/, (route) => route.abort(), { times: 1 });
    await quickAdd(page, 'Noor', 'noor@example.com');
    await page.getByText(FAILURE).waitFor();
    expect(await namesIn(page)).toEqual(['Chloé Marchand']);

    await button(page, 'Add').click();
    await page.getByText('Noor was added.').waitFor();
    expect([(await namesIn(page))[0], await errorsIn(page), await page.getByText(FAILURE).count()]).toEqual([
      'Noor',
      [],
      0,
    ]);
  });

  test('a dialog says so itself when the network fails', async () => {
    const { page } = await visit('/contacts?q=reyes');
    const dialog = await openDialog(page, 'Delete Daniel Reyes');
    await page.route(/back=/, (route) => route.abort(), { times: 1 });
    await button(dialog, 'Delete contact').click();
    await dialog.getByText(FAILURE).waitFor();
    expect(await page.getByText(FAILURE).count()).toBe(1);
    await button(dialog, 'Delete contact').click();
    await page.getByText('Daniel Reyes was deleted.').waitFor();
    expect([await namesIn(page), await dialogOf(page).count()]).toEqual([[], 0]);
  });
});
