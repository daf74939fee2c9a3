import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { keptSample, previewData, sampleOf } from '../../src/editor/samples/index.ts';
import { Engine } from '../../src/engine/engine.ts';
import { md, project, thrownBy } from '../support/project.ts';

function previewOf(template, files = {}) {
  const folder = project({ 'views/index.pug': template, ...files });
  const site = new Engine({ views: folder.at('views'), dev: true }).begin();
  const view = site.view('index').get();
  return {
    ...folder,
    site,
    sample: (kept?) => sampleOf(view, site, kept),
    html: (kept?) => view.page.render({ locals: previewData(view, site, kept).locals }, undefined).html,
  };
}

test.each([
  ['p= user.name', { user: { name: 'Maya Okafor' } }],
  ['each order in orders\n  p= order.total', { orders: [{ total: 24 }, { total: 129 }, { total: 8.5 }] }],
  ['p= tags.join()', { tags: ['Tag', 'Tag 2', 'Tag 3'] }],
  ['if items.length\n  p', { items: ['Item', 'Item 2', 'Item 3'] }],
  ['p= ratio.toFixed(1) + width * 2', { ratio: 3, width: 3 }],
  ['p= id.toUpperCase()', { id: '1' }],
  ['p= due.getFullYear()', { due: '2024-03-14T09:30:00.000Z' }],
  ["if status === 'paid'\n  p", { status: 'paid' }],
  ["case kind\n  when 'a': p\n  when 'b': p", { kind: 'a' }],
  ['if isAdmin\n  p= errors.name', { isAdmin: true, errors: {} }],
  ['p\neach error in errors\n  p= error.msg', { errors: [] }],
  ['p= error.message', { error: { message: 'Message' } }],
  ['p= format(user) + user.email + process.pid', { user: { email: 'maya@example.com' } }],
])('the sample of %j suits its use', (template, expected) => {
  const { sample, html } = previewOf(template);
  expect(sample()).toEqual(expected);
  expect(html()).toMatch(/^<p/);
});

test('a model gives values that fit it, and what is read beyond it is added', () => {
  const model = `name: { type: string, maxLength: 5 }
price: { type: number, minimum: 100, multipleOf: 7 }
size: { enum: [s, m] }
added: date
mail: { type: string, format: email }
parts?: shop.Product[]`;
  const { sample, html } = previewOf('each p in products\n  m.shop.card(product=p)', {
    'modules/shop/Product.md': md({ Model: model }),
    'modules/shop/card.md': md({
      Attributes: 'product: shop.Product',
      Template: 'p #{$.product.id} #{$.product.size} #{$.product.price} #{$.product.added.getUTCMonth()}',
    }),
  });
  expect(html()).toBe('<p>1 s 105 2</p><p>2 m 133 3</p><p>3 s 105 5</p>');
  expect(sample().products[0]).toMatchObject({ name: 'Produ', mail: 'maya@example.com' });
});

test("the app's helpers and methods have stand-ins, which are not in the data", () => {
  const { sample, html } = previewOf("p #{t('save')} #{user.fullName()} #{moment(post.createdAt).fromNow()}");
  expect(sample()).toEqual({ user: { fullName: 'Maya Okafor' }, post: { createdAt: '2024-03-14T09:30:00.000Z' } });
  expect(html()).toBe('<p>save Maya Okafor 2024-03-14</p>');
});

test('a tree ends, and `is=` picks modules that exist', () => {
  const { html } = previewOf('m.ui.tree(node=root)\nm.widgets(is=widget)', {
    'modules/ui/tree.md': md({ Template: 'b= $.node.label\neach child in $.node.children\n  m.ui.tree(node=child)' }),
    'modules/widgets/clock.md': md({ Template: 'i' }),
  });
  expect(html()).toMatch(/^(<b>Label[ \d]*<\/b>)+<i><\/i>$/);
});

test('what is kept wins, and what it lacks is generated', () => {
  const { at, html, write } = previewOf('p #{title} #{user.name} #{notice}', {
    'views/index.sample.json': '\uFEFF{ "title": "Mine", // a note\r\n "notice": null }',
  });
  expect(html(keptSample(at('views/index.pug')))).toBe('<p>Mine Maya Okafor </p>');
  write('views/index.sample.json', '{ "title": }');
  expect(thrownBy(() => keptSample(at('views/index.pug')))).toMatchObject({ line: 1 });
});

test('a render cannot change the sample', () => {
  const { html } = previewOf('- rows.push(1)\np= rows.length');
  const kept = { rows: [] };
  expect([html(kept), html(kept)]).toEqual(['<p>1</p>', '<p>1</p>']);
});

test("a module's arguments are under `$`, and its state starts from its Defaults", () => {
  const { site } = previewOf('', {
    'modules/ui/list.md': md({
      Attributes: 'title: string',
      Defaults: '{ "rows": [] }',
      Template: 'h2(on:click=$.rows.push(event.type)) #{$.title} #{$store.count} #{locale}',
    }),
  });
  const { node } = site.modulePage('ui.list').get();
  expect(sampleOf(node, site)).toEqual({ $: { title: 'Title' }, $store: { count: 3 }, locale: 'en' });
  expect(previewData(node, site, { $: { title: 'Mine' } }).args).toEqual({ title: 'Mine' });
});

test('every view of the example app renders with its generated sample', () => {
  const views = path.resolve(import.meta.dirname, '../../example-app/views');
  const site = new Engine({ views, dev: true }).begin();
  const names = fs.readdirSync(views, { recursive: true }).filter((name) => name.endsWith('.pug'));
  expect(names.length).toBeGreaterThan(5);
  for (const name of names) {
    const view = site.view(name).get();
    expect(view.page.render({ locals: previewData(view, site).locals }, undefined).html).toContain('</html>');
  }
});

test('samples fit files, comparisons and the schema `false`', () => {
  const stay = 'end: { exclusiveMinimum: { field: start } }\nstart: date';
  const others =
    'word: string\nagain: { const: { field: word } }\nscan: { accept: .pdf }\nx: { properties: { y: false } }';
  const { html } = previewOf('m.hotel.card(stay=stay start=start end=end)', {
    'modules/hotel/Stay.md': md({ Model: `${stay}\n${others}` }),
    'modules/hotel/card.md': md({
      Attributes: `stay: hotel.Stay\n${stay}`,
      Template: 'p #{$.stay.end > $.stay.start} #{$.end > $.start} #{$.stay.scan.name}',
    }),
  });
  expect(html()).toBe('<p>true true sample.pdf</p>');
});
