import { describe } from 'vitest';
import { edits, refusals } from './support.ts';

const set = (name, value) => ({ type: 'setAttribute', node: '0', name, value });
const content = (value, node = '0') => ({ type: 'setContent', node, content: value });
const classes = (...names) => ({ type: 'setClasses', node: '0', classes: names });
const tag = (name) => ({ type: 'setTag', node: '0', name });
const code = (typed, node = '0') => ({ type: 'setCode', node, code: typed });
const x = { literal: 'x' };

describe('attributes', () => {
  edits({
    'the first': ['a.b Go\n', set('c', x), 'a.b(c="x") Go\n', '0'],
    'ahead of a spread and a slash': ['a&attributes(b)/\n', set('c', x), 'a(c="x")&attributes(b)/\n'],
    'after commas': ["a(b='1', c)\n", set('d', x), "a(b='1', c, d='x')\n"],
    'one a line': ['a(\n  b=1,\n  c=2\n)\n', set('d', x), 'a(\n  b=1,\n  c=2,\n  d="x"\n)\n'],
    'a new value, in the old quotes': ['a(b = \'1\' c="2" d="3")\n', set('b', x), 'a(b = \'x\' c="2" d="3")\n'],
    'the same value': ['a(b=`x`)\n', set('b', x), 'a(b=`x`)\n'],
    'true as a bare name': ['a(b=false c)\n', set('b', { literal: true }), 'a(b c)\n'],
    data: [
      'a\n',
      set('b', { literal: { c: [1, null], 'd-e': 'say "hi"\n' } }),
      `a(b={ c: [1, null], "d-e": 'say "hi"\\n' })\n`,
    ],
    'a literal is escaped again': ['a(b!=c)\n', set('b', { literal: '<' }), 'a(b="<")\n'],
    'an expression stays unescaped': ['a(b!=c)\n', set('b', { expression: 'd' }), 'a(b!=d)\n'],
    'an expression that Pug reads whole': ['a\n', set('b', { expression: ' c ? d : e ' }), 'a(b=c ? d : e)\n'],
    'one that it would cut short': ['a\n', set('b', { expression: 'c in d' }), 'a(b=(c in d))\n'],
    'a list': ['a\n', set('b', { expression: 'c, d' }), 'a(b=(c, d))\n'],
    'an odd name': ['a(b=c)\n', set('(d)', x), 'a(b=c "(d)"="x")\n'],
    'on a mixin call': ['+a\n', set('b', { literal: true }), '+a()(b)\n'],
    'a shorthand id': ['p#a\n', set('id', x), 'p#x\n'],
    'a shorthand id to an expression': ['#a\n', set('id', { expression: 'b' }), 'div(id=b)\n'],
    'remove the only one': ['a(b) Go\n', set('b', null), 'a Go\n'],
    'remove the first': ['a(b=1, c=2)\n', set('b', null), 'a(c=2)\n'],
    'remove a line': ['a(\n  b\n  c=2\n  d\n)\n', set('c', null), 'a(\n  b\n  d\n)\n'],
    'remove so that a mixin gets no argument': ['+a(b=1 c)\n', set('b', null), '+a()(c)\n'],
    rename: ["a('b'=1)\n", { type: 'renameAttribute', node: '0', name: 'b', to: 'c' }, 'a(c=1)\n'],
  });
  refusals({
    'a statement': ['a\n', set('b', { expression: 'c; d' }), 'not a JavaScript expression'],
    'code that closes the list': ['a\n', set('b', { expression: '1) #{c' }), 'not a JavaScript expression'],
    'a name with a space': ['a\n', set('b c', x), "attribute's name"],
    'a name that is taken': ['a(b c)\n', { type: 'renameAttribute', node: '0', name: 'b', to: 'c' }, 'already has'],
    'attributes on a condition': ['if a\n', set('b', x), 'has no attributes'],
    'what the compiler refuses': ['m.a.b\n', set('on:click', { expression: 'c' }), 'A view cannot'],
  });
});

