import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { texts, visit, WITHOUT_POLICY } from './support.ts';

/** The value of each `selector.property`. */
const propertiesOf = (page, ...paths) =>
  page.evaluate(
    (all) => all.map((path) => path.split('.')).map(([selector, name]) => document.querySelector(selector)[name]),
    paths,
  );

describeInBothBrowsers('a live attribute', (open) => {
  test('sets the property, on the page as served and in a branch that opens', async () => {
    const controls = (id) =>
      [
        `video#${id}-fixed(muted)`,
        `video#${id}-video(muted=$.on)`,
        `input#${id}-box(type="checkbox" indeterminate=$.on)`,
        `textarea#${id}-note(value=$.pick)`,
        `select#${id}-one(value=$.pick): each o in ["a", "b", "c"]\n  option= o`,
        `select#${id}-spread&attributes({ value: $.pick }): each o in ["a", "b", "c"]\n  option= o`,
      ].join('\n');
    const Template = [
      controls('served'),
      'if $.open',
      controls('made').replace(/^/gm, '  '),
      'button#open(on:click=$.open = true)',
      'button#change(on:click=($.on = false, $.pick = "c"))',
    ].join('\n');
    const { page, click, errors } = await visit(open, { a: { Defaults: { on: true, pick: 'b' }, Template } });
    const paths = ['fixed.muted', 'video.muted', 'box.indeterminate', 'note.value', 'one.value', 'spread.value'];
    const shown = async () => [
      await propertiesOf(page, ...paths.map((path) => `#served-${path}`)),
      await propertiesOf(page, ...paths.map((path) => `#made-${path}`)),
    ];
    await click('#open');
    expect(await shown()).toEqual(Array(2).fill([true, true, true, 'b', 'b', 'b']));
    await click('#change');
    expect(await shown()).toEqual(Array(2).fill([true, false, false, 'c', 'c', 'c']));
    expect(errors).toEqual([]);
  });

  test("sets a style under style-src 'self', and closes a modal dialog", async () => {
    const Template = [
      'p(style={ top: $.top + "px" })',
      'b(style=$.top > 1 && "left: 3px")&attributes({ title: "t" })',
      'button#show(on:click=($refs.box.showModal(), $.open = true, $.top++))',
      'dialog(ref="box" open=$.open): button#hide(on:click=($.open = false, $.top = 0))',
    ].join('\n');
    const delivery = { ...WITHOUT_POLICY, policy: "default-src 'self'" };
    const { page, click } = await visit(open, { a: { Defaults: { top: 1, open: false }, Template } }, { delivery });
    const shown = () =>
      page.evaluate(() => [
        getComputedStyle(document.querySelector('p')).top,
        getComputedStyle(document.querySelector('b')).left,
        document.querySelector('dialog').matches(':modal'),
      ]);
    expect(await shown()).toEqual(['1px', 'auto', false]);
    await click('#show');
    expect(await shown()).toEqual(['2px', '3px', true]);
    await click('#hide');
    expect(await shown()).toEqual(['0px', 'auto', false]);
  });
});

