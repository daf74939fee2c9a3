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

describe('markup that is joined across the turns of a loop', () => {
  const LISTS = 'each items in [none, ["a"], list, map, {}, sparse]\n';
  sameAsPug({
    'no turn, one and many': `${LISTS}  ul\n    each item in items\n      li= item`,
    'with an else': `${LISTS}  ul\n    each item in items\n      li= item\n    else\n      li.none= word`,
    'a turn of text alone': `${LISTS}  | (\n  each item in items\n    br\n  | )`,
    'a turn that ends in a value': `${LISTS}  p\n    each item in items\n      | :#{item}`,
    'a turn that starts with choices': `${LISTS}  p\n    each item, key in items\n      i(class={a: item, b: key} x=!key y=item)`,
    'a turn that starts and ends in a branch': `${LISTS}  p\n    each item in items\n      if item\n        i= item\n      if !item\n        b`,
    'a turn that starts with a declaration': `${LISTS}  p\n    each item in items\n      - const twice = item + item\n      i= twice`,
    'loops beside each other, then a branch': `${LISTS}  p\n    each item in items\n      i= item\n    each item in items\n      b= item\n    if items.length\n      u= word`,
    'long text at either end': `${LISTS}  p ${LONG}\n    each item in items\n      i(title="${LONG}") #{item} ${LONG}`,
    'a key that is deleted on the way': 'p\n  each value, key in map\n    - delete map.off\n    i= key',
    'a turn that returns': 'p\n  each item in list\n    i= item\n      - if (item === "<b>") return;\n    b',
    'a doctype within it': `${LISTS}  p\n    each item in items\n      br\n      doctype html\n      i(x=yes)= item`,
  });
});

describe('an expression that is escaped in several places', () => {
  sameAsPug({
    'of each kind of value':
      'each value in [title, word, zero, yes, no, nothing, when, money, objectId, boxed, list]\n  a(title=value x!=value)= value\n  img(alt=value)',
    'whose value changes in between': '- let text = "<a>"\np= text\n- text = "<b>"\np(title=text)= text',
    'that has an effect': '- let n = 0\n- const next = () => "<" + (n++ >> 1)\np(title=next())= next()\np= next()',
    'whose object prints differently': '- let n = 0, o = { valueOf: () => "<" + n++ }\np= o\np= o',
    'whose first place is passed over': 'each text in list\n  if text === "a"\n    i= text\n  b= text',
    'within a mixin that calls itself':
      'mixin nest(text)\n  i= text\n  if text.length < 3\n    +nest(text + "<")\n  b= text\n+nest("&")',
  });
});
