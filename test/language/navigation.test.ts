import { expect, test } from 'vitest';
import { BUILT_IN_TAGS } from '../../src/compiler/parse/built-in-tags.ts';
import { md } from '../support/project.ts';
import { CARD, SHOP, serviceFor } from './support.ts';

const INDEX = [
  'include parts/top',
  'm.ui.card(title="🎉" size="large")',
  '  p(slot="footer") title, footer and m.ui.card are only text here',
  'p #[m.ui.card(title="b")]',
  'm.ui(is="card" title="c")',
  'm.ui.badge(label="d" class="title")',
].join('\n');

const FILES = {
  ...SHOP,
  'views/index.pug': INDEX,
  'views/parts/top.pug': '//- @locals\n  order: shop.Order\nh1= order.id',
  'modules/ui/card.sample.json': '{ "$": { "title": "Hi" } }',
  'modules/ui/panel.md': md({
    Attributes: [
      'json',
      '{ "heading": "string", "orders": { "anyOf": ["shop.Order[]", "null"] }, "order": "shop.Order" }',
    ],
    Scripts: ['js setup', "import Order from 'm:shop.Order';\nconst { heading } = $;"],
    Template: 'm.ui.card(bind:title=$.heading)\neach line in $.order.lines\n  p= line.sku',
    Examples: 'm.ui.card(title="e")',
  }),
};

/** The files as the rename leaves them, each with only its changed lines. */
function renamed({ service, place, nameOf }, file, around, to) {
  const { texts, moves } = service.rename(...place(file, around), to);
  const changed = ({ before, after }) => after.split('\n').filter((line, index) => line !== before.split('\n')[index]);
  return Object.fromEntries([
    ...texts.map((text) => [nameOf(text.file), changed(text)]),
    ...moves.map(({ from, to }) => [`move ${nameOf(from)}`, nameOf(to)]),
  ]);
}

test('hover gives descriptions, types and slots', () => {
  const { service, place, shown } = serviceFor(FILES);
  const hover = (file, around) => service.hover(...place(file, around));
  const ofModule = hover('views/index.pug', 'm.ui.c‸ard');
  expect(shown(ofModule.range)).toBe('views/index.pug:2 ui.card');
  expect(ofModule.markdown).toMatch(
    /^\*\*`m.ui.card`\*\*\n\nA box with a \*\*title\*\*\.\n\n- `title: string` — The heading\./,
  );
  expect(ofModule.markdown).toContain('Slots: `default` (passes `count`), `footer` (passes `total`)');
  expect(hover('views/index.pug', 's‸ize').markdown).toBe('`size?: "small" | "large"`\n\nDefault: `"small"`');
  expect(hover('modules/ui/panel.md', 'line.s‸ku').markdown).toBe('`sku: string`\n\nAs on the shelf.');
  expect(hover('modules/ui/card.md', 'shop.‸Order').markdown).toContain(
    'An order.\n\n- `id: integer`\n- `lines: shop.Line[]`',
  );
  expect(hover('views/index.pug', 'and m.ui.c‸ard')).toBeUndefined();
});

test('definition leads to modules, attributes, slots, models, fields and included files', () => {
  const { service, place, shown } = serviceFor(FILES);
  for (const [file, around, target] of [
    ['views/index.pug', 'm.u‸i.card', 'modules/ui/card.md:1'],
    ['views/index.pug', 'is="‸card', 'modules/ui/card.md:1'],
    ['views/index.pug', '" ‸size', 'modules/ui/card.md:8 size'],
    ['views/index.pug', '‸title="b"', 'modules/ui/card.md:7 title'],
    ['views/index.pug', 'slot="foo‸ter', 'modules/ui/card.md:27 footer'],
    ['views/index.pug', 'la‸bel', 'modules/ui/badge.md:3 label'],
    ['views/index.pug', 'parts/‸top', 'views/parts/top.pug:1'],
    ['views/parts/top.pug', '= ‸order', 'views/parts/top.pug:2 order'],
    ['views/parts/top.pug', 'order.‸id', 'modules/shop/Order.md:5 id'],
    ['modules/ui/card.md', '$.‸title', 'modules/ui/card.md:7 title'],
    ['modules/ui/panel.md', '{ ‸heading }', 'modules/ui/panel.md:3 heading'],
    ['modules/ui/panel.md', 'm:shop.‸Order', 'modules/shop/Order.md:1'],
    ['modules/ui/panel.md', 'line.‸sku', 'modules/shop/Line.md:3 sku'],
  ]) {
    expect
      .soft(
        service.definitions(...place(file, around)).map(({ to }) => shown(to)),
        around,
      )
      .toEqual([target]);
  }
});

