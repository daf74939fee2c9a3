import { describe, test } from 'vitest';
import { expectSame, sameAsPug } from './support.ts';

describe('variables', () => {
  sameAsPug({
    'a var starts with the value of the local':
      '- var title = title || "none"\n- var other = other || "none"\np #{title} #{other}',
    'a var is hoisted out of a branch': 'p= word\nif yes\n  - var word = "new"\np= word',
    'assignment to an undeclared name': '- fresh = 1\n- fresh += count\np= fresh\np= typeof globalThis.fresh',
    'assignment leaves the locals alone': '- word = "new"\np #{word} #{locals.word}',
    'a change to locals is not seen by name':
      '- locals.word = "new"\n- locals.late = 1\np #{word} #{late} #{locals.late}',
    'locals as an object': 'if locals.user\n  p= locals["user"].name\np= "missing" in locals\np= Object.keys(locals)',
    'typeof guards': 'if typeof missing !== "undefined"\n  p a\nif (typeof(word) != "undefined")\n  p b',
    globals:
      'p= typeof process.env\np= Math.max(1, 2) + JSON.stringify(map) + encodeURIComponent(title)\np= typeof require',
    'names that every object has': 'p= typeof toString + typeof constructor + typeof valueOf',
    this: 'p= this === globalThis\neach x in [1]\n  p= this === globalThis',
    'let and const hide a local in their block':
      'if yes\n  - const word = 1\n  p= word\np= word\ndiv\n  - let count = 2\np= count',
    'a var in each stays in the loop': 'each x in list\n  - var word = word || x\n  p= word\np= word',
    'assignment in each reaches outside':
      '- var sum = 0\neach row in rows\n  - sum += row.id\n  - last = row\np #{sum} #{last.id}',
    'a var in a mixin stays there':
      'mixin a\n  - var word = word || "own"\n  - count = 9\n  p= word\n+a\np #{word} #{count}',
    'a var in the block of a call stays there':
      'mixin a\n  block\n+a\n  - var word = 1\n  - count = 2\np #{word} #{count}',
    'a mixin sees a later var': 'mixin a\n  p= late\n+a\n- var late = 1\n+a',
    'functions are hoisted':
      'p= twice(2)\n- function twice(n) { return n * 2 }\nif yes\n  - function inner() { return 1 }\np= inner()',
    'a const at the top hides a local': '- const word = "own"\np #{word} #{locals.word} #{title}',
    'destructuring and classes':
      '- var { name, tags: [first], other = word } = user\n- class A { b() { return first } }\np= name + other + new A().b()',
    'destructuring assignment':
      '- ({ name, age = count } = user); [first, ...others] = list\np= name + age + first + others',
    'for-in over an undeclared name': '- for (k in map)\n  p= k\np= k + typeof globalThis.k',
    'names that strict code forbids':
      '- var package = 1, interface = 2, static = 3\neach public in list\n  p= public + package + private',
    '$, attributes and block as plain names':
      '- var $ = { a: 1 }\np= $.a\np= typeof attributes + typeof block + typeof $slots + typeof $id',
    'with and eval': '- with (user)\n  p= name\n- var own = 1\np= eval("own + 1")',
    'labels and keys are no variables':
      '- outer: for (var i = 0; i < 3; i++)\n  - if (i) break outer\n  p= ({ word: 1 }).word',
    'a caught error': '- try { missing.x } catch (word) { var kind = word.name }\np #{kind} #{word}',
  });

  test('a local hides a global', () =>
    expectSame('p= process + escape + URL', { locals: { process: 1, escape: 2, URL: 3 } }));

  test('the option self', () =>
    expectSame('p= self.title\np= typeof title\np= locals.word', { options: { self: true } }));

  test('the option globals', () => {
    expectSame('p= typeof process + word', { options: { globals: ['process'] }, locals: { process: 1 } });
  });
});

