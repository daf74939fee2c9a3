import { describe } from 'vitest';
import { sameAsPug } from './support.ts';

const LONG = 'word '.repeat(50);

describe('markup that is folded into a choice', () => {
  sameAsPug({
    'tests run once each, in order':
      '- var n = 0\np(class={a: n++, b: n++, c: n++ > 5} x=n++ > 1 y=n++ z=!n++)= n++ ? "odd" : "<even>"\np= n',
    'each kind of value beside each other':
      '- var all = [word, zero, yes, no, nothing, when, endless, map]\neach a in all\n  each b in all\n    i(a=a b!=b)',
    'a class alone':
      'each c in [title, empty, list, map, nothing]\n  p(class=c id=word)\np(class={on: yes}): i(class={on: no})',
    'two values as a style':
      'p(style=count > 1)\np(style=count < 1)\np(style=yes ? "a:b" : "")\np(style=no ? "a:b" : "")',
    'long text on either side': `p(a="${LONG}" b=yes === no c=word d="${LONG}") ${LONG}\n  if yes\n    | ${LONG}\n  | ${LONG}`,
    'nested branches':
      'each a in [0, 1]\n  each b in [0, 1]\n    p\n      if a\n        if b\n          i\n        else\n          b= b\n      u',
    'a branch that leaves its loop':
      '- var n = 0\nwhile n++ < 5\n  | a\n  if n === 2\n    | b\n    - continue\n  | c\n  if n === 4\n    - break\n  | d',
    'a test that writes markup':
      'mixin note\n  i note\n+note\np before\n  if pug_mixins.note()\n    b yes\n  else\n    b no',
  });
});
