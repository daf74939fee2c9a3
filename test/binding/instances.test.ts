import fs from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { md } from '../support/project.ts';
import { DELIVERIES, live, visit } from './support.ts';

const HTMX = fs.readFileSync(createRequire(import.meta.url).resolve('htmx.org/dist/htmx.js'), 'utf8');
const COUNTER = { Defaults: { n: 0 }, Template: 'button(on:click=$.n++)= $.n' };
const fragments = (app) => app.get('/part/:name', (req, res) => res.renderModule(`ui.${req.params.name}`, { n: 5 }));
const insert = (page, name, times = 1) =>
  page.evaluate(
    `fetch('/part/${name}').then((r) => r.text()).then((html) => host.insertAdjacentHTML('beforeend', html.repeat(${times})))`,
  );

describeInBothBrowsers('instances', (open, browser) => {
  describe.each(Object.entries(DELIVERIES))('%s', (_name, delivery) => {
    const start = (modules, more = {}) => visit(open, modules, { delivery, routes: fragments, ...more });

    test('a setup fence runs once for each, with its tools, and a plain fence once for all', async () => {
      const { page, click, html, errors } = await start(
        {
          a: {
            Defaults: { n: 0 },
            shared: 'const label = (n) => "#" + n;',
            plain: 'window.log = ["plain"];\nlet clicks = 0;',
            setup: [
              'ts',
              [
                'import { start } from "./start.js";',
                'interface Tools { reset(): void }',
                'const field = $refs.field as HTMLInputElement;',
                'log.push(`${$el.id} ${field.isConnected} ${label(start)}`);',
                '$effect(() => { const { n } = $; log.push(`effect ${n}`); return () => log.push(`undo ${n}`); });',
                '$cleanup(() => log.push(`gone after ${clicks}`));',
                'function bump(): void { $.n++; $.n++; }',
                '$expose({ reset: () => { $.n = 0; } } satisfies Tools);',
              ].join('\n'),
            ],
            Template: 'div\n  input(ref="field")\n  button(on:click=(clicks++, bump()))= label($.n)',
          },
        },
        { body: 'm.ui.a#one\nm.ui.a#two', files: { 'modules/ui/start.js': 'export const start = 9;' } },
      );
      await click('#one button');
      await click('#two button');
      expect(await html('#one button')).toBe('#2');
      await page.evaluate('Vengeance.instance(two.firstElementChild).reset()');
      await page.evaluate('one.remove()');
      expect(await page.evaluate('log')).toEqual([
        ...['plain', 'one true #9', 'effect 0', 'two true #9', 'effect 0'],
        ...['undo 0', 'effect 2', 'undo 0', 'effect 2', 'undo 2', 'effect 0', 'undo 2', 'gone after 2'],
      ]);
      expect(errors).toEqual([]);
    });

    test('$store is one object for modules, fragments and the host page', async () => {
      const { page, click, html, errors } = await start(
        {
          a: 'b= $store.cart.length\nif $store.cart.length\n  i full\nelse\n  i empty',
          add: {
            plain: 'import { store } from "vengeance/client";\nwindow.same = store === Vengeance.store;',
            Template: 'button(on:click=$store.cart.push(new Date(0)))',
          },
        },
        {
          body: 'm.ui.a\nm.ui.add\n#host',
          routes(app) {
            app.locals.$store = { cart: [], since: new Date(5) };
            fragments(app);
          },
        },
      );
      await click('button');
      await insert(page, 'a');
      expect(await html('#host')).toBe('<b>1</b><i>full</i>');
      await page.evaluate('Vengeance.store.cart.pop()');
      expect(await page.$$eval('i', (all) => all.map((it) => it.textContent))).toEqual(['empty', 'empty']);
      expect(await page.evaluate('[same, Vengeance.store.since.getTime()]')).toEqual([true, 5]);
      expect(errors).toEqual([]);
    });

    test('values keep their types, and objects their identity', async () => {
      const item = { id: 1 };
      const { page } = await start(
        {
          a: {
            setup:
              'window.got = [$.when, $.big, $.zero, $.nan, $.text, $.none].map((v) => [v]);\nwindow.same = $.items[0] === $.item;',
            Template: 'p',
          },
        },
        {
          body: 'm.ui.a&attributes(args)',
          locals: {
            args: {
              when: new Date(7),
              big: 5n,
              zero: -0,
              nan: Number.NaN,
              text: '~d1',
              none: null,
              items: [item],
              item,
            },
          },
        },
      );
      expect(await page.evaluate('[got.flat(), same]')).toEqual([[new Date(7), 5n, -0, Number.NaN, '~d1', null], true]);
    });

    test('one that fails stops no other', async () => {
      const { click, html, errors } = await start(
        {
          broken: { setup: 'throw Error("in setup");', Template: 'div: slot' },
          wrong: {
            Defaults: { user: { name: 'a' } },
            Template: 'a(on:click=($.user = null, $.n = 1)) #{$.user.name}\nu= $.n\nif $.n\n  p= missing.name',
          },
          counter: COUNTER,
        },
        { body: 'm.ui.broken: m.ui.counter\nm.ui.wrong' },
      );
      await click('a');
      await click('button');
      expect([await html('button'), await html('u')]).toEqual(['1', '1']);
      expect(errors).toEqual(['in setup', expect.stringContaining('null'), expect.stringContaining('Vengeance')]);
    });

    // Only Chromium tells how many nodes and listeners it holds.
    test.runIf(browser === 'Chromium')(
      'after 10,000 are mounted and removed, no effect or listener is left',
      async () => {
        const { page, errors } = await start(
          {
            a: {
              setup: '$effect(() => { window.runs += 1 + $store.tick * 0; });',
              Template: 'p(on:click=$.n++ on:resize.window=$.n++) #{$.n} #{$store.tick}',
            },
          },
          { body: '#host\nm.ui.a' },
        );
        const session = await page.context().newCDPSession(page);
        const counts = async () => {
          await page.evaluate('window.runs = 0; Vengeance.store.tick = (Vengeance.store.tick ?? 0) + 1');
          await session.send('HeapProfiler.collectGarbage');
          const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
          return { runs: await page.evaluate('runs'), nodes, jsEventListeners };
        };
        const before = await counts();
        const html = await page.evaluate('fetch("/part/a").then((r) => r.text())');
        // A fragment that brings its script would bring it 10,000 times.
        await page.evaluate(
          (one) => void document.querySelector('#host').insertAdjacentHTML('beforeend', one.repeat(10_000)),
          html.replace(/<script nonce.*/s, ''),
        );
        const during = await counts();
        expect([during.runs, during.jsEventListeners - before.jsEventListeners]).toEqual([10_001, 20_000]);
        await page.evaluate('host.replaceChildren()');
        const after = await counts();
        expect(after).toEqual({ ...before, nodes: expect.toSatisfy((nodes) => nodes < before.nodes + 20) });
        expect(errors).toEqual([]);
      },
    );

    test('htmx swaps one in, over another, also where the page has no script yet', async () => {
      const counter = {
        ...COUNTER,
        plain: 'window.ran = true;',
        setup: '$cleanup(() => { window.gone = (window.gone ?? 0) + 1; });',
      };
      const { page, click, html, errors } = await start(
        { counter },
        { body: delivery === DELIVERIES.bundled ? '#host\nif false\n  m.ui.counter' : '#host' },
      );
      await page.evaluate(
        `${HTMX}; window.htmx = htmx; htmx.config.inlineScriptNonce = "${delivery.locals.cspNonce ?? ''}"`,
      );
      await page.evaluate('htmx.ajax("GET", "/part/counter", "#host")');
      await click('button');
      expect([await html('#host'), await page.evaluate('ran')]).toEqual(['<button>6</button>', true]);
      await page.evaluate('htmx.ajax("GET", "/part/counter", { target: "button", swap: "outerHTML" })');
      await click('button');
      await click('button');
      expect([await html('button'), await page.evaluate('gone')]).toEqual(['7', 1]);
      expect(errors).toEqual([]);
    });

    test('a model gives the messages that it gives on the server', async () => {
      const { page, html, views, errors } = await start(
        {
          a: {
            Attributes: 'form: { properties: { name: string, email: string }, default: { name: "", email: "x" } }',
            shared: 'import Contact from "m:ui.Contact";',
            Template: 'input(bind:value=$.form.name)\np= JSON.stringify(Contact.validateForm($.form).errors)',
          },
        },
        {
          files: {
            'modules/ui/Contact.md': md({
              Model: 'name: { type: string, minLength: 3 }\nemail: { type: string, format: email }',
            }),
          },
        },
      );
      const expected = (name) => JSON.stringify(views.model('ui.Contact').validateForm({ name, email: 'x' }).errors);
      expect(await html('p')).toBe(expected(''));
      await page.fill('input', 'ab');
      expect(await html('p')).toBe(expected('ab'));
      expect(expected('ab')).not.toBe(expected(''));
      expect(errors).toEqual([]);
    });
  });

  test('markers and JSON that a sanitiser lets through start nothing', async () => {
    const { page, origin, get, html } = await visit(
      open,
      { a: { ...COUNTER, setup: 'window.starts = (window.starts ?? 0) + 1;' } },
      { body: 'm.ui.a\n#host', routes: fragments },
    );
    const { text } = await get('/part/a');
    const forged = text.replace(/<script([^>]*)>(.*?)<\/script>/, '<div$1>$2</div>');
    await page.evaluate((given) => void document.querySelector('#host').insertAdjacentHTML('beforeend', given), forged);
    await page.click('#host button');
    expect([await html('#host button'), await page.evaluate('starts'), page.url()]).toEqual([
      '5',
      1,
      `${origin}/index`,
    ]);
  });

  test('after a deploy, HTML of another version stays static, and says so', async () => {
    const { page, write, html, click, errors } = await visit(
      open,
      { a: COUNTER, b: COUNTER },
      { body: 'm.ui.a\nm.ui.b\n#host', routes: fragments },
    );
    const warnings = [];
    page.on('console', (message) => warnings.push(message.text()));
    write('modules/ui/a.md', live({ ...COUNTER, Template: 'button.new(on:click=$.n++)= $.n' }));
    await insert(page, 'a');
    await insert(page, 'b');
    for (const selector of ['.new', '#host button:not(.new)']) await click(selector);
    expect(await html('#host')).toBe('<button class="new">5</button><button>6</button>');
    expect([warnings, errors]).toEqual([[expect.stringContaining('m.ui.a')], []]);
  });

  test('a page that is saved and restored as HTML starts again from its first state', async () => {
    const { page, click, html, errors } = await visit(open, {
      a: {
        Defaults: { xs: [1] },
        Template:
          'button(on:click=$.xs.push(2))\ndiv\n  if $.xs[1]\n    i more\n  else\n    b one\n  each x in $.xs\n    p= x',
      },
    });
    await click('button');
    await page.evaluate('document.body.innerHTML = document.body.innerHTML');
    expect(await html('div')).toBe('<b>one</b><p>1</p>');
    await click('button');
    expect([await html('div'), errors]).toEqual(['<i>more</i><p>1</p><p>2</p>', []]);
  });
});
