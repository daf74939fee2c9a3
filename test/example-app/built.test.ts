import fs from 'node:fs';
import path from 'node:path';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { load, settled } from '../build/support.ts';
import { cliProject } from '../cli/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { APP_FOLDER, eventually, namesIn, visitor } from './support.ts';

describeInBrowser('the example app, built', (open) => {
  test('gives the same HTML with its views and modules deleted, and is alive', { timeout: 180_000 }, async () => {
    const { root, at, run, remove } = cliProject();
    for (const name of ['views', 'modules']) fs.cpSync(path.join(APP_FOLDER, name), at(name), { recursive: true });
    expect(await run('build', '--out', 'built')).toMatchObject({ code: 0, stderr: '' });

    const pagesOf = async (app) => {
      const client = supertest(app);
      const urls = [
        '/',
        '/contacts',
        '/contacts?q=a',
        '/contacts/1',
        '/contacts/1/edit',
        '/contacts/new',
        '/todos',
        '/gone',
        '/vengeance.js',
      ];
      const requests = [
        ...urls.map((url) => () => client.get(url)),
        () => client.get('/contacts/1/edit').set('Vengeance-Frame', 'dialog'),
        () => client.post('/contacts').type('form').send({ name: '', email: 'x' }),
      ];
      const pages = [];
      for (const request of requests) pages.push(await request().then(({ status, text }) => [status, settled(text)]));
      return pages;
    };
    const expected = await pagesOf(createApp({ folder: root, dev: false }));
    remove('views');
    remove('modules');
    const built = await load(at('built/index.mjs'));
    // A theme with no build would look for its modules at start-up.
    const app = createApp({ folder: root, builds: { default: built, midnight: built } });
    expect(await pagesOf(app)).toEqual(expected);
    expect(expected.map(([status]) => status)).toEqual([200, 200, 200, 200, 200, 200, 200, 404, 200, 200, 422]);

    const { page, errors } = await visitor(open)('/contacts', { app });
    const [name, ...others] = await namesIn(page);
    await page.getByRole('searchbox').fill(name);
    await eventually(() => namesIn(page)).toEqual([name]);
    expect([others.length > 0, errors]).toEqual([true, []]);
  });
});
