import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { SHOP, serviceFor } from './support.ts';

const ARGUMENTS = ['title', 'size', 'flat', 'order', 'user', 'open'];
const Attributes = 'title: string\norder: shop.Order\nuser:\n  properties:\n    name: string\naria-label?: string';
const OWN = ['title', 'order', 'user'];

/** Each case is a text with `‸` at the caret, the labels in their order, and how much of the text they replace. */
function expectAll(file, wrap, cases, files = SHOP) {
  const { service, type } = serviceFor(files);
  for (const [text, labels, typed = 0] of cases) {
    const found = service.complete(...type(file, wrap(text)));
    const actual = { labels: found.items.map(({ label }) => label), typed: found.typed };
    expect.soft(actual, text).toEqual({ labels, typed });
  }
}

test('modules are completed after `m.`, and models and READMEs are not', () => {
  const builtIn = expect.arrayContaining(['ui.badge', 'ui.card', 'head', 'frame']);
  expectAll('views/index.pug', String, [
    ['m.‸', builtIn],
    ['m.ui.‸', ['ui.badge', 'ui.card'], 3],
    ['div\n  m.ui.ca‸\n  p after', ['ui.card'], 5],
    ['li: m.ui.c‸(title="x")', ['ui.card'], 4],
    ['p See #[m.ui.b‸', ['ui.badge'], 4],
    ['m.shop.‸', [], 5],
    ['m.ui(is="‸")', ['badge', 'card']],
    ['m.‸(is=kind)', ['shop', 'ui']],
    ['div\n  ‸', expect.arrayContaining(['m.ui.card', 'm.head'])],
    ['m.ui.card.‸', []],
    ['p Write to m.‸', []],
    ['//- m.‸', []],
    ['script.\n  m.‸', []],
  ]);
});

test('arguments are completed, the required first, and none twice', () => {
  const withLet = (names) => [...names, 'let:count'];
  expectAll('views/index.pug', String, [
    ['m.ui.card(‸)', withLet(ARGUMENTS)],
    ['m.ui.card(‸', withLet(ARGUMENTS)],
    ['m.ui.card(title="a (b" si‸\np Later (text', withLet(ARGUMENTS.slice(1)), 2],
    ['m.ui.card(\n  title="a"\n  ‸\n  flat\n)', withLet(['size', 'order', 'user', 'open'])],
    ['m.ui.card(\n  title="a",\n  ‸', withLet(ARGUMENTS.slice(1))],
    ['m.ui.badge(‸)', ['label']],
    ['m.ui(is="badge" ‸)', ['label']],
    ['p A #[m.ui.badge(‸)] here', ['label']],
    ['m.ui.nope(‸)', []],
  ]);
});

test('enum values and slots are completed, with quotes where there are none yet', () => {
  expectAll('views/index.pug', String, [
    ['m.ui.card(size="‸")', ['small', 'large']],
    ["m.ui.card(size='la‸", ['small', 'large'], 2],
    ['m.ui.card(size=‸)', ['"small"', '"large"']],
    ['m.ui.card(size=big ? "‸" : "small")', ['small', 'large']],
    ['m.ui.card(flat=‸', ['true', 'false']],
    ['m.ui.card\n  p(slot="‸', ['footer']],
    ['m.ui.card\n  if x\n    p(slot=‸)', ['"footer"']],
    ['m.ui.card\n  p(slot="footer" ‸)', ['let:total']],
    ['m.ui.card\n  p(‸)', ['slot', 'let:count']],
    ['div\n  p(slot="‸")', []],
  ]);
});

test('paths are followed from `$` through nested fields, models, loops and variables', () => {
  expectAll('modules/ui/own.md', (Template) => md({ Attributes, Template }), [
    ['p= $.‸', OWN],
    ["p Don't #{$.ti‸", OWN, 2],
    ['p= $["‸"]', [...OWN, 'aria-label']],
    ['p= $.user?.‸', ['name']],
    ['a(href=`/x/${$.order.‸', ['id', 'lines']],
    ['p= $.order.lines.‸', ['length']],
    ['p= $.order.lines[0].‸', ['sku', 'price']],
    ['each line in $.order.lines.filter(Boolean)\n  p= line.‸', ['sku', 'price']],
    ['- const { order: { lines } } = $\neach line of lines\n  if line.‸', ['sku', 'price']],
    ['p= $.order.lines.map((one) => one.‸', ['sku', 'price']],
    ['- const total = sum($.order.‸', ['id', 'lines']],
    ['each $ in [1]\n  p= $.‸', []],
    ['p= "$.‸"', []],
    ['p Costs $.‸', []],
    ['input(ref="box")\nbutton(on:click=$refs.‸)', ['box']],
    ['slot(name="top")\nif $slots.‸', ['top']],
    ['each line in $.order.lines\n  p= li‸', expect.arrayContaining(['line', '$.title', '$slots']), 2],
    ['button(on:cl‸)', expect.arrayContaining(['on:click']), 5],
    ['m.ui.badge(bind:‸)', ['bind:label'], 5],
  ]);
});

