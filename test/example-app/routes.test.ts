import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { warnings } from '../support/site.ts';
import { copyOfApp } from './support.ts';

const app = createApp();
const get = (url, target = app) => supertest(target).get(url);
const post = (url, fields, target = app) => supertest(target).post(url).type('form').send(fields);

/** Without the state element, which also holds the markup of closed branches. */
const shownIn = (html) => html.replace(/<script type="application\/json".*?<\/script>|<!--.*?-->/gs, '');
const captures = (html, pattern) => [...shownIn(html).matchAll(pattern)].map((match) => match[1]);
const namesIn = (html) => captures(html, /<a href="\/contacts\/\d+"[^>]*>([^<]+)</g);
const titlesIn = (html) => captures(html, /<h2[^>]*>([^<]+)</g);
const controlIn = (html, name) => html.match(new RegExp(`<\\w+ [^>]*name="${name}"[^>]*>`))[0];

describe('pages', () => {
  test.each(['/', '/contacts', '/contacts/new', '/contacts/1', '/contacts/1/edit', '/contacts/1/delete', '/todos'])(
    '%s is a whole page, under the policy, with no warning',
    async (url) => {
      const logged = warnings();
      const { status, text, headers } = await get(url);
      expect(status).toBe(200);
      expect(text).toMatch(/^<!DOCTYPE html>.*<link rel="stylesheet" href="\/vengeance\.css\?v=\w+">/s);
      expect(headers['content-security-policy'].split('; ')).toContain("script-src 'self'");
      expect(logged).toEqual([]);
    },
  );

  test.each([
    ['q=brandt', ['Felix Brandt', 'Ines Brandt']],
    ['q=+CHLOE+', ['Chloé Marchand']],
    ['q=engineer+northwind', ['Daniel Reyes']],
    ['group=Friends', ['Chloé Marchand', 'Jonas Lindqvist']],
    ['group=Friends&q=cycles', ['Jonas Lindqvist']],
    ['q=nobody', []],
  ])('the search %s finds %j', async (query, names) => {
    expect(namesIn((await get(`/contacts?${query}`)).text)).toEqual(names);
  });

  test('the list sends what the browser searches, and no notes or birthdays', async () => {
    const { text } = await get('/contacts?q=felix');
    expect(namesIn(text)).toEqual(['Felix Brandt']);
    expect(text).toContain('chloe.marchand@example.com');
    expect(text).not.toMatch(/my tent|1992-01-09|1961-12-28/);
  });

  test('a query that makes no sense lists everyone', async () => {
    const { text } = await get('/contacts?q=a&q=b&group=Rivals&notice=constructor');
    expect(namesIn(text)).toHaveLength(12);
    expect(text).not.toContain('role="status"');
  });

  test('the dashboard shows the widgets that are named, in order, and no others', async () => {
    const titles = async (query) => titlesIn((await get(`/?${query}`)).text);
    expect(await titles('')).toEqual(['Favorites', 'Upcoming birthdays', 'Recently added', 'Groups']);
    expect(await titles('show=groups&show=recent&show=groups')).toEqual(['Groups', 'Recently added']);
    expect(await titles('show=recent&show=weather')).toEqual(['Recently added']);
  });

  test('birthdays count from today, into the next year', async () => {
    vi.setSystemTime('2030-11-02T12:00:00Z');
    onTestFinished(() => vi.useRealTimers());
    const { text } = await get('/?show=birthdays');
    expect(captures(text, /class="aside"[^>]*>([^<]+)</g)).toEqual(['Today', 'Dec 28', 'Jan 9', 'Feb 11']);
  });

  test('with no contacts, the pages say so', async () => {
    const empty = createApp({ contacts: [] });
    expect(shownIn((await get('/contacts', empty)).text)).toContain('No contacts yet');
    expect((await get('/', empty)).text).toContain('No favorites yet.');
  });
});

