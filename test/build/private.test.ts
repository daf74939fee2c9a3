import { expect, test } from 'vitest';
import { cliProject } from '../cli/support.ts';
import { md } from '../support/project.ts';
import { builtProject } from './support.ts';

const card = (Template) => ({
  'modules/ui/User.md': md({ Model: 'name: string\nhash: { type: string, private: true }' }),
  'modules/ui/card.md': md({ Attributes: 'user: ui.User\nmore?: { additionalProperties: any }', Template }),
  'views/index.pug': 'm.ui.card(user=user more=more)',
});

test('a build keeps private fields, asks `toJSON`, and calls server code once', async () => {
  const { built } = await builtProject(
    card(`
b(on:click=$emit('save', [$.user, $.more]))= $.user.url()
input(bind:value=$.user.name)
if $.user.name
  p= flash()`),
  );
  const queue = ['Saved'];
  const user = Object.assign(Object.create({ url: () => '/ada' }), { name: 'Ada', hash: 'PLANTED' });
  const more = { token: 'PLANTED', toJSON: () => ({ plan: 'Gold' }) };
  const html = built.renderFile('index', { user, more, $store: { user }, flash: () => queue.pop() });
  expect(html).toMatch(/>\/ada<.*<p>Saved<\/p>.*"plan":"Gold"/s);
  expect(html).not.toContain('PLANTED');
});

test('a build leaves out of `$store` what a module that is not live declares private', async () => {
  const { built } = await builtProject({
    ...card('p= $.user.name'),
    'modules/ui/count.md': md({ Template: 'b(on:click=$.n++)' }),
    'views/index.pug': 'm.ui.card(user=user)\nm.frame#a: m.ui.count',
  });
  const user = { name: 'Ada', hash: 'PLANTED' };
  for (const $frame of [undefined, 'a']) {
    expect(built.renderFile('index', { user, $store: { user }, $frame })).toMatch(/^(?!.*PLANTED).*"name":"Ada"/s);
  }
});

test('a build leaves out of `$store` the private fields of what a server fence loads', async () => {
  const { built } = await builtProject({
    ...card('p'),
    'modules/ui/card.md': md({
      Attributes: 'user?: ui.User',
      Scripts: ['js server', '$.user = await find();'],
      Template: 'p= $.user.name',
    }),
    'modules/ui/count.md': md({ Template: 'b(on:click=$.n++)' }),
    'views/index.pug': 'm.ui.card\nm.ui.count',
  });
  const user = { name: 'Ada', hash: 'PLANTED' };
  const html = await built.renderFileAsync('index', { find: () => user, $store: { user } });
  expect(html).toMatch(/^(?!.*PLANTED).*"name":"Ada"/s);
});

test("a build's model requires, limits and fills in private fields, which its script knows nothing of", async () => {
  const { built } = await builtProject({
    'modules/ui/User.md': md({
      Model:
        'password: { type: string, private: true }\nrole: { enum: [PLANTED, guest], default: PLANTED, private: true }',
    }),
    'modules/ui/form.md': md({ Scripts: 'import User from "m:ui.User"; use(User);' }),
    'views/index.pug': 'm.ui.form',
  });
  const User = built.model('ui.User');
  expect(User.validate({ password: 'x' }).value.role).toBe('PLANTED');
  expect(Object.keys(User.validateForm({ role: 'admin' }).errors)).toEqual(['password', 'role']);
  expect(built.js().code).toMatch(/^(?!.*PLANTED).*password/s);
});

test('`check` fails on a private field that is sent, and warns of a mask and of an open declaration', async () => {
  const { run } = cliProject({
    ...card('b(on:click=alert($.more, $.user.name.slice(-4)))'),
    'modules/ui/leak.md': md({ Attributes: 'user: ui.User', Template: 'p= $.user.hash' }),
  });
  const { problems } = JSON.parse((await run('check', '--json')).stdout);
  expect(problems).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('`$.more` has `additionalProperties: any`') },
    { severity: 'warning', message: expect.stringContaining('All of `$.user.name` is sent') },
    { severity: 'error', code: 'PRIVATE_FIELD', filename: expect.stringContaining('leak.md') },
  ]);
});
