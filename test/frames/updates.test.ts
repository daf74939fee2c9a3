import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { byNonce, COUNTER, framed } from './support.ts';

const view = (...lines) => ({ 'views/index.pug': htmlPage(...lines) });
const FILE = { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') };

const CONTROLS = view(
  'mixin controls(kind)',
  '  div: input(class=kind name="text" value=text && text.toUpperCase())',
  '  textarea(class=kind name="area")= area && area.toUpperCase()',
  '  input(class=kind type="checkbox" name="box")',
  '  each value in ["a", "b"]',
  '    input(class=kind type="radio" name="radio" value=value checked=value === "a")',
  '  select(class=kind name="pick")',
  '    each value in ["a", "b", "c"]',
  '      option(selected=value === (pick && "c"))= value',
  '  input(class=kind type="file" name="file")',
  'form#around(action="/around")',
  '  m.frame#within',
  '    input#inside(name="inside")',
  'm.frame#f',
  '  if status',
  '    div Something is wrong',
  '    form(action="/new")',
  '  div: form(method="post" action="?hold=save")',
  '    +controls("sent")',
  '    button#fail(name="status" value="422" data-frame="f within")',
  '    button#save',
  '  div: form(action="/other")',
  '    +controls("other")',
  '  details: summary= status',
  '  div(data-keep): i= status',
  '  #scroller(style="height: 20px; overflow: auto"): p(style="height: 200px")= status',
);

function valuesIn(kind) {
  return `[...document.querySelectorAll(".${kind}")].map((it) => /box|radio/.test(it.type) ? it.checked : it.files?.length ?? it.value)`;
}

describeInBothBrowsers('the morph', (open, browser) => {
  // Production renames the members that Idiomorph and our code share.
  test.each(browser === 'Firefox' ? [false] : [true, false])(
    "keeps what is the visitor's, and takes what is the server's, with dev: %s",
    async (dev) => {
      const t = await framed(open, CONTROLS, { options: { dev }, policy: () => "script-src 'self'" });
      await t.page.evaluate(({ name }) => {
        for (const kind of ['sent', 'other']) {
          const [text, area, box, , radio, pick, file] = document.querySelectorAll(`.${kind}`);
          const chosen = new DataTransfer();
          chosen.items.add(new File(['a'], name));
          [text.value, area.value, box.checked, radio.checked] = ['one', 'two', true, true];
          [pick.value, file.files] = ['b', chosen.files];
        }
        inside.value = 'typed';
        document.querySelector('details').open = true;
        document.querySelector('i').textContent = 'drawn';
        scroller.scrollTop = 50;
      }, FILE);
      const typed = ['one', 'two', true, false, true, 'b', 1];

      await t.press('#fail');
      await t.page.focus('.other');
      await t.page.evaluate(() => document.activeElement.setSelectionRange(1, 2));
      await t.release('save');
      await t.idle();
      await t.sees(valuesIn('sent'), ['ONE', 'TWO', false, true, false, 'c', 1]);
      await t.sees(valuesIn('other'), typed);
      await t.sees(() => {
        const { className, selectionStart, selectionEnd } = document.activeElement;
        const ids = [...f.querySelectorAll('[id]')].map(({ id }) => id);
        return [
          className,
          selectionStart,
          selectionEnd,
          document.querySelector('details').open,
          scroller.scrollTop,
          inside.value,
          ids,
        ];
      }, ['other', 1, 2, true, 50, 'typed', ['fail', 'save', 'scroller']]);
      await t.shows('#f > div:first-child, summary, i', 'Something is wrong|422|drawn');

      await t.press('#save');
      await t.page.fill('.sent', 'the next');
      await t.release('save');
      await t.idle();
      await t.sees(valuesIn('sent'), ['the next', 'TWO', false, true, false, 'c', 0]);
      await t.sees(valuesIn('other'), typed);
      await t.shows('summary, i', '|drawn');
      expect(t.errors.filter((error) => !error.includes('422'))).toEqual([]);
    },
  );
});

describeInBothBrowsers('a control that the server has the last word on', (open) => {
  test('is cleared of a half-typed number, and a button keeps its own label', async () => {
    const t = await framed(
      open,
      view(
        'm.frame#f: form(method="post" novalidate)',
        '  input#n(type="number" name="n")',
        '  input#go(type="submit")',
      ),
    );
    await t.page.focus('#n');
    await t.page.keyboard.type('1e');
    await t.sees(() => n.validity.badInput, true);
    await t.follow('#go');
    await t.sees(() => [n.validity.badInput, go.hasAttribute('value')], [false, false]);
  });
});

describeInBrowser('an update', (open) => {
  test("does not move what was typed into another record's form, and `morph=false` replaces", async () => {
    const t = await framed(
      open,
      view(
        'm.frame#f: form(action=`/records/${n}`): input#a(name="a" value=n)',
        'm.frame#g(morph=false)',
        '  input#b(value=n)',
        '  input#c(value=n data-keep)',
        'a(href="?n=2" data-frame="f g")',
      ),
    );
    for (const selector of ['#a', '#c', '#b']) await t.page.fill(selector, 'typed');
    await t.follow('a');
    await t.sees('[a.value, b.value, c.value, document.activeElement.id]', ['2', '2', 'typed', 'g']);
  });

  test('starts live modules afresh within a frame, and leaves those around it and those kept', async () => {
    const t = await framed(open, {
      'modules/ui/counter.md': COUNTER,
      'modules/ui/plain.md': md({ Template: 'i', Scripts: 'window.runs = (window.runs ?? 0) + 1;' }),
      'modules/ui/around.md': md({ Template: 'button.count(on:click=$.n++)= $.n\nm.frame#f(title=$.n)\n  slot' }),
      ...view(
        'm.ui.around(n=10)',
        '  if n',
        '    m.ui.plain',
        '  m.ui.counter(n=+n || 20)',
        '  div(data-keep): m.ui.counter(n=30)',
        '  m.frame#inner',
        '    m.ui.counter(n=40)',
        '    a#in(href="?n=1")',
        '  a#out(href="?n=50")',
      ),
    });
    const countAll = () => t.page.evaluate(() => document.querySelectorAll('.count').forEach((it) => void it.click()));
    for (const [selector, after] of [
      ['#in', '12|22|32|41'],
      ['#out', '14|51|34|41'],
      ['#out', '16|51|36|41'],
    ]) {
      await countAll();
      await t.follow(selector);
      await countAll();
      await t.shows('.count', after);
    }
    await t.sees('[runs, f.title, document.querySelectorAll("[data-vg-state]").length]', [1, '16', 3]);
    expect(t.errors).toEqual([]);
  });

  test('keeps what was entered in bound controls of any kind, and gives that to their new data', async () => {
    const Template = [
      'input#box(type="checkbox" bind:checked=$.box)',
      'input#untouched(type="checkbox" bind:checked=$.untouched)',
      'each value in ["a", "b"]',
      '  input(id=value type="radio" name="radio" value=value bind:group=$.radio)',
      'select(bind:value=$.pick)',
      '  option a',
      '  option b',
      'output= [$.box, $.untouched, $.radio, $.pick].join()',
    ].join('\n');
    const t = await framed(open, {
      'modules/ui/form.md': md({ Template }),
      ...view('m.frame#f', '  m.ui.form(box=false untouched=n == 1 radio="a" pick="a")', '  a(href=`?n=${n ? 2 : 1}`)'),
    });
    for (const selector of ['#box', '#b']) await t.press(selector);
    await t.page.selectOption('select', 'b');
    await t.follow('a');
    await t.shows('output', 'true,true,b,b');
    await t.follow('a');
    await t.shows('output', 'true,false,b,b');
  });

  test('gives a new `details` its `open`, also around an element that stays', async () => {
    const t = await framed(
      open,
      view('m.frame#f', '  if n', '    details(open): a#go', '  else', '    a#go(href="?n=1")'),
    );
    await t.follow('a');
    await t.sees('go.parentNode.open', true);
  });

  test('changes a key of `$store` only when the server has a new value for it', async () => {
    const routes = (app) =>
      app.use((req, res, next) => {
        res.locals.$store = {
          unread: Number(req.query.unread ?? 1),
          theme: { name: 'light' },
          big: 1n,
        };
        next();
      });
    const t = await framed(
      open,
      {
        'modules/ui/badge.md': md({
          Template: 'b(on:click=($store.unread = 0, $store.theme.name = "dark")) #{$store.unread} #{$store.theme.name}',
        }),
        ...view('m.ui.badge', 'm.frame#f', '  a#same(href="?")', '  a#new(href="?unread=2")'),
      },
      { routes },
    );
    await t.press('b');
    await t.follow('#same');
    await t.shows('b', '0 dark');
    await t.follow('#new');
    await t.shows('b', '2 dark');
    expect(await t.heard()).toEqual(Array(2).fill('frame:load f'));
  });

  test('shows a new value of `$store` to the modules that it starts, and not to those that it ends', async () => {
    const routes = (app) =>
      app.use((req, res, next) => {
        res.locals.$store = { n: Number(req.query.n ?? 0) };
        next();
      });
    const files = {
      'modules/ui/old.md': md({ Template: 'p(hidden=$store.n > 0 on:click=$store.n++)' }),
      'modules/ui/new.md': md({ Template: 'i', Scripts: ['js setup', 'window.seen = $store.n;'] }),
      ...view(
        'm.head: title= n',
        'm.frame#f(history)',
        '  if n',
        '    p Done',
        '    m.ui.new',
        '  else',
        '    m.ui.old',
        '  a(href="?n=1")',
      ),
    };
    const t = await framed(open, files, { routes });
    await t.follow('a');
    await t.sees('[f.innerText, window.seen]', ['Done', 1]);
  });

  test('appends rows, which are alive, and drops old ones with the same id', async () => {
    const t = await framed(open, {
      'modules/ui/row.md': md({ Template: 'tr(id=$.id): td.count(on:click=$.n++)= $.n' }),
      ...view(
        '- const first = +from || 1',
        'table: m.frame#rows(tag="tbody" history)',
        '  each n in [first, first + 1]',
        '    m.ui.row(id="row" + n n=n * 10)',
        '  tr#more: td: a(href=`?from=${first + 1}` data-swap="append") More',
      ),
    });
    await t.press('.count');
    await t.follow('a');
    await t.follow('a');
    await t.page.evaluate(() => document.querySelectorAll('.count').forEach((it) => void it.click()));
    await t.shows('td', '12|21|31|41|More');
    await t.sees('location.search', '');
  });

  test('opens and closes the dialog around a frame, but not for a frame within that', async () => {
    const t = await framed(
      open,
      view(
        'a#open(href="?edit=1" data-frame="edit") Edit',
        'dialog#box: m.frame#edit',
        '  if edit',
        '    input#field(value="stored")',
        '    m.frame#hints',
        '      if !cleared',
        '        a#clear(href="?edit=1&cleared=1") Clear',
        '    form(method="post"): button#save',
      ),
    );
    const state = '[box.matches(":modal"), document.activeElement.id, window.field?.value]';
    await t.page.click('#open');
    await t.sees(state, [true, 'field', 'stored']);
    await t.page.keyboard.type('abandoned');
    await t.page.keyboard.press('Escape');
    await t.page.click('#open');
    await t.sees(state, [true, 'field', 'stored']);
    await t.follow('#clear');
    await t.sees('[hints.textContent, box.open]', ['', true]);
    await t.page.click('#save');
    await t.sees(state, [false, 'open', undefined]);
  });

  test('closes a dialog when a live module answers with nothing', async () => {
    const files = {
      'modules/ui/edit.md': md({ Template: 'if $.item\n  a#shut(href="/edit" on:click=$.n++)= $.n' }),
      ...view('a(href="/edit?item=1" data-frame="edit")', 'dialog#box: m.frame#edit: m.ui.edit'),
    };
    const routes = (app) => app.get('/edit', (req, res) => res.renderModule('ui.edit', { ...req.query, n: 1 }));
    const t = await framed(open, files, { routes });
    await t.follow('a');
    await t.sees('box.open', true);
    await t.follow('#shut');
    await t.sees('box.open', false);
  });

  test.each([{}, { assets: 'inline' }])('brings styles, scripts and `m.head` along, with %j', async (options) => {
    const files = {
      'modules/ui/chart.md': md({
        Template: [
          'm.head',
          '  meta(name="chart" content=$.label)',
          '  link(rel="stylesheet" href="/chart.css?hold=css" nonce=$.nonce)',
          '  script(src="/chart.js" nonce=$.nonce)',
          // A browser never fetches this one, and so it must not be waited for.
          '  script(src="/chart.ts" type="text/typescript")',
          '  script(nonce=$.nonce) ran.push("inline")',
          'p.count(on:click=$.n++)= $.n',
        ].join('\n'),
        Style: 'p { order: 3; }',
      }),
      'modules/ui/snippet.md': md({ Template: 'script(nonce=$.nonce) ran.push("snippet")' }),
      'views/chart.pug': htmlPage(
        'm.frame#f',
        '  m.ui.chart(n=+n label=n nonce=cspNonce)',
        '  script(nonce=cspNonce) ran.push(#{+n})',
        '  noscript: img(src="/never.png")',
        '  a#next(href="/chart?n=2")',
        '  a#module(href="/snippet")',
      ),
      ...view('m.frame#f: a(href="/chart?n=1") First'),
    };
    const routes = (app) => {
      app.get('/chart.css', (_req, res) => res.type('css').send('p { z-index: 4; }'));
      app.get('/chart.js', (_req, res) => res.type('js').send('window.ran = ["library"];'));
      app.get('/snippet', (_req, res) => res.renderModule('ui.snippet', { nonce: res.locals.cspNonce }));
    };
    const t = await framed(open, files, { routes, options, policy: byNonce });
    await t.press('a');
    await t.arrival('css');
    await t.shows('#f', 'First');
    await t.release('css');
    await t.idle();
    await t.follow('#next');
    await t.press('p');
    await t.sees(() => {
      const { order, zIndex } = getComputedStyle(document.querySelector('p'));
      return [
        order,
        zIndex,
        document.querySelector('p').textContent,
        [...document.querySelectorAll('meta')].map((it) => it.content),
      ];
    }, ['3', '4', '3', ['2']]);
    await t.follow('#module');
    await t.sees('ran', ['library', 'inline', 1, 2, 'snippet']);
    expect([t.sent().filter((line) => !line.endsWith(']')).length, t.errors]).toEqual([3, []]);
  });

  test("runs no script that lacks the nonce, under 'strict-dynamic' either", async () => {
    const files = view(
      'm.frame#f',
      '  a(href="?n=1")',
      '  if n',
      '    script window.ran = ["without"]',
      '    script(nonce=cspNonce) window.ran = [...(window.ran ?? []), "with"]',
    );
    const t = await framed(open, files, { policy: (res) => byNonce(res).replace(';', " 'strict-dynamic';") });
    await t.follow('a');
    await t.sees('window.ran', ['with']);
  });

  test("keeps the focus on the same link, and brings the frame's top into view", async () => {
    const t = await framed(
      open,
      view(
        'p(style="height: 1000px")',
        'm.frame#f',
        '  p(style="height: 2000px")',
        '  if n',
        '    a(href="?") Previous',
        '  if n != 2',
        '    a(href=`?n=${(+n || 0) + 1}`) Next',
        'm.frame#g',
        '  if n',
        '    p: input#first(autofocus)',
        '    p#end(style="margin-top: 2000px; height: 2000px")',
        '  else',
        '    b: a#edit(href="?n=1#end") Edit',
      ),
      { policy: () => "script-src 'self'" },
    );
    const top = (id) => `Math.round(${id}.getBoundingClientRect().top)`;
    await t.page.focus('#f a');
    await t.page.keyboard.press('Enter');
    await t.shows('#f a', 'Previous|Next');
    await t.sees(`[document.activeElement.textContent, ${top('f')}]`, ['Next', 0]);
    await t.page.keyboard.press('Enter');
    await t.shows('#f a', 'Previous');
    await t.sees('document.activeElement.id', 'f');
    await t.page.click('#edit');
    await t.sees(`[document.activeElement.id, window.end && ${top('end')}]`, ['first', 0]);
  });
});
