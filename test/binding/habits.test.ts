import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { thrownBy } from '../support/project.ts';
import { rendered, visit, withoutMarkers } from './support.ts';

// What people write who come from Vue, from `onclick`, or from a database.

class Id {
  text: string;
  constructor(text) {
    this.text = text;
  }
  toJSON() {
    return this.text;
  }
  toString() {
    return this.text;
  }
}

const MOMENT = new Date('2026-03-04T05:06:07Z');

test.each([
  ['$.n = $event.target.value', 'Write `event`.', 23],
  ['$.n = this.value', 'Write `event.currentTarget`.', 23],
])('the handler %s is refused', (handler, fix, column) => {
  const error = thrownBy(() => rendered({ a: `button(on:click=${handler})` }).render());
  expect(error).toMatchObject({ code: 'HANDLER_SYNTAX', line: 3, column });
  expect(error.message).toContain(fix);
});

test.each([
  ['$.a = await load()', 7],
  ['const a = 1\nconst b = await a', 11],
  ['import "./x.js"\n$.a = await load()', 7],
])('an error in a setup fence has its own column: %j', (setup, column) => {
  const site = rendered({ a: { Template: 'p', setup } });
  site.write('modules/ui/x.js', '');
  expect(thrownBy(site.render)).toMatchObject({ line: 7 + setup.split('\n').length, column });
});

test.each([
  ['a live `- const`', 'm.ui.b(n=1)\n  - const next = $.n + 1\n  if $.off\n    p= next'],
  ['a live parameter', 'm.ui.b(n=$.n let:n)\n  if $.off\n    p= n'],
])('a fallback shows where the content has %s, and prints nothing', (_name, call) => {
  const a = { Defaults: { n: 1, off: false }, Template: `button(on:click=$.n++)\n${call}` };
  expect(withoutMarkers(rendered({ a, b: 'slot(n=$.n)\n  b None' }).render())).toBe('<button></button><b>None</b>');
});

test('an export in a setup fence points to `$expose`', () => {
  const error = thrownBy(rendered({ a: { Template: 'p', setup: 'export function go() {}' } }).render);
  expect(error).toMatchObject({ code: 'SCRIPT_ERROR', line: 8, message: expect.stringContaining('$expose') });
});

describe('the server shows bound data', () => {
  test.each([
    ['input(type="date" bind:value=$.v)', '2026-03-04'],
    ['input(type="month" bind:value=$.v)', '2026-03'],
    ['input(type="time" bind:value=$.v)', '05:06'],
    ['input(type=kind bind:value=$.v)', '2026-03-04T05:06'],
    ['input(bind:value=$.v)&attributes({ type: "date" })', '2026-03-04'],
    ['input(type="hidden" bind:value=$.v)', '2026-03-04T05:06:07.000Z'],
  ])('a Date in %s', (a, text) => {
    expect(rendered({ a }, 'm.ui.a(v=v)').render({ v: MOMENT, kind: 'datetime-local' })).toContain(`value="${text}"`);
  });

  test('an id object picks its option and its radio button', () => {
    const a =
      'select(bind:value=$.id)\n  each id in ids\n    option(value=id)\ninput(type="radio" value=ids[1] bind:group=$.id)';
    const html = rendered({ a }, 'm.ui.a(id=id)').render({ id: new Id('b'), ids: [new Id('a'), new Id('b')] });
    expect(withoutMarkers(html)).toBe(
      '<select><option value="a"></option><option selected="" value="b"></option></select><input type="radio" value="b" checked>',
    );
  });
});