test('references are found in every file, in unsaved text too, and never in prose', () => {
  const { service, place, shown, type } = serviceFor(FILES);
  type('views/new.pug', '\uFEFFa(href=\r\nm.ui.card(title="f")‸');
  const references = (file, around, all = false) => service.references(...place(file, around), all).map(shown);
  const calls = ['views/index.pug:2', 'views/index.pug:4', 'views/index.pug:5', 'views/new.pug:2'];
  const inPanel = ['modules/ui/panel.md:14', 'modules/ui/panel.md:21'];
  expect(references('modules/ui/card.md', '# C‸ard')).toEqual(
    [...calls, ...inPanel].map((at) => `${at} ${at.endsWith(':5') ? 'card' : 'ui.card'}`),
  );
  expect(references('modules/ui/card.md', 'ti‸tle: {', true)).toEqual(
    [...calls, 'modules/ui/card.md:7', 'modules/ui/card.md:24', ...inPanel].map((at) => `${at} title`),
  );
  expect(references('modules/ui/card.md', 'name="‸footer')).toEqual([
    'views/index.pug:3 footer',
    'modules/ui/card.md:26 footer',
  ]);
  expect(references('modules/shop/Order.md', 'An ‸order').length).toBe(5);
});

test('a module is renamed in every tag, and its file and sample move', () => {
  expect(renamed(serviceFor(FILES), 'views/index.pug', 'm.ui.‸card', 'tile')).toEqual({
    'views/index.pug': ['m.ui.tile(title="🎉" size="large")', 'p #[m.ui.tile(title="b")]', 'm.ui(is="tile" title="c")'],
    'modules/ui/panel.md': ['m.ui.tile(bind:title=$.heading)', 'm.ui.tile(title="e")'],
    'move modules/ui/card.md': 'modules/ui/tile.md',
    'move modules/ui/card.sample.json': 'modules/ui/tile.sample.json',
  });
});

test('a model is renamed in types, `@locals` and imports', () => {
  expect(renamed(serviceFor(FILES), 'modules/ui/card.md', 'shop.‸Order', 'sales.Sale')).toEqual({
    'views/parts/top.pug': ['  order: sales.Sale'],
    'modules/ui/card.md': ['order?: sales.Sale'],
    'modules/ui/panel.md': [
      '{ "heading": "string", "orders": { "anyOf": ["sales.Sale[]", "null"] }, "order": "sales.Sale" }',
      "import Order from 'm:sales.Sale';",
    ],
    'move modules/shop/Order.md': 'modules/sales/Sale.md',
  });
});

test('an attribute is renamed where it is declared, read, passed and sampled', () => {
  const site = serviceFor(FILES);
  expect(renamed(site, 'views/index.pug', 'ti‸tle', 'caption')).toEqual({
    'modules/ui/card.md': ['caption: { type: string, description: The heading. }', '  h2= $.caption'],
    'views/index.pug': [
      'm.ui.card(caption="🎉" size="large")',
      'p #[m.ui.card(caption="b")]',
      'm.ui(is="card" caption="c")',
    ],
    'modules/ui/panel.md': ['m.ui.card(bind:caption=$.heading)', 'm.ui.card(caption="e")'],
    'modules/ui/card.sample.json': ['{ "$": { "caption": "Hi" } }'],
  });
  expect(renamed(site, 'modules/ui/badge.md', '$.‸label', 'aria-text')).toEqual({
    'modules/ui/badge.md': ['b= $["aria-text"]'],
    'views/index.pug': ['m.ui.badge(aria-text="d" class="title")'],
  });
});

test('a model is renamed in `export … from` and `import()`', () => {
  const script = (name) => `const load = () => import('m:${name}');\nexport { default } from 'm:${name}';`;
  const site = serviceFor({ ...SHOP, 'modules/ui/lazy.md': md({ Scripts: ['js', script('shop.Order')] }) });
  const lines = renamed(site, 'modules/ui/card.md', 'shop.‸Order', 'Sale')['modules/ui/lazy.md'];
  expect(lines).toEqual(script('shop.Sale').split('\n'));
});

