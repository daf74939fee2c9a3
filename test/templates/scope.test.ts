import { describe, expect, test } from 'vitest';
import { htmlPage } from '../support/project.ts';
import { failure, render, renders, siteOf } from './support.ts';

describe('scope', () => {
  renders(
    {},
    {
      'locals reach every depth': ['m.ui.a', 'T:x x', { 'ui.a': 'm.ui.b', 'ui.b': '| #{t(token)} #{locals.token}' }],
      "the caller's variables are unseen": [
        '- var own = 1; token = "y"\neach item in [1]\n  m.ui.a',
        'x',
        { 'ui.a': '| #{own}#{item}#{token}' },
      ],
      "the caller's arguments are unseen": ['m.ui.a(x=1)', '1', { 'ui.a': '= $.x\nm.ui.b', 'ui.b': '= $.x' }],
      'an argument hides no local': ['m.ui.a(token="y")', 'xy', { 'ui.a': '= token + $.token' }],
      'its own variables are private': [
        'm.ui.a\nm.ui.a\n| #{token}#{n}#{globalThis.n}',
        '11x',
        { 'ui.a': '- token = n = (n || 0) + 1\n= n' },
      ],
      'none captures one of the caller': [
        '- var item = "a"\nm.ui.a(x=item)\n  b= item',
        'a<b>a</b>',
        { 'ui.a': 'each item in ["b"]\n  = $.x\n  slot' },
      ],
      'mixins of one name stay apart': [
        'mixin a\n  | view\nm.ui.a\n  +a\n+a',
        'ownviewview',
        { 'ui.a': 'mixin a\n  | own\n+a\nslot' },
      ],
      "a loop's variable hides a local only within it": [
        'm.ui.a',
        '1x2x',
        { 'ui.a': 'each token of [1]\n  = token\n= token\n- for (const token of [2])\n  = token\n= token' },
      ],
      "a loop's list sees the outer name": ['m.ui.a', 'x', { 'ui.a': 'each token in [token]\n  = token' }],
      'its names may be those that we provide': [
        'm.ui.a',
        '123',
        { 'ui.a': '- const attributes = 1, block = 2, locals = 3\n| #{attributes}#{block}#{locals}' },
      ],
      'a local cannot stand in for them': [
        'm.ui.a(x=1)',
        '1 {} false',
        { 'ui.a': '| #{$.x} #{JSON.stringify(attributes)} #{block}' },
      ],
      'its mixins see $ and the slots': [
        'm.ui.a(x=1) y',
        '<p>1y</p>',
        { 'ui.a': 'mixin a\n  p\n    = $.x\n    slot\n+a' },
      ],
      'return ends only the module': ['m.ui.a\n| c', 'ac', { 'ui.a': '| a\n- if (true) return\n| b' }],
      'include is relative to the .md file': [
        'm.ui.a(x=1) y',
        '<p>1y</p><b>z</b>',
        {
          'ui.a': 'include parts/p\ninclude ../raw.html',
          'modules/ui/parts/p.pug': 'p\n  = $.x\n  block',
          'modules/raw.html': '<b>z</b>',
        },
      ],
      recursion: [
        'm.ui.a(n=2)',
        '<i><i><i>0</i>1</i>2</i>',
        { 'ui.a': '- var n = $.n\ni\n  if n\n    m.ui.b(n=n)\n  = n', 'ui.b': 'm.ui.a(n=$.n - 1)' },
      ],
    },
    { token: 'x', t: (key) => `T:${key}`, $: { x: 9 }, attributes: { a: 9 }, block: 9 },
  );

  test('mixins cross in neither direction', () => {
    expect(failure('mixin a\n  p\n+a\nm.ui.a', { 'ui.a': '+a' }).code).toBe('MIXIN_NOT_FOUND');
    expect(failure('m.ui.a\n+a', { 'ui.a': 'mixin a\n  p\n+a' }).code).toBe('MIXIN_NOT_FOUND');
  });

  test('a render within a render keeps its own locals', () => {
    const { render, views } = siteOf('m.ui.a', { 'ui.a': '| #{who}!{inner ? inner() : ""}#{who}' });
    expect(render({ who: 'a', inner: () => views.renderModule('ui.a', {}, { who: 'b' }) })).toBe('abba');
  });
});