describeInBrowser('habits', (open) => {
  /** The text of the `p` after one click of the button, whose handler is given. */
  async function afterClick(handler, shown, more = {}, locals = {}) {
    const a = { Template: `button(on:click=${handler})\n${shown}`, ...more };
    const { click, html, errors } = await visit(open, { a }, { body: 'm.ui.a&attributes(args)', locals });
    await click('button');
    expect(errors).toEqual([]);
    return html('p');
  }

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
    expect(await afterClick(`(${handler})`, `p= ${shown}`, { Attributes }, { args })).toBe(expected);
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

  test('a handler may assign to the globals of the page', async () => {
    const plain = 'Object.assign(window, { count: 1, lib: { set: {}, old: 1 }, first: 0, last: 0 });';
    const steps = [
      'count++',
      'lib.set[key] = 5',
      'delete lib.old',
      '[first] = [7]',
      '(() => { for (last of [8, 9]); })()',
      '$.out = JSON.stringify([count, lib, first, last])',
    ];
    expect(await afterClick(`(${steps.join(', ')})`, 'p= $.out', { plain }, { key: 'k' })).toBe(
      '[2,{"set":{"k":5}},7,9]',
    );
  });

  test("a handler writes to the browser's copy of a shared variable", async () => {
    const shared = 'const tally = { k: { n: 1 } };';
    const handler = '(tally[key].n++, tally[key] = { n: tally.k.n * 10 }, $.out = tally.k.n)';
    expect(await afterClick(handler, 'p= $.out', { shared }, { key: 'k' })).toBe('20');
  });

  test('a handler of several lines needs no semicolons', async () => {
    const plain = 'window.mark = (list) => list.push("b"); window.lib = { mark };';
    const handler = '() => {\n  const list = [key]\n  mark(list)\n  lib.mark(list)\n  $.out = list.join()\n}';
    expect(await afterClick(handler, 'p= $.out', { plain }, { key: 'a' })).toBe('a,b,b');
  });

  test('a local that the render lacks is undefined in a handler too', async () => {
    const handler =
      '$.out = [user ? "in" : "out", user?.name ?? "guest", typeof user, String({ user }.user), onSave?.()].join()';
    expect(await afterClick(handler, 'p= $.out')).toBe('out,guest,undefined,undefined,');
  });

  test.each([
    ['a Set', '$.v = new Set([1]);', '$.v.add(2)', 'p\n  each n in $.v\n    = n', '12'],
    ['a Set by another name', 'const s = new Set([1]); $.v = s;', 's.delete(1)', '- const v = $.v\np= v?.size', '0'],
    ['a Map', '$.v = new Map();', '$.v.set("k", 3)', 'p= $.v?.get("k")', '3'],
    ['an object in a Map', '$.v = new Map([["k", { n: 1 }]]);', '$.v.get("k").n++', 'p= $.v?.get("k").n', '2'],
    ['a getter', '$.v = { n: 1, get twice() { return this.n * 2; } };', '$.v.n++', 'p= $.v?.twice', '4'],
  ])('%s is followed as it changes in place', async (_name, setup, handler, shown, text) => {
    expect(await afterClick(handler, shown, { setup })).toBe(text);
  });

  test.each([
    ['$.day.setUTCDate(20)', 'p= new Date($.day).getUTCDate()'],
    ['() => { const { day } = $; day.setUTCDate(20); }', 'p= $.day.getUTCDate()'],
    ['$.rows[0].day.setUTCDate(20)', 'each row in $.rows\n  p= row.day.getUTCDate()'],
  ])('a Date from the server is followed after %s', async (handler, shown) => {
    expect(await afterClick(handler, shown, {}, { args: { day: MOMENT, rows: [{ day: MOMENT }] } })).toBe('20');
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
    expect(await afterClick('edit', shown, more)).toBe('a a,b true');
  });

  test('a Date that is bound stays one', async () => {
    const inputs = ['date', 'time', 'month'].map((type) => `input#${type}(type="${type}" bind:value=$.v)`);
    const a = `${inputs.join('\n')}\np= $.v?.toISOString()`;
    const { page, html, errors } = await visit(open, { a }, { body: 'm.ui.a(v=v)', locals: { v: MOMENT } });
    expect(await page.inputValue('#date')).toBe('2026-03-04');
    const after = async (input, text) => page.fill(input, text).then(() => html('p'));
    expect(await after('#time', '10:30:15')).toBe('2026-03-04T10:30:15.000Z');
    expect(await page.inputValue('#time')).toBe('10:30:15');
    expect(await after('#date', '')).toBe('');
    expect(await after('#date', '2027-01-02')).toBe('2027-01-02T00:00:00.000Z');
    expect(await after('#month', '2027-05')).toBe('2027-05-01T00:00:00.000Z');
    expect(await page.inputValue('#date')).toBe('2027-05-01');
    expect(errors).toEqual([]);
  });

  test('choices are still numbers after the data was emptied', async () => {
    const Template = [
      'select(bind:value=$.one)\n  option(value="")\n  option(value=1)\n  option(value=2)',
      'input(type="checkbox" value="1" bind:group=$.many)',
      'p= JSON.stringify([$.one, $.many])',
    ].join('\n');
    const { page, html, click } = await visit(open, { a: { Defaults: { one: 1, many: [1] }, Template } });
    for (const value of ['', '2']) {
      await page.selectOption('select', value);
      await click('input');
    }
    expect(await html('p')).toBe('[2,[1]]');
  });

  test('a live `muted` mutes, and text outlasts `normalize()`', async () => {
    const handler = '(document.body.normalize(), $.on = true, $.word = "off")';
    const { page, html, click } = await visit(open, {
      a: `button(on:click=${handler})\nvideo(muted=$.on)\np Sound #{$.word}`,
    });
    await click('button');
    expect([await page.$eval('video', (video) => video.muted), await html('p')]).toEqual([true, 'Sound off']);
  });
});
