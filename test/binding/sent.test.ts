import { describe, expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { filesOf, rendered, stateOf, withoutMarkers } from './support.ts';

const SECRET = 'hunter2';
const TOGGLE = 'button(on:click=$.open = !$.open)';
const user = () => ({
  id: 7,
  name: 'Ann',
  isAdmin: false,
  password: SECRET,
  card: `${SECRET}-1234`,
  boss: { name: 'Bo', password: SECRET },
});

/** All that a visitor can fetch, for a module that is called with `user` and `users`. */
function exposed(a, more = {}, locals = {}) {
  const { render, views } = rendered({ a, ...more }, 'm.ui.a&attributes({ user, users: [user, other] })');
  const html = render({ user: user(), other: { ...user(), id: 8, name: 'Cy' }, ...locals });
  return { html, state: JSON.stringify(stateOf(html)), all: html + views.js().code + views.js().map };
}

describe('only what the browser reads is sent', () => {
  test.each([
    ['a path', `${TOGGLE}\np= $.open && $.user.name`, 'Ann'],
    ['a path in a handler', 'button(on:click=$.picked = $.user.boss.name)\np= $.picked', 'Bo'],
    ['a path of a local in a handler', 'button(on:click=$.picked = user.name)\np= $.picked', 'Ann'],
    ['a test of an object', 'button(on:click=$.user = null)\nif $.user\n  p in', '"user":true'],
    ['a test of a string', `${TOGGLE}\nif $.open && user.password\n  p set`, 'true'],
    ['a test through a derived value', `${TOGGLE}\n- const ok = $.open && user.password\nif ok\n  p set`, 'true'],
    ['a test of a constant path', `${TOGGLE}\np= $.open && $.user.password ? 1 : 0`, '"password":true'],
    ['the result of a constant expression', `${TOGGLE}\np= $.open ? $.user.card.slice(-4) : ''`, '1234'],
    ['a length', `${TOGGLE}\np= $.open ? $.user.password.length : 0`, '7'],
    ['the fields that a loop reads', 'button(on:click=$.users.pop())\neach u in $.users\n  p= u.name', 'Cy'],
    [
      'the fields that a callback reads',
      'input(bind:value=$.q)\np= $.users.filter((u) => u.name.includes($.q)).length',
      'Cy',
    ],
    ['the fields read of an alias', 'each u in $.users\n  a(on:click=$.picked = u)\np= $.picked?.boss.name', 'Bo'],
    ['the fields read of a copy', 'a(on:click=$.draft = { ...$.user })\np= $.draft?.name', 'Ann'],
    ['the fields read through a wrapper', 'a(on:click=$.box = { who: $.user })\np= $.box?.who.name', 'Ann'],
    [
      'the fields of a pattern',
      'a(on:click=$.users.reverse())\neach u in $.users\n  - const { name } = u\n  p= name',
      'Cy',
    ],
    ['the count of a list', 'a(on:click=$.users.push({}))\np= $.users.length', '[null,null]'],
    ['a comparison by identity', 'each u in $.users\n  a(class={ on: u === $.picked } on:click=$.picked = u)', '{}'],
  ])('%s', (_name, Template, needed) => {
    const { state, all } = exposed({ Template });
    expect(state).toContain(needed);
    expect(all).not.toContain(SECRET);
  });

  test('by a setup fence, a module that gets it live, or slot content', () => {
    const { state, all } = exposed(
      {
        setup: 'const { users } = $;\nconsole.log(users[0].id);\n$.user = $.user;',
        Template: 'm.ui.b(who=$.user let:boss)= boss.name',
      },
      { b: 'p= $.who.name\nslot(boss=$.who.boss)' },
    );
    expect(state).toMatch(/"id":7/);
    expect(state).not.toMatch(/"id":8/);
    expect(state).toContain('Ann');
    expect(state).toContain('Bo');
    expect(all).not.toContain(SECRET);
  });

  test.each([
    ['m.ui.b(o={ n: $.open, name: user.name, key: user.password })', 'p= $.o.n + $.o.name'],
    ['m.ui.b(o={ n: $.open, name: user.name, key: user.password })', 'p= $.o.key && $.o.n ? $.o.name : 0'],
    [
      'each x in $.open\n  m.ui.b(o={ x, name: user.name, key: user.password })',
      'p= $.o.name\nif user.isAdmin\n  p= $.o.key',
    ],
  ])("of the server's values within a live argument, those that the module reads: %j, %j", (call, b) => {
    const { state, all } = exposed({ Template: `${TOGGLE}\n${call}` }, { b });
    expect(state).toContain('Ann');
    expect(all).not.toContain(SECRET);
  });

  test('what only the server prints is not sent, nor an unread default', () => {
    const { state, all } = exposed({
      Defaults: { key: SECRET, box: { n: 1, key: SECRET } },
      Template: 'a(on:click=$.box.n++)= $.box.n\np= $.user.name',
    });
    expect(state).not.toContain('Ann');
    expect(all).not.toContain(SECRET);
  });

  test('a module that is live for one caller sends nothing for another', () => {
    const { html } = exposed(
      { Template: 'm.ui.b(n=$.user.password.length)' },
      { b: 'p= $.n', c: `${TOGGLE}\nm.ui.b(n=$.open)` },
    );
    expect(html).not.toMatch(/<script|<!--/);
  });
});

describe('a branch that server data rules out', () => {
  test.each([
    'if $.open && user.isAdmin\n  p= look(user.password)',
    'if user.isAdmin && $.open\n  p= $.open + $.user.password',
    'if $.open && $.user.isAdmin\n  p= look($.user.password)',
    'if !(!$.open || !user.isAdmin)\n  p= look(user.password)',
    'if $.open || !user.isAdmin\n  p\nelse\n  p= look(user.password)',
    'if $.open\n  p\nelse if user.isAdmin\n  m.ui.b(x=look(user.password))',
    'if $.open\n  if user.isAdmin\n    a(on:click=$.seen = $.user.password)= $.seen',
    '- const show = $.open && user.isAdmin\nif show\n  p= look(user.password)',
    'p= user.isAdmin ? $.open + look(user.password) : $.open',
    'p= $.open && user.isAdmin && $.user.password',
    'p= $.open && $.user.isAdmin ? $.user.password : $.user.name',
    'p= $.user.isAdmin && $.open && $.user.password',
    'p= user.name ?? $.open + look(user.password)',
    'a(on:click=$.seen = $.user.isAdmin ? $.user.password : 0)= $.seen',
    'm.ui.card\n  if $.open && user.isAdmin\n    p(slot="note")= look(user.password)',
    'each u in $.users\n  if u.isAdmin\n    a(on:click=$.picked = u)\np= $.picked?.password',
  ])('is not evaluated, and sends nothing: %j', (template) => {
    const looked = [];
    const look = (value) => looked.push(value) && value;
    const { all } = exposed(
      { Template: `${TOGGLE}\n${template}` },
      { b: 'p= $.x', card: 'slot(name="note")' },
      { look },
    );
    expect(looked).toEqual([]);
    expect(all).not.toContain(SECRET);
  });

  test.each([
    [{ b: 'if $.show\n  p= user.password' }, false],
    [
      { b: 'm.ui.c(on=Boolean($.show))', c: { Defaults: { on: false }, Template: 'if $.on\n  p= user.password' } },
      false,
    ],
    [{ b: { Defaults: { show: true }, Template: 'if $.show\n  p= user.password' } }, true],
    [{ b: 'a(on:click=$.show = true)\nif $.show\n  p= user.password' }, true],
  ])('through a live argument, unless the module can make it true: %j', (modules, isSent) => {
    const { state } = exposed({ Template: `${TOGGLE}\nm.ui.b(show=!!$.open && user.isAdmin)` }, modules);
    expect(state.includes(SECRET)).toBe(isSent);
  });

  test('is sent, though closed, when the data allows it', () => {
    const { html, state } = exposed(
      { Template: `${TOGGLE}\nif $.open && user.isAdmin\n  p= user.password` },
      {},
      { user: { ...user(), isAdmin: true } },
    );
    expect(withoutMarkers(html)).toBe('<button></button>');
    expect(state).toContain(SECRET);
  });
});

describe('an object that is needed whole', () => {
  const typed = 'user:\n  properties:\n    name: string\n    boss: { properties: { name: string } }\nusers: array';
  const USES = [
    'a(on:click=save($.user))',
    'input(bind:value=$.k)\np= $.user[$.k]',
    'a(on:click=$emit("x", $.user))',
    'a(on:click=$store.me = $.user)',
  ];

  test.each(USES)('sends its declared fields: %j', (Template) => {
    const { state, all } = exposed({ Attributes: typed, Template });
    expect(state).toContain('Ann');
    expect(state).not.toContain('"id"');
    expect(all).not.toContain(SECRET);
  });

  test.each(USES.flatMap((use) => ['any', 'object', undefined].map((type) => [use, type])))(
    'is an error if it has none: %j, %s',
    (Template, type) => {
      const error = thrownBy(() => exposed({ Template, ...(type && { Attributes: `user: ${type}\nusers: any` }) }));
      expect(error).toMatchObject({ code: 'UNDECLARED_OBJECT', filename: expect.stringMatching(/a\.md$/) });
      expect(error.message).toContain('`$.user`');
      expect(error.message).not.toContain(SECRET);
    },
  );

  test("follows models, and is known by identity in the server's loops and through slots", () => {
    const { render } = site({
      ...filesOf(
        {
          a: {
            Attributes: 'users: ui.User[]',
            Template: 'm.ui.list(items=$.users.filter((u) => u.id) let:item): a(on:click=save(item))',
          },
          list: 'each item in $.items\n  slot(item=item)',
        },
        'm.ui.a(users=[user])',
      ),
      'modules/ui/User.md': md({ Model: 'name: string\nboss?: ui.User' }),
    });
    expect(stateOf(render({ user: user() })).objects).toEqual([{ name: 'Ann', boss: { name: 'Bo' } }]);
  });

  test('is limited by the type of the module that needs it', () => {
    const { state, all } = exposed(
      { Template: 'a(on:click=$.user = null)\nm.ui.b(who=$.user)' },
      { b: { Attributes: 'who?: { properties: { name: string } }', Template: 'a(on:click=save($.who))' } },
    );
    expect(state).toContain('{"name":"Ann"}');
    expect(all).not.toContain(SECRET);
  });

  test('may be a default, a list of primitives, an id, or written out in the template', () => {
    class Id {
      toJSON = () => 'abc';
      toString() {
        return 'abc';
      }
    }
    const Template =
      '- const labels = { a: t("A") }\na(on:click=save($.own, $.user.tags, $.user.id, labels[event.type]))';
    const { state } = exposed(
      { Defaults: { own: { deep: [1] } }, Template },
      {},
      { t: (text) => `${text}!`, user: { tags: ['x'], id: new Id() } },
    );
    for (const part of ['{"deep":[1]}', '["x"]', '"id":"abc"', '{"a":"A!"}']) expect(state).toContain(part);
  });

  test.each([
    ['a local', 'a(on:click=save(user))', {}, 'UNDECLARED_OBJECT', '`user`'],
    ['an undeclared field of it', 'a(on:click=save($.users))', {}, 'UNDECLARED_OBJECT', '`$.users[0]`'],
    ['all of $', 'a(on:click=save($))', {}, 'UNDECLARED_OBJECT', '`$`'],
    ['a function', 'a(on:click=$.user.greet())', { user: { greet() {} } }, 'NOT_SENDABLE', '`$.user.greet`'],
    ["a local's function", 'a(on:click=logOut())', { logOut: () => expect.unreachable() }, 'NOT_SENDABLE', '`logOut`'],
    ['a Map', 'a(on:click=$.user.map.get(1))', { user: { map: new Map() } }, 'NOT_SENDABLE', '`$.user.map`'],
  ])('%s is an error that names the path', (_name, Template, locals, code, path) => {
    const error = thrownBy(() => exposed({ Template }, {}, locals));
    expect(error).toMatchObject({ code, line: 3 });
    expect(error.message).toContain(path);
  });

  test('a cycle is an error, unless only paths of it are read', () => {
    const loop = { name: 'Ann', password: SECRET, boss: undefined };
    loop.boss = loop;
    const project = (Template) =>
      site(
        {
          ...filesOf({ a: { Attributes: 'user: ui.User', Template } }, 'm.ui.a(user=user)'),
          'modules/ui/User.md': md({ Model: 'name: string\nboss?: ui.User' }),
        },
        { validate: false },
      );
    expect(thrownBy(() => project('a(on:click=save($.user))').render({ user: loop })).message).toContain(
      '`$.user.boss`, which contains itself',
    );
    expect(stateOf(project('a(on:click=save($.user.boss.boss.name))').render({ user: loop })).objects).toEqual([
      { name: 'Ann', boss: '~o0' },
    ]);
  });
});

describe('the state element', () => {
  test('is inert JSON at the end of the body, with the nonce, and the same for the same data', () => {
    const { render } = rendered({ a: 'input(bind:value=$.text)' }, 'm.ui.a(text=text)');
    const locals = { text: '</script><!--<script>', cspNonce: 'abc' };
    const html = render(locals);
    expect(html).toMatch(
      /<script type="application\/json" data-vg-state="p" nonce="abc">[^<]*<\/script><\/body><\/html>$/,
    );
    expect(JSON.stringify(stateOf(html))).toContain(JSON.stringify(locals.text));
    expect(render(locals)).toBe(html);
  });

  test('of a block holds nothing from the rest of the view', () => {
    const { views } = rendered(
      { a: 'input(bind:value=$.text)' },
      `m.ui.a(text="${SECRET}")\nblock part\n  m.ui.a(text="mine")`,
    );
    const html = views.renderBlock('index', 'part');
    expect(JSON.stringify(stateOf(html))).toContain('mine');
    expect(html).not.toContain(SECRET);
  });

  test('grows by nothing but its data with the rows of a list', () => {
    const { render } = rendered(
      {
        a: 'each row in $.rows\n  m.ui.b(row=row on:click=$.rows.pop())',
        b: { Defaults: { on: false }, Template: 'a(on:click=$.on = true)\nif $.on\n  p #{t} #{$.row}' },
      },
      'm.ui.a(rows=rows)',
    );
    const records = (count) => stateOf(render({ t: 'x', rows: Array(count).fill(1) })).records.length;
    expect(records(500)).toBe(records(2));
  });
});

test('inspect says what is live, and what may be sent', () => {
  const { views } = rendered({
    a: 'h1= $.title\neach todo in $.todos\n  m.ui.b(todo=todo on:drop=$.todos.splice($.todos.indexOf(todo), 1))\np= $.open ? t("x") : $.user.name\ninput(type="checkbox" bind:checked=$.open)',
    b: 'a(on:click=$.todo.done = true)= $.todo.text',
  });
  expect(views.inspect('ui.a')).toMatchObject({
    live: ['open', 'todos[]'],
    sent: ['(t("x"))', 'open', 'todos[].text', 'user.name'],
  });
  expect(views.inspect('ui.b')).toMatchObject({ live: ['todo.done'], sent: ['todo'] });
});
