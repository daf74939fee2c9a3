import { describe, expect, test } from 'vitest';
import { failure, render, renders, siteOf } from './support.ts';

const echo = { 'ui.echo': '!= JSON.stringify($)' };

describe('module tags', () => {
  renders(
    { ...echo, 'ui.b': 'b\n  slot', 'my-ui.date_2-x': 'i' },
    {
      'further classes are a class argument': [
        'm.ui.echo.wide.tall(class=["a", { b: true }]).c',
        '{"class":"wide tall a b c"}',
      ],
      'an id is an argument': ['m.ui.echo#top', '{"id":"top"}'],
      'a class in brackets is no part of the name': [
        'm(class="ui b")\nm(class!="ui" class!="b")',
        '<m class="ui b"></m>'.repeat(2),
      ],
      'a bare m is a tag': ['m x\nm#a', '<m>x</m><m id="a"></m>'],
      'hyphens, digits and underscores': ['m.my-ui.date_2-x', '<i></i>'],
      'within text': ['p a #[m.ui.b b #[m.ui.b= 1]] c', '<p>a <b>b <b>1</b></b> c</p>'],
      'within a later line of a text block': [
        'p.\n  a\n    b #[m.ui.b c] #{1} #[m.ui.b d]',
        '<p>a\n  b <b>c</b> 1 <b>d</b></p>',
      ],
      'after escaped interpolation': ['p \\#{a} \\#[b] #[m.ui.b c]', '<p>#{a} #[b] <b>c</b></p>'],
      'after a colon': ['li(a=1\n  b=2): m.ui.b: m.ui.b x', '<li a="1" b="2"><b><b>x</b></b></li>'],
      'with a value, a text block or a slash': [
        'm.ui.b= "<"\nm.ui.b.\n  a\n  b\nm.ui.b/',
        '<b>&lt;</b><b>a\nb</b><b></b>',
      ],
      'in a mixin, an include and a case': [
        'mixin a\n  include part\ncase 1\n  when 1: +a',
        '<b>x</b>',
        { 'views/part.pug': 'm.ui.b x' },
      ],
      'in a comment it is text': [
        '//\n  m.no.such\n//- m.no.such\nscript.\n  m.no.such',
        '<!--m.no.such--><script>m.no.such</script>',
      ],
    },
  );

  test('a module needs no Template', () => {
    expect(render('p\n  m.ui.reset', { 'ui.reset': { Style: 'p { margin: 0 }' } })).toMatch(/^<p><\/p><style>p/);
  });
});

