import { describe, test } from 'vitest';
import { expectSame, sameAsPug } from './support.ts';

const VALUES = [
  ...'title quote empty zero count yes no nothing missing when list none map rows money objectId NaN'.split(' '),
  ...['""', '" "', `'"<&>'`, `"'"`, 'true', 'false', 'null', 'undefined', '0', '-1', '1.50', '!0', '`a"`'],
  ...['[]', '["a", ["b", null], "", 0]', '["a&", "b"]', '[word, { on: yes }, no && "x"]', '[...list]'],
  ...['({})', '{ a: 1, "b<": "\'" }', '{ a: yes, "b&c": count, d: no }', '{ b: yes, 2: yes, 1: yes }'],
  ...['{ a: yes, a: no }', '{ [word]: yes }', '{ yes, no }', '{ ...map, word }', '{ "": yes }', '{ color: nothing }'],
  ...['"a" + title', 'title + ""', 'empty + ""', '"" + missing', '`${empty}`', '`/u/${title}?a&b`', '"#{word}"'],
  ...['(yes ? "a<" : "")', '(no ? "a" : null)', '(yes ? ["a", "b"] : 0)', '(yes && "a")', '(no && "a")'],
  ...[
    '"a".toUpperCase()',
    '[1 + 1, "<" + true]',
    'Object.create({ inherited: 1 })',
    'new Date(NaN)',
    'JSON.stringify(map)',
  ],
  // Pug works these out as it compiles, or nearly does.
  ...['0 / 0', '1 / 0', '/a/', '[void 0]', '[...["a<", "b"]]', '"a< b".split(" ")', '(1 > 2 ? word : ["<", "b"])'],
  ...['{ ["a<"]: 1 }', '{ "_a<": 1 }', '{ 1: 1, "<": 1 }', '(0, ["<", "b"])'],
];

describe('each kind of value', () => {
  test.for(VALUES)('%s', (value) => {
    const lines = ['=', '!='].flatMap((is) => [
      `p(a${is}${value}, class${is}${value}, style${is}${value}, aria-x${is}${value})`,
      `p.a(class${is}${value}).b`,
      `p(class${is}${value}, class=word)`,
      `p(a${is}${value}, class${is}${value}, style${is}${value})&attributes({ class: "z", style: "b:c" })`,
      `p(class${is}${value}, class=word)&attributes({})`,
      `+own()(a${is}${value}, class${is}${value}, style${is}${value})`,
    ]);
    const spread = `{ a: ${value}, class: ${value}, style: ${value} }`;
    const mixin = 'mixin own\n  p.m&attributes(attributes)= typeof attributes.a\n';
    const body = `${mixin}${lines.join('\n')}\np&attributes(${spread})\np.a(style="x")&attributes(${spread})`;
    expectSame(`${body}\ndoctype html\n${body}`, { options: { pretty: false } });
  });
});

describe('ways to write them', () => {
  sameAsPug({
    'class comes first': 'a.z(href="/" class="b")#c.d',
    'commas, spaces and lines': 'a(a=1, b=2 c = 3,\n  d\n  e="x"\n  ,f=yes ? 1 : 2\n)',
    'names of client frameworks': `a(@click="a()" :b="c" v-on:d.e="f" '(g)'="h" "[i]"="j" #k *l="m" ng-if="a && b")`,
    'names that mean something to modules': 'a(is="a" key=1 ref="r" slot="s" on:click="f" bind:value=word let:x)',
    'handlers and data keys': 'a(onclick="f(\'" + word + "\')")&attributes({ onload: title, "a b": 1, srcdoc: "<p>" })',
    'names of Object.prototype': 'a(constructor=word toString="b" hasOwnProperty=1 __proto__="c")',
    'letter case': 'a(CLASS="a" class="b" Style={ a: 1 } viewBox="0")',
    'a value of several lines': 'a(data-x={\n  a: 1,\n  b: [word]\n} title=`a\n  b` alt="a\\\n b")',
    'an empty value': 'a(a= b="")\na()',
    'several spreads':
      'a.a(id="x")&attributes({ id: "y", class: ["b"] })&attributes({ class: { c: yes }, id: nothing })',
    'a spread that is changed by merging':
      '- var o = { class: "a" }\np&attributes(o)&attributes({ class: "b" })\n= o.class',
    'a spread of nothing':
      'p&attributes(missing)\np(a=1)&attributes(nothing)\np&attributes(no && {})\np&attributes("ab")',
    'two objects in one spread': 'p&attributes({ a: true }, { b: 2 })\np.c&attributes({ a: 1 }, { b: 2 })',
    'the order of evaluation':
      '- var n = 0\np(a=n++ class="c" + n++ b=n++)= n++\np(a=n++ class=n++)&attributes({ c: n++ })',
  });
});
