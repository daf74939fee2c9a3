import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { previewEngine } from '../../src/editor/preview/index.ts';
import { filledIn, keptPart } from '../../src/editor/protocol/sample-data.ts';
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

test('nothing is invented for a default, or for what the browser changes', () => {
  const { site } = previewOf('', {
    'modules/ui/list.md': md({
      Attributes: 'rows: { type: "string[]", default: [] }\nopen?: boolean\nvalue: string',
      Template:
        'p #{$.rows} #{$.open} #{$.picked} #{$store.seen} #{$store.user.name}\ninput(bind:value=$.value on:click=go)',
      Scripts: ['js setup', 'function go() { $.open = true; $.picked.push(1); $store.seen++; $store.user = null; }'],
    }),
  });
  const { node } = site.modulePage('ui.list').get();
  expect(sampleOf(node, site).$).toEqual({ value: 'Value', rows: [] });
  expect(previewData(node, site)).toEqual({
    args: { value: 'Value' },
    locals: { $store: { user: { name: 'Maya Okafor' } } },
    invented: ['$store', '$.value'],
  });
});

test('a kept object is complete, unless it says that the rest is invented', () => {
  const { html } = previewOf('p #{user.name} #{user.admin}');
  expect(html({ user: { name: 'Ada' } })).toBe('<p>Ada </p>');
  expect(html({ user: { name: 'Ada', '...': 'invented' } })).toBe('<p>Ada true</p>');
});

test('after any edits, the sample reads back as edited, and its file holds no invented member', () => {
  const invented = {
    a: '?',
    $: { b: '?', c: { d: '?', e: '?' } },
    rows: [0, 1].map(() => ({ f: '?', g: { h: '?' } })),
  };
  const paths = ['a', '$.b', '$.c', '$.c.d', '$.c.e', '$.new', 'rows.0.f', 'rows.1.g.h', 'rows.1', 'rows.1.new', 'new'];
  const edits = fc.array(fc.tuple(fc.constantFrom(...paths), fc.constantFrom(0, '', null, false, 'Mine', [1])));
  const property = fc.property(edits, (steps) => {
    let kept = {};
    for (const [path, value] of steps) {
      const shown = filledIn(kept, invented);
      const [edited, keys] = [structuredClone(shown), path.split('.')];
      const owner = keys.slice(0, -1).reduce((data, key) => data?.[key], edited);
      if (owner?.constructor !== (path === 'rows.1' ? Array : Object)) continue;
      owner[keys.at(-1)] = value;
      kept = keptPart(edited, shown, kept);
      expect(JSON.stringify(filledIn(kept, invented))).toBe(JSON.stringify(edited));
      expect(JSON.stringify(kept)).not.toContain('?');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('every view and module of the example app renders with its generated sample', () => {
  const views = path.resolve(import.meta.dirname, '../../example-app/views');
  const site = previewEngine({ views }, () => 'file').begin();
  const names = fs.readdirSync(views, { recursive: true }).filter((name) => name.endsWith('.pug'));
  expect(names.length).toBeGreaterThan(5);
  for (const name of names) {
    const view = site.view(name).get();
    expect(view.page.render({ locals: previewData(view, site).locals }, undefined).html).toContain('</html>');
  }
  const modules = site.namesInRoots().filter((name) => !site.modulePage(name).failure);
  expect(modules.length).toBeGreaterThan(30);
  for (const name of modules) {
    const { node, page } = site.modulePage(name).get();
    const { locals, args } = previewData(node, site, keptSample(node.module.source.file.filename));
    expect(() => page.renderBare(locals, args), name).not.toThrow();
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
