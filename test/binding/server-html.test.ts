import { describe, expect, test } from 'vitest';
import { rendered, withoutMarkers } from './support.ts';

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
  ['a live `- const`', 'm.ui.b(n=1)\n  - const next = $.n + 1\n  if $.off\n    p= next'],
  ['a live parameter', 'm.ui.b(n=$.n let:n)\n  if $.off\n    p= n'],
])('a fallback shows where the content has %s, and prints nothing', (_name, call) => {
  const a = { Defaults: { n: 1, off: false }, Template: `button(on:click=$.n++)\n${call}` };
  expect(withoutMarkers(rendered({ a, b: 'slot(n=$.n)\n  b None' }).render())).toBe('<button></button><b>None</b>');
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

test('with `pretty`, the text of a live row is indented as that of any other', () => {
  const body = (handler) => {
    const a = `div${handler}\n  each x in $.list\n    | a\n    | b`;
    return withoutMarkers(rendered({ a }, 'm.ui.a(list=[1, 2])', { pug: { pretty: true } }).render()).trim();
  };
  expect(body('(on:click=$.list.pop())')).toBe(body(''));
});
