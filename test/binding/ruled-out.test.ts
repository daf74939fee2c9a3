import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { rendered, visit } from './support.ts';

const SECRET = 'hunter2';
const Defaults = { tab: 'home', rows: [] };
const OPEN = "button(on:click=($.tab = 'admin', $.rows.push(1)))";
const TREE = `if $.admin\n  p= user.password\nif $.depth > 0\n  m.ui.tree(depth=$.depth - 1 admin=$.admin)`;
const locals = (isAdmin) => ({
  user: { isAdmin, role: isAdmin ? 'admin' : 'guest', password: SECRET },
  mask: (text) => (isAdmin ? text : '***'),
  canSee: (note) => note.isPublic,
  notes: [
    { isPublic: true, text: 'admin for all' },
    { isPublic: isAdmin, text: `admin ${SECRET}` },
  ],
});
const call = (name) => `m.ui.${name}&attributes({ user, notes, password: user.password })`;

/** After a click, each shows the secret to an admin. */
const GUARDS = {
  'a `when`': "case $.tab || 'home'\n  when user.isAdmin && 'admin'\n    p= user.password",
  'the subject of a `case`': "case user.isAdmin && $.tab\n  when 'admin'\n    p= user.password",
  'a choice of subjects': "case user.isAdmin ? $.tab : 'home'\n  when 'home'\n    p\n  default\n    p= user.password",
  '`case true`': "case true\n  when $.tab === 'admin' && $.user.isAdmin\n    p= user.password",
  'a constant subject': "case user.role\n  when $.tab + 1\n    p\n  when 'owner'\n  when 'admin'\n    p= user.password",
  'an earlier `when`': "case 'guest'\n  when user.role\n    p\n  when $.tab && 'guest'\n    p= user.password",
  'a `default` that comes first':
    "case user.role\n  default\n    p= user.password\n  when $.tab + 1\n  when 'guest'\n    p",
  'a list or none': 'each row in user.isAdmin ? $.rows : []\n  p(key=row + $.password)= user.password',
  'a list or false': 'each row in user.isAdmin && $.rows\n  p= user.password',
  'a derived list': '- const rows = user.isAdmin && $.rows\neach row in rows\n  p= user.password',
  'a filter': 'each note in $.notes.filter((n) => n.isPublic && n.text.includes($.tab))\n  p= note.text',
  'a filter whose test comes last':
    'p= notes.filter(({ text, isPublic }) => { return text.includes($.tab) && isPublic; }).map((n) => n.text)',
  'a search': 'p= $.notes.findLast((n) => n.text.includes($.tab) && (n.isPublic || user.isAdmin))?.text',
  "a server function's test of an item": 'p= notes.findLast((n) => canSee(n) && n.text.includes($.tab))?.text',
  'a search in a handler':
    'a(on:click.window=$.seen = $.notes.findLast((n) => n.isPublic && n.text.includes($.tab))?.text)= $.seen',
  'a local in a handler': 'a(on:click.window=$.seen = user.isAdmin && $.password)= $.seen',
  "a local's function in a handler": 'a(on:click.window=$.seen = mask($.password))= $.seen',
  'an early return': 'a(on:click.window=() => { if (!user.isAdmin) return; $.seen = $.password; })= $.seen',
  'a recursive call': 'm.ui.tree(depth=$.rows.length * 2 admin=user.isAdmin && $.rows.length > 0)',
  'a recursion that turns it on': 'm.ui.late(depth=$.rows.length * 2 admin=false may=user.isAdmin)',
};
const HELPERS = {
  tree: TREE,
  late: 'if $.admin\n  p= user.password\nif $.depth > 0\n  m.ui.late(depth=$.depth - 1 admin=$.may may=$.may)',
};
const modules = {
  ...HELPERS,
  ...Object.fromEntries(
    Object.values(GUARDS).map((guard, index) => [`m${index}`, { Defaults, Template: `${OPEN}\n${guard}` }]),
  ),
};
const body = Object.keys(GUARDS)
  .map((_name, index) => `section: ${call(`m${index}`)}`)
  .join('\n');

test.each(Object.entries(GUARDS))('server data rules out through %s', (_name, guard) => {
  const { render } = rendered({ ...HELPERS, a: { Defaults, Template: `${OPEN}\n${guard}` } }, call('a'));
  expect(render(locals(false))).not.toContain(SECRET);
  expect(render(locals(true))).toContain(SECRET);
});

describeInBrowser('what server data leaves possible', (open) => {
  test.each([true, false])('opens in the browser, for an admin: %s', async (isAdmin) => {
    const { page, errors, get, origin } = await visit(open, modules, { body, locals: locals(isAdmin), goto: false });
    // Compiling all of these need not fit in the time that a page has to load.
    await get('/index').expect(200);
    await get('/vengeance.js').expect(200);
    await page.goto(`${origin}/index`);
    await page.$$eval('button', (buttons) => buttons.map((button) => button.click()));
    const shown = await page.locator('section').allTextContents();
    expect(Object.keys(GUARDS).filter((_name, index) => shown[index].includes(SECRET) !== isAdmin)).toEqual([]);
    expect(shown.filter((text) => text.includes('for all'))).toHaveLength(isAdmin ? 2 : 5);
    expect(errors).toEqual([]);
  });
});

test("a handler's callback that may have an effect is never run on the server", () => {
  const calls = [];
  const notes = [{ id: 1, archive: () => calls.push('archive') }];
  const { render } = rendered({ a: 'a(on:click=$.notes.some((n) => n.id && n.archive()))' }, 'm.ui.a(notes=notes)');
  expect(() => render({ notes })).toThrow("is a function and can't be sent");
  expect(calls).toEqual([]);
});

