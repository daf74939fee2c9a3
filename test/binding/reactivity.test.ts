import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { afterClick } from './after-click.ts';
import { visit } from './support.ts';

const MOMENT = new Date('2026-03-04T05:06:07Z');

describeInBrowser('a change in place', (open) => {
  test.each([
    ['$.list.length = 0', '$.list[0]?.v', ''],
    ['$.list.length = 0', "$.list['0']?.v", ''],
    ['$.list.length = 0', '$.list.at(0)?.v', ''],
    ['$.list.length--', '$.list.map(({ v }) => v).join()', 'a'],
    ['$.list[2] = { v: 1 }', '$.list.length', '3'],
    ["$.list['2'] = { v: 1 }", '$.list.length', '3'],
  ])("a list's length and its items follow each other: %s, %s", async (handler, shown, expected) => {
    const args = { list: [{ v: 'a' }, { v: 'b' }] };
    const Attributes = 'list: { type: array, items: { properties: { v: any } } }';
    expect(await afterClick(open, `(${handler})`, `p= ${shown}`, { Attributes }, { args })).toBe(expected);
  });

  test.each([
    ['on its root', 'p'],
    ['where it places them', 'div: p&attributes(attributes)'],
    ['through another module', 'm.ui.c&attributes(attributes)'],
  ])("a module's leftover list and object follow a change within them, %s", async (_name, b) => {
    const a = {
      Defaults: { tags: ['a', 'b'], look: { order: 1 } },
      Template: 'button(on:click=($.tags.shift(), $.look.order++))\nm.ui.b(class=$.tags style=$.look)',
    };
    const { page, click, errors } = await visit(open, { a, b, c: 'p' });
    await click('button');
    expect(await page.$eval('p', ({ className, style }) => [className, style.order])).toEqual(['b', '2']);
    expect(errors).toEqual([]);
  });

  test.each([
    ['a Set', '$.v = new Set([1]);', '$.v.add(2)', 'p\n  each n in $.v\n    = n', '12'],
    ['a Set by another name', 'const s = new Set([1]); $.v = s;', 's.delete(1)', '- const v = $.v\np= v?.size', '0'],
    ['a Map', '$.v = new Map();', '$.v.set("k", 3)', 'p= $.v?.get("k")', '3'],
    ['an object in a Map', '$.v = new Map([["k", { n: 1 }]]);', '$.v.get("k").n++', 'p= $.v?.get("k").n', '2'],
    ['a getter', '$.v = { n: 1, get twice() { return this.n * 2; } };', '$.v.n++', 'p= $.v?.twice', '4'],
  ])('%s is followed as it changes in place', async (_name, setup, handler, shown, text) => {
    expect(await afterClick(open, handler, shown, { setup })).toBe(text);
  });

  test.each([
    ['$.day.setUTCDate(20)', 'p= new Date($.day).getUTCDate()'],
    ['() => { const { day } = $; day.setUTCDate(20); }', 'p= $.day.getUTCDate()'],
    ['$.rows[0].day.setUTCDate(20)', 'each row in $.rows\n  p= row.day.getUTCDate()'],
  ])('a Date from the server is followed after %s', async (handler, shown) => {
    expect(await afterClick(open, handler, shown, {}, { args: { day: MOMENT, rows: [{ day: MOMENT }] } })).toBe('20');
  });

  test('a default in a pattern follows its data, and so does a function that reads `arguments`', async () => {
    const Template = [
      'button(on:click=$.n++)',
      '- const { size = $.n, [`k${$.n}`]: named } = names',
      'm.ui.b(let:row="{ rank = $.n }")',
      '  p #{size} #{named} #{rank} #{(function () { return arguments[0] * $.n; })(10)}',
    ].join('\n');
    const a = { Defaults: { n: 1 }, Template: `- const names = { k1: 'one', k2: 'two' }\n${Template}` };
    const { click, html, errors } = await visit(open, { a, b: 'slot(row={})' });
    expect(await html('p')).toBe('1 one 1 10');
    await click('button');
    expect([await html('p'), errors]).toEqual(['2 two 2 20', []]);
  });

  test('structuredClone copies live data', async () => {
    const more = {
      Defaults: { user: { tags: ['a'] } },
      setup:
        'function edit() { $.user.seen = new Set([$.user]); $.draft = structuredClone($.user); $.draft.tags.push("b"); }',
    };
    const shown = 'p #{structuredClone($.user.tags)} #{$.draft?.tags} #{$.draft?.seen.has($.draft)}';
    expect(await afterClick(open, 'edit', shown, more)).toBe('a a,b true');
  });
});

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