test("an attribute is found and renamed in a fence's types", () => {
  const site = serviceFor({
    'modules/ui/list.md': md({
      Attributes: 'rows: string[]',
      Scripts: ['ts setup', 'type Row = (typeof $.rows)[number];\nlet count: typeof $.rows.length;'],
    }),
  });
  const place = ['modules/ui/list.md', 'typeof $.‸rows'];
  expect(site.service.references(...site.place(...place), false).length).toBe(2);
  expect(renamed(site, ...place, 'all')).toEqual({
    'modules/ui/list.md': ['all: string[]', 'type Row = (typeof $.all)[number];', 'let count: typeof $.all.length;'],
  });
  expect(() => renamed(site, ...place, 'all-rows')).toThrow('would not be TypeScript');
});

test('an attribute is not renamed while a use of it could not follow', () => {
  const site = serviceFor({
    'modules/ui/box.md': md({
      Attributes: 'id: string\nclass: string\ntext: string',
      Template: '- const data = $\np(id=$.id class=$.class)= data.text',
    }),
    'views/index.pug': 'm.ui.box.big#top(text="a")',
  });
  const rename = (around) => () => renamed(site, 'modules/ui/box.md', around, 'other');
  expect(rename('‸id:')).toThrow('passes it with `#`');
  expect(rename('‸class:')).toThrow('passes it with `.`');
  expect(rename('‸text:')).toThrow('through another name for `$`');
  expect(site.service.references(...site.place('modules/ui/box.md', '‸id:'), false).map(site.shown)).toContain(
    'views/index.pug:1 #top',
  );
});

test('a slot is renamed at its outlet, in `$slots` and where it is filled', () => {
  expect(renamed(serviceFor(FILES), 'views/index.pug', '"foo‸ter', 'bottom')).toEqual({
    'views/index.pug': ['  p(slot="bottom") title, footer and m.ui.card are only text here'],
    'modules/ui/card.md': ['  if $slots.bottom', '    slot(name="bottom" total=2)'],
  });
});

test('a slot is renamed where a block, an included file or a tag within text fills it', () => {
  const site = serviceFor({
    ...SHOP,
    'views/base.pug': 'm.ui.card(title="a")\n  block inner\nblock outer',
    'views/middle.pug': 'extends base\nblock inner\n  block deep',
    'views/page.pug': 'extends middle\nappend deep\n  if a\n    p(slot="footer")\nblock outer\n  i(slot="footer")',
    'views/list.pug': 'm.ui.card(title="a")\n  include parts/a',
    'views/parts/a.pug': 'include b\nx-tabs\n  i(slot="footer")',
    'views/parts/b.pug': 'b(slot="footer")',
    'views/text.pug': [
      'm.ui.card(title="a") #[b(slot="footer")] #[x-tabs #[i(slot="footer")]]',
      'p #[m.ui.card(title="a") 🎉 #[b(slot="footer")]] #[i(slot="footer")]',
    ].join('\n'),
  });
  expect(renamed(site, 'views/page.pug', '"foo‸ter', 'end')).toEqual({
    'modules/ui/card.md': ['  if $slots.end', '    slot(name="end" total=2)'],
    'views/page.pug': ['    p(slot="end")'],
    'views/parts/b.pug': ['b(slot="end")'],
    'views/text.pug': [
      'm.ui.card(title="a") #[b(slot="end")] #[x-tabs #[i(slot="footer")]]',
      'p #[m.ui.card(title="a") 🎉 #[b(slot="end")]] #[i(slot="footer")]',
    ],
  });
});

test('a slot is not renamed in a file that two modules include', () => {
  const site = serviceFor({
    'modules/ui/_foot.pug': 'slot(name="foot")',
    'modules/ui/a.md': md({ Template: 'include _foot' }),
    'modules/ui/b.md': md({ Template: 'include _foot' }),
    'views/index.pug': 'm.ui.a\n  p(slot="foot")\nm.ui.b\n  i(slot="foot")',
  });
  for (const around of ['p(slot="‸foot', 'i(slot="‸foot'])
    expect(() => renamed(site, 'views/index.pug', around, 'end')).toThrow('includes that file too');
});

