import { describe, expect, test } from 'vitest';
import { warnings } from '../support/site.ts';
import { failure, render, renders, siteOf } from './support.ts';

const card = { 'ui.card': 'p.card#own(style="a:b" role="note" data-a="1")= $.title' };
const plain = { 'ui.p': 'p' };

describe('falling to the root', () => {
  renders(
    { ...card, ...plain },
    {
      'classes follow its own, and the rest replace': [
        'm.ui.card.wide#new(style={ c: "d" } role="alert" data-a="<" hx-get="/")',
        '<p class="card wide" id="new" role="alert" data-a="&lt;" style="c:d;" hx-get="/"></p>',
      ],
      'classes take every form': ['m.ui.p(class=["a", { b: true, c: false }, "<"])', '<p class="a b &lt;"></p>'],
      'undefined replaces nothing': [
        'm.ui.card(id=missing style=missing class=missing)',
        '<p class="card" id="own" style="a:b" role="note" data-a="1"></p>',
      ],
      'null and false take away': [
        'm.ui.card(id=null style=false role=false data-a=null class=null)',
        '<p class="card"></p>',
      ],
      'one call leaves the next alone': ['m.ui.p.a\nm.ui.p', '<p class="a"></p><p></p>'],
      'what is read is no leftover': [
        'm.ui.x.a#b(data-c=1)',
        '<p>ab1</p>',
        { 'ui.x': '- const { id } = $\np= $.class + id + $?.["data-c"]' },
      ],
      'what is declared is none': [
        'm.ui.x#a(role="b")',
        '<p></p>',
        { 'ui.x': { Attributes: 'id: string', Defaults: '{ "role": "" }', Template: 'p' } },
      ],
      'with $ used whole, all are read': ['m.ui.x.a', '<p>class</p>', { 'ui.x': 'p= Object.keys($)' }],
      'with a computed key, all are read': ['m.ui.x.a(k="class")', '<p>a</p>', { 'ui.x': 'p= $[$.k]' }],
      'spread arguments never fall': ['m.ui.p.a&attributes({ class: "b", id: "c", "data-d": 1 })', '<p class="a"></p>'],
      'code, comments, mixins and m.head are no roots': [
        'm.ui.x.a',
        '<!--c--><meta><p class="a"></p>',
        { 'ui.x': '- const n = 1\n//c\nmixin a\n  i\nm.head\n  meta\np' },
      ],
      'the root may be void, or have a computed name': [
        'm.ui.x.a\nm.ui.y.a',
        '<img class="a"><h2 class="a"></h2>',
        { 'ui.x': 'img', 'ui.y': '#{"h" + 2}' },
      ],
      'the root may be a module': ['m.ui.x.a#b', '<p class="own a" id="b"></p>', { 'ui.x': 'm.ui.p.own#own' }],
      'the root may be a chosen module with slots': [
        'm.ui.x.a',
        '<b class="a">1</b>',
        { 'ui.x': 'm.w(is="b")\n  - const n = 1\n  i(slot="s")', 'w.b': 'b\n  if $slots.s\n    | 1' },
      ],
      'the root may be in an include': [
        'm.ui.x.a',
        '<i class="a"></i>',
        { 'ui.x': 'include i', 'modules/ui/i.pug': 'i' },
      ],
      'each branch of an if has its root': [
        'each n in [1, 2, 3]\n  m.ui.x.a(n=n)',
        '<i class="a"></i><p class="a"></p><b class="a"></b>',
        { 'ui.x': 'if $.n === 1\n  i\nelse if $.n === 2\n  m.ui.p\nelse\n  b' },
      ],
      'so has each of a case': [
        'm.ui.x.a(n=2)',
        '<b class="a"></b>',
        { 'ui.x': 'case $.n\n  when 1: i\n  default: b' },
      ],
      'so has each of a JavaScript if': ['m.ui.x.a', '<b class="a"></b>', { 'ui.x': '- if ($.n)\n  i\n- else\n  b' }],
      'only the outermost of a recursion gets them': [
        'm.ui.x.a(n=1)',
        '<i class="a"><i></i></i>',
        { 'ui.x': 'i\n  if $.n\n    m.ui.x' },
      ],
      'a root with a spread of its own gets them': [
        'm.ui.x.a(o={ class: "o" })',
        '<p class="o a"></p>',
        { 'ui.x': 'p&attributes($.o)' },
      ],
    },
  );

  test('the arguments of renderModule count as a spread', () => {
    expect(siteOf('', plain).views.renderModule('ui.p', { class: 'a', id: 'b' })).toBe('<p></p>');
  });
});

