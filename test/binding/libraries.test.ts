import path from 'node:path';
import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { texts, visit, WITHOUT_POLICY } from './support.ts';

const TOOLS = path.resolve(import.meta.dirname, '../package/tools/node_modules');
const SCRIPTS = {
  idiomorph: 'idiomorph/dist/idiomorph.js',
  turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
  sortable: 'sortablejs/Sortable.js',
};

async function visitWith(library, open, modules, options) {
  const visited = await visit(open, modules, { delivery: WITHOUT_POLICY, ...options });
  await visited.page.addScriptTag({ path: path.join(TOOLS, SCRIPTS[library]) });
  return visited;
}

const MODULES = {
  list: {
    setup: '(window.log ??= []).push("start"); $cleanup(() => log.push("end"));',
    Template: [
      'section',
      '  button.add(on:click=$.rows.push("new"))',
      '  m.ui.counter(n=$.first)',
      '  each row in $.rows',
      '    m.ui.row(text=row)',
    ].join('\n'),
  },
  row: 'p(on:click=$.text += "!")= $.text',
  counter: 'button.count(on:click=$.n++)= $.n',
  panel: {
    Defaults: { open: true },
    Template: 'div\n  button.toggle(on:click=$.open = !$.open)\n  if $.open\n    slot',
  },
};

const morph = (page, selector, html, morphStyle = 'innerHTML') =>
  page.evaluate(
    ([...given]) => void window.Idiomorph.morph(document.querySelector(given[0]), given[1], { morphStyle: given[2] }),
    [selector, html, morphStyle],
  );
const press = (page, ...selectors) =>
  page.evaluate(async (all) => {
    for (const selector of all) await document.querySelector(selector).click();
  }, selectors);

describeInBothBrowsers('an instance that Idiomorph morphs', (open) => {
  test('starts again from the new state, once, whether its parent or its own element is the target', async () => {
    const body = '#host: m.ui.list(rows=["a"] first=1)';
    const { page, views, errors } = await visitWith('idiomorph', open, MODULES, { body });
    await page.evaluate('window.section = document.querySelector("section")');
    const targets = [
      ['#host', 'innerHTML'],
      ['section', 'outerHTML'],
    ];
    // Each fragment comes twice, as it does from polling.
    for (const [selector, style] of targets.flatMap((target) => [target, target])) {
      await page.evaluate('log.length = 0');
      await morph(page, selector, views.renderModule('ui.list', { rows: ['x', 'y'], first: 5 }), style);
      expect(await texts(page, '.count, p')).toEqual(['5', 'x', 'y']);
      await press(page, '.add', '.count', 'p');
      expect(await texts(page, '.count, p')).toEqual(['6', 'x!', 'y', 'new']);
      expect(await page.evaluate('[log, section.isConnected]')).toEqual([['end', 'start'], true]);
    }
    expect(errors).toEqual([]);
  });
});

