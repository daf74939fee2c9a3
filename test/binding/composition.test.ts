import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { DELIVERIES, texts, visit } from './support.ts';

describeInBrowser('live values between modules', (open) => {
  describe.each(Object.entries(DELIVERIES))('%s', (_name, delivery) => {
    const start = (modules, more = {}) => visit(open, modules, { delivery, ...more });

    test('an argument is live for one caller, and constant for another', async () => {
      const { html, click, errors } = await start(
        {
          a: {
            Defaults: { n: 1 },
            Template: 'button(on:click=$.n++)\n#out\n  m.ui.b(n=$.n label="x")\n  m.ui.b(n=7 label="y")',
          },
          b: 'p #{shout($.label)} #{$.n}',
        },
        { locals: { shout: (text) => `${text}!` } },
      );
      await click('button');
      expect(await html('#out')).toBe('<p>x! 2</p><p>y! 7</p>');
      expect(errors).toEqual([]);
    });

    test('a table with live rows hands each cell to one slot, with its column and its row', async () => {
      const rows = [1, 2].map((id) => ({ id, n: id * 10, secret: 'PLANTED' }));
      const { page, click, errors } = await start(
        {
          a: {
            Attributes: 'rows: { items: { properties: { id: integer, n: integer } } }',
            Template: [
              'button(on:click=$.rows.unshift({ id: 3, n: 30 }))',
              'm.ui.table(columns=[{ key: "id" }, { key: "n" }] rows=$.rows)',
              '  template(slot="cell" let:column let:row)',
              '    if column.key === "n"',
              '      b(on:click=row.n++)= row.n',
              '    else',
              '      = row[column.key]',
            ].join('\n'),
          },
          table: [
            'table',
            '  each row in $.rows',
            '    tr(key=row.id)',
            '      each column in $.columns',
            '        td: slot(name="cell" column=column row=row)',
          ].join('\n'),
        },
        { body: 'm.ui.a(rows=rows)', locals: { rows } },
      );
      await click('button');
      await click('b');
      expect(await texts(page, 'td')).toEqual(['3', '31', '1', '10', '2', '20']);
      expect(await page.content()).not.toContain('PLANTED');
      expect(errors).toEqual([]);
    });

    test('bind: is two-way, a plain argument is not, and $emit reaches on:', async () => {
      const { html, click, errors } = await start({
        a: {
          Defaults: { x: 1, y: 1, heard: '' },
          Template: [
            '#out #{$.x} #{$.y} #{$.heard}',
            'm.ui.b#one(bind:n=$.x on:step=$.heard += `${event.detail}/${$.x};`)',
            'm.ui.b#two(n=$.y)',
            'button#reset(on:click=$.y = 10)',
          ].join('\n'),
        },
        b: 'button(on:click=($.n++, $emit("step", $.n)))= $.n',
      });
      await click('#one');
      await click('#two');
      expect([await html('#out'), await html('#one'), await html('#two')]).toEqual(['2 1 2/2;', '2', '2']);
      await click('#reset');
      expect(await html('#two')).toBe('10');
      expect(errors).toEqual([]);
    });

    test("a module's write to an object shows in its caller", async () => {
      const { html, click } = await start(
        {
          a: '#out= $.todos.filter((todo) => todo.done).length\neach todo in $.todos\n  m.ui.b(todo=todo)',
          b: 'button(on:click=$.todo.done = true)= shout($.todo.text)',
        },
        {
          body: 'm.ui.a(todos=[{ text: "a", done: false }, { text: "b", done: false }])',
          locals: { shout: (text) => `${text}!` },
        },
      );
      await click('text=b!');
      expect(await html('#out')).toBe('1');
    });

    test('live leftovers land on the root, or where attributes are spread', async () => {
      const { html, click, errors } = await start({
        a: {
          Template: [
            'button(on:click=$.on = !$.on)',
            '#out',
            '  m.ui.root.wide(class={ on: $.on } aria-pressed=!!$.on id=$.on && "x")',
            '  m.ui.spread(disabled=$.on name="n" class=$.on && "on")',
            '  m.ui.outer(class={ on: $.on })',
          ].join('\n'),
        },
        root: 'p.own',
        spread: 'label: input.own&attributes(attributes)',
        outer: 'm.ui.root.outer',
      });
      await click('button');
      expect(await html('#out')).toBe(
        '<p class="own wide on" aria-pressed="true" id="x"></p><label><input class="own on" name="n" disabled=""></label><p class="own outer on"></p>',
      );
      await click('button');
      expect(await html('#out')).toBe(
        '<p class="own wide" aria-pressed="false"></p><label><input class="own" name="n"></label><p class="own outer"></p>',
      );
      expect(errors).toEqual([]);
    });

    test('slot content follows its caller, and takes live parameters through a module that forwards them', async () => {
      const { html, click, errors } = await start({
        a: {
          Defaults: { rows: [{ id: 1 }], mark: '-' },
          Template:
            'button(on:click=($.rows.push({ id: 2 }), $.mark = "+"))\n#out: m.ui.via(rows=$.rows let:row)\n  b= $.mark + row.id',
        },
        via: 'm.ui.list(items=$.rows let:item): slot(row=item)',
        list: 'each item in $.items\n  p: slot(item=item)',
      });
      await click('button');
      expect(await html('#out')).toBe('<p><b>+1</b></p><p><b>+2</b></p>');
      expect(errors).toEqual([]);
    });

    test('a named slot under a live if turns $slots and the fallback', async () => {
      const { html, click, errors } = await start({
        a: 'button(on:click=$.on = !$.on)\n#out: m.ui.b\n  if $.on\n    b(slot="note") mine',
        b: 'if $slots.note\n  hr\nslot(name="note") fallback',
      });
      const seen = [await html('#out')];
      for (const _time of [1, 2]) {
        await click('button');
        seen.push(await html('#out'));
      }
      expect(seen).toEqual(['fallback', '<hr><b>mine</b>', 'fallback']);
      expect(errors).toEqual([]);
    });

    test('a recursive module grows to any depth, with its slot', async () => {
      const { html, page, errors } = await start({
        a: {
          Defaults: { tree: { name: 'r', kids: [] } },
          Template: '#out: m.ui.node(node=$.tree let:label): b= label',
        },
        node: [
          'div(id=$.node.name on:click.self=$.node.kids.push({ name: $.node.name + "k", kids: [] }))',
          '  slot(label=$.node.name)',
          '  each kid in $.node.kids',
          '    m.ui.node(node=kid let:label): slot(label=label + "!")',
        ].join('\n'),
      });
      for (const id of ['r', 'rk', 'rkk']) await page.dispatchEvent(`#${id}`, 'click');
      expect(await html('#out')).toBe(
        '<div id="r"><b>r</b><div id="rk"><b>rk!</b><div id="rkk"><b>rkk!!</b><div id="rkkk"><b>rkkk!!!</b></div></div></div></div>',
      );
      expect(errors).toEqual([]);
    });

    test("a view's slot content is rendered once, and keeps its state while its branch is closed", async () => {
      let renders = 0;
      const { page, html, click, errors } = await start(
        {
          a: 'button#toggle(on:click=$.open = !$.open)\nif $.open\n  div: slot',
          counter: { Defaults: { n: 0 }, Template: 'button#count(on:click=$.n++)= $.n' },
        },
        { body: 'm.ui.a\n  input(name=note())\n  m.ui.counter', locals: { note: () => `n${++renders}` } },
      );
      await click('#toggle');
      await page.fill('input', 'typed');
      await click('#count');
      await click('#toggle');
      expect(await page.$('input')).toBeNull();
      await click('#toggle');
      await click('#count');
      expect([await page.inputValue('input'), await html('#count'), renders]).toEqual(['typed', '2', 1]);
      expect(errors).toEqual([]);
    });

    test('modules made in the browser get their scoped styles, their own ids and state, and their scripts', async () => {
      const { page, click, errors } = await start({
        a: { Defaults: { rows: [] }, Template: 'button(on:click=$.rows.push(1))\neach row in $.rows\n  m.ui.b' },
        b: {
          Defaults: { own: { n: 0 } },
          Style: ['scss scoped', 'label { color: rgb(1, 2, 3); }'],
          plain: 'window.runs = (window.runs ?? 0) + 1;',
          Template: 'label(for=$id("x") on:click.prevent=$.own.n++)= $.own.n\ninput(id=$id("x"))',
        },
      });
      expect(await page.evaluate('window.runs')).toBeUndefined();
      await click('button');
      await click('button');
      await click('label');
      const labels = await page.$$eval('label', (all) =>
        all.map((it) => [it.textContent, it.control === it.nextElementSibling, getComputedStyle(it).color]),
      );
      expect(labels).toEqual([
        ['1', true, 'rgb(1, 2, 3)'],
        ['0', true, 'rgb(1, 2, 3)'],
      ]);
      expect(await page.evaluate('window.runs')).toBe(1);
      expect(errors).toEqual([]);
    });

    test('SVG is made as SVG, also by a module', async () => {
      const { page, click } = await start({
        a: {
          Defaults: { xs: [] },
          Template:
            'button(on:click=$.xs.push(5))\nsvg\n  each x in $.xs\n    m.ui.dot(x=x)\n    foreignObject\n      if x\n        a text',
        },
        dot: 'if $.x\n  a: circle(r=$.x)',
      });
      await click('button');
      const kinds = await page.$$eval('svg *', (all) => all.map((it) => it.constructor.name));
      expect(kinds).toEqual(['SVGAElement', 'SVGCircleElement', 'SVGForeignObjectElement', 'HTMLAnchorElement']);
    });

    test("rows reach a bare table through a slot, whether or not the server's had any", async () => {
      const { html, click, errors } = await start(
        { a: 'button(on:click=$.xs.push(9))\nm.ui.table\n  each x in $.xs\n    tr: td= x', table: 'table: slot' },
        { body: '#some: m.ui.a(xs=[1])\n#none: m.ui.a(xs=[])' },
      );
      await click('#some button');
      await click('#none button');
      await click('#none button');
      expect(await html('#some table')).toBe('<tbody><tr><td>1</td></tr><tr><td>9</td></tr></tbody>');
      expect(await html('#none table')).toBe('<tbody><tr><td>9</td></tr><tr><td>9</td></tr></tbody>');
      expect(errors).toEqual([]);
    });

    test('on: on a module tag hears a root that comes and goes', async () => {
      const { html, click } = await start({
        a: { Defaults: { n: 0 }, Template: '#out= $.n\nm.ui.b(odd=$.n % 2 on:click=$.n++)' },
        b: 'if $.odd\n  button odd\nelse\n  button even',
      });
      for (const label of ['even', 'odd', 'even']) await click(`text=${label}`);
      expect(await html('#out')).toBe('3');
    });

    test('is= with a constant name takes live arguments', async () => {
      const { html, click } = await start(
        { a: { Defaults: { n: 1 }, Template: 'button(on:click=$.n++)\n#out: m.w(is=kind n=$.n)' } },
        {
          locals: { kind: 'two' },
          files: {
            'modules/w/one.md': '## Template\n```pug\ni= $.n\n```',
            'modules/w/two.md': '## Template\n```pug\nb= $.n\n```',
          },
        },
      );
      await click('button');
      expect(await html('#out')).toBe('<b>2</b>');
    });

    test('a layout module may be live, and a page may have no head', async () => {
      const counter = { Defaults: { on: true }, Template: 'if $.on\n  b on\nbutton(on:click=$.on = !$.on)' };
      const { page, origin, html, click, errors } = await start(
        {
          counter,
          layout:
            'doctype html\nhtml\n  head: title= $.n\n  body(class={ seen: $.n })\n    a(on:click=$.n = 5) go\n    slot',
        },
        { files: { 'views/index.pug': 'm.ui.layout: m.ui.counter', 'views/bare.pug': 'doctype html\nm.ui.counter' } },
      );
      await click('a');
      await click('button');
      expect(await page.evaluate('[document.title, document.body.className, document.compatMode]')).toEqual([
        '5',
        'seen',
        'CSS1Compat',
      ]);
      expect(await html()).toBe('<a>go</a><button></button>');

      if (delivery === DELIVERIES.bundled) return;
      await page.goto(`${origin}/bare`);
      await click('button');
      await click('button');
      expect(await html()).toBe('<b>on</b><button></button>');
      expect(errors).toEqual([]);
    });
  });
});