describe('attributes', () => {
  const field = { 'ui.field': 'label= $.label\n  input.own(type="text")&attributes(attributes)' };
  renders(field, {
    'go where the template spreads them, and not to the root': [
      'm.ui.field.a(label="L" type="email" required title="<")',
      '<label>L<input class="own a" type="email" required title="&lt;"></label>',
    ],
    'hold spread arguments too': [
      'm.ui.field&attributes({ label: "L", name: "<" })',
      '<label>L<input class="own" type="text" name="&lt;"></label>',
    ],
    'hold raw values, and only leftovers': [
      'm.ui.x(a=1 b="<" key=3)',
      '1{"b":"<"}',
      { 'ui.x': '!= $.a + JSON.stringify(attributes)' },
    ],
    'are forwarded as written': [
      'm.ui.x.a(label="L" onclick="f(\'<\')")',
      '<label>L<input class="own a" type="text" onclick="f(\'&lt;\')"></label>',
      { 'ui.x': 'm.ui.field&attributes(attributes)' },
    ],
    'fall to the root of the module they are forwarded to': [
      'm.ui.x.a',
      '<div><p class="a"></p></div>',
      { ...plain, 'ui.x': 'div\n  m.ui.p&attributes(attributes)' },
    ],
    'one read by name leaves the others to fall': [
      'm.ui.x.a#b',
      '<p class="a"><i id="b"></i></p>',
      { 'ui.x': 'p\n  i(id=attributes.id)' },
    ],
    "a mixin's own are another thing": [
      'm.ui.x.a',
      '<p class="a"><i class="b"></i></p>',
      { 'ui.x': 'mixin i\n  i&attributes(attributes)\np\n  +i.b' },
    ],
    'may be split': [
      'm.ui.x.a(name="n")',
      '<p class="a"><input name="n"></p>',
      { 'ui.x': '- const { class: own, ...rest } = attributes\np(class=own)\n  input&attributes(rest)' },
    ],
  });
});

describe('leftovers with no place', () => {
  test('are dropped with one warning in dev, which suggests the nearest', () => {
    const logged = warnings();
    const { render, at } = siteOf('m.ui.x(titel="a")', { 'ui.x': 'p= $.title' });
    expect([render(), render()]).toEqual(['<p></p>', '<p></p>']);
    expect(logged).toEqual([expect.stringContaining(`${at('views/index.pug')}:1:8`)]);
    expect(logged[0]).toContain('Did you mean `title`?');
  });

  test('are dropped in silence in production, and when spread', () => {
    const logged = warnings();
    expect(render('m.ui.p(href="a")', plain, {}, { dev: false })).toBe('<p></p>');
    expect(render('m.ui.p&attributes({ href: "a" })', plain)).toBe('<p></p>');
    expect(logged).toEqual([]);
  });

  test.for(['p\np', 'each n in [1]\n  p', '| text\np', 'slot'])('%j has no single root', (template) => {
    const logged = warnings();
    expect(render('m.ui.x.a', { 'ui.x': template })).not.toContain('class');
    expect(logged).toEqual([expect.stringContaining('&attributes(attributes)')]);
  });

  test.for([true, false])('are a compile error under an Attributes section, with dev %s', (dev) => {
    const modules = { 'ui.x': { Attributes: 'title?: string', Template: 'p' } };
    const error = failure('if false\n  m.ui.x(titel="a")', modules, {}, { dev });
    expect(error).toMatchObject({ code: 'UNKNOWN_ARGUMENT', line: 2, column: 10 });
    expect(error.message).toContain('Did you mean `title`?');
    expect(render('m.ui.x.a(data-b=1)', modules, {}, { dev })).toBe('<p class="a" data-b="1"></p>');
  });
});
