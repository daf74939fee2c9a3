import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { DELIVERIES, visit } from './support.ts';

/** `a` is the top module's template, and `html` what each click leads to. */
const CASES = {
  'a fallback shows while a live `if` gives its slot nothing': {
    a: 'm.ui.b\n  if $.n === 1\n    b one',
    b: 'slot: i none',
    html: ['<i>none</i>', '<b>one</b>', '<i>none</i>'],
  },
  'a fallback shows while a list is empty, also through a module that forwards the slot': {
    a: 'm.ui.c\n  each x in [1].slice($.n % 2)\n    b= x',
    b: 'slot: i none',
    c: 'm.ui.b: slot',
    html: ['<b>1</b>', '<i>none</i>', '<b>1</b>'],
  },
  'each row has its own fallback, which follows text and raw HTML too': {
    a: 'm.ui.b(let:x)\n  if x\n    = x === $.n ? "t" : ""\n  else\n    != $.n ? "" : "<br>"',
    b: 'each x in [0, 1]\n  p: slot(x=x) none',
    html: ['<p><br></p><p>none</p>', '<p>none</p><p>t</p>', '<p>none</p><p>none</p>'],
  },
  'a style beside a spread gets no `;` of its own': {
    a: 'p(style=$.n && "color:red")&attributes({ lang: "en" })',
    html: ['<p lang="en"></p>', '<p lang="en" style="color:red"></p>'],
  },
  "a server's value reaches another module within a live list": {
    a: 'm.ui.b(class=[$.name.toUpperCase(), { on: $.n }])',
    b: 'p',
    data: { name: 'x' },
    html: ['<p class="X"></p>', '<p class="X on"></p>'],
  },
  'a value that turns empty brings a fallback only where its slot is forwarded': {
    a: 'm.ui.c= $.n ? "" : "t"',
    b: 'slot far',
    c: 'p: slot near\nm.ui.b: slot',
    html: ['<p>t</p>t', '<p></p>far'],
  },
  "a loop's item may get some of its own items with no type declared": {
    a: 'each row in $.rows\n  each tag in row.tags\n    b= tag.name',
    click: '$.rows.forEach((row) => (row.tags = row.tags.filter((tag) => tag.stays)))',
    data: { rows: [{ tags: [{ name: 'x' }, { name: 'y', stays: true }] }] },
    html: ['<b>x</b><b>y</b>', '<b>y</b>'],
  },
  'a recursive module falls back where the server left its slot unfilled': {
    a: 'm.ui.b(depth=$.n)\n  if $.never\n    template(slot="x")\n      if $.n\n        b',
    b: 'slot(name="x") none\nif $.depth\n  m.ui.b(depth=$.depth - 1): slot(slot="x" name="x")',
    html: ['none', 'nonenone'],
  },
  'an object that is assigned through an alias brings what is read by the first name': {
    a: '= $.task.owner?.name',
    click: '($.picked = $.task, $.picked.owner = $.user)',
    data: { task: {}, user: { name: 'Ann' } },
    html: ['', 'Ann'],
  },
  "what a module puts into its argument brings what the module's caller reads": {
    a: 'each note in $.task.notes\n  = note.by.name + note.text\nm.ui.b(task=$.task user=$.user text="!")',
    b: 'i(on:click.window=$.task.notes.push({ by: $.user, text: $.text }))',
    data: { task: { notes: [] }, user: { name: 'Ann' } },
    html: ['<i></i>', 'Ann!<i></i>'],
  },
};

describeInBrowser('the HTML after each click', (open) => {
  test.for(Object.entries(CASES))('%s', async ([, { a, html: expected, click = '$.n++', data, ...others }]) => {
    const Template = `#out\n  ${a.replaceAll('\n', '\n  ')}\nbutton#go(on:click=${click})`;
    const { html, page, errors } = await visit(
      open,
      { a: { Template, Defaults: { n: 0 } }, ...others },
      { body: 'm.ui.a&attributes(data)', locals: { data } },
    );
    const seen = [await html('#out')];
    while (seen.length < expected.length) {
      await page.dispatchEvent('#go', 'click');
      seen.push(await html('#out'));
    }
    expect(seen).toEqual(expected);
    expect(errors).toEqual([]);
  });
});

describeInBrowser('with `pretty`', (open) => {
  test('a value on a line of its own keeps the white space after it', async () => {
    const delivery = { ...DELIVERIES.bundled, options: { pug: { pretty: true } } };
    const { html, click } = await visit(open, { a: 'div(on:click=$.n++)\n  = $.n' }, { body: 'm.ui.a(n=1)', delivery });
    await click('div');
    expect(await html('div')).toMatch(/^2\n +$/);
  });
});

describeInBrowser('properties and text nodes', (open) => {
  test('a live `muted` mutes, and text outlasts `normalize()`', async () => {
    const handler = '(document.body.normalize(), $.on = true, $.word = "off")';
    const { page, html, click } = await visit(open, {
      a: `button(on:click=${handler})\nvideo(muted=$.on)\np Sound #{$.word}`,
    });
    await click('button');
    expect([await page.$eval('video', (video) => video.muted), await html('p')]).toEqual([true, 'Sound off']);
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