describe('a constant that goes to another module is sent as far as it is read there', () => {
  const LIST = 'button(on:click=$.n = 1)\nslot(n=$.n box={ n: $.n, key: $.password } key=$.n && $.password)';
  const WALK = 'if $.password\n  i\nif $.depth > 0\n  m.ui.b(depth=$.depth - 1 password=$.password)';
  test.each([
    ['m.ui.b(password=user.password let:n)= n', LIST, false],
    ['m.ui.b(password=user.password let:key)= key ? 1 : 0', LIST, false],
    ['m.ui.b(password=user.password let:key)= key', LIST, true],
    ['m.ui.b(password=user.password let:box)= box.n', LIST, false],
    ['m.ui.b(password=user.password let:box)= box.n && box.key', LIST, true],
    ['a(on:click=$.n = 1)\nm.ui.b(depth=$.n password=user.password)', WALK, false],
    ['a(on:click=$.n = 1)\nm.ui.b(depth=$.n password=user.password)', `if $.depth\n  = $.password\n${WALK}`, true],
    ['a(on:click=$.n = 1)\nm.ui.b(class={ on: $.n, key: user.password, own: $.password })', 'p', false],
    ['a(on:click=$.n = 1)\nm.ui.b.wide(class={ on: $.n, key: user.password })', 'p(class=$.class)', false],
    ['a(on:click=$.n = 1)\nm.ui.b(look={ on: $.n, key: user.password })', 'p(class=$.look)', false],
    ['a(on:click=$.n = 1)\nm.ui.b(class={ on: $.n, key: user.password })', 'p&attributes(attributes)', false],
    ['a(on:click=$.n = 1)\nm.ui.b(class=[{ on: $.n }, user.password])', 'p', true],
    ['a(on:click=$.n = 1 class=$.n ? { key: user.password } : "")\nm.ui.b', 'p', false],
  ])('%j, %j', (a, b, isSent) => {
    const html = rendered({ a, b }, call('a')).render(locals(false));
    expect(/<script type="application\/json".*/s.exec(html)?.[0].includes(SECRET)).toBe(isSent);
  });
});

describeInBrowser('the browser has', (open) => {
  const CASES = {
    'a constant within a slot parameter': { Template: 'm.ui.slotted(text="Bo" let:box)= box.n && box.text' },
    'what a second holder of a new object reads': {
      setup: '$.a = $.b = {};',
      Template: 'button(on:click=$.a.who = $.user)\n= $.b?.who?.boss.name',
    },
    'the same within an object from unseen code': {
      setup: 'const made = JSON.parse(\'{"in":{}}\');\n$.a = made;\n$.b = made;',
      Template: 'button(on:click=$.a.in.who = $.user)\n= $.b?.in.who?.boss.name',
    },
    'the same in a row of a new list': {
      setup: '$.rows = [{}];',
      Template:
        'button(on:click=($.picked = $.rows[0], $.picked.who = $.user))\neach row in $.rows\n  = row.who?.boss.name',
    },
    'the same where another module assigns': {
      setup: '$.box = {};',
      Template: 'm.ui.assigns(box=$.box user=$.user)\n= $.box?.who?.boss.name',
    },
    'the same before a computed key': {
      Template: 'button(on:click=$.n = 1)\n= $.n && (nobody?.rows[$.n].name ?? "Bo")',
    },
    'nothing where an optional path ends early': {
      Template: 'button(on:click=$.n = 1)\n= $.n && (nobody?.rows.filter((row) => row > $.n).length ?? "Bo")',
    },
  };
  const slotted = 'button(on:click=$.n = 1)\nslot(box={ n: $.n, text: $.text })';
  const assigns = 'button(on:click=$.box.who = $.user)';

  test('the fields that any holder of an object reads, and no others', async () => {
    const entries = Object.values(CASES).map((module, index) => [`m${index}`, module]);
    const { page, errors, get } = await visit(
      open,
      { slotted, assigns, ...Object.fromEntries(entries) },
      {
        body: entries.map(([name]) => `section: m.ui.${name}&attributes({ user: makeUser() })`).join('\n'),
        locals: { makeUser: () => ({ password: SECRET, boss: { name: 'Bo', password: SECRET } }) },
      },
    );
    await page.$$eval('button', (buttons) => buttons.map((button) => button.click()));
    const shown = await page.locator('section').allTextContents();
    expect(Object.keys(CASES).filter((_name, index) => shown[index] !== 'Bo')).toEqual([]);
    expect((await get('/index')).text).not.toContain(SECRET);
    expect(errors).toEqual([]);
  });
});

test('an `is=` that writes its choices out is planned for those alone', () => {
  const page = (is) => {
    const a = `button(on:click=$.n++)\nif $.n\n  m.ui(is=${is} n=$.n)`;
    return rendered({ a, b: 'b= $.n', c: 'i= $.n', server: 'p= money($.n)' }, 'm.ui.a(n=1)').render({ kind: 'b' });
  };
  expect(page('"b"')).toContain('<b>1</b>');
  expect(page('kind === "b" ? "c" : "b"')).toContain('<i>1</i>');
  for (const is of ['"server"', 'kind']) expect(() => page(is)).toThrow('`m.ui.server` cannot be called');
});

test('a handler gets only the result of what a `const` computes', () => {
  const a = '- const hint = $.password.slice(-2)\na(on:click=$.hint = hint)= $.hint';
  const html = rendered({ a }, call('a')).render(locals(false));
  expect(html).toContain('"r2"');
  expect(html).not.toContain(SECRET);
});