describe('$id', () => {
  const modules = {
    'ui.field': 'label(for=$id("x"))\ninput(id=$id("x"))\nsmall(id=$id("y"))\nslot',
    'ui.page': htmlPage('main(id=$id("x"))', '  slot'),
  };
  const valuesOf = (html, name) => [...html.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => value);

  test('is the same within an instance, and unique across a page and its fragments', () => {
    const { render, views } = siteOf(
      htmlPage('m.ui.field: m.ui.field', 'each n in Array(12)', '  m.ui.field'),
      modules,
    );
    const html = render() + views.renderModule('ui.field') + views.renderModule('ui.field');
    const ids = valuesOf(html, 'id');
    expect(new Set(ids).size).toBe(32);
    expect(valuesOf(html, 'for')).toEqual(ids.filter((_id, index) => index % 2 === 0));
  });

  test('in slot content it belongs to the module that wrote it', () => {
    const html = render('m.ui.outer', { ...modules, 'ui.outer': 'p(id=$id("x"))\nm.ui.field\n  a(href=$id("x"))' });
    expect(valuesOf(html, 'href')).toEqual([valuesOf(html, 'id')[0]]);
  });

  test('a page gives the same bytes each time, under a layout module too', () => {
    const { render } = siteOf('m.ui.page\n  m.ui.field', modules);
    expect(render()).toBe(render());
  });
});

describe('&attributes in a module', () => {
  const spread = { 'ui.x': 'p&attributes($.o)' };

  renders(spread, {
    'escapes data': [
      'm.ui.x(o={ a: "<\\"&amp;", class: ["<"], style: { b: "\\"" }, c: { d: 1 } })',
      '<p class="&lt;" a="&lt;&quot;&amp;amp;" style="b:&quot;;" c="{&quot;d&quot;:1}"></p>',
    ],
    'escapes what is written beside it once': [
      'm.ui.x',
      '<p class="&amp; b" a="&amp;" b="&"></p>',
      { 'ui.x': 'p(class="&" a="&" b!="&")&attributes({ class: "b" })' },
    ],
    "escapes a mixin's once, through several": [
      'm.ui.x(t="<")',
      '<p class="&lt;" a="&lt;" b="&lt;" c="<"></p>',
      {
        'ui.x':
          'mixin a\n  p&attributes(attributes)\nmixin b\n  +a&attributes(attributes)\n+b()(class=$.t a=$.t b="" c!=$.t)&attributes({ b: $.t })',
      },
    ],
    "escapes a copy of a mixin's once": [
      'm.ui.x',
      '<p a="&lt;"></p>'.repeat(3),
      {
        'ui.x':
          'mixin a\n  - const { b, ...rest } = attributes\n  p&attributes(rest)\n  p&attributes({ ...rest })\n  p&attributes(Object.assign({}, rest))\n+a()(a="<" b=1)',
      },
    ],
    'escapes a value that a mixin sets': [
      'm.ui.x',
      '<p a="&lt;"></p>',
      { 'ui.x': 'mixin a\n  - attributes.a = "<"\n  p&attributes(attributes)\n+a()(a="x")' },
    ],
    'escapes only the data in a class or style that adds to markup': [
      'm.ui.x(o={ class: "\\"", style: "<" })',
      '<p class="&amp; &quot; &lt;" style="&amp;&lt;;"></p>',
      { 'ui.x': 'p(class!="&amp;" style!="&amp;")&attributes($.o)&attributes({ class: "<" })' },
    ],
    'takes nothing for an object': ['m.ui.x\nm.ui.x(o=null)', '<p></p><p></p>'],
    'takes a handler that a template wrote': [
      'm.ui.x(onclick="f()")',
      '<p onclick="f()" onblur="g()"></p>',
      { 'ui.x': 'p&attributes(attributes)&attributes({ onblur: "g()" })' },
    ],
    'leaves URLs as they are': ['m.ui.x(o={ href: "javascript:f()" })', '<p href="javascript:f()"></p>'],
  });

  test.for(['a b', 'a"', 'a>', 'a=', 'a/', '', 'a\n', 'onclick', 'ONLOAD', 'srcdoc'])('refuses the key %j', (key) => {
    const forms = [
      'p&attributes($.o)',
      'mixin a\n  p&attributes(attributes)\n+a&attributes($.o)',
      'm.ui.y&attributes($.o)',
    ];
    for (const template of forms) {
      const modules = { 'ui.x': template, 'ui.y': 'p&attributes(attributes)' };
      expect(failure('m.ui.x(o=o)', modules, { o: { [key]: 'f()' } }).code).toBe('UNSAFE_ATTRIBUTE');
    }
  });

  test("slot content from a view keeps Pug's rules", () => {
    expect(render('m.ui.x\n  p(aria-a=false)&attributes({ a: "<" })', { 'ui.x': 'slot' })).toBe('<p a="<"></p>');
  });
});