describeInBrowser('a morph', (open) => {
  test('gives controls that were used the new data, and they stay bound', async () => {
    const a = [
      'input#text(bind:value=$.text)',
      'input#on(type="checkbox" bind:checked=$.on)',
      'select(bind:value=$.city): each city in ["x", "y", "z"]\n  option= city',
      'p #{$.text} #{$.on} #{$.city}',
    ].join('\n');
    const body = '#host: m.ui.a(text="a" on=false city="x")';
    const { page, views, click } = await visitWith('idiomorph', open, { a }, { body });
    const use = async () => {
      await page.fill('#text', 'typed');
      await click('#on');
      await page.selectOption('select', 'y');
      expect(await texts(page, 'p')).toEqual(['typed true y']);
    };
    await use();
    await morph(page, '#host', views.renderModule('ui.a', { text: 'new', on: false, city: 'z' }));
    expect([await page.inputValue('#text'), await texts(page, 'p')]).toEqual(['new', ['new false z']]);
    await use();
  });

  test('to static HTML ends the instance', async () => {
    const { page } = await visitWith('idiomorph', open, MODULES, { body: '#host: m.ui.counter(n=1)' });
    await morph(page, '#host', '<!--other--><button class="count">static</button>');
    await press(page, '.count');
    expect(await texts(page, '.count')).toEqual(['static']);
  });

  test('that brings no state leaves the instance running, also when other HTML arrives later', async () => {
    const { page, views, get } = await visitWith('idiomorph', open, MODULES, { body: '#host: m.ui.counter(n=1)' });
    await morph(page, '#host', /id="host">(.*?)<\/div>/s.exec((await get('/index')).text)[1]);
    await page.evaluate(
      (html) => document.body.insertAdjacentHTML('beforeend', html),
      views.renderModule('ui.counter', { n: 5 }),
    );
    await press(page, '#host .count', 'body > .count');
    expect(await texts(page, '.count')).toEqual(['2', '6']);
  });

  test("keeps a view's slot content in an open branch", async () => {
    const files = { 'views/part.pug': 'm.ui.panel: m.ui.counter(n=7)' };
    const body = '#host: m.ui.panel: m.ui.counter(n=1)';
    const { page, get, errors } = await visitWith('idiomorph', open, MODULES, { body, files });
    await morph(page, '#host', (await get('/part')).text);
    await press(page, '.count', '.toggle');
    expect(await texts(page, '.count')).toEqual([]);
    await press(page, '.toggle');
    expect([await texts(page, '.count'), errors]).toEqual([['8'], []]);
  });

  test("of the whole page by Turbo starts each instance again, though the server's HTML is the same, but for a permanent one", async () => {
    const body = [
      'm.head: meta(name="turbo-refresh-method" content="morph")',
      'm.ui.counter#plain(n=1)',
      '#kept(data-turbo-permanent): m.ui.counter#permanent(n=1)',
    ].join('\n');
    const { page, errors } = await visitWith('turbo', open, MODULES, { body });
    await press(page, '#plain', '#plain', '#permanent', '#permanent');
    await page.evaluate(`new Promise((resolve) => {
      addEventListener('turbo:morph', resolve);
      Turbo.visit(location.href, { action: 'replace' });
    }).then(() => {})`);
    await press(page, '#plain', '#permanent');
    expect([await texts(page, '.count'), errors]).toEqual([['2', '4'], []]);
  });
});

describeInBrowser('a row that Sortable drags', (open) => {
  const BY_INDEX = 'item.remove(); from.insertBefore(item, from.children[oldIndex] ?? null);';

  test.each([
    ['is put back by its index', BY_INDEX],
    ['is left where it was dropped', ''],
  ])('follows the data if it %s', async (_how, putBack) => {
    const a = {
      Defaults: { rows: ['a', 'b', 'c'], drops: 0 },
      setup: `window.sort = () => Sortable.create($refs.list, { forceFallback: true, onEnd({ item, from, oldIndex, newIndex }) {
        ${putBack} $.rows.splice(newIndex, 0, ...$.rows.splice(oldIndex, 1)); $.drops++; } });`,
      Template:
        'ul(ref="list")\n  each row in $.rows\n    li(key=row style="height: 50px")= row\nbutton(on:click=$.rows.shift())= $.drops',
    };
    const { page, click, errors } = await visitWith('sortable', open, { a });
    await page.evaluate('void sort()');

    async function drag(from, to, drops) {
      const [start, end] = [
        await page.locator('li').nth(from).boundingBox(),
        await page.locator('li').nth(to).boundingBox(),
      ];
      const text = (await texts(page, 'li'))[from];
      await page.mouse.move(start.x + 20, start.y + 25);
      await page.mouse.down();
      await page.mouse.move(start.x + 30, start.y + 25, { steps: 3 });
      await page.waitForSelector('.sortable-fallback');
      await page.mouse.move(end.x + 20, end.y + (to > from ? 45 : 5), { steps: 3 });
      await expect
        .poll(async () => (await texts(page, 'li:not(.sortable-fallback)'))[to], { timeout: 30_000 })
        .toBe(text);
      await page.mouse.up();
      await page.waitForSelector(`button:text("${drops}")`);
    }
    await drag(0, 1, 1);
    expect(await texts(page, 'li')).toEqual(['b', 'a', 'c']);
    await drag(2, 0, 2);
    expect(await texts(page, 'li')).toEqual(['c', 'b', 'a']);
    await click('button');
    expect([await texts(page, 'li'), errors]).toEqual([['b', 'a'], []]);
  });
});
