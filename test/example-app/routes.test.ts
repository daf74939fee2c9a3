import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { sampleContacts } from '../../example-app/sample-contacts.js';
import { warnings } from '../support/site.ts';
import { copyOfApp } from './support.ts';

// Compiling is the slow part, so the tests share these. One that changes contacts uses `scratch`.
const app = createApp();
const scratch = createApp();
const empty = createApp({ contacts: [] });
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
      expect(headers['cache-control']).toBe('no-store');
      expect(logged).toEqual([]);
    },
  );

  test.each([
    ['q=brandt', ['Felix Brandt', 'Ines Brandt']],
    ['q=+CHLOE+', ['Chloé Marchand']],
    ['q=engineer+northwind', ['Daniel Reyes']],
    ['group=Friends&q=example.com', ['Chloé Marchand', 'Jonas Lindqvist']],
    ['group=Friends&q=cycles', ['Jonas Lindqvist']],
    ['q=nobody', []],
    ['q=brandt&sort=-name', ['Ines Brandt', 'Felix Brandt']],
    ['q=brandt&sort=newest', ['Ines Brandt', 'Felix Brandt']],
    ['q=brandt&sort=company', ['Ines Brandt', 'Felix Brandt']],
    ['q=brandt&sort=-company', ['Ines Brandt', 'Felix Brandt']],
    ['q=example.com&group=Clients&sort=-company', ['Elif Demir', 'Bruno Silveira', 'Grace Whitfield']],
    ['q=brandt&page=9', ['Felix Brandt', 'Ines Brandt']],
  ])('the search %s finds %j', async (query, names) => {
    expect(namesIn((await get(`/contacts?${query}`)).text)).toEqual(names);
  });

  test('the pages of the list hold each of the 500 contacts once, in order', async () => {
    const names = [];
    for (let url = '/contacts'; url; ) {
      const { text } = await get(url);
      expect(namesIn(text)).toHaveLength(20);
      names.push(...namesIn(text));
      url = captures(text, /href="([^"]+)"[^>]*>Next</g)[0]?.replaceAll('&amp;', '&');
    }
    expect(new Set(names).size).toBe(500);
    expect(names).toEqual(names.toSorted((a, b) => a.localeCompare(b, 'en')));
  });

  test('the list sends only what it shows: no other contacts, notes or birthdays', async () => {
    const { text } = await get('/contacts?q=chloe');
    expect(namesIn(text)).toEqual(['Chloé Marchand']);
    expect(text).not.toMatch(/brandt|my tent|1992-01-09/i);
  });

  test('a request for a frame gets that frame alone', async () => {
    const { text } = await get('/contacts?q=felix').set('Vengeance-Frame', 'contacts');
    expect(namesIn(text)).toEqual(['Felix Brandt']);
    expect(text).not.toMatch(/<h1|<dialog|Quick add/);
  });

  test.each(['q=a&q=b&group=Rivals&sort=constructor&page=x', 'page=-3&notice=Pay+us'])(
    'the query %s makes no sense, and gives the first page',
    async (query) => {
      const { text } = await get(`/contacts?${query}`);
      expect(namesIn(text)).toEqual(namesIn((await get('/contacts')).text));
      expect(text).not.toContain('class="notice');
    },
  );

  test('the dashboard shows the widgets that were chosen, and no others', async () => {
    const visitor = supertest.agent(app);
    async function titlesAfter(choice) {
      await visitor
        .post('/widgets')
        .type('form')
        .send(choice)
        .expect(303)
        .expect('Set-Cookie', /Max-Age=/);
      return titlesIn((await visitor.get('/')).text);
    }
    expect(await titlesAfter('show=groups&show=recent&show=groups')).toEqual(['Recently added', 'Groups']);
    expect(await titlesAfter('show=recent&show=weather')).toEqual(['Recently added']);
    expect(await titlesAfter('')).toEqual([]);
    expect((await visitor.get('/')).text).toContain('No widgets are chosen.');
    expect(titlesIn((await get('/')).text)).toEqual(['Favorites', 'Upcoming birthdays', 'Recently added', 'Groups']);
  });

  test('a cookie that cannot be read is passed over', async () => {
    await get('/').set('Cookie', 'contacts-widgets=%E0; contacts-theme=%; contacts-notice').expect(200);
  });

  test('birthdays count from today, into the next year', async () => {
    vi.setSystemTime('2030-11-02T12:00:00Z');
    onTestFinished(() => vi.useRealTimers());
    const few = createApp({ contacts: sampleContacts.slice(0, 12) });
    const { text } = await get('/', few).set('Cookie', 'contacts-widgets=birthdays');
    expect(captures(text, /class="aside"[^>]*>([^<]+)</g)).toEqual(['Today', 'Dec 28', 'Jan 9', 'Feb 11']);
  });

  test('with no contacts, the pages say so', async () => {
    expect(shownIn((await get('/contacts', empty)).text)).toContain('No contacts yet');
    expect((await get('/', empty)).text).toContain('No favorites yet.');
  });
});