describe('statements around markup', () => {
  const cases = {
    'braces split over lines': 'ul\n  - for (var i = 0; i < count; i++) {\n    li= i\n  - }\np= i',
    'braces with the markup beside them': '- if (no) {\np a\n- } else if (yes) {\np b\n- } else {\np c\n- }',
    'no braces': '- if (no)\n  p a\n- else if (zero)\n  p b\n- else\n  p c\n- for (const x of list)\n  p= x',
    'else on its own line': '- if (no) {\n  p a\n- }\n- else {\n  p b\n- }',
    'a Pug if with a JavaScript else': 'if no\n  p a\n- else\n  p b',
    'an unbuffered comment ahead of else': '- if (no)\n  p a\n//- why\n- else\n  p b',
    forEach: '- rows.forEach(function (row, i) {\n  p(id=i)= row.name\n- })\n- list.forEach(x => {\n  b= x\n- });',
    'a function that writes markup': '- function item(x) {\n  li= x\n- }\nul\n  - item(1)\n  - list.map(item)',
    'markup written while a value is computed is lost': '- function item() {\n  b x\n- return 1 }\np a #{item()} b',
    'a brace that closes within another tag': '- if (no) {\ndiv\n  p a\n  - }\n  p b',
    'do and while': '- var n = 0\n- do {\n  p= n\n- } while (++n < 2)',
    'a block of code':
      '-\n  var a = [\n    1, // one\n    2\n  ]\n\n  function b() {\n    return `x\n  y`\n  }\n  // end\np= a + b()',
    'a block of code that opens a loop': '-\n  var n = 2\n  while (n--) {\np= n\n- }',
    'comments in code': '- // only\n- var a = 1 // one\n- /* b */\n- if (a) // why\n  p= a',
    'markup commented out by code': '- /*\np a\n- */\np b',
    'an empty line of code': 'p a\n-\np b',
    'a statement on a tag': 'p\n  - var a = 1\n  = a\np: - var b = 2\n= b',
    'return with the output so far': 'p a\nif yes\n  - return pug_html\np b',
    'return from a mixin': 'mixin a(x)\n  p a\n  - if (x) return\n  p b\n+a(1)\n+a(0)',
    'slicing pug_html':
      'p a\n- var start = pug_html.length\nb= title\n- var cut = pug_html.slice(start); pug_html = pug_html.slice(0, start)\np= cut',
    "Pug's runtime": 'p!= pug.escape(title) + pug.attr("a", quote, true, true)',
  };
  sameAsPug(cases);

  describe('as in production', () => {
    sameAsPug(cases, { compileDebug: false });
    sameAsPug(
      {
        'a list over several lines': '- var a = [\n-   1,\n-   2\n- ]\np= a',
        'an object over several lines': '- var a = {\n-   b: 1,\n-   c: word\n- }\np= a.c',
        'a chain over several lines': '- var a = list\n-   .slice(1)\n-   .join()\np= a',
        'declarations over several lines': '- var a = 1,\n-   b = 2\n-   , c = 3\np= a + b + c',
        switch: '- switch (count) {\n- case 3:\n  p a\n  - break\n- default:\n  p b\n- }',
        'switch with no braces': '- switch (count)\n  - case 3:\n    p a\n    - break\n  - default:\n    p b',
        'try with no braces': '- try\n  - missing.x\n- catch (e)\n  p b',
        'a callback with no braces': '- list.forEach(function (x)\n  p= x\n- )',
        'a comment over several lines': '- /* a\n-  * b\n-  */\np c',
        'if and else of one statement each': '- if (no)\n-   word = 1\n- else\n-   word = 2\np= word',
      },
      { compileDebug: false },
    );
  });

  sameAsPug({
    'lines that would run together in production':
      '- var a = 1\n- [1, 2].forEach(n => { a += n })\n- (function () { a++ })()\np= a',
    'try and catch': '- try {\n  p a #{word}\n  p= missing.x\n- } catch (e) {\n  p= e.name\n- } finally {\n  p z\n- }',
    'a line that starts with else but is none': '- var elsewhere = 1\n- elsewhere++\np= elsewhere',
  });
});

describe('conditions', () => {
  sameAsPug({
    'if, else if and unless': 'if no\n  p a\nelse if zero\n  p b\nelse\n  p c\nunless yes\n  p d\nelse\n  p e',
    'branches with no content': 'if yes\nelse\n  p a\nif no\n  p b\nelse\np c',
    'assignment as a test': 'if found = rows[0]\n  p= found.id',
    case: 'each n in [0, 1, 2, 3, "1"]\n  case n\n    when 0\n    when 1: p low\n    when 2\n      - break\n    default\n      p other',
    'default ahead of when': 'case count\n  default\n    p c\n  when 1\n    p a\n  // note\n  when "a:b"\n    p b',
    'let in a case': 'case count\n  when 3\n    - let own = 1\n    p= own',
    while: '- var n = 0\nwhile n < 4\n  - if (n++ === 1) continue\n  p= n',
  });
});

