import { describe, expect, test } from 'vitest';
import { failure, render, renders, siteOf } from './support.ts';

const modules = {
  'ui.box': 'div\n  slot\n    | empty',
  'ui.card': 'if $slots.title\n  h2: slot(name="title")\nslot',
  'ui.named': 'slot(name="a")\n  | no a',
  'ui.has': '= Object.keys($slots).sort()\nif false\n  slot\n  slot(name="a")',
  'ui.list': 'each item, n in $.items\n  li: slot(item=item n=n)',
  'ui.table': 'each row in $.rows\n  tr: slot(name="row" row=row)\n    td Fallback',
};

describe('the default slot', () => {
  renders(modules, {
    'takes the children': ['m.ui.box a\n  b c', '<div>a<b>c</b></div>'],
    'shows its fallback with none': [
      'm.ui.box\nm.ui.box\n  //- note\nm.ui.box\n  - const a = 1',
      '<div>empty</div>'.repeat(3),
    ],
    'shows it when no child prints': ['m.ui.box\n  if false\n    p\n  each x in []\n    p', '<div>empty</div>'],
    'is also a bare block': [
      'm.ui.x a\nm.ui.x',
      '<p>a</p>none',
      { 'ui.x': 'if block\n  p\n    block\nelse\n  | none' },
    ],
    "but in a mixin, block is the mixin's": [
      'm.ui.x a',
      '<p>ba</p>',
      { 'ui.x': 'mixin p\n  p\n    block\n+p\n  | b\n  block' },
    ],
    'is rendered each time, or never': [
      '- let n = 0\nm.ui.x(times=2)= ++n\nm.ui.x(times=0)= ++n\n= n',
      '122',
      { 'ui.x': 'each _ in Array($.times)\n  slot' },
    ],
    "sees the caller's variables and mixins": [
      'mixin b(x)\n  b= x\neach n in [1, 2]\n  m.ui.box\n    | a\n    +b(n)',
      '<div>a<b>1</b></div><div>a<b>2</b></div>',
    ],
    "sees the caller's $": ['m.ui.x(a=1)', '21', { 'ui.x': 'm.ui.y(a=2)= $.a', 'ui.y': '= $.a\nslot' }],
    "takes a mixin's block": [
      'mixin box\n  m.ui.box\n    block\n+box\n  +box a\n+box',
      '<div><div>a</div></div><div>empty</div>',
    ],
    'takes statements split around markup': [
      'm.ui.box\n  - for (const n of [1, 2]) {\n  i= n\n  - }\n  - [3].forEach(n => {\n    b= n\n  - })',
      '<div><i>1</i><i>2</i><b>3</b></div>',
    ],
    'may be named': ['m.ui.box\n  b(slot="default") a\n  | c', '<div><b>a</b>c</div>'],
  });
});

