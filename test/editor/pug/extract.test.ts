import { describe, expect, test } from 'vitest';
import { extractModule, newPage, renameArgument, renameArgumentInCalls } from '../../../src/editor/edits/pug/index.ts';
import { thrownBy } from '../../support/project.ts';
import { render } from '../../templates/support.ts';

const extract = (text, node, { kind = 'view', last = undefined, ...around } = {}) =>
  extractModule(text, kind, { type: 'extract', node, last, name: 'shop.order-row' }, { related: [], ...around });
const templateOf = ({ module }) => /```pug\n(.*?)\n```/s.exec(module)[1];

describe('extract', () => {
  test("the caller's variables become arguments, and the page stays the same", () => {
    const view = `- const key = 'k'
ul
  each order, i in orders
    li(class={ i } data-k=key)
      | #{order.name} \\#{order} #[b(title=order.id)= t(i)] order
      each order in [1, 2]
        i= order
`;
    const result = extract(view, '1.0.0');
    expect(result.text).toBe(
      "- const key = 'k'\nul\n  each order, i in orders\n    m.shop.order-row(i=i keyValue=key order=order)\n",
    );
    expect(result.select).toBe('1.0.0');
    expect(result.module).toBe(`# Order row

## Attributes

\`\`\`yaml
i?: any
keyValue?: any
order: any
\`\`\`

## Template

\`\`\`pug
li(class={ i: $.i } data-k=$.keyValue)
  | #{$.order.name} \\#{order} #[b(title=$.order.id)= t($.i)] order
  each order in [1, 2]
    i= order
\`\`\`
`);
    const locals = { t: (n) => `<${n}>`, orders: [0, 1].map((id) => ({ id, name: 'A&' })) };
    expect(render(result.text, { 'modules/shop/order-row.md': result.module }, locals)).toBe(render(view, {}, locals));
  });

  test('siblings, with an example where all arguments are text', () => {
    const { text, module } = extract('- var title = 1\r\nh1= title\r\nif true\r\n  b\r\nelse\r\n  i\r\nhr', '2', {
      last: '1',
    });
    expect(text).toBe('- var title = 1\r\nm.shop.order-row(title=title)\r\nhr');
    expect(module).toContain('h1= $.title\r\nif true\r\n  b\r\nelse\r\n  i\r\n```');
    expect(module).toContain('## Examples\r\n\r\n```pug\r\nm.shop.order-row(title="Title")\r\n```');
  });

  test('locals are passed, and helpers are where a template may have set them', () => {
    expect(extract('p= user.name + t(Math.PI) + process.pid\n', '0').text).toBe('m.shop.order-row(user=user)\n');
    expect(extract('p(on:click=htmx.find(id))= id\n', '0', { kind: 'module' }).text).toBe('m.shop.order-row(id=id)\n');
    const text = 'p= a() + b() + Math.PI\n';
    expect(extract(text, '0', { related: ['- var a = 1'] }).text).toBe('m.shop.order-row(a=a)\n');
    expect(extract(`${text}- b = 1`, '0').text).toBe('m.shop.order-row(b=b)\n- b = 1');
    expect(extract(text, '0', { related: undefined }).text).toBe('m.shop.order-row(a=a b=b)\n');
  });

  test.for([
    ['p= a.b', true],
    ['div: p(title=a[0])', true],
    ['each b in a\n  p', true],
    ['if a.b\n  p', true],
    ['p= a', false],
    ['p= a?.b', false],
    ['p= a && a.b', false],
    ['if b\n  p= a.b', false],
    ['if b\n  p\nelse if a.b\n  p', false],
    ['each b in []\n  p= a.b', false],
    ['m.a.b\n  p= a.b', false],
  ])('an argument is required only if %j always throws without it', ([text, isRequired]) => {
    expect(extract(text, '0').module).toContain(isRequired ? '\na: any' : '\na?: any');
  });

  test('in a module, arguments keep their types, the key stays, and what is written is bound', () => {
    const fields = [{ name: 'tags', type: 'string', list: true, optional: false }];
    const text = 'each n in $.all\n  p(key=n on:click=$.count += event.x)= $.tags[n] + $["a-b"]';
    const result = extract(text, '0.0', { kind: 'module', fields });
    expect(result.text).toBe(
      'each n in $.all\n  m.shop.order-row(key=n bind:count=$.count tags=$.tags n=n aB=$["a-b"])',
    );
    expect(templateOf(result)).toBe('p(on:click=$.count += event.x)= $.tags[$.n] + $.aB');
    expect(result.module).toContain('count?: any\ntags: string[]\n');
  });

  test("a loop's `else` still does not see the local that the loop's variable hides", () => {
    const view = 'each word in []\n  b\nelse\n  p= word\n';
    const { text, module } = extract(view, '1.0');
    expect(text).toContain('m.shop.order-row');
    expect(render(text, { 'modules/shop/order-row.md': module }, { word: 'local' })).toBe('<p></p>');
  });

  test('the call fills the slot that the selection did', () => {
    const result = extract('m.a.b\n  p(slot="x") Hi\n', '0.0');
    expect([result.text, templateOf(result)]).toEqual(['m.a.b\n  m.shop.order-row(slot="x")\n', 'p Hi']);
  });

  test('a whole page keeps its one doctype', () => {
    const view = 'doctype html\nhtml\n  body: input(checked)\n';
    const { text, module } = extract(view, '1');
    expect(render(text, { 'modules/shop/order-row.md': module })).toBe(render(view));
  });

  test('backticks in the markup get a longer fence', () => {
    const view = 'pre.\n  ```\n  a\n';
    const { text, module } = extract(view, '0');
    expect(render(text, { 'modules/shop/order-row.md': module })).toBe('<pre>```\na</pre>');
  });

  const inModule = { kind: 'module' };
  test.for([
    ['mixin a\n  b\np #[+a]', '1', 'The mixin `a`'],
    ['div\n  block a', '0', 'belongs to the page'],
    ['div\n  include a', '0', 'included file'],
    ['div\n  - var a = 1\np= a', '0', 'used outside it'],
    ['div\n  - var a = 1', '0', 'used outside it', { related: ['title= a'] }],
    ['- let a\ndiv\n  - a = 1', '1', 'assigns to `a`'],
    ['div\n  - if (a) return', '0', '`return`'],
    ['while a\n  div\n    - break', '0.0', 'would break'],
    ['- try {\np= a.b\n- } catch {}', '1', '`try`'],
    ['<div>\n</div>', '0', 'middle of some lines'],
    ['case a\n  when 1: b', '0.0', 'its `case`'],
    ['<div>\n  <hr>', '0.0', 'middle of some lines'],
    ['p(aria-hidden=a)', '0', 'aria-hidden'],
    ['p&attributes(a)', '0', '&attributes'],
    ['p(key=1)', '0', 'instruction'],
    ['m.a.b\n  p\n  i(slot="x")', '0.0', 'more than one slot', { last: '0.1' }],
    ['p\n  i\nb', '0.0', 'siblings', { last: '1' }],
    ['p\n  slot', '0', 'would not get', inModule],
    ['p(id=$id("a"))', '0', '`$id`', inModule],
    ['p= f($)', '0', '`$` whole', inModule],
    ['p(ref="a")', '0', '`ref`', inModule],
    ['p(on:click=save)', '0', "`save` from this module's scripts", { ...inModule, scriptNames: ['save'] }],
    ['each a in $.b\n  input(bind:value=a.c)', '0.0', 'writes to `a`', inModule],
  ])('refuses %j', ([text, node, reason, options]) => {
    const error = thrownBy(() => extract(text, node, options));
    expect(error.message).toContain(reason);
    expect(error.code).toBe('EDIT_REFUSED');
  });
});