describe('forms', () => {
  test('a contact is added, edited and deleted, each with a notice that shows once', async () => {
    const visitor = supertest.agent(empty);
    const send = (url, fields) => visitor.post(url).type('form').send(fields).expect(303);
    const fields = { name: ' Mina <b>Park ', email: 'mina@example.com', birthday: '1990-01-01', favorite: 'on', id: 9 };
    await send('/contacts', fields).expect('Location', '/contacts/1');
    const added = (await visitor.get('/contacts/1')).text;
    for (const text of [
      'Mina &lt;b&gt;Park was added.',
      '>Mina &lt;b&gt;Park</h1>',
      'January 1, 1990',
      'aria-label="Favorite"',
    ]) {
      expect(added).toContain(text);
    }
    const form = (await visitor.get('/contacts/1/edit')).text;
    expect(controlIn(form, 'favorite')).toContain(' checked');
    expect(form).not.toContain('was added');

    await send('/contacts/1', { name: 'Mina & Lee; é+', email: 'mina@example.com', birthday: '' });
    const edited = (await visitor.get('/contacts/1')).text;
    expect(edited).toContain('Mina &amp; Lee; é+ was saved.');
    expect(edited).not.toMatch(/January|aria-label="Favorite"/);

    await send('/contacts/1/delete', {}).expect('Location', '/contacts');
    await visitor.get('/contacts/1').expect(404);
  });

  test.each([
    ['/contacts?q=a&page=2', '/contacts?q=a&page=2'],
    ['//other.example/contacts', '/contacts/5'],
    ['/contacts.other.example', '/contacts/5'],
  ])('a form that came from %s goes to %s', async (back, location) => {
    const url = `/contacts/5?${new URLSearchParams({ back })}`;
    await post(url, { name: 'Daniel', email: 'daniel@example.com' }, scratch).expect('Location', location);
  });

  test('a form that is posted twice counts once', async () => {
    const fields = { name: 'Noor Twice', email: 'noor@example.com' };
    for (const _ of [1, 2]) await post('/contacts', fields, scratch).expect('Location', '/contacts/501');
    for (const _ of [1, 2]) await post('/contacts/501', { ...fields, role: 'Cook', version: 1 }, scratch).expect(303);
    expect(namesIn((await get('/contacts?q=twice', scratch)).text)).toEqual(['Noor Twice']);
  });

  test('a day that no calendar has is refused, and the birthday stays', async () => {
    const { text } = await post('/contacts/1', { ...sampleContacts[0], birthday: '1961-02-31' }).expect(422);
    expect(controlIn(text, 'birthday')).toContain('aria-invalid="true"');
    expect((await get('/contacts/1')).text).toContain('December 28, 1961');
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
    expect(shownIn((await get('/contacts?q=%22mina')).text)).toContain('No one matches');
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

  test('a refused quick add gets its own form alone, or without JavaScript the whole form', async () => {
    const refused = () => post('/contacts', { name: 'Noor' }).expect(422);
    const { text } = await refused().set('Vengeance-Frame', 'quick-add contacts');
    expect(shownIn(text)).toContain('This field is required.');
    expect(captures(text, /<(?:input|select) [^>]*name="(\w+)"/g)).toEqual(['name', 'email', 'group']);
    expect((await refused()).text).toContain('>New contact</h1>');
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

  test.each(['/nowhere', '/contacts/999', '/contacts/abc/edit'])('%s is the 404 page', async (url) => {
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
