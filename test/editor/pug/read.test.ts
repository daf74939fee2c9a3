import { expect, test } from 'vitest';
import { parseTemplate } from '../../../src/compiler/template.ts';
import { allNodes as compiledNodes } from '../../../src/compiler/walk.ts';
import { sourceFile } from '../../../src/diagnostics/position.ts';
import { readTemplate } from '../../../src/editor/edits/pug/index.ts';
import { disk } from '../../../src/files/disk.ts';
import { thrownBy } from '../../support/project.ts';
import { allNodes } from './support.ts';

const read = (text, kind = 'view') => readTemplate(text, { kind });
const outline = (nodes, indent = '') =>
  nodes.flatMap(({ kind, name, code, children }) => [
    `${indent}${kind} ${name}${code ? ` [${code}]` : ''}`,
    ...outline(children, `${indent}  `),
  ]);

test('every construct is shown as what it is', () => {
  const text = `extends layout
mixin row(a, b)
  block
append content
  !doctype html
  ul: li: a Home
  unless a
    | one
    | two
  else if b
    <hr>
      i
  else
    :upper:lower text
  case n
    when 1: b
    default
      yield
  each x, i in xs
    +row(x, i)(id="a") text
  else
    include parts/none
  while go()
    #{tag}.a
  - for (const y of ys) {
  m.ui.card.wide
    template(slot="x" let:row)
  - }
  -
    let a = 1
      a++
  // note
    more
  m.widgets.big(is=name)
  m.head
  m`;
  expect(outline(read(text)).join('\n')).toBe(`extends layout
mixin row [a, b]
  other block
block content [append]
  doctype !doctype [html]
  element ul
    element li
      element a
  if unless [a]
    text text
  else else if [b]
    text text
      element i
  else else
    filter upper
  case case [n]
    when when [1]
      element b
    when default
      other yield
  each each [x, i in xs]
    mixinCall row [x, i]
  else else
    include parts/none
  while while [go()]
    element #{tag}
  code - [for (const y of ys) {]
  module ui.card
    element template
  code - [}]
  code - [let a = 1
  a++]
  comment //
  module widgets
  module head
  element m`);
});

test('a tag has its classes, id, attributes, source and lines', () => {
  const [node] = read('a.b#c.d(\n  href="/x"\n  n=[1, { a: null }]\n  on\n  v=a + 1\n  raw!="<"\n) Go\n\np');
  expect(node).toMatchObject({ id: '0', line: 1, endLine: 7, classes: ['b', 'd'], htmlId: 'c', children: [] });
  expect(node.source).toMatch(/^a\.b#c\.d\(\n.*\) Go$/s);
  expect(Object.fromEntries(node.attributes.map(({ name, value }) => [name, value]))).toEqual({
    href: { literal: '/x' },
    n: { literal: [1, { a: null }] },
    on: { literal: true },
    v: { expression: 'a + 1' },
    raw: { expression: '"<"' },
  });
});

test.for([
  ['p a < b & c', { literal: 'a < b & c' }],
  ['p &lt;b&gt; \\#{a}', { literal: '<b> #{a}' }],
  ['p\n  | a\n  |\n  | b', { literal: 'a\n\nb' }],
  ['p a\n  | b\n  | c', { literal: 'ab\nc' }],
  ['p.\n  a\n    b\n\nhr', { literal: 'a\n  b' }],
  ['p= "a "', { literal: 'a ' }],
  ['script a &lt; <b', { literal: 'a &lt; <b' }],
  ['p= a.b', { expression: 'a.b' }],
  ['p!= "<b>"', { expression: '"<b>"' }],
  ['p Hi #{a} #[b x]', { pug: 'Hi #{a} #[b x]' }],
  ['p &copy; <b>', { pug: '&copy; <b>' }],
  ['p ', undefined],
  ['p a\n  b', undefined],
])('the content of %j', ([text, content]) => expect(read(text)[0].content).toEqual(content));

test('slots, and what fills them', () => {
  const text = 'm.a.b\n  p\n  slot(name="x" slot="y")\n  if a\n    b(slot="z")\n      i\nblock\nslot(native)';
  expect(allNodes(read(text, 'module')).map(({ kind, name, fills }) => [kind, name, fills])).toEqual([
    ['module', 'a.b', undefined],
    ['element', 'p', 'default'],
    ['slot', 'x', 'y'],
    ['if', 'if', 'z'],
    ['element', 'b', 'z'],
    ['element', 'i', undefined],
    ['slot', 'default', undefined],
    ['element', 'slot', undefined],
  ]);
});

test('each node knows the variables around it', () => {
  const text = `- const { a } = data
each item, i in item.list
  b
m.x.y(let:row="order")
  i
  u(slot="s" let:cell)
- for (const n of numbers) {
s
- }
mixin k(p)
  q
- let late
if a
  - let hidden
hr`;
  const seen = Object.fromEntries(
    allNodes(read(text)).map(({ name, variables }) => [name, variables.map((v) => v.name + (v.of ? `:${v.of}` : ''))]),
  );
  expect(seen).toMatchObject({
    each: ['a'],
    b: ['a', 'item:item.list', 'i'],
    'x.y': ['a'],
    i: ['a', 'order'],
    u: ['a', 'cell'],
    s: ['a', 'n:numbers'],
    q: ['a', 'p'],
    hr: ['a', 'late'],
  });
});

test("positions are the compiler's, in a fence too", () => {
  const text = 'ul.a: li(\n  b=1\n): .c: m.x.y\n\nif a\n\t\n  #d&attributes({\n  })\n  slot';
  const start = { file: sourceFile('/a.md', `\n\n${text}`), line: 3, column: 4 };
  const { body } = parseTemplate('module', { text, start }, { pug: {}, viewFolders: [] }, disk);
  const compiled = compiledNodes(body).filter(({ kind }) => ['element', 'call', 'slot'].includes(kind));
  const shown = allNodes(readTemplate(text, { kind: 'module', firstLine: 3, firstColumn: 4 }));
  expect(compiled).toHaveLength(6);
  expect(shown.filter(({ kind }) => kind !== 'if').map(({ line, column }) => [line, column])).toEqual(
    compiled.map(({ at }) => [at.line, at.column]),
  );
});

test('void elements and text take no children', () => {
  const nodes = read('img\nx/\nscript\n| a\n- a()\n- if (a)\n  b\np\nif a');
  expect(nodes.map(({ takesChildren }) => takesChildren)).toEqual([
    false,
    false,
    false,
    false,
    false,
    true,
    true,
    true,
  ]);
});

test('what Pug cannot parse is an error with its position', () => {
  expect(thrownBy(() => read('p\nelse\n  b'))).toMatchObject({ code: 'PUG_SYNTAX', line: 2 });
  expect(read('')).toEqual([]);
});