describe('named slots', () => {
  renders(modules, {
    'a child fills one, without the attribute': [
      'm.ui.card\n  p a\n  b.x(slot="title") T\n  p c',
      '<h2><b class="x">T</b></h2><p>a</p><p>c</p>',
    ],
    'a template wrapper is dropped': [
      'm.ui.card\n  template(slot="title") T\n  template a',
      '<h2>T</h2><template>a</template>',
    ],
    'several children add up': ['m.ui.named\n  i(slot="a")\n  b(slot="a")', '<i></i><b></b>'],
    'a module or a mixin call may fill one': [
      'mixin b\n  b&attributes(attributes)\nm.ui.named\n  m.ui.box(slot="a") x\n  +b()(slot="a")',
      '<div>x</div><b></b>',
    ],
    'only a direct child does': ['m.ui.box\n  p: b(slot="title")', '<div><p><b slot="title"></b></p></div>'],
    'a child within text does': ['m.ui.card a #[b(slot="title") T] c', '<h2><b>T</b></h2>a  c'],
    'under an if': [
      'each on in [true, false]\n  m.ui.card\n    if on\n      b(slot="title")\n      | a\n    else\n      | b',
      '<h2><b></b></h2>ab',
    ],
    'under else, unless and nested ifs': [
      'each n in [0, 1, 2]\n  m.ui.has\n    unless n\n      p\n    else\n      if n > 1\n        b(slot="a")\n  | ;',
      'default;;a;',
    ],
    'whose test runs once': [
      '- let n = 0\nm.ui.card\n  if ++n\n    b(slot="title")\n    p\n= n',
      '<h2><b></b></h2><p></p>1',
    ],
    'under an if that follows another call': [
      'm.ui.card\n  m.ui.card\n    if false\n      i(slot="title")\n  if false\n    b(slot="title")',
      '',
    ],
    'under an if that follows markup and code': [
      'm.ui.named\n  i(slot="a")\n  - const on = false\n  if on\n    b(slot="a")',
      '<i></i>',
    ],
    'under a JavaScript if': [
      'each on in [true, false]\n  m.ui.named\n    - if (on)\n      b(slot="a")',
      '<b></b>no a',
    ],
    'under a case': [
      'each n in [1, 2, 3]\n  m.ui.card\n    case n\n      when 0\n      when 1\n        b(slot="title")\n      when 2\n        p',
      '<h2><b></b></h2><p></p>',
    ],
    'under each': [
      'each list in [[1, 2], []]\n  m.ui.named\n    each n in list\n      b(slot="a")= n',
      '<b>1</b><b>2</b>no a',
    ],
    'from an include': [
      'm.ui.card\n  include part',
      '<h2><b></b></h2><p></p>',
      { 'views/part.pug': 'b(slot="title")\np' },
    ],
    'an empty template turns the fallback off': ['m.ui.named\n  template(slot="a")', ''],
    'a comment between them fills nothing': ['m.ui.named\n  // note\n  b(slot="a")', '<b></b>'],
    'leading code runs once, for all slots': [
      '- let runs = 0\nm.ui.card\n  - const n = ++runs\n  b(slot="title")= n\n  p= n\n= runs',
      '<h2><b>1</b></h2><p>1</p>1',
    ],
    'later code goes with the markup that follows': [
      'm.ui.card\n  p\n  - const n = 2\n  b(slot="title")= n',
      '<h2><b>2</b></h2><p></p>',
    ],
    'the name may be computed in the module': [
      'm.ui.x\n  b(slot="b")',
      'a<b></b>',
      { 'ui.x': 'each name in ["a", "b"]\n  slot(name=name)= name' },
    ],
    'any name will do': [
      'm.ui.x\n  b(slot="constructor")\n  i(slot="a-b")',
      '<b></b><i></i>c',
      { 'ui.x': 'slot(name="constructor")\nslot(name="a-b")\nunless $slots.toString\n  slot(name="__proto__") c' },
    ],
    'they are forwarded, filled or not': [
      'm.ui.x\n  b(slot="head")\n  | a\nm.ui.x',
      '<h2><b></b></h2>a',
      { 'ui.x': 'm.ui.card\n  slot(name="head" slot="title")\n  slot' },
    ],
    "a mixin's missing block fills nothing": ['mixin a\n  m.ui.has\n    block\n+a\n| ;\n+a x', ';default'],
    'slot(native) is an element': ['m.ui.x', '<slot name="a">b</slot>', { 'ui.x': 'slot(native name="a") b' }],
  });
});

