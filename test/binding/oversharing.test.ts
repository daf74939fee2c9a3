import { describe, expect, test } from 'vitest';
import { warnings } from '../support/site.ts';
import { rendered } from './support.ts';

function warned(a, others = {}, options = {}) {
  const logged = warnings();
  rendered({ a, ...others }, 'm.ui.a(rows=[])', options).views.compileFile('index');
  return logged;
}

const inRow = (lines) => `each r in $.rows\n  ${lines}\nb(on:click=$.rows.pop())`;
const TEXT = 'rows: { items: { properties: { v: string } } }';

describe('a field that the browser only cuts or tests is warned of', () => {
  test.each([
    'r.v.slice(-4)',
    'r.v?.slice(r.v.length - 4)',
    'r.v.substring(0, 2)',
    "r.v.split('@')[0]",
    "r.v.replace(/.(?=.{4})/g, '*')",
    "r.v.endsWith('.org')",
    '/^a/.test(r.v)',
    'r.v != null',
    "r.v === ''",
    'typeof r.v',
  ])('%s', (code) => {
    const [message, ...others] = warned(inRow(`p= ${code}`));
    expect(message).toMatch(/a\.md:\d+:\d+: All of `\$\.rows\[\]\.v` is sent.*map the data in the route/s);
    expect(others).toEqual([]);
  });

  test.each(['r.v.length', 'r.v[0]', "r.v.includes('x')"])('%s, if it is declared a string', (code) => {
    expect(warned({ Attributes: TEXT, Template: inRow(`p= ${code}`) })).toHaveLength(1);
    expect(warned(inRow(`p= ${code}`))).toHaveLength(0);
  });

  test('in a handler, in a local and in another module', () => {
    expect(warned('b(on:click=$.hint = $.rows.card.slice(-4))= $.hint').join()).toContain('`$.rows.card`');
    const local = 'each c in $.rows ? cards : []\n  p= c.v.slice(-4)\nb(on:click=$.rows = null)';
    expect(warned(local).join()).toContain('`cards[].v`');
    expect(warned(inRow('m.ui.mask(text=r.v)'), { mask: 'p= $.text.slice(-4)' })).toEqual([
      expect.stringMatching(/mask\.md.*`\$\.rows\[\]\.v`/),
    ]);
  });
});

test.each([
  ['it is shown too', inRow('p(title=r.v)= r.v.slice(0, 9)')],
  ['the row is sent whole', { Attributes: TEXT, Template: inRow('p(on:click=alert(r))= r.v.slice(-4)') }],
  ['only its truth is sent', inRow('p= r.v ? 1 : 0')],
  ['the browser writes it', inRow('p(on:click=r.v = null)= r.v == null')],
  ['it is searched for a live text', inRow('p= r.v.startsWith($.q)\n  input(bind:value=$.q)')],
  ['it is cut at a live place', inRow('p= r.v.slice(r.prefix.length)')],
  ['it is an object', inRow('p= r.v != null && r.v.name')],
  ['it is a list', inRow('each tag in r.v.slice(0, 3)\n    p= tag\n  p= r.w.slice(1).join()')],
  ['the server cuts it', 'p= $.open && $.rows.card.slice(-4)\nb(on:click=$.open = true)'],
])('no warning is given where %s', (_name, a) => {
  expect(warned(a)).toEqual([]);
});

describe('`additionalProperties: any`', () => {
  const module = (type, Template) => ({ Attributes: `rows: { items: { additionalProperties: ${type} } }`, Template });

  test.each(['any', 'true'])('is warned of on what is sent whole, written as %s', (type) => {
    expect(warned(module(type, 'b(on:click=alert($.rows))'))).toEqual([
      expect.stringMatching(/`\$\.rows\[\]` has `additionalProperties: any`.*under `properties`/s),
    ]);
  });

  test('is not, with a type, where fields are read by name, or outside dev', () => {
    expect(warned(module('string', 'b(on:click=alert($.rows))'))).toEqual([]);
    expect(warned(module('any', inRow('p= r.v')))).toEqual([]);
    expect(warned(module('any', 'b(on:click=alert($.rows))'), {}, { dev: false })).toEqual([]);
  });
});
