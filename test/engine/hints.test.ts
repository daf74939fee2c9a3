import { describe, expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { failure, render, siteOf } from '../templates/support.ts';

const KNOWN = {
  'ui.card': 'p',
  'ui.contact': 'p',
  'shop.Card': { Model: 'number: string' },
  'shop.Date': { Model: 'day: integer' },
  'contacts.Contact': { Model: 'name: string' },
  'modules/old/card.md': 'Only prose.',
};

describe('a name without its namespace', () => {
  test.each([
    ['m.card', {}, 'Did you mean `m.ui.card`?'],
    ['m.ui.outer', { 'ui.outer': 'm.Card(a=1)' }, 'Did you mean `m.ui.card`?'],
    ['m.card', { 'mail.card': 'p' }, 'Did you mean `m.mail.card` or `m.ui.card`?'],
    ['m.ui', {}, 'Write `m.ui.name`'],
  ])('in the tag %s', (view, more, fix) => {
    const error = failure(view, { ...KNOWN, ...more });
    expect(error).toMatchObject({ code: 'MODULE_NAME', column: 1 });
    expect(error.message).toContain(fix);
  });

  test.each([
    ['Contact', 'contacts.Contact'],
    ['contact[]', 'contacts.Contact'],
    ['m.contacts.Contact', 'contacts.Contact'],
    ['contacts/Contact', 'contacts.Contact'],
    ['Date', 'date'],
  ])('in the type %s suggests %s', (type, meant) => {
    const declaring = { 'ui.row': { Attributes: `a: ${type}`, Template: 'p' }, 'shop.Order': { Model: `a: ${type}` } };
    const { views, render } = siteOf('m.ui.row', { ...KNOWN, ...declaring });
    for (const error of [thrownBy(render), thrownBy(() => views.model('shop.Order'))]) {
      expect(error).toMatchObject({ code: 'TYPE_UNKNOWN', line: 3, column: 4 });
      expect(error.message).toContain(`Did you mean \`${meant}\`?`);
    }
  });

  test('gets its suggestion once the module is there', () => {
    const { render, write } = siteOf('m.card');
    expect(thrownBy(render).message).not.toContain('Did you mean');
    write('modules/ui/card.md', md({ Template: 'p' }));
    expect(thrownBy(render).message).toContain('Did you mean `m.ui.card`?');
  });
});

test('a missing module says so if no root exists', () => {
  expect(failure('m.ui.card').message).toMatch(/No module root exists\. Create .*modules or .*modules, or name/);
});

describe('a declared argument that is read without `$.`', () => {
  test.each([
    [{ Attributes: 'title?: string', Template: 'h2= title' }, true, 1],
    [{ Defaults: '{ "title": "" }', Template: 'h2= title' }, true, 1],
    [{ Attributes: 'title?: string', Template: 'h2= title' }, false, 0],
    [{ Attributes: 'title?: string', Template: 'h2= $.title ?? title' }, true, 0],
    [{ Attributes: 'title?: string', Template: 'h2= locals.title' }, true, 0],
    [{ Attributes: 'title?: string', Template: '- const title = "Site"\nh2= title' }, true, 0],
  ])('%j, with dev: %s, warns %i times', (card, dev, times) => {
    const logged = warnings();
    expect(render('m.ui.card', { 'ui.card': card }, { title: 'Site' }, { dev })).toBe('<h2>Site</h2>');
    expect(logged).toEqual(Array(times).fill(expect.stringMatching(/card\.md:8:1: .*Write `\$\.title`/s)));
  });
});

describe('a row that does not fit its model', () => {
  const MODULES = {
    'shop.Item': { Model: 'count: integer' },
    'shop.Order': { Model: 'paid: boolean\nitems: shop.Item[]' },
    'ui.row': { Attributes: 'order: shop.Order', Template: 'p' },
  };
  const messageFor = (order) => failure(`m.ui.row(order=[${JSON.stringify(order)}].pop())`, MODULES).message;

  test.each([
    [{ paid: [], items: [] }, 'or change the model `shop.Order`.'],
    [{ paid: true, items: [{ count: 0.5 }] }, 'or change the model `shop.Item`.'],
    [7, 'or change `order` in the Attributes of'],
    [{ paid: 0, items: [] }, 'Give `false`. Where a database has 0 and 1, convert them with `Boolean(…)`.'],
  ])('%j gets a fix that leads to the declaration', (order, fix) => {
    expect(messageFor(order)).toContain(fix);
  });

  test('also as a local', () => {
    const logged = warnings();
    siteOf('//- @locals\n  item: shop.Item\np', MODULES).render({ item: { count: 0.5 } });
    expect(logged).toEqual([expect.stringContaining('or change the model `shop.Item`.')]);
  });
});

test('a misspelt call is offered only locals that can be called', () => {
  expect(failure('p= cuonts()', {}, { count: 1, counts: () => 2 }).message).toContain('Did you mean `counts`?');
  expect(failure('p= cuonts()', {}, { count: 1 }).message).not.toContain('Did you mean');
});