describe('loops', () => {
  const lists = [
    ...'list none map word empty count yes when shout'.split(' '),
    ...['{}', '{ length: 2, 0: "a" }', '{ length: "2" }', '{ length: -1 }', 'Array(2)', 'new Set([1])'],
    ...['Object.create({ inherited: 1 })', 'Buffer.from("ab")', 'yes ? list : none', 'list, count'],
  ];
  test.for(lists)('each over %s', (list) => {
    expectSame(`each x, k in ${list}\n  p #{typeof k} #{k} #{x}\nelse\n  p none #{k}\nfor x in ${list}\n  b= x`);
  });

  sameAsPug({
    'each of': 'each x of new Set(list)\n  p= x\neach [k, v] of new Map([[1, 2]])\n  p= k + v',
    'break and continue':
      'each x, i in list\n  - if (!i) continue\n  p= x\n  - break\neach x in map\n  p= x\n  - break',
    'return ends only the loop': 'each x in list\n  p= x\n  - return\np after',
    'a changed index skips ahead': 'each x, i in [1, 2, 3, 4]\n  p= x + list[++i]',
    'a list that changes': 'each x in list\n  - list.push(x)\n  p= x\neach x, k in map\n  - delete map.off\n  p= k',
    'closures share the variable': '- var all = []\neach x, i in list\n  - all.push(() => x + i)\np= all.map(f => f())',
    'the same names in nested loops': 'each x, i in rows\n  each y, i in list\n    b= i\n  p= i',
    'a loop variable that hides a local': 'each word, count in list\n  p= word + count\np= word + count',
    'the same name twice': 'each x, x in map\n  p= x',
    'the item declared again': 'each x in list\n  - var x = x + 1\n  p= x',
    'a list that is empty at first': 'each x in none\n  p a\nelse\n  - none.push(1)\n  p b',
    'each in a case': 'case 1\n  when 1\n    each x in list\n      - break\n    p after',
  });
});

describe('mixins', () => {
  sameAsPug({
    arguments:
      'mixin a(x, y = word, ...more)\n  p #{x} #{y} #{more} #{arguments.length}\n+a\n+a()\n+a(1, 2, 3, 4)\n+a(...list)',
    'destructured parameters': 'mixin a({ name, age = 1 }, [first] = list)\n  p= name + age + first\n+a(user)',
    'arguments of several lines': 'mixin a(o)\n  p= o.b\n+a({\n  b: 1, /* one */\n})\n+ a(\n  map\n)',
    blocks:
      'mixin a\n  div\n    if block\n      block\n      block\n    else\n      p none\n+a\n+a text\n+a: b x\n+a= title\n+a.\n  one\n  two',
    'blocks through several mixins':
      'mixin a\n  ul\n    block\nmixin b\n  +a\n    li\n      block\ndiv\n  +b\n    +b\n      | x\n      | y',
    'a block called by hand': 'mixin a\n  div\n    - block()\n    - this.block()\n+a\n  p x',
    'a block captured as text':
      'mixin a\n  - var held = pug_html; pug_html = ""; block(); var got = pug_html; pug_html = held\n  pre= got\ndiv\n  +a\n    p x',
    'attributes forwarded':
      'mixin a\n  p.a&attributes(attributes)\nmixin b\n  +a.b(x=title)&attributes(attributes)\n+b#c.d(y=title z!=title)',
    'attributes read and changed':
      'mixin a\n  - attributes.id = attributes.id || "own"\n  - delete attributes.x\n  p(class=attributes.class y=attributes.y z!=attributes.y)&attributes(attributes)\n+a()(x=1 y=title).b\n+a',
    'attributes as JSON':
      'mixin a\n  != JSON.stringify(attributes)\n+a()(b c=1 d=list e=map f=when g=missing style={ a: 1 } class=list)',
    recursion: 'mixin a(n)\n  ul\n    li= n\n    if n\n      +a(n - 1)\n+a(3)',
    'computed names': 'mixin plain(x)\n  p= x\nmixin a-b\n  p c\n+#{word}(1)\n+#{"a" + "-b"}',
    'pug_mixins by hand':
      'mixin a(x)\n  p= x\nif no\n  +a\n- pug_mixins.a(1)\n- pug_mixins["a"].call({}, 2)\np= Object.keys(pug_mixins)',
    'a mixin that is never called is not there': 'mixin a\n  - not ( JavaScript\np= typeof pug_mixins.a',
    'a second definition': 'mixin a\n  p 1\n+a\nmixin a\n  p 2\n+a\nif no\n  mixin a\n    p 3\n+a',
    'a definition within a tag, a loop or a mixin':
      'div\n  mixin a\n    p\n      b x\neach x in list\n  mixin b\n    mixin c\n      p= x\n+a\n+b\n+c',
    'a call within text': 'mixin a(x)\n  b= x\np one #[+a(1)] two\npre\n  +a(2)',
    'a parameter named as a local or as block': 'mixin a(title, block)\n  p #{title} #{typeof block}\n+a(undefined, 1)',
  });
});
