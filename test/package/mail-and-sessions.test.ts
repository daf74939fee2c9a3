import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { htmlPage, md, project } from '../support/project.ts';
import { lend, REPOSITORY, TOOLS } from './install.ts';

const requireTool = createRequire(path.join(TOOLS, 'package.json'));

test('the recipe for mail sends its styles through Nodemailer', async () => {
  const files = fencesOf(pages.get('docs/mail.md')).filter(({ file }) => file);
  const { root, at, write } = project(Object.fromEntries(files.map(({ file, code }) => [file, code])));
  lend('nodemailer', root, TOOLS);
  fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'), 'junction');
  write(
    'send.mjs',
    `import { sendWelcome } from './mailer.mjs';
    console.log((await sendWelcome({ name: '<Ada>', email: 'ada@example.com' })).message);`,
  );
  // With no address of a server, the recipe's transport only prints the mail.
  const { SMTP_URL: _unused, ...env } = process.env;
  const { html } = JSON.parse(execFileSync(process.execPath, ['send.mjs'], { cwd: root, env, encoding: 'utf8' }));
  expect(html).toContain('style="color: #0a58ca;">Welcome, &lt;Ada&gt;</a>');
});

function withSessions() {
  const { at } = project({
    'views/index.pug': htmlPage('block notices', '  p= messages.info', 'm.ui.text'),
    'modules/ui/text.md': md({ Template: 'i', Style: 'i { top: 0 }' }),
  });
  const app = express().set('views', at('views')).set('view engine', 'pug');
  app.use(requireTool('express-session')({ secret: 'test', resave: false, saveUninitialized: true }));
  app.use(requireTool('express-flash')());
  app.engine('pug', vengeance({ app, dev: false }));
  app.get('/', (_req, res) => res.render('index'));
  app.post('/save', (req, res) => {
    req.flash('info', 'Saved');
    res.renderBlock('index', 'notices');
  });
  return supertest(app);
}

test("a block shows express-flash's messages", async () => {
  expect((await withSessions().post('/save')).text).toBe('<p>Saved</p>');
});

test("an asset that carries express-session's cookie is private, and else public", async () => {
  const visitor = withSessions();
  const page = await visitor.get('/');
  const [link] = /\/vengeance\.css\?v=\w+/.exec(page.text);
  const first = await visitor.get(link);
  expect(first.headers).toMatchObject({
    'set-cookie': [expect.any(String)],
    'cache-control': expect.stringMatching(/^private/),
  });
  const known = await visitor.get(link).set('Cookie', page.headers['set-cookie'][0].split(';')[0]);
  expect([known.headers['set-cookie'], known.headers['cache-control']]).toEqual([
    undefined,
    expect.stringMatching(/^public/),
  ]);
});