describe('forms', () => {
  test('a contact is added, edited and deleted', async () => {
    const own = createApp({ contacts: [] });
    const fields = { name: ' Mina <b>Park ', email: 'mina@example.com', birthday: '1990-01-01', favorite: 'on', id: 9 };
    await post('/contacts', fields, own).expect(303).expect('Location', '/contacts/1?notice=added');
    const added = (await get('/contacts/1?notice=added', own)).text;
    for (const text of ['Contact added.', '>Mina &lt;b&gt;Park</h1>', 'January 1, 1990', 'aria-label="Favorite"']) {
      expect(added).toContain(text);
    }
    expect(controlIn((await get('/contacts/1/edit', own)).text, 'favorite')).toContain(' checked');

    await post('/contacts/1', { name: 'Mina Lee', email: 'mina@example.com', birthday: '' }, own).expect(303);
    const edited = (await get('/contacts/1', own)).text;
    expect(edited).toContain('>Mina Lee</h1>');
    expect(edited).not.toMatch(/January|aria-label="Favorite"/);

    await post('/contacts/1/delete', {}, own).expect(303).expect('Location', '/contacts?notice=deleted');
    await get('/contacts/1', own).expect(404);
  });

  test("a field has the model's constraints, and no error at first", async () => {
    const { text } = await get('/contacts/new');
    for (const part of ['type="email"', 'maxlength="120"', ' required']) {
      expect(controlIn(text, 'email')).toContain(part);
    }
    expect(controlIn(text, 'phone')).toContain('inputmode="tel"');
    expect(controlIn(text, 'phone')).not.toContain('required');
    expect(captures(text, /<option[^>]*>([^<]*)</g)).toEqual(['Work', 'Clients', 'Friends', 'Family']);
    expect(shownIn(text)).not.toMatch(/aria-invalid|autofocus/);
  });

  test.each(['/contacts', '/contacts/1'])('a form refused by %s comes back as typed, with its errors', async (url) => {
    const typed = { name: '"Mina" <3', email: 'mina', phone: 'soon', group: 'Friends', notes: 'x'.repeat(501) };
    const { text } = await post(url, { ...typed, favorite: 'on' }).expect(422);
    const descriptionsOf = (name) =>
      captures(controlIn(text, name), /aria-describedby="([^"]+)"/g)
        .flatMap((ids) => ids.split(' '))
        .flatMap((id) => captures(text, new RegExp(` id="${id}"[^>]*>([^<]+)<`, 'g')));

    expect(controlIn(text, 'name')).toContain('value="&quot;Mina&quot; &lt;3"');
    expect(controlIn(text, 'phone')).toContain('value="soon"');
    expect(controlIn(text, 'favorite')).toContain(' checked');
    expect(captures(text, /<option[^>]* selected[^>]*>(\w+)/g)).toEqual(['Friends']);
    expect(text).toContain(`>${typed.notes}</textarea>`);

    const having = (part) => Object.keys(typed).filter((name) => controlIn(text, name).includes(part));
    expect(having('aria-invalid="true"')).toEqual(['email', 'phone', 'notes']);
    expect(having('autofocus')).toEqual(['email']);
    expect(descriptionsOf('phone')).toEqual(['Enter a phone number, such as +1 202 555 0100.']);
    expect(descriptionsOf('notes')).toEqual(['Use at most 500 characters.', 'Up to 500 characters.']);
    expect(shownIn((await get('/contacts?q=mina')).text)).toContain('No one matches');
  });

  test("someone else's address is refused", async () => {
    const { text } = await post('/contacts/1', { name: 'Felix', email: 'INES.BRANDT@example.com' }).expect(422);
    expect(shownIn(text)).toContain('Ines Brandt already has this address.');
  });

  test('a missing body and repeated fields are refused', async () => {
    expect((await supertest(app).post('/contacts').expect(422)).text).toContain('This field is required.');
    const { text } = await post('/contacts', 'name=a&name=b&email=a@example.com&email=b@example.com').expect(422);
    expect(controlIn(text, 'email')).toContain('aria-invalid="true"');
  });

  test('a script gets the new row alone, or the errors', async () => {
    const own = createApp({ contacts: [] });
    const row = await post('/contacts/rows', { name: 'Mina', email: 'mina@example.com' }, own).expect(201);
    expect(shownIn(row.text)).toMatch(/^<tr.*<\/tr>$/s);
    expect(namesIn(row.text)).toEqual(['Mina']);

    const refused = await post('/contacts/rows', { name: 'Noor' }, own).expect(422);
    expect(refused.body).toEqual({ email: 'This field is required.' });
    expect(namesIn((await get('/contacts', own)).text)).toEqual(['Mina']);
  });

  test("a row's editor changes the fields that it posts, and no others", async () => {
    const own = createApp();
    const { body } = await post('/contacts/3/row', { name: ' Chloé M. ', phone: '' }, own).expect(200);
    const email = 'chloe.marchand@example.com';
    expect(body).toEqual({ name: 'Chloé M.', email, phone: null, company: null, role: null, group: 'Friends' });
    const { text } = await get('/contacts/3', own);
    for (const kept of ['Still has my tent.', 'January 9, 1992', 'aria-label="Favorite"']) expect(text).toContain(kept);

    await post('/contacts/3/row', { name: '' }, own).expect(422, { name: 'This field is required.' });
    await post('/contacts/99/row', { name: 'No one' }, own).expect(404);
  });

  test('a form from another site changes nothing', async () => {
    const { text } = await post('/contacts/1/delete', {}).set('Sec-Fetch-Site', 'cross-site').expect(403);
    expect(text).toMatch(/vengeance\.css.*This form was sent from another site\./s);
    await get('/contacts/1').expect(200);
  });
});