test('a rename that would break something is refused, with the reason', () => {
  const site = serviceFor({ ...FILES, 'modules/ui/_x.pug': 'p', 'modules/ui/near.md': md({ Template: 'include _x' }) });
  for (const [file, around, to, reason] of [
    ['views/index.pug', 'm.ui.‸card', 'ui.badge', 'exists already'],
    ['views/index.pug', 'm.ui.‸card', '../x', 'name'],
    ['views/index.pug', 'm.ui.‸card', 'shop.card', 'picks it from `m.ui`'],
    ['modules/ui/near.md', '## ‸Template', 'far.away', 'would not compile'],
    ['views/index.pug', 'ti‸tle', 'size', 'has `size` already'],
    ['views/index.pug', 'ti‸tle', 'slot', 'reserved'],
    ['views/index.pug', 'ti‸tle', 'a b', 'cannot be the name'],
    ['views/index.pug', 'la‸bel', 'class', 'A tag has `class` already'],
    ['views/index.pug', '"foo‸ter', 'default', 'taken'],
    ['modules/ui/panel.md', 'line.‸sku', 'code', 'would be left behind'],
    ['views/index.pug', 'only ‸text', 'x', 'There is no module'],
  ]) {
    expect.soft(() => renamed(site, file, around, to), `${around} ${to}`).toThrow(reason);
  }
  site.type('views/new.pug', 'm.ui.card(title="a")\n  include end\nm.ui.badge\n  include end‸');
  site.type('views/end.pug', 'p(slot="footer")‸');
  expect(() => renamed(site, 'views/index.pug', '"foo‸ter', 'end')).toThrow('fills it for other modules too');
  site.type('views/new.pug', 'p= (m.ui.card‸');
  expect(() => renamed(site, 'views/index.pug', 'm.ui.‸card', 'tile')).toThrow(
    'in views/new.pug. It has a syntax error',
  );
});

test("in a theme, a module's own name leads to the one that it hides", () => {
  const files = {
    ...SHOP,
    'theme/ui/card.md': md({ Template: 'm.ui.card(title=$.name)' }),
    'views/a.pug': 'm.ui.card(name="a")',
  };
  const site = serviceFor(files, { modules: ['theme', 'modules'] });
  const targets = (file, around) =>
    site.service.definitions(...site.place(file, around)).map(({ to }) => site.shown(to));
  expect(targets('views/a.pug', 'ui.‸card')).toEqual(['theme/ui/card.md:1']);
  expect(targets('theme/ui/card.md', 'ui.‸card')).toEqual(['modules/ui/card.md:1']);
  expect(() => renamed(site, 'views/a.pug', 'ui.‸card', 'tile')).toThrow('Several module roots');
});

test('every question is answered at each step of typing a module', () => {
  const { service, type } = serviceFor(FILES);
  const text = CARD + md({ Scripts: ['ts setup', 'const { a }: X = $.user;'], Examples: INDEX });
  for (let end = 0; end < text.length; end += 7) {
    const place = type('modules/ui/card.md', `${text.slice(0, end)}‸`);
    const asked = () => [service.complete(...place), service.hover(...place), service.definitions(...place)];
    expect(asked, text.slice(0, end)).not.toThrow();
  }
});

test('a built-in tag is described and found, but has no file to go to or to rename', () => {
  const page = 'views/index.pug';
  const { service, type, shown } = serviceFor({ [page]: 'p', 'views/other.pug': 'm.frame#b' });
  for (const name of BUILT_IN_TAGS.keys()) {
    expect.soft(service.hover(...type(page, `m.‸${name}`))?.markdown, name).toMatch(/^\*\*`m\.\w+`\*\*\n\n[A-Z]/);
  }
  expect(service.hover(...type(page, 'm.frame#a(ref‸resh=3)')).markdown).toMatch(/number.*every so many seconds/s);
  expect(service.hover(...type(page, 'm.await\n  p(slot="er‸ror")')).markdown).toBe(
    'The slot `error` (passes `error`) of `m.await`.',
  );
  const place = type(page, 'm.fr‸ame#a');
  expect(service.references(...place, true).map(shown)).toEqual(['views/index.pug:1 frame', 'views/other.pug:1 frame']);
  expect(service.definitions(...place)).toEqual([]);
  expect(() => service.renamable(...place)).toThrow('`m.frame` is built in');
});