describeInBrowser('properties', (open) => {
  const define = (tag) =>
    `customElements.define("${tag}", class extends HTMLElement {
    seen = {}; checked = false;
    set value(given) { this.seen.value = given; }
    set rows(given) { this.seen.rows = given.length; }
  });`.replace(/\s+/g, ' ');

  test('reach a custom element as data, whether its class comes early or late', async () => {
    const Template = [
      ...['x-early', 'x-late'].map((tag) => `${tag}(value=$.n checked=$.n > 1 prop:rows=$.rows prop:heading=title)`),
      'button(on:click=($.n++, $.rows = [...$.rows, 0]))',
    ].join('\n');
    const body = `script.\n  ${define('x-early')}\nm.ui.a(n=1 rows=[0])`;
    const options = { body, locals: { title: 'Sales' }, delivery: WITHOUT_POLICY };
    const { page, click, errors } = await visit(open, { a: Template }, options);
    const shown = (tag) => propertiesOf(page, `${tag}.seen`, `${tag}.checked`, `${tag}.heading`);
    expect(await shown('x-early')).toEqual([{ value: 1, rows: 1 }, false, 'Sales']);
    await click('button');
    await page.evaluate(define('x-late'));
    for (const tag of ['x-early', 'x-late']) expect(await shown(tag)).toEqual([{ value: 2, rows: 2 }, true, 'Sales']);
    expect(errors).toEqual([]);
  });

  test('prop: alone makes a module live, and one that cannot be set is reported', async () => {
    const { page, errors } = await visit(open, {
      a: 'audio(prop:volume=0.5 prop:className="quiet")\np(prop:tagName="b")',
    });
    expect(await propertiesOf(page, 'audio.volume', 'audio.className')).toEqual([0.5, 'quiet']);
    expect(errors).toEqual([expect.stringContaining('`prop:tagName` is read-only')]);
  });

  test('draggable, spellcheck and contenteditable follow a boolean', async () => {
    const a = [
      'button(on:click=$.on = !$.on)',
      'p(draggable=$.on)',
      'textarea&attributes({ spellcheck: !$.on })',
      'div(contenteditable): b(contenteditable=!$.on)',
    ].join('\n');
    const { page, click } = await visit(open, { a }, { body: 'm.ui.a(on=false)' });
    const shown = () => propertiesOf(page, 'p.draggable', 'textarea.spellcheck', 'b.isContentEditable');
    expect(await shown()).toEqual([false, true, true]);
    await click('button');
    expect(await shown()).toEqual([true, false, false]);
  });

  test('a range takes a value and the bound that allows it in one change', async () => {
    const a = 'input(type="range" value=$.n max=$.n + 1)\nbutton(on:click=$.n += 100)';
    const { page, click } = await visit(open, { a }, { body: 'm.ui.a(n=1)' });
    await click('button');
    expect(await page.inputValue('input')).toBe('101');
  });

  test('a noscript in a branch that opens, or in live HTML, stays inert', async () => {
    const Template = [
      'button(on:click=($.open = true, $.html = "<noscript><input name=raw></noscript>"))',
      'form',
      '  != $.html',
      '  if $.open',
      '    noscript: input(name="branch")',
      '    input(name="shown")',
    ].join('\n');
    const { page, click } = await visit(open, { a: Template });
    await click('button');
    expect(await page.evaluate('[...new FormData(document.forms[0]).keys()]')).toEqual(['shown']);
  });
});

describeInBrowser('bind: on a module that wraps a control', (open) => {
  test('is two-way through &attributes, at any depth', async () => {
    const modules = {
      a: {
        Defaults: { text: 'a', count: 1, on: false, note: 'n', city: 'y', deep: 'd', stepped: 0 },
        Template: [
          'm.ui.field#text(bind:value=$.text)',
          'm.ui.field#count(type="number" bind:value=$.count)',
          'm.ui.field#on(type="checkbox" value="yes" bind:checked=$.on)',
          'm.ui.area(bind:value=$.note)',
          'm.ui.menu(bind:value=$.city)',
          'm.ui.row#deep(bind:value=$.deep)',
          'm.ui.boxed(bind:value=$.stepped)',
          'm.ui.field#one-way(value=$.text)',
          'p= JSON.stringify([$.text, $.count, $.on, $.note, $.city, $.deep, $.stepped])',
          'button#clear(on:click=($.text = $.note = $.deep = "", $.on = false, $.city = "y"))',
        ].join('\n'),
      },
      field: 'label: input&attributes(attributes)',
      area: 'textarea&attributes(attributes)',
      menu: 'select&attributes(attributes)\n  option x\n  option y',
      row: 'div: m.ui.field(value="own")&attributes(attributes)',
      boxed: 'div: m.ui.stepper&attributes(attributes)',
      stepper: 'button#step(on:click=$.value++)',
    };
    const { page, click, errors } = await visit(open, modules);
    const paths = ['#text.value', '#on.checked', 'textarea.value', 'select.value', '#deep.value', '#one-way.value'];
    expect(await propertiesOf(page, ...paths)).toEqual(['a', false, 'n', 'y', 'd', 'a']);
    for (const [selector, text] of Object.entries({
      '#text': 'b',
      '#count': '2',
      textarea: 'm',
      '#deep': 'e',
      '#one-way': 'no',
    }))
      await page.fill(selector, text);
    await page.selectOption('select', 'x');
    for (const id of ['#on', '#step']) await click(id);
    expect(await texts(page, 'p')).toEqual(['["b",2,true,"m","x","e",1]']);
    await click('#clear');
    expect([await propertiesOf(page, ...paths), errors]).toEqual([['', false, '', 'y', '', ''], []]);
  });
});
