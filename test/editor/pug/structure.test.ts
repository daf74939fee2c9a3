import { describe } from 'vitest';
import { above, below, edits, element, inside, refusals } from './support.ts';

const hr = element('hr');
const insert = (place, node = hr) => ({ type: 'insert', place, node });
const move = (node, place) => ({ type: 'move', node, place });
const remove = (node) => ({ type: 'remove', node });
const wrap = (node, wrapper) => ({ type: 'wrap', node, wrapper });
const text = (literal) => ({ kind: 'text', content: { literal } });
const literals = (values) => Object.entries(values).map(([name, literal]) => ({ name, value: { literal } }));

describe('insert', () => {
  edits({
    'into nothing': ['', insert(inside()), 'hr\n', '0'],
    'at the end, with no final newline': ['a\nb', insert(inside()), 'a\nb\nhr', '2'],
    'above spaces that end the file': ['p.\n  a\n  ', insert(inside()), 'p.\n  a\nhr\n  \n'],
    'at the start': ['a\n', insert(above('0')), 'hr\na\n', '0'],
    'with tabs': ['a\n\tb\n', insert(inside('0.0')), 'a\n\tb\n\t\thr\n', '0.0.0'],
    'at the indentation of its siblings': ['a\n     b\n', insert(inside('0')), 'a\n     b\n     hr\n'],
    'with the quotes and commas of the file': [
      "a(b='1', c='2')\n",
      insert(below('0'), { kind: 'module', name: 'ui.card', attributes: literals({ t: 'x', n: 2, on: true }) }),
      "a(b='1', c='2')\nm.ui.card(t='x', n=2, on)\n",
    ],
    'a tree': [
      'a\n',
      insert(
        below('0'),
        element('div', {
          attributes: literals({ class: 'row' }),
          children: [element('p', { content: { literal: 'Hi' } })],
        }),
      ),
      'a\n.row\n  p Hi\n',
    ],
    'among siblings that blank lines part': ['a\n\nb\n', insert(below('0')), 'a\n\nhr\n\nb\n', '1'],
    'into inline text': ['p Hi\n', insert(inside('0')), 'p\n  | Hi\n  hr\n', '0.1'],
    'into a printed value': ['p!= a\n', insert(inside('0')), 'p\n  != a\n  hr\n'],
    'into dot text': ['p.\n  a\n\n   b\ni\n', insert(inside('0')), 'p\n  | a\n  |\n  |  b\n  hr\ni\n'],
    'into a block expansion': ['li: a(\n  b\n)\n  i\n', insert(inside('0')), 'li\n  a(\n    b\n  )\n    i\n  hr\n'],
    'into the end of one': ['li: a\n', insert(inside('0.0')), 'li: a\n  hr\n', '0.0.0'],
    'into the middle of one': ['ul: li: a\n', insert(above('0.0.0')), 'ul: li\n  hr\n  a\n', '0.0.0'],
    'before inline text': ['p a\n  b\n', insert(above('0.0')), 'p\n  hr\n  | a\n  b\n'],
    'after text that has siblings': ['p a\n  b\n', insert(below('0.0')), 'p a\n  hr\n  b\n'],
    'after an if, which is after its else': [
      'if a\n  b\nelse\n  i\n',
      insert(below('0')),
      'if a\n  b\nelse\n  i\nhr\n',
    ],
    'an empty loop': ['', insert(inside(), { kind: 'each', code: 'a in b' }), 'each a in b\n  //- empty\n'],
    'into an empty loop': ['each a in b\n  //- empty\n', insert(inside('0')), 'each a in b\n  hr\n', '0.0'],
    'into a named slot': ['m.a.b\n', insert(inside('0', { slot: 'x' })), 'm.a.b\n  hr(slot="x")\n'],
    'beside what fills one': ['m.a.b\n  i(slot="x")\n', insert(below('0.0')), 'm.a.b\n  i(slot="x")\n  hr(slot="x")\n'],
    'text into one': [
      'm.a.b\n',
      insert(inside('0', { slot: 'x' }), text('a')),
      'm.a.b\n  template(slot="x")\n    | a\n',
    ],
    "into a slot's wrapper": [
      'm.a.b\n  template(slot="x" let:row)\n    i\n  p\n',
      insert(inside('0', { slot: 'x' })),
      'm.a.b\n  template(slot="x" let:row)\n    i\n    hr\n  p\n',
    ],
    'into a block that the page has': [
      'extends a\nblock b\n',
      insert({ where: 'inside', block: 'b' }),
      'extends a\nblock b\n  hr\n',
    ],
    'after what the layout has in one': [
      'extends a\n',
      insert({ where: 'inside', block: 'b', appends: true }),
      'extends a\n\nblock append b\n  hr\n',
      '1.0',
    ],
    'into one that it lacks': [
      'extends a\n',
      insert({ where: 'inside', block: 'b' }),
      'extends a\n\nblock b\n  hr\n',
      '1.0',
    ],
  });
  edits(
    {
      'into an empty fence': ['', insert(inside(), { kind: 'slot', name: 'x' }), 'slot(name="x")'],
      'the default slot': ['p', insert(inside('0'), { kind: 'slot', name: 'default' }), 'p\n  slot'],
    },
    'module',
  );
  refusals({
    'children in a void element': ['img\n', insert(inside('0')), 'void element'],
    'elements in a script': ['script.\n  a()\n', insert(inside('0')), 'only text'],
    'a node before else': ['if a\n  b\n//- why\nelse\n  i\n', insert(above('2')), 'between an `else`'],
    'content in a case': ['case a\n  when 1: b\n', insert(inside('0')), '`when`'],
    'top-level content under extends': ['extends a\n', insert(inside()), 'only blocks'],
    'a slot in a view': ['p\n', insert(inside(), { kind: 'slot' }), 'Only a module'],
    'a keyword as a tag': ['p\n', insert(inside(), element('if')), 'keyword'],
    'Pug in a name': ['p\n', insert(inside(), { kind: 'module', name: 'a.b\n- x()' }), "module's name"],
    'a node that is not there': ['p\n', insert(below('3')), 'no node 3'],
    'a file that does not parse': ['p(\n', insert(inside()), 'cannot read this template'],
  });
});