describe('text', () => {
  edits({
    'new text': ['p(a) \n', content(x), 'p(a) x\n', '0'],
    'piped text stays piped': ['p\n  | a\n', content(x), 'p\n  | x\n'],
    'dot text stays so': ['p.\n    a\n\nb\n', content({ literal: 'c\n\nd' }), 'p.\n    c\n\n    d\n\nb\n'],
    'to an expression': ['p a\n', content({ expression: 'b +\n  c' }), 'p= b + c\n'],
    'from one': ['p!= a\n', content(x), 'p x\n'],
    'several lines': ['li: p a\n', content({ literal: 'b\nc' }, '0.0'), 'li: p\n  | b\n  | c\n'],
    interpolation: ['p\n', content({ literal: '#{a} !{b} #[c] \\#{d}' }), 'p \\#{a} \\!{b} \\#[c] \\\\#{d}\n'],
    'harmless marks': ['p\n', content({ literal: 'R & D < "x" > ```' }), 'p R & D < "x" > ```\n'],
    markup: ['p\n', content({ literal: '<b>&amp;' }), 'p &lt;b&gt;&amp;amp;\n'],
    'spaces at the edges': ['p\n', content({ literal: 'a ' }), 'p= "a "\n'],
    'spaces where they are in use': ['p\n  | a \n  b\n', content({ literal: 'c ' }, '0.0'), 'p\n  | c \n  b\n', '0.0'],
    'a space at the end of a paragraph': ['p.\n  a\n  b\n', content({ literal: 'a\nb ' }), 'p.\n  a\n  b \n'],
    'a stray one on another line': ['p.\n  a \n  b\n', content({ literal: 'a \nc' }), 'p.\n  a \n  c\n'],
    'one in piped lines': ['p\n  | a\n  | b\n', content({ literal: 'a \nb' }), 'p\n  | a \n  | b\n'],
    'entities that it has': [
      'p a &amp; &quot;b&quot; >\n',
      content({ literal: 'a & "b" > c' }),
      'p a &amp; &quot;b&quot; > c\n',
    ],
    'a line separator': ['p\n', content({ literal: 'a\u2028' }), 'p= "a\\u2028"\n'],
    'a script': ['script\n', content({ literal: 'a <b\nc && d' }), 'script.\n  a <b\n  c && d\n'],
    'Pug as it is typed': ['p a\n', content({ pug: 'Hi #[b= name]' }), 'p Hi #[b= name]\n'],
    'none at all': ['p.\n  a\nb\n', content({ literal: '' }), 'p\nb\n'],
    'beside other children': ['p a\n  b\n', content(x, '0.0'), 'p x\n  b\n', '0.0'],
  });
  refusals({
    'text in a void element': ['br\n', content(x), 'void element'],
    'text in place of children': ['p\n  b\n', content(x), 'more than text'],
    'Pug that does not parse': ['p\n', content({ pug: '#{a' }), 'cannot read this text'],
    'the end of a script': ['script\n', content({ literal: '</script>' }), 'end its element'],
    'a line break that matters': ['p\n', content({ expression: '`a\nb`' }), 'one line'],
  });
});

describe('classes, tags and code', () => {
  edits({
    'add classes': ['a#b(c)\n', classes('d', 'e'), 'a#b.d.e(c)\n'],
    "keep a module's name": ['m.a.b.c\n', classes('d'), 'm.a.b.d\n'],
    'the last class of a div': ['.a(b)\n', classes(), 'div(b)\n'],
    'a class that needs an attribute': ['a(class="b")\n', classes('c', 'md:w-1/2'), 'a.c(class="b md:w-1/2")\n'],
    'a tag for an implied div': ['.a b\n', tag('p'), 'p.a b\n'],
    'another module': ['m.a.b.c(d)\n', tag('e.f'), 'm.e.f.c(d)\n'],
    'a condition': ['unless a\n  b\n', code('c && d'), 'unless c && d\n  b\n'],
    'a condition for else': ['if a\nelse\n  b\n', code('c', '1'), 'if a\nelse if c\n  b\n'],
    'a loop': ['for a in b\n  i\n', code('c, n in d'), 'for c, n in d\n  i\n'],
    'a when with a colon': ['case a\n  when 1: b\n', code('c ? 1 : 2', '0.0'), 'case a\n  when (c ? 1 : 2): b\n'],
    'lines of code': ['- a()\n', code('b()\nc()'), '-\n  b()\n  c()\n'],
    "a mixin's arguments": ['+a.b c\n', code('1, 2'), '+a(1, 2).b c\n'],
  });
  refusals({
    'a void tag with children': ['p a\n', tag('br'), 'void element'],
    'a loop with no list': ['each a in b\n  i\n', code('a'), 'not a loop'],
    'code that does not parse': ['- a()\n', code('a('), 'would break the template'],
  });
});

describe("a loop's variable that is renamed", () => {
  edits({
    'takes its uses along, and no other text': [
      'each a, n in a.all\n  p(id=a.id class={ a }) a #{a.name} #[b= a] #{"a"} #{x.a + n}\n  if a\n    +row(a)\nelse\n  p= a\np= a\n',
      code('row, i in a.all'),
      'each row, i in a.all\n  p(id=row.id class={ a: row }) a #{row.name} #[b= row] #{"a"} #{x.a + i}\n  if row\n    +row(row)\nelse\n  p= a\np= a\n',
    ],
    'leaves an inner variable of the old name': [
      'each a in b\n  each a in a.parts\n    i= a\n  p= a.list.map((a) => a)\n',
      code('c in b.map((a) => a)'),
      'each c in b.map((a) => a)\n  each a in c.parts\n    i= a\n  p= c.list.map((a) => a)\n',
    ],
    'is followed into handlers, slot content and patterns': [
      'each [k, v] of map\n  m.ui.row(on:pick=pick(v) let:item)\n    - const { z = v } = item\n    | #{k}#{v}\n',
      code('[k, value] of map'),
      'each [k, value] of map\n  m.ui.row(on:pick=pick(value) let:item)\n    - const { z = value } = item\n    | #{k}#{value}\n',
    ],
    'may catch up with uses that were changed first': [
      'each a in b\n  p= c\n',
      code('c in b'),
      'each c in b\n  p= c\n',
    ],
    'may change places with another': [
      'each i, a in b\n  p= a + i\n',
      code('a, i in b'),
      'each a, i in b\n  p= a + i\n',
    ],
  });
  refusals({
    'a name that the body reads from outside': ['each a in b\n  p= a + user\n', code('user in b'), 'already means'],
    'a name that the body declares': ['each a in b\n  each c in d\n    p= a\n', code('c in b'), 'already means'],
  });
});
