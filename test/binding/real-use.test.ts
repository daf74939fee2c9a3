import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { DELIVERIES, rendered, stateOf, visit } from './support.ts';

const people = (count) => Array.from({ length: count }, (_item, id) => ({ id, name: `P${id}` }));

/** A list whose rows each hide an editor. */
const withEditor = (editor) => ({
  a: {
    Template: 'each person in $.people\n  m.ui.row(key=person.id name=person.name)\nb(on:click=$.people.pop())',
  },
  row: { Template: 'p(on:click=$.open = true)= $.name\nif $.open\n  m.ui.editor(name=$.name)' },
  editor,
});

const WITH_DEFAULT = {
  Defaults: { draft: { tags: [] } },
  Template: 'button(on:click=$.draft.tags.push($.name))= $.draft.tags.join()',
};

describe('a branch that is closed in every row is not sent again for each', () => {
  test.each([
    ['a default that is an object', WITH_DEFAULT],
    ['a live class on its root', { Template: 'i(class=$.name)' }],
    [
      'a spread beside a live attribute',
      { Template: '- const more = { size: 3 }\ninput(value=$.name)&attributes(more)' },
    ],
  ])('with %s', (_name, editor) => {
    const site = rendered(withEditor(editor), 'm.ui.a(people=people)');
    const recordsFor = (count) => stateOf(site.render({ people: people(count) })).records.length;
    expect(recordsFor(20)).toBe(recordsFor(2));
  });
});

test('an object whose keys vary is told how to declare them, and is then sent', () => {
  const form = (errors) => ({
    a: { Attributes: `errors:\n  ${errors}`, Template: 'p(on:click=$.shown = $.errors[event.target.id])= $.shown' },
  });
  const body = "m.ui.a(errors={ name: 'Too long.', age: 'Too old.' })";
  expect(() => rendered(form('type: object'), body).render()).toThrow('`additionalProperties: string`');
  expect(rendered(form('additionalProperties: string'), body).render()).toContain('"age":"Too old."');
});

describeInBrowser('what a real app asks of binding', (open) => {
  test('instances made from one prototype each have their own defaults', async () => {
    const modules = withEditor(WITH_DEFAULT);
    // A second kind of record that names the same default.
    modules.a.Template += '\nif $.people.length < 2\n  m.ui.editor(name="last")';
    const { page, errors } = await visit(open, modules, {
      body: 'm.ui.a(people=people)',
      locals: { people: people(2) },
    });
    for (const row of await page.locator('p').all()) await row.click();
    for (const button of await page.locator('button').all()) await button.click();
    expect(await page.locator('button').allTextContents()).toEqual(['P0', 'P1']);
    await page.locator('b').dispatchEvent('click');
    await page.locator('button').last().click();
    expect(await page.locator('button').allTextContents()).toEqual(['P0', 'last']);
    expect(errors).toEqual([]);
  });

  test("an inlined page starts a fetched module that it calls itself, without the fragment's script", async () => {
    const modules = {
      a: {
        Defaults: { names: ['Own'] },
        Template: 'each name in $.names\n  m.ui.row(name=name)\nb(on:click=$.names.pop())',
      },
      row: { Template: 'button(on:click=$.open = true)= $.open ? `${$.name} is open` : $.name' },
    };
    const { page, errors } = await visit(open, modules, {
      delivery: DELIVERIES.inlined,
      routes: (app) => app.get('/row', (_req, res) => res.renderModule('ui.row', { name: 'Fetched' })),
    });
    await page.evaluate(async () => document.body.insertAdjacentHTML('beforeend', await (await fetch('/row')).text()));
    await page.getByText('Fetched').click();
    expect(await page.locator('button').allTextContents()).toEqual(['Own', 'Fetched is open']);
    expect(errors).toEqual([]);
  });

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
