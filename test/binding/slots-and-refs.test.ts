import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { people } from './row-editors.ts';
import { visit } from './support.ts';

describeInBrowser('between a module and its caller', (open) => {
  test('`key` on a `slot` keeps the nodes of its rows', async () => {
    const { page, errors, click } = await visit(open, {
      a: {
        Defaults: { people: people(3) },
        Template: 'button(on:click=$.people.shift()) Drop\nm.ui.list(rows=$.people let:row)\n  input(name=row.name)',
      },
      list: 'each row in $.rows\n  slot(key=row.id row=row)',
    });
    await page.fill('[name=P1]', 'typed');
    await click('button');
    const inputs = await page.$$eval('input', (all) => all.map(({ name, value }) => `${name}:${value}`));
    expect(inputs).toEqual(['P1:typed', 'P2:']);
    expect(errors).toEqual([]);
  });

  test('`ref` on a module tag gives what the module exposes, or else its first element', async () => {
    const { page, errors, click } = await visit(open, {
      a: {
        Defaults: { more: false, seen: '' },
        setup: '$.seen = `${$refs.first.add()} ${$refs.plain.localName}`;',
        Template: [
          'm.ui.counter(ref="first")',
          'm.ui.box(ref="plain")',
          'if $.more',
          '  m.ui.counter(ref="later")',
          'button#more(on:click=$.more = true)= $.seen',
          'button#add(on:click=$refs.later.add()) Add',
        ].join('\n'),
      },
      // Its root is another instance, which is the one that its first element leads to.
      counter: { Defaults: { n: 0 }, setup: '$expose({ add: () => ++$.n });', Template: 'm.ui.box(text=$.n)' },
      box: 'output= $.text',
    });
    expect(await page.textContent('#more')).toBe('1 output');
    for (const selector of ['#more', '#add', '#add']) await click(selector);
    expect(await page.locator('output').allTextContents()).toEqual(['1', '', '2']);
    expect(errors).toEqual([]);
  });
});
