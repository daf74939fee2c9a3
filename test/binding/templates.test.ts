import { describe, expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { deliveriesIn, visit } from './support.ts';

/** A template, what its button does, and its HTML before and after each click. */
const CASES = {
  'text among other text': {
    Template: 'p a #{$.n} b #{$.n * 2}#{$.none}',
    Defaults: { n: 1 },
    click: '($.n++, $.none = "<i>")',
    html: ['<p>a 1 b 2</p>', '<p>a 2 b 4&lt;i&gt;</p>'],
  },
  'attributes by the rules of Pug': {
    Template: 'input(title=$.v disabled=$.on aria-busy=$.on data-x={ v: $.v })',
    Defaults: { v: 'a', on: false },
    click: '($.v = null, $.on = true)',
    html: [
      '<input title="a" aria-busy="false" data-x="{&quot;v&quot;:&quot;a&quot;}">',
      '<input aria-busy="true" data-x="{&quot;v&quot;:null}" disabled="">',
    ],
  },
  'classes and styles': {
    Template: 'p.a(class={ b: $.on } class=$.list style={ color: $.color })\ni(class=$.on && "x")',
    Defaults: { on: true, list: ['c'], color: 'red' },
    click: '($.on = false, $.list.push("d"), $.color = "blue")',
    html: [
      '<p class="a b c" style="color:red;"></p><i class="x"></i>',
      '<p class="a c d" style="color:blue;"></p><i></i>',
    ],
  },
  'raw HTML': {
    Template: 'p!= $.h',
    Defaults: { h: '<b>1</b>' },
    click: '$.h += "<i>2</i>"',
    html: ['<p><b>1</b></p>', '<p><b>1</b><i>2</i></p>'],
  },
  'if, else if and else': {
    Template: 'if $.n === 0\n  p none\nelse if $.n === 1\n  p one\nelse\n  p #{$.n} many\nunless $.n\n  | text',
    Defaults: { n: 0 },
    click: '$.n++',
    html: ['<p>none</p>text', '<p>one</p>', '<p>2 many</p>', '<p>3 many</p>'],
  },
  'case, with fall-through, break and default': {
    Template: 'case $.n\n  when 0\n  when 1\n    p few\n  default\n    p other\n  when 2\n    - break',
    Defaults: { n: 0 },
    click: '$.n++',
    html: ['<p>few</p>', '<p>few</p>', '', '<p>other</p>'],
  },
  'each with an index and else': {
    Template: 'each x, i in $.list\n  p #{i}:#{x}\nelse\n  p empty',
    Defaults: { list: ['a', 'b'] },
    click: '$.list = $.list.length ? $.list.slice(1) : ["z"]',
    html: ['<p>0:a</p><p>1:b</p>', '<p>0:b</p>', '<p>empty</p>', '<p>0:z</p>'],
  },
  'each over an object': {
    Template: 'each v, k in $.map\n  p #{k}=#{v}',
    Defaults: { map: { a: 1 } },
    click: '($.map.b = 2, delete $.map.a)',
    html: ['<p>a=1</p>', '<p>b=2</p>'],
  },
  'each of, with a pattern': {
    Template: 'each [k, v] of Object.entries($.map)\n  p(key=k) #{k}=#{v}',
    Defaults: { map: { a: 1 } },
    click: '($.map.a++, $.map.b = 5)',
    html: ['<p>a=1</p>', '<p>a=2</p><p>b=5</p>'],
  },
  'derived values': {
    Template: '- const even = $.list.filter((x) => x % 2 === 0), { length } = even\np #{even} (#{length})',
    Defaults: { list: [1, 2] },
    click: '$.list.push(4)',
    html: ['<p>2 (1)</p>', '<p>2,4 (2)</p>'],
  },
  'a pattern with live and constant members': {
    Template: '- const { title, n = 7 } = $\np #{shout(title)} #{n}',
    Defaults: { title: 'a' },
    click: '$.n = 1',
    html: ['<p>A! 7</p>', '<p>A! 1</p>'],
  },
  "the server's values in a closed branch": {
    Template: 'if $.open\n  p #{shout("a")} #{user.name + $.open}\n  each tag in user.tags\n    i= tag',
    click: '$.open = !$.open',
    html: ['', '<p>A! Anntrue</p><i>x</i><i>y</i>', ''],
  },
  "the server's loops and mixins around live values": {
    Template:
      'mixin cell(x)\n  b= x + $.n\n- for (const x of [1, 2]) {\n  +cell(x)\n- }\n- var i = 0\nwhile i++ < 1\n  u= $.n',
    Defaults: { n: 0 },
    click: '$.n += 10',
    html: ['<b>1</b><b>2</b><u>0</u>', '<b>11</b><b>12</b><u>10</u>'],
  },
  'a mixin and literal HTML in a row': {
    Template: 'mixin tag(t)\n  i= t\neach x in $.list\n  <b>#{x}</b>\n  +tag(user.name)',
    Defaults: { list: [] },
    click: '$.list.push(1)',
    html: ['', '<b>1</b><i>Ann</i>'],
  },
  'rows straight in a table': {
    Template: 'table\n  thead: tr: th h\n  each x in $.list\n    tr: td= x',
    Defaults: { list: [] },
    click: '$.list.push($.list.length)',
    html: [0, 1, 2].map(
      (count) =>
        `<table><thead><tr><th>h</th></tr></thead><tbody>${['<tr><td>0</td></tr>', '<tr><td>1</td></tr>'].slice(0, count).join('')}</tbody></table>`,
    ),
  },
  'an outer branch that closes before an inner value breaks': {
    Template: 'if $.show\n  p= $.user.name',
    Defaults: { show: true, user: { name: 'a' } },
    click: '($.user = null, $.show = false)',
    html: ['<p>a</p>', ''],
  },
  'Dates and the globals of JavaScript': {
    Template:
      'p #{new Date(+when + $.n * 864e5).toISOString().slice(0, 10)} #{new Intl.NumberFormat(locale).format($.n * 1000)}',
    Defaults: { n: 0 },
    click: '$.n++',
    html: ['<p>2020-01-01 0</p>', '<p>2020-01-02 1.000</p>'],
  },
  'a title and a textarea': {
    Template: 'textarea a &amp; #{$.n}\nsvg: title= $.n',
    Defaults: { n: 1 },
    click: '$.n = "<2>"',
    html: [
      '<textarea>a &amp; 1</textarea><svg><title>1</title></svg>',
      '<textarea>a &amp; &lt;2&gt;</textarea><svg><title>&lt;2&gt;</title></svg>',
    ],
  },
  'a live spread beside a constant one': {
    Template: 'p.a(id="x")&attributes($.more)&attributes({ class: user.name })',
    Defaults: { more: { class: 'b', title: 't' } },
    click: '$.more = { id: "y" }',
    html: ['<p class="a b Ann" id="x" title="t"></p>', '<p class="a Ann" id="y"></p>'],
  },
  "a constant list whose items' fields are live": {
    Template: 'each row in $.rows\n  p #{shout(row.name)} #{row.n}',
    Defaults: {
      rows: [
        { name: 'a', n: 0 },
        { name: 'b', n: 5 },
      ],
    },
    click: '$.rows.forEach((row) => row.n++)',
    html: ['<p>A! 0</p><p>B! 5</p>', '<p>A! 1</p><p>B! 6</p>'],
  },
  'a shared function': {
    Template: 'p= double($.n) + double(1)',
    shared: 'const double = (n) => n * 2;',
    Defaults: { n: 1 },
    click: '$.n = double($.n)',
    html: ['<p>4</p>', '<p>6</p>'],
  },
};

const locals = {
  shout: (text) => `${text.toUpperCase()}!`,
  user: { name: 'Ann', tags: ['x', 'y'] },
  when: new Date('2020-01-01'),
  locale: 'de',
};

describeInBothBrowsers('a live template', (open, browser) => {
  describe.each(deliveriesIn(browser))('%s', (_name, delivery) => {
    test('follows its data', async () => {
      const cases = Object.entries(CASES);
      const modules = cases.map(([, { Template, click, html, ...rest }], index) => {
        const body = Template.replaceAll('\n', '\n  ');
        return [`c${index}`, { ...rest, Template: `#out${index}\n  ${body}\nbutton#go${index}(on:click=${click})` }];
      });
      const body = modules.map(([name]) => `m.ui.${name}`).join('\n');
      const { html, page, errors } = await visit(open, Object.fromEntries(modules), { body, locals, delivery });

      for (const [index, [name, expected]] of cases.entries()) {
        const seen = [await html(`#out${index}`)];
        while (seen.length < expected.html.length) {
          await page.dispatchEvent(`#go${index}`, 'click');
          seen.push(await html(`#out${index}`));
        }
        expect.soft(seen, name).toEqual(expected.html);
      }
      expect(errors).toEqual([]);
    });
  });
});