describe('aria booleans', () => {
  const html = '<p aria-a="true" aria-b="false" aria-d="0" hidden></p>';
  renders(
    {},
    {
      'as constants': ['m.ui.x', html, { 'ui.x': 'p(aria-a aria-b=false aria-c=null aria-d=0 hidden)' }],
      'as computed values': [
        'm.ui.x(y n=false)',
        html,
        { 'ui.x': 'p(aria-a=$.y aria-b=$.n aria-c=$.z aria-d=+$.n hidden=$.y)' },
      ],
      'in a spread': [
        'm.ui.x(aria-a aria-b=false aria-c=null aria-d=0 hidden)',
        html,
        { 'ui.x': 'p&attributes(attributes)' },
      ],
      'as leftovers': ['m.ui.x(aria-a aria-b=false)', '<p aria-a="true" aria-b="false"></p>', { 'ui.x': 'p' }],
      'through a mixin': [
        'm.ui.x',
        '<p aria-b="false"></p>',
        { 'ui.x': 'mixin a\n  p&attributes(attributes)\n+a()(aria-b=false)' },
      ],
    },
  );
});

describe('each in a module', () => {
  const modules = { 'ui.x': 'each x, k in $.list\n  | [#{k}=#{x}]\nelse\n  | none' };

  test.for([
    ['["a"]', '[0=a]'],
    ['{ a: 1 }', '[a=1]'],
    ['new Set("ab")', '[0=a][1=b]'],
    ['new Map([["a", 1]])', '[0=a,1]'],
    ['(function* () { yield 5 })()', '[0=5]'],
    ['new URLSearchParams("a=1").keys()', '[0=a]'],
    ['"ab"', '[0=a][1=b]'],
    ['new Set()', 'none'],
    ['null', 'none'],
    ['undefined', 'none'],
  ])('over %s', ([list, html]) => {
    expect(render(`m.ui.x(list=${list})`, modules)).toBe(html);
  });

  test('a name after the list is passed over, as in a view', () => {
    expect(render('m.ui.x', { 'ui.x': 'each x in [1], i\n  = x' })).toBe('1');
  });

  test('each of takes nothing as empty', () => {
    expect(render('m.ui.x', { 'ui.x': 'each x of $.list\n  p\n| end' })).toBe('end');
  });
});

describe('the doctype', () => {
  const modules = { 'ui.x': 'input(checked)' };
  const [html5, xhtml, xml] = ['<input checked>', '<input checked="checked"/>', '<input checked="checked"></input>'];

  test('one module follows each view, and is HTML5 where there is none', () => {
    const others = {
      'views/strict.pug': 'doctype strict\nm.ui.x',
      'views/xml.pug': 'extends l\nblock a\n  m.ui.x',
      'views/l.pug': 'doctype xml\nblock a',
    };
    const { render, views } = siteOf('m.ui.x', { ...modules, ...others });
    expect(render()).toBe(html5);
    expect(render({}, 'strict').endsWith(xhtml)).toBe(true);
    expect(render({}, 'xml').endsWith(xml)).toBe(true);
    expect(views.renderModule('ui.x')).toBe(html5);
  });

  test('the option counts as one', () => {
    expect(render('m.ui.x', modules, {}, { pug: { doctype: 'strict' } })).toBe(xhtml);
  });

  test("a layout module's is the view's", () => {
    const page = render('m.ui.page\n  br\n  m.ui.x', { ...modules, 'ui.page': 'doctype html\nslot' });
    expect(page).toBe(`<!DOCTYPE html><br>${html5}`);
  });

  test('under pretty, modules are indented as mixins are', () => {
    const box = 'section\n  h2 a\n  div\n    block';
    const calls = (tag) => `doctype html\nmain\n  ${tag}\n    p b\n    ${tag}\n      ul\n        li c`;
    const mixin = `mixin box\n  ${box.replaceAll('\n', '\n  ')}\n`;
    expect(render(calls('m.ui.box'), { 'ui.box': box }, { pretty: true })).toBe(
      render(mixin + calls('+box'), {}, { pretty: true }),
    );
  });
});

test('a view may have a var and a function of one name, as in Pug with no debugging', () => {
  expect(render('- var twice\n- function twice(n) { return n * 2 }\np= twice(2)')).toBe('<p>4</p>');
});
