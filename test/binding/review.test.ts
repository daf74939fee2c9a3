import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { rendered, visit } from './support.ts';

/** Each declares `bump`, which adds one to the first item by a route that leaves `$` behind. */
const INDIRECT_WRITES = {
  'a class field': 'class C { list = $.items; go() { this.list[0].n++; } }\nconst bump = () => new C().go();',
  'a member of this': 'class C { constructor() { this.list = $.items; } }\nconst bump = () => new C().list[0].n++;',
  'a getter': 'const o = { get list() { return $.items; } };\nconst bump = () => o.list[0].n++;',
  "a method's result": 'const o = { first: () => $.items[0] };\nconst bump = () => o.first().n++;',
  'a function kept in an object': 'const first = () => $.items[0], o = { first };\nconst bump = () => o.first().n++;',
  'a method as a callback': 'const o = { add: (it) => it.n++ };\nconst bump = () => $.items.forEach(o.add);',
  'a Map': 'const byId = new Map($.items.map((it) => [it.id, it]));\nconst bump = () => byId.get(1).n++;',
  'an index': 'const byId = Object.fromEntries($.items.map((it) => [it.id, it]));\nconst bump = () => byId[1].n++;',
  'a promise': 'const bump = () => Promise.resolve($.items).then((list) => list[0].n++);',
  "an async function's result":
    'const all = async () => $.items;\nconst bump = () => all().then((list) => list[0].n++);',
  'a generator': 'function* all() { yield* $.items; }\nfunction bump() { for (const it of all()) it.n++; }',
  'a group': 'const bump = () => Object.groupBy($.items, () => "all").all[0].n++;',
  'a frozen object': 'const o = Object.freeze({ list: $.items });\nconst bump = () => o.list[0].n++;',
  Reflect: 'const bump = () => Reflect.set($.items[0], "n", 2);',
  'an object of options': 'const o = { go: ({ list }) => list[0].n++ };\nconst bump = () => o.go({ list: $.items });',
};

describeInBrowser('a setup fence', (open) => {
  test('is followed when it writes through classes, methods, collections and promises', async () => {
    const routes = Object.entries(INDIRECT_WRITES);
    const Template = 'each item in $.items\n  button(on:click=bump())= item.n';
    const Defaults = { items: [{ id: 1, n: 1 }] };
    const { page, errors } = await visit(
      open,
      Object.fromEntries(routes.map(([, setup], index) => [`m${index}`, { Defaults, setup, Template }])),
      { body: routes.map((_route, index) => `m.ui.m${index}`).join('\n') },
    );
    await page.$$eval('button', (buttons) => buttons.map((button) => button.click()));
    const shown = await page.locator('button').allTextContents();
    expect(routes.filter((_route, index) => shown[index] !== '2').map(([name]) => name)).toEqual([]);
    expect(errors).toEqual([]);
  });
});

describeInBrowser('an object of classes', (open) => {
  test('is sent only whether each of its values is truthy', async () => {
    const Template =
      'button(on:click=$.on = true class=[{ a: $.on && $.user.token, b: $.user, c: $.user.no, d: key }])';
    const { page, click, get } = await visit(
      open,
      { a: { Defaults: { on: false }, Template } },
      { body: 'm.ui.a(user=user)', locals: { user: { token: 'SECRET', no: '' }, key: 'SECRET' } },
    );
    expect((await get('/index')).text).not.toContain('SECRET');
    await click('button');
    expect(await page.$eval('button', ({ classList }) => [...classList].sort())).toEqual(['a', 'b', 'd']);
  });
});

test.each(['$.on ? $.user.isAdmin : false', '$.on ? $.user.isAdmin : undefined', '!$.on ? null : $.user.isAdmin'])(
  'a literal helps to rule out a branch: %s',
  (condition) => {
    const Template = `button(on:click=$.on = true)\nif ${condition}\n  p= $.user.token`;
    const { render } = rendered({ a: { Defaults: { on: false }, Template } }, 'm.ui.a(user=user)');
    expect(render({ user: { isAdmin: false, token: 'SECRET' } })).not.toContain('SECRET');
    expect(render({ user: { isAdmin: true, token: 'SECRET' } })).toContain('SECRET');
  },
);
