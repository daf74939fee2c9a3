import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { BACK_FORWARD_CACHE, leaveAndGoBack } from '../support/history.ts';
import { consoleWarnings, DELIVERIES, texts, visit } from './support.ts';

const FORM = [
  'form(on:submit.prevent=$.sent = $.text)',
  '  input#text(name="text" bind:value=$.text)',
  '  textarea(name="note" bind:value=$.note)',
  '  input#on(name="on" type="checkbox" bind:checked=$.on)',
  '  each size in ["s", "m"]',
  '    input(id=size name="size" type="radio" value=size bind:group=$.size)',
  '  select(name="city" bind:value=$.city)',
  '    each city in ["x", "y", "z"]',
  '      option= city',
  '  input#one-way(name="oneWay" type="checkbox" checked=$.oneWay on:change=$.oneWay = event.target.checked)',
  '  button(type="reset") Reset',
  'p= [$.text, $.note, $.on && "on", $.size, $.city, $.oneWay && "on"].filter(Boolean).join()',
  'i= $.sent',
].join('\n');
const FIRST = { text: 'a', note: 'b', on: false, size: 's', city: 'x', oneWay: false };
const ENTERED = 'a1,b2,on,m,y,on';

function visitForm(open, options = {}) {
  const data = { ...FIRST };
  const visiting = visit(open, { a: FORM }, { body: 'm.ui.a&attributes(data)', locals: { data }, ...options });
  return visiting.then((visited) => ({ ...visited, data }));
}

/** With real keys and clicks, since a browser restores only what the user has changed. */
async function fillIn(page) {
  for (const [selector, keys] of Object.entries({
    '#text': ['End', '1'],
    textarea: ['End', '2'],
    select: ['ArrowDown'],
  })) {
    for (const key of keys) await page.press(selector, key);
  }
  for (const id of ['#on', '#m', '#one-way']) await page.click(id);
}

/** What the form would send, and what its data says. */
const bothSides = (page) =>
  page.evaluate(() => [[...new FormData(document.forms[0]).values()].join(), document.querySelector('p').textContent]);

describeInBothBrowsers('a control and its data', (open) => {
  test.each(BACK_FORWARD_CACHE)('agree after Back, with the back/forward cache: %s', async (backForwardCache) => {
    const { page, errors } = await visitForm(() => open({ backForwardCache }));
    await fillIn(page);
    expect(await leaveAndGoBack(page)).toBe(backForwardCache);
    // Without the cache, a control that is not bound shows its data again.
    const shown = backForwardCache ? ENTERED : 'a1,b2,on,m,y';
    await expect.poll(() => bothSides(page), { timeout: 15_000 }).toEqual([shown, shown]);
    expect(errors).toEqual([]);
  });

  test("show the server's new data after a reload, used or not", async () => {
    const { page, data } = await visitForm(open);
    Object.assign(data, { text: 'c', note: 'd', on: true, size: 'm', city: 'z', oneWay: true });
    await page.reload();
    expect(await bothSides(page)).toEqual(['c,d,on,m,z,on', 'c,d,on,m,z,on']);

    Object.assign(data, FIRST);
    await page.reload();
    await fillIn(page);
    await page.reload();
    expect(await bothSides(page)).toEqual(['a,b,s,x', 'a,b,s,x']);
  });

  test('leave a half-typed date, month or number as it is', async () => {
    const Template = [
      'input#date(type="date" bind:value=$.date)',
      'input#day(type="date" value=$.day on:input=$.day = event.target.value)',
      'input#month(type="month" bind:value=$.month)',
      'input#bound(type="number" bind:value=$.bound)',
      'input#plain(type="number" value=$.plain on:input=$.plain = +event.target.value)',
      'p= JSON.stringify([$.date, $.day, $.month, $.bound, $.plain])',
    ].join('\n');
    const date = new Date('2024-03-15');
    const locals = { data: { date, day: '2024-03-15', month: date, bound: null, plain: null } };
    const { page, errors } = await visit(open, { a: Template }, { body: 'm.ui.a&attributes(data)', locals });
    const data = async () => JSON.parse((await texts(page, 'p'))[0]);

    // The first field is the month. The day and the year must outlast its being empty.
    for (const id of ['#date', '#day']) await page.press(id, 'Backspace');
    expect((await data()).slice(0, 2)).toEqual([null, '']);
    for (const id of ['#date', '#day']) await page.press(id, '7');

    // In Firefox a month is typed into a text box.
    const isText = await page.$eval('#month', (input) => input.type === 'text');
    expect(await page.inputValue('#month')).toBe('2024-03');
    for (const key of isText ? ['End', 'Backspace'] : ['Backspace']) await page.press('#month', key);
    expect((await data())[2]).toBe(null);
    await page.keyboard.press('7');

    for (const id of ['#bound', '#plain']) {
      await page.focus(id);
      await page.keyboard.type('-1.05');
    }
    expect(await data()).toEqual(['2024-07-15T00:00:00.000Z', '2024-07-15', '2024-07-01T00:00:00.000Z', -1.05, -1.05]);
    expect(errors).toEqual([]);
  });
});

describeInBrowser('a control and its data', (open) => {
  test('agree after autofill, even one that sends no event', async () => {
    const { page } = await visitForm(open);
    await page.evaluate(() => {
      const { text, note, city } = document.forms[0].elements;
      [text.value, note.value, city.value] = ['filled', 'in', 'z'];
      note.dispatchEvent(new Event('change'));
      document.forms[0].requestSubmit();
    });
    expect(await texts(page, 'p, i')).toEqual(['filled,in,s,z', 'filled']);
  });

  test.each([
    ['in dev warns once', DELIVERIES.bundled, 1],
    ['in production is silent', DELIVERIES.inlined, 0],
  ])('stay as they are on a reset, which %s', async (_name, delivery, count) => {
    const { page, click } = await visitForm(open, { delivery });
    const warnings = consoleWarnings(page);
    await fillIn(page);
    for (const _ of [1, 2]) await click('button');
    await page.evaluate('new Promise((resolve) => setTimeout(resolve))');
    expect(await bothSides(page)).toEqual([ENTERED, ENTERED]);
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining('on:reset')));
  });

  test('are reset by on:reset, with no warning', async () => {
    const a = 'form(on:reset=$.text = "first")\n  input(bind:value=$.text)\n  button(type="reset") Reset\np= $.text';
    const { page, click } = await visit(open, { a });
    const warnings = consoleWarnings(page);
    await page.fill('input', 'typed');
    for (const _ of [1, 2]) await click('button');
    await page.evaluate('new Promise((resolve) => setTimeout(resolve))');
    expect([await page.inputValue('input'), await texts(page, 'p'), warnings]).toEqual(['first', ['first'], []]);
  });
});