describe('move', () => {
  edits({
    down: ['a\n  i\nb\nc', move('0', below('2')), 'b\nc\na\n  i', '2'],
    'into a later sibling': ['a\nb\n', move('0', inside('1')), 'b\n  a\n', '0.0'],
    'to where it is': ['li: a\n', move('0.0', inside('0')), 'li: a\n', '0.0'],
    'an if with its else': [
      'if a\n  b\n//- why\nelse\n  i\np\n',
      move('0', inside('3')),
      'p\n  if a\n    b\n  //- why\n  else\n    i\n',
    ],
    'code with its braces': ['- if (a) {\nb\n- }\np\n', move('0', below('3')), 'p\n- if (a) {\nb\n- }\n'],
    'a function below its use': ['- function f() {}\np= f()\n', move('0', below('1')), 'p= f()\n- function f() {}\n'],
    'out of a block expansion': ['li: a Go\np\n', move('0.0', below('1')), 'li\np\na Go\n', '2'],
    'without touching a string of several lines': [
      'p\na(b=`1\n  2`\n  c)\n',
      move('1', inside('0')),
      'p\n  a(b=`1\n  2`\n    c)\n',
    ],
    'out of a loop, which keeps a body': [
      'each a in b\n  i\n',
      move('0.0', below('0')),
      'each a in b\n  //- empty\ni\n',
    ],
    'into a named slot': ['i(a)\nm.a.b\n', move('0', inside('1', { slot: 'x' })), 'm.a.b\n  i(a slot="x")\n'],
    'out of one': ['m.a.b\n  i(slot="x")\n', move('0.0', below('0')), 'm.a.b\ni\n'],
    'to another slot in the same place': [
      'm.a.b\n  i(slot="x")\n',
      move('0.0', inside('0', { slot: 'y' })),
      'm.a.b\n  i(slot="y")\n',
    ],
    'to the default slot': ['m.a.b\n  i(slot="x")\n  p\n', move('0.0', below('0.1')), 'm.a.b\n  p\n  i\n'],
    'a condition into one': [
      'if a\n  i\nm.a.b\n',
      move('0', inside('1', { slot: 'x' })),
      'm.a.b\n  if a\n    i(slot="x")\n',
    ],
    'a mixin call into one': ['+a\nm.a.b\n', move('0', inside('1', { slot: 'x' })), 'm.a.b\n  +a(slot="x")\n'],
  });
  refusals({
    'a node into itself': ['a\n  b\n', move('0', inside('0.0')), 'into itself'],
    'an if into its else': ['if a\n  b\nelse\n  i\n', move('0', inside('1')), 'into itself'],
    'an else alone': ['if a\n  b\nelse\n  i\np\n', move('1', below('2')), 'cannot be parted'],
    'a closing brace': ['- {\nb\n- }\np\n', move('2', below('3')), 'longer statement'],
    'a use out of its loop': ['each a in b\n  i #[u(x=a)]\n  p\n', move('0.0', below('0')), '`a` would be used'],
    'a use above its declaration': ['- const a = 1\ni= a\n', move('1', above('0')), '`a` would be used'],
    "a use out of its slot's wrapper": ['m.a.b\n  template(let:row)\n    i= row\n', move('0.0.0', below('0')), '`row`'],
    'a call above its mixin': ['mixin a\n  b\n+a\n', move('1', above('0')), '`+a`'],
    "a slot's wrapper out of its module": [
      'm.a.b\n  template(slot="x")\n    i\n',
      move('0.0', below('0')),
      'would hide',
    ],
    'a break out of its loop': ['while a\n  - break\n', move('0.0', below('0')), 'would break the template'],
  });
});