describe('slot parameters', () => {
  renders(modules, {
    'for a named slot': [
      'm.ui.table(rows=[1, 2])\n  template(slot="row" let:row)\n    td= row\nm.ui.table(rows=[1])',
      '<tr><td>1</td></tr><tr><td>2</td></tr><tr><td>Fallback</td></tr>',
    ],
    'renamed, and seen by the element that takes them': [
      '- const row = "own"\nm.ui.table(rows=["<"])\n  td(slot="row" let:row="order" id=order)= row',
      '<tr><td id="&lt;">own</td></tr>',
    ],
    'for the default slot, on the module tag': [
      'm.ui.list(items=["a"] let:item let:n="i")\n  - const both = item + i\n  = both',
      '<li>a0</li>',
    ],
    'not seen by the arguments, nor afterwards': [
      '- const item = ["a"]\nm.ui.list(items=item let:item)= item + 1\n= item.length',
      '<li>a1</li>1',
    ],
    nested: [
      'm.ui.list(items=[[1, 2]] let:item)\n  m.ui.list(items=item let:item)= item',
      '<li><li>1</li><li>2</li></li>',
    ],
    destructured: ['m.ui.list(items=[{ a: 1 }] let:item="{ a }")= a', '<li>1</li>'],
    forwarded: [
      'm.ui.x(let:entry)= entry',
      '<li>2</li>',
      { 'ui.x': 'm.ui.list(items=[1] let:item)\n  slot(entry=item + 1)' },
    ],
    'from a spread': ['m.ui.x(let:a)= a', '1', { 'ui.x': 'slot&attributes({ a: 1 })' }],
    'the fallback shows for the rows that print nothing': [
      'm.ui.table(rows=[0, 1])\n  template(slot="row" let:row)\n    if row\n      td',
      '<tr><td>Fallback</td></tr><tr><td></td></tr>',
    ],
    'on a module tag with children, its own even as it fills a slot': [
      'm.ui.named\n  m.ui.list(slot="a" items=[1] let:item)= item',
      '<li>1</li>',
    ],
    'on a module tag with none, those of the slot that it fills': [
      'm.ui.table(rows=[1])\n  m.ui.x(slot="row" let:row n=row)',
      '<tr>1</tr>',
      { 'ui.x': '= $.n' },
    ],
  });
});

describe('a module as the layout', () => {
  const files = {
    'ui.page': 'doctype html\nhtml\n  head\n    title= $.title\n  body\n    nav: slot(name="nav")\n    slot',
    'views/layout.pug':
      'block vars\nm.ui.page(title=title)\n  template(slot="nav")\n    block nav\n      a home\n  block content\n    p default\n  block extra',
  };
  const page = (title, body) => `<!DOCTYPE html><html><head><title>${title}</title></head><body>${body}</body></html>`;
  renders(files, {
    'blocks in its slots are inherited': [
      'extends layout\nblock vars\n  - var title = "T"\nappend nav\n  a own\nblock content\n  br',
      page('T', '<nav><a>home</a><a>own</a></nav><br>'),
    ],
    'they keep their defaults': ['extends layout', page('', '<nav><a>home</a></nav><p>default</p>')],
    'a block may fill a named slot': [
      'extends layout\nblock extra\n  b(slot="nav")',
      page('', '<nav><a>home</a><b></b></nav><p>default</p>'),
    ],
  });

  test('renderBlock finds a block within a slot', () => {
    expect(siteOf('extends layout\nblock content\n  p own', files).views.renderBlock('index', 'content')).toBe(
      '<p>own</p>',
    );
  });

  test.for(['extends layout', 'p\nblock content', 'append content\n  p'])(
    '%j in a Template points to slot',
    (template) => {
      const error = failure('m.ui.x', { 'ui.x': template });
      expect(error.code).toBe('INHERITANCE_IN_MODULE');
      expect(error.message).toContain('`slot');
    },
  );
});

describe('mistakes', () => {
  test.for([
    ['m.ui.card\n  b(slot="titel")', 'UNKNOWN_SLOT', 2, 5, 'Did you mean `title`?'],
    ['m.ui.named text', 'UNKNOWN_SLOT', 1, 1, 'no default slot'],
    ['m.ui.list(let:itme) a', 'UNKNOWN_SLOT', 1, 11, 'Did you mean `item`?'],
    ['m.ui.card\n  b(slot=name)', 'SLOT_SYNTAX', 2, 5, 'slot="name"'],
    ['m.ui.list(let:item="a b") a', 'SLOT_SYNTAX', 1, 11, 'let:item="item"'],
    ['m.ui.card\n  p: m.ui.box(slot="title")', 'RESERVED_NAME', 2, 15, 'direct child'],
  ])('%j', ([view, code, line, column, advice]) => {
    const error = failure(view, modules);
    expect(error).toMatchObject({ code, line, column });
    expect(error.message).toContain(advice);
  });

  test('an error that the module catches leaves the output whole', () => {
    const view = 'mixin a\n  i\np a\nm.ui.x\n  +a\n  = missing.x\np b';
    expect(render(view, { 'ui.x': '- try {\n  slot\n- } catch {\n  | caught\n- }' })).toBe('<p>a</p>caught<p>b</p>');
  });
});
