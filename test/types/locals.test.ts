import { expect, test } from 'vitest';
import { sampleOf } from '../../src/editor/samples/index.ts';
import { Engine } from '../../src/engine/engine.ts';
import { md, project } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { findingsOf } from './support.ts';

const FILES = {
  'views/layout.pug': '//- @locals\n  title: string\nh1= title\nblock rows',
  'views/index.pug': [
    '//- @locals\n  orders: shop.Order[]\n  sort: { enum: [date, total], default: total }\n  t?: function',
    'extends layout\nblock rows\n  each order in orders\n    p= order.total + (sort || "")',
  ].join('\n'),
  'modules/shop/Order.md': md({ Model: 'total: { type: integer, minimum: 500 }' }),
};

const headlines = (logged) => logged.map((text) => text.split('\n')[0].replace(/\S*\/views\//g, ''));

test('the comment prints nothing, and fills in no default', () => {
  const logged = warnings();
  expect(site(FILES).render({ title: 'A', orders: [{ total: 500 }], more: 1 })).toBe('<h1>A</h1><p>500</p>');
  expect(logged).toEqual([]);
});

test('each wrong local is a warning at its declaration, once, and the page is still served', async () => {
  const logged = warnings();
  const { get } = served(FILES, { locals: { titel: 'A', orders: [{ total: '1' }] } });
  await get('/index').expect(200, '<h1></h1><p>1</p>');
  await get('/index').expect(200);
  expect(headlines(logged)).toEqual([
    'vengeance: index.pug:2:3: In the locals of index.pug: `orders.0.total` must be an integer, but is "1".',
    'vengeance: layout.pug:2:3: In the locals of index.pug: `title` is required.',
  ]);
  expect(logged[1]).toContain('The view is given `titel`. Did you mean `title`?');
});

test('a local that the view hands to `m.await` may be a promise, and no other', async () => {
  const logged = warnings();
  const view = '//- @locals\n  total: number\n  title: string\nm.await(value=total let:value)\n  p= value';
  const { views } = site({ 'views/index.pug': view });
  expect(await views.renderFileAsync('index', { total: Promise.resolve(1), title: '' })).toBe('<p>1</p>');
  expect(logged).toEqual([]);
  await views.renderFileAsync('index', { total: '1', title: Promise.resolve('') });
  expect(headlines(logged)).toEqual([
    expect.stringContaining('`total` must be'),
    expect.stringContaining('`title` must be'),
  ]);
});

test('only `validate` decides whether locals are checked', () => {
  const logged = warnings();
  site(FILES, { validate: false }).render({ orders: [] });
  site(FILES, { dev: false }).render({ orders: [] });
  expect(logged).toEqual([]);
  site(FILES, { dev: false, validate: true }).render({ orders: [] });
  expect(logged).toHaveLength(1);
});

test("a block needs none of the page's locals, but those that it gets must fit", () => {
  const logged = warnings();
  const { views } = site(FILES);
  views.renderBlock('index', 'rows', { orders: [] });
  expect(logged).toEqual([]);
  views.renderBlock('index', 'rows', { orders: [], sort: 'name' });
  expect(logged).toEqual([expect.stringContaining('`sort` must be "date" or "total"')]);
});

test('the check follows an edit to a model', () => {
  const logged = warnings();
  const { render, write } = site(FILES);
  render({ title: 'A', orders: [{ total: 500 }] });
  write('modules/shop/Order.md', md({ Model: 'total: integer\nnote: string' }));
  render({ title: 'A', orders: [{ total: 500 }] });
  expect(logged).toEqual([expect.stringContaining('`orders.0.note` is required')]);
});

test.each([
  ['p ok\n//- @locals\n  a: strnig', '3:6', 'Did you mean `string`?'],
  ['p ok\n//- @locals\n  a: string\n  b: [', '4:7', ''],
  ['p ok\n//- @locals are set in app.js', '2:13', 'Its body must be a mapping'],
  ['p ok\n//- @locals\n  a: shop.Order', '3:6', '`shop.Order`'],
  ['p ok\n//- @locals\n  a: { type: string, default: 1 }', '3:31', 'The default does not fit'],
])('%j renders, with one warning at %s', (text, place, words) => {
  const logged = warnings();
  expect(site({ 'views/index.pug': text }).render()).toBe('<p>ok</p>');
  expect(logged).toEqual([expect.stringContaining(`index.pug:${place}: This \`@locals\` comment is not used`)]);
  expect(logged[0]).toContain(words);
  const findings = findingsOf({ 'views/index.pug': text, 'views/other.pug': 'include index' });
  expect(findings.map(({ severity, line, column }) => `${severity} ${line}:${column}`)).toEqual([`warning ${place}`]);
});

test('`check` finds a slip from a declared local or field, and leaves other names alone', () => {
  const body = 'h1= titel + order.totl + order.note + orders.length + csrfToken + settings.env';
  const declared = '//- @locals\n  title: string\n  order: shop.Order\n';
  const findings = findingsOf({ ...FILES, 'views/typed.pug': declared + body, 'views/plain.pug': body });
  expect(findings.map(({ text, replacement }) => `${text} → ${replacement}`)).toEqual([
    'titel → title',
    'totl → total',
  ]);
});

test("the editor's sample has the declared types", () => {
  const engine = new Engine({ views: project(FILES).at('views'), dev: true });
  const compiled = engine.begin();
  expect(sampleOf(compiled.view('index').get(), compiled)).toEqual({
    title: expect.any(String),
    orders: Array(3).fill({ total: expect.toSatisfy((total) => Number.isInteger(total) && total >= 500) }),
    sort: 'total',
  });
});