test('a broken line, or a broken fence, hides nothing elsewhere', () => {
  expectAll('modules/ui/own.md', String, [
    [md({ Attributes, Template: 'a(href=]\np= ((\np= $.user.‸\np #{' }), ['name']],
    [md({ Attributes, Template: 'div\n    p\n  p\np= $.‸' }), OWN],
    [md({ Attributes, Template: '- const = 3\np= $.user.‸' }), ['name']],
    [md({ Attributes: `${Attributes}\nhalf: [`, Template: 'p= $.‸' }), OWN],
    [md({ Attributes, Style: 'a {', Template: 'p= $.‸' }), OWN],
    [`${md({ Attributes })}\n## Template\n\`\`\`pug\np= $.‸`, OWN],
    [md({ Template: 'p= $.first\np= $.se‸\np= $.third' }), ['first', 'third'], 2],
  ]);
});

test('a BOM, CRLF, tabs, emoji and an indented fence move no caret', () => {
  const text = md({ Attributes, Template: 'div\n\tp 🎉🎉 #{$.user.n‸}' });
  expectAll('modules/ui/own.md', String, [
    [`\uFEFF${text.replaceAll('\n', '\r\n')}`, ['name'], 1],
    [text.replace(/^(?!##)/gm, '  '), ['name'], 1],
  ]);
});

test('scripts, types, Examples and `@locals` are completed too', () => {
  expectAll('modules/ui/own.md', (sections) => md({ Attributes, Template: 'p', ...sections }), [
    [{ Scripts: ['ts setup', 'function save(): void {\n  if ($.user.‸'] }, ['name']],
    [{ Scripts: ['js server', 'const id = $.order.‸\nconst = 1'] }, ['id', 'lines']],
    [{ Scripts: 'console.log($.‸)' }, []],
    [{ Scripts: "import Order from 'm:shop.O‸'" }, ['shop.Order'], 6],
    [{ Attributes: 'lines: shop.‸' }, expect.arrayContaining(['shop.Line', 'shop.Order', 'string']), 5],
    [{ Attributes: 'age:\n  type: integer\n  mi‸' }, expect.arrayContaining(['minimum']), 2],
    [{ Attributes: 'age: { description: sh‸ }' }, []],
    [{ Examples: 'm.ui.own(title="a" order=x user=y ‸)' }, ['aria-label']],
    [{ Style: 'a { color: $.‸ }' }, []],
  ]);
  const files = { ...SHOP, 'views/layout.pug': '//- @locals\n  order: shop.Order\nblock main' };
  const cases = [
    ['extends layout\nblock main\n  each line in order.lines\n    p= line.‸', ['sku', 'price']],
    ['//- @locals\n  line: shop.L‸', expect.arrayContaining(['shop.Line']), 6],
    ['p= user.name\np= user.‸', ['name']],
  ];
  expectAll('views/index.pug', String, cases, files);
});

test("a module's partial sees its `$`, and a README nothing", () => {
  const files = { ...SHOP, 'modules/ui/own.md': md({ Attributes, Template: 'include _part' }) };
  expectAll('modules/ui/_part.pug', String, [['p= $.‸', OWN]], files);
  expectAll('modules/ui/README.md', String, [[md({ Examples: 'm.‸' }), []]]);
});

test('an item has its type and its description', () => {
  const { service, type } = serviceFor(SHOP);
  expect(service.complete(...type('views/a.pug', 'm.ui.card(‸)')).items.slice(0, 2)).toEqual([
    { label: 'title', kind: 'field', detail: 'string', documentation: 'The heading.' },
    { label: 'size', kind: 'field', detail: '"small" | "large", optional', documentation: 'Default: `"small"`' },
  ]);
});

test('a long list of modules is cut, and typing reaches the rest', () => {
  const files = Object.fromEntries(
    Array.from({ length: 120 }, (_, n) => [`modules/ui/m${n}.md`, md({ Template: 'p' })]),
  );
  const { service, type } = serviceFor(files);
  expect(service.complete(...type('views/a.pug', 'm.ui.‸'))).toMatchObject({ isCut: true, items: { length: 100 } });
  expect(service.complete(...type('views/a.pug', 'm.ui.m99‸')).items.map(({ label }) => label)).toEqual(['ui.m99']);
});

test('the settings and slots of a built-in tag are completed', () => {
  expectAll('views/index.pug', String, [
    ['m.frame#a(history ‸', ['tag', 'always', 'src', 'lazy', 'refresh', 'morph']],
    ['m.frame(‸)', expect.arrayContaining(['id'])],
    ['m.head(‸)', []],
    ['m.aw‸', expect.arrayContaining(['await']), 2],
    ['m.await(‸', ['value', 'let:value']],
    ['m.await(value=a)\n  p(slot="‸', ['fallback', 'error']],
    ['m.await(value=a)\n  p(slot="error" ‸)', ['let:error']],
    ['m.await(value=a let:value="stats")\n  p= ‸', expect.arrayContaining(['stats'])],
  ]);
});

test('a server fence gets the fields of `$`, and gives its names to the template', () => {
  const module = (code, Template) => md({ Attributes, Scripts: ['js server', code], Template });
  expectAll('modules/ui/new.md', (parts) => module(...parts), [
    [['const rows = await load($.‸', 'p'], OWN],
    [['const rows = await load();', 'p= ‸'], expect.arrayContaining(['rows'])],
  ]);
});