describe('a new page', () => {
  test('with no layout', () => {
    expect(render(newPage('orders/index'))).toBe(
      '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">' +
        '<meta name="viewport" content="width=device-width, initial-scale=1"><title>Orders</title></head><body></body></html>',
    );
  });

  test('in a layout module', () => {
    const attributes = [
      { name: 'title', value: { literal: 'Text' } },
      { name: 'n', value: { literal: 1 } },
    ];
    expect(newPage('about-us', { module: 'layout.page', attributes })).toBe('m.layout.page(title="About us" n=1)\n');
  });

  test('extending a view lists the empty blocks that it still has', () => {
    const texts = [
      'extends base\nblock body\n  block main',
      'block head\n  title A\nblock body\n  block gone\nblock foot',
    ];
    expect(newPage('a', { extends: '../layout', texts })).toBe('extends ../layout\n\nblock foot\n\nblock main\n');
  });
});

describe('renaming an argument', () => {
  test('in code only, wherever that stands', () => {
    const written = (a, key = a) =>
      [
        `- const { ${key}, b } = $`,
        `p(x=$.${a} y="$.a" z=$?.${a}.a)&attributes($.${a}) $.a \\#{$.a} #{$.${a}} #[i(v=$.${a}) #[b= $.${a}] #[u(w=$.${a})]] !{$.${a}}`,
        `each $ in $.${a}`,
        '  = $.a',
        'script.',
        `  $.a(#{$.${a}})`,
        '//- #{$.a}',
        `+m($.${a}, $.ab)`,
      ].join('\r\n');
    expect(renameArgument(written('a'), 'a', 'name')).toBe(written('name', 'name: a'));
    expect(renameArgument('p= $["a"]', 'a', 'b-c')).toBe('p= $["b-c"]');
    expect(thrownBy(() => renameArgument('p= $.a + $.b', 'a', 'b')).message).toContain('already reads `$.b`');
  });

  test('in the calls of one module', () => {
    const written = (a) => `m.x.y.wide(${a}=1)\n  m.x.z(a=1)\n  li: m.x.y(bind:${a}=$.a)\np(a)`;
    expect(renameArgumentInCalls(written('a'), 'module', 'x.y', 'a', 'b')).toBe(written('b'));
  });
});
