import { describe, expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { deliveriesIn, rendered, visit, withoutMarkers } from './support.ts';

const FORM = {
  Defaults: { text: 'a', n: 1, range: 3, note: '\nb', on: false, size: 1, tags: ['x'], one: 2, many: ['p'] },
  Template: [
    'input#text(bind:value=$.text)',
    'input#n(type="number" bind:value=$.n)',
    'input#range(type="range" max=10 bind:value=$.range)',
    'textarea(bind:value=$.note)',
    'input#on(type="checkbox" bind:checked=$.on)',
    'each size in [1, 2]',
    '  input(id="size" + size type="radio" name="size" value=size bind:group=$.size)',
    'input#x(type="checkbox" value="x" bind:group=$.tags)',
    'input#y(type="checkbox" value="y" bind:group=$.tags)',
    'select#one(bind:value=$.one)',
    '  each n in [1, 2, 3]',
    '    option(value=n) No. #{n}',
    'select#many(multiple bind:value=$.many)',
    '  option p',
    '  option q & r',
  ].join('\n'),
};
const FILLED = {
  text: 'typed',
  n: 2.5,
  range: 7,
  note: 'c\nd',
  on: true,
  size: 2,
  tags: ['y'],
  one: 3,
  many: ['p', 'q & r'],
};

async function fillIn(page) {
  await page.fill('#text', 'typed');
  await page.fill('#n', '2.5');
  await page.fill('#range', '7');
  await page.fill('textarea', 'c\nd');
  for (const id of ['on', 'size2', 'x', 'y']) await page.click(`#${id}`);
  await page.selectOption('#one', '3');
  await page.selectOption('#many', ['p', 'q & r']);
}

const dataOf = (page) =>
  page.evaluate('JSON.parse(JSON.stringify(Vengeance.instance(document.querySelector("input")).$))');
const assign = (page, data) =>
  page.evaluate(
    (given) => void Object.assign(window.Vengeance.instance(document.querySelector('input')).$, given),
    data,
  );
const shown = (page) =>
  page.$$eval('input, textarea, select', (all) =>
    all.map((it) =>
      it.selectedOptions
        ? [...it.selectedOptions].map((o) => o.value)
        : /check|radio/.test(it.type)
          ? it.checked
          : it.value,
    ),
  );

test('the server renders each control with its data', () => {
  expect(withoutMarkers(rendered({ a: FORM }).render())).toBe(
    '<input id="text" value="a"><input id="n" type="number" value="1"><input id="range" type="range" max="10" value="3">' +
      '<textarea>\n\nb</textarea><input id="on" type="checkbox"><input id="size1" type="radio" name="size" value="1" checked>' +
      '<input id="size2" type="radio" name="size" value="2"><input id="x" type="checkbox" value="x" checked><input id="y" type="checkbox" value="y">' +
      '<select id="one"><option value="1">No. 1</option><option selected="" value="2">No. 2</option><option value="3">No. 3</option></select>' +
      '<select id="many" multiple><option selected="">p</option><option>q & r</option></select>',
  );
});

describeInBothBrowsers('forms and events', (open, browser) => {
  describe.each(deliveriesIn(browser))('%s', (_name, delivery) => {
    const start = (a, more = {}) => visit(open, { a }, { delivery, ...more });

    test('each control writes its data with its type, and follows it', async () => {
      const { page, errors } = await start(FORM);
      const first = await shown(page);
      expect(await dataOf(page)).toEqual(FORM.Defaults);
      await fillIn(page);
      expect(await dataOf(page)).toEqual(FILLED);
      await assign(page, FORM.Defaults);
      expect(await shown(page)).toEqual(first);
      expect(errors).toEqual([]);
    });

    test('what was entered before the script started is kept', async () => {
      const routes = (app) =>
        app.get('/slow', (_req, res) =>
          res.render('index', (_error, html) => {
            res.type('html').write(html.replace('</body></html>', ''));
            app.locals.finish = () => res.end();
          }),
        );
      const { page, origin, app } = await start(FORM, { routes, goto: false });
      await page.goto(`${origin}/slow`, { waitUntil: 'commit' });
      await fillIn(page);
      const entered = await shown(page);
      expect(await page.evaluate('window.Vengeance?.instance(document.querySelector("input"))')).toBeUndefined();
      app.locals.finish();
      await page.waitForLoadState();
      expect(await dataOf(page)).toEqual(FILLED);
      expect(await shown(page)).toEqual(entered);
    });

    test('the caret stays, a number is left as it is typed, and composition is not disturbed', async () => {
      const { page, html } = await start({
        Defaults: { text: 'AC', n: null },
        Template:
          'input#text(bind:value=$.text on:input=$.text = $.text.toUpperCase())\ninput#n(type="number" bind:value=$.n)\np #{$.text}|#{$.n}',
      });
      await page.focus('#text');
      await page.keyboard.press('End');
      await page.keyboard.press('ArrowLeft');
      await page.keyboard.type('bb');
      // Only Chromium's driver can act as an input method.
      if (browser === 'Chromium') {
        const session = await page.context().newCDPSession(page);
        for (const text of ['n', 'ni'])
          await session.send('Input.imeSetComposition', {
            text,
            selectionStart: text.length,
            selectionEnd: text.length,
          });
        await session.send('Input.insertText', { text: 'に' });
      } else await page.keyboard.type('に');
      await page.focus('#n');
      await page.keyboard.type('1.05');
      expect([await shown(page), await html('p')]).toEqual([['ABBにC', '1.05'], 'ABBにC|1.05']);
    });

    test("a select follows its options, and a branch's control is made with its data", async () => {
      const { page, click } = await start({
        Defaults: { pick: 'b', options: ['a'], text: 't' },
        Template:
          'button(on:click=$.options.push("b"))\nselect(bind:value=$.pick)\n  each o in $.options\n    option= o\nif $.options[1]\n  input(bind:value=$.text)\n  select(bind:value=$.pick)\n    each o in ["a", "b"]\n      option= o',
      });
      await click('button');
      expect(await shown(page)).toEqual([['b'], 't', ['b']]);
    });

    test('reordered rows keep their nodes, and the focus', async () => {
      const { page, html } = await start({
        Defaults: { rows: [1, 2, 3, 4, 5] },
        Template:
          'div\n  each row in $.rows\n    input(key=row id="r" + row on:keydown.enter=$.rows = [...$.rows.slice(1), $.rows[0]].filter((x) => x !== 3))',
      });
      await page.evaluate('window.before = [...document.querySelectorAll("input")]');
      await page.fill('#r1', 'mine');
      await page.press('#r1', 'Enter');
      expect(await html('div')).toBe('<input id="r2"><input id="r4"><input id="r5"><input id="r1">');
      expect(await page.evaluate('[...document.querySelectorAll("input")].map((it) => before.indexOf(it))')).toEqual([
        1, 3, 4, 0,
      ]);
      expect(await page.evaluate('[document.activeElement.id, document.activeElement.value]')).toEqual(['r1', 'mine']);
    });

    test('modifiers, and the three forms of a handler', async () => {
      const { page, click, errors } = await start({
        setup:
          'window.log = [];\nconst note = (text) => log.push(text);\nconst byName = (event) => note(event.type);\nconst tools = { byPath(event) { note(this === tools && event.type); } };',
        Template: [
          '#outer(on:click=note("outer"))',
          '  button#stop(on:click.stop=note("stop")) a',
          '  a#prevent(href="/gone" on:click.prevent.stop) a',
          '#self(on:click.self=note("self")): b child',
          'button#once(on:click.once=note("once")) a',
          'input(on:keydown.enter.once=note("enter") on:keydown.ctrl.k.prevent=note("ctrl k") on:keyup.esc=byName)',
          'button#path(on:click=tools.byPath) a',
          'button#literal(on:click=(e) => note(e.target.id)) a',
          'i(on:ping.window=note(event.detail))',
        ].join('\n'),
      });
      for (const selector of ['#stop', '#prevent', '#self b', '#once', '#once', '#path', '#literal'])
        await click(selector);
      await page.dispatchEvent('#self', 'click');
      for (const key of ['k', 'Enter', 'Enter', 'Control+k', 'Escape']) await page.press('input', key);
      await page.evaluate('dispatchEvent(new CustomEvent("ping", { detail: "window" }))');
      expect(await page.evaluate('log')).toEqual([
        'stop',
        'once',
        'click',
        'literal',
        'self',
        'enter',
        'ctrl k',
        'keyup',
        'window',
      ]);
      expect(errors).toEqual([]);
    });

    test('.outside does not hear the click that opened it', async () => {
      const { page, click } = await start(
        'button(on:click=$.open = !$.open) menu\nif $.open\n  nav(on:click.outside=$.open = false) inside\np outside',
      );
      const states = [];
      for (const selector of ['button', 'nav', 'p', 'button', 'button']) {
        await click(selector);
        states.push(await page.isVisible('nav'));
      }
      expect(states).toEqual([true, true, false, true, false]);
    });
  });
});