describe('themes', () => {
  test('the choice is kept in a cookie, and only that visitor gets the wrapped module', async () => {
    const visitor = supertest.agent(app);
    await visitor.post('/theme').type('form').send({ theme: 'midnight' }).expect(303);
    const { text, headers } = await visitor.get('/contacts/1');
    expect(text).toMatch(/<div class="themed"[^>]*><a href="\/".*?Kith<\/a><span[^>]*>Midnight</);
    expect(text).toMatch(/<meta name="color-scheme" content="dark".*<\/head>/);
    expect(headers.vary).toContain('Cookie');
    expect((await get('/contacts/1')).text).not.toContain('class="themed"');
  });

  test('the switch goes back only to a page of this site', async () => {
    const from = (page) => post('/theme', {}).set({ Host: 'kith.example', Referer: page });
    await from('http://kith.example/contacts?q=a').expect('Location', 'http://kith.example/contacts?q=a');
    await from('http://kith.example.com/').expect('Location', '/');
  });
});

describe('errors', () => {
  function loggedErrors() {
    const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => spy.mockRestore());
    return spy.mock.calls;
  }

  test.each(['/nowhere', '/contacts/99', '/contacts/abc/edit'])('%s is the 404 page', async (url) => {
    expect((await get(url).expect(404)).text).toContain('>Page not found</h1>');
  });

  test('a bad request keeps its status', async () => {
    expect((await get('/contacts/%E0').expect(400)).text).toContain('Error 400');
    expect((await post('/contacts', { notes: 'x'.repeat(200_000) }).expect(413)).text).toContain('Error 413');
  });

  test('a broken module gives the error page with its position, until the next good save', async () => {
    const logged = loggedErrors();
    const { app: own, edit } = copyOfApp();
    edit('modules/contacts/profile.md', 'm.ui.avatar', 'm.ui.avatr');
    const { text } = await get('/contacts/1', own).expect(500);
    expect(text).toMatch(/>Something went wrong<\/h1>.*profile\.md:\d+:3/s);
    expect(logged).toHaveLength(1);

    edit('modules/contacts/profile.md', 'm.ui.avatr', 'm.ui.avatar');
    await get('/contacts/1', own).expect(200);
  });

  test('a broken layout gives the error as text', async () => {
    loggedErrors();
    const { app: own, edit } = copyOfApp();
    edit('modules/layout/page.md', '$.title', '$.title.no.such');
    const { text } = await get('/contacts/1', own)
      .expect(500)
      .expect('Content-Type', /^text\/plain/);
    expect(text).toMatch(/page\.md:\d+:\d+/);
  });

  test('in production the error page shows no source', async () => {
    const logged = loggedErrors();
    vi.stubEnv('NODE_ENV', 'production');
    onTestFinished(() => vi.unstubAllEnvs());
    const { app: own, edit } = copyOfApp();
    edit('modules/contacts/profile.md', 'm.ui.avatar', 'm.ui.avatr');
    const { text } = await get('/contacts/1', own).expect(500);
    expect(text).toContain('>Something went wrong</h1>');
    expect(text).not.toContain('profile.md');
    expect(logged[0][0].message).toContain('profile.md');
  });
});