describe('remove, duplicate and wrap', () => {
  edits({
    'remove the last line': ['a\nb', remove('1'), 'a', '0'],
    'remove with one blank line': ['a\n\nb\n  i\n\nc\n', remove('1'), 'a\n\nc\n', '1'],
    'remove from a block expansion': ['li: a\n  b\np\n', remove('0.0'), 'li\np\n', '0'],
    'remove an if with its else': ['if a\n  b\nelse\n  i\np\n', remove('0'), 'p\n'],
    'remove from between texts': ['p a\n  b\n  | c\n', remove('0.1'), 'p a\n\n  | c\n', '0.1'],
    'remove one branch': ['if a\n  b\nelse if c\n  u\nelse\n  i\n', remove('1'), 'if a\n  b\nelse\n  i\n'],
    'remove without making a when fall through': [
      'case a\n  when 1: b\n  default: i\n',
      remove('0.0.0'),
      'case a\n  when 1\n    //- empty\n  default: i\n',
    ],
    duplicate: [
      'ul\n  li(a)\n    b\n',
      { type: 'duplicate', node: '0.0' },
      'ul\n  li(a)\n    b\n  li(a)\n    b\n',
      '0.1',
    ],
    'duplicate in a block expansion': ['li: a\n', { type: 'duplicate', node: '0.0' }, 'li\n  a\n  a\n'],
    'wrap in an element': ['a\n\tb\n', wrap('0', element('p')), 'p\n\ta\n\t\tb\n', '0'],
    'wrap in a loop': ['a\n', wrap('0', { kind: 'each', code: 'x in xs' }), 'each x in xs\n  a\n'],
    "wrap a slot's content": ['m.a.b\n  i(slot="x")\n', wrap('0.0', element('p')), 'm.a.b\n  p(slot="x")\n    i\n'],
    'wrap it in a condition': [
      'm.a.b\n  i(slot="x")\n',
      wrap('0.0', { kind: 'if', code: 'a' }),
      'm.a.b\n  if a\n    i(slot="x")\n',
    ],
  });
  refusals({
    'to remove a declaration in use': ['- const a = 1\ni= a\n', remove('0'), '`a` would be used'],
    'to declare a constant twice': ['- const a = 1\n', { type: 'duplicate', node: '0' }, 'already been declared'],
    'to duplicate a block': ['div\n  block a\n', { type: 'duplicate', node: '0' }, 'only once'],
    'to wrap in a void element': ['a\n', wrap('0', hr), 'void element'],
    'to wrap a declaration away from its use': [
      '- const a = 1\ni= a\n',
      wrap('0', { kind: 'if', code: 'b' }),
      '`a` would be used',
    ],
  });
});