describe('arguments', () => {
  renders(echo, {
    'are raw values': [
      'm.ui.echo(a="<" b!="<" c=[1] d e=null style={ a: 1 })',
      '{"a":"<","b":"<","c":[1],"d":true,"e":null,"style":{"a":1}}',
    ],
    'are evaluated once, left to right': [
      '- let n = 0\nm.ui.echo(a=n++ class=++n b=n++ class=n++)&attributes({ c: n++ })\n= n',
      '{"a":0,"class":"2 3","b":2,"c":4}5',
    ],
    'are evaluated even when not read': ['- let n = 0\nm.ui.late(a=n++)\n= n', '1', { 'ui.late': 'if false\n  = $.a' }],
    'are evaluated before the slots': ['- let n = 0\nm.ui.x(a=n)\n  i= ++n', '<i>1</i>0', { 'ui.x': 'slot\n= $.a' }],
    'are escaped once, however far they travel': [
      'm.ui.a(x="<&")',
      '<p title="&lt;&amp;">&lt;&amp;<&</p>',
      { 'ui.a': 'm.ui.b(y=$.x)', 'ui.b': 'p(title=$.y) #{$.y}!{$.y}' },
    ],
    'may be functions': ['m.ui.x(f=(n => n * 2))', '4', { 'ui.x': '= $.f(2)' }],
    'may have any name': [
      'm.ui.x(data-a=1 default=2 constructor=3 __proto__=4)',
      '1234',
      { 'ui.x': '| #{$["data-a"]}#{$.default}#{$.constructor}#{$.__proto__}' },
    ],
    'leave out the reserved names': ['m.ui.echo(key=1 ref="a" b=2)', '{"b":2}'],
    'a spread adds and replaces them': [
      'm.ui.echo.a(x=1 y=1)&attributes({ y: "<", class: "b" })&attributes({ z: 3 })',
      '{"class":"a b","x":1,"y":"<","z":3}',
    ],
    'a spread of nothing adds none': [
      'm.ui.echo&attributes(missing)&attributes(null)&attributes(false)&attributes("ab")',
      '{}',
    ],
    'a spread gives no reserved name, binding or marker': [
      'm.ui.echo&attributes({ is: 1, slot: 1, key: 1, ref: 1, "on:a": 1, "bind:a": 1, "data-vg-a": 1, ok: 1 })',
      '{"ok":1}',
    ],
    'a spread sets no prototype': [
      'm.ui.x&attributes(JSON.parse(\'{"__proto__":{"a":1}}\'))',
      'undefined',
      { 'ui.x': '= typeof $.a' },
    ],
    'a spread object is not changed': [
      '- const o = { a: 1 }\nm.ui.x&attributes(o)\n= o.a',
      '1',
      { 'ui.x': '- $.a = 2' },
    ],
    "a view's mixin forwards them escaped once": [
      'mixin a\n  m.ui.x&attributes(attributes)\n+a()(t="<")',
      '&lt;',
      { 'ui.x': '= $.t' },
    ],
  });

  test('$ in a string, in script text or as a parameter is left alone', () => {
    const template = 'script.\n  $.ajax("$.a")\np(title="$.b") $.c #{[{ d: 1 }].map($ => $.d)}';
    const modules = { 'ui.x': { Attributes: 'e?: string', Template: template } };
    expect(render('m.ui.x', modules)).toBe('<script>$.ajax("$.a")</script><p title="$.b">$.c 1</p>');
    for (const name of ['ajax', 'b', 'c', 'd'])
      expect(failure(`m.ui.x(${name}=1)`, modules).code).toBe('UNKNOWN_ARGUMENT');
  });

  test.for(['m.ui.echo(slot="a")', 'm.ui.echo(on:pick=1)', 'm.ui.echo(bind:a=1)'])(
    '%s is refused in a view',
    (view) => {
      expect(failure(view, echo)).toMatchObject({ code: 'RESERVED_NAME', line: 1, column: 11 });
    },
  );
});

describe('defaults', () => {
  const modules = { 'ui.x': { Defaults: '{ "a": "given" }', Template: '!= JSON.stringify($.a)' } };

  test.for(['', '(a=undefined)', '(a=missing)', '&attributes({ a: undefined })'])('m.ui.x%s takes one', (rest) => {
    expect(render(`m.ui.x${rest}`, modules)).toBe('"given"');
  });

  test.for(['null', '0', '""', 'false'])('%s stays', (value) => {
    expect(render(`m.ui.x(a=${value})\nm.ui.x&attributes({ a: ${value} })`, modules)).toBe(value + value);
  });

  test('each call has a fresh copy', () => {
    const { render } = siteOf('m.ui.x\nm.ui.x', {
      'ui.x': { Defaults: '{ "a": { "b": [] } }', Template: '= $.a.b.push(0)' },
    });
    expect([render(), render()]).toEqual(['11', '11']);
  });

  test('they may be JSON with comments, YAML, or part of Attributes, which wins', () => {
    const Template = '| #{$.a} #{$.b} #{$.toString}';
    const json = { Defaults: '{ "a": 1, /* two */ "b": 2, "toString": 3, }', Template };
    const yaml = {
      Defaults: ['yaml', 'a: 1\nb: 2\ntoString: 3'],
      Attributes: 'b: { type: number, default: 5 }',
      Template,
    };
    expect(render('m.ui.json\nhr\nm.ui.yaml', { 'ui.json': json, 'ui.yaml': yaml })).toBe('1 2 3<hr/>1 5 3');
  });

  test('the object given to renderModule is not changed', () => {
    expect(siteOf('', modules).views.renderModule('ui.x', Object.freeze({}))).toBe('"given"');
  });
});
