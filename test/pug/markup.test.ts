import { describe, expect, test } from 'vitest';
import { project, thrownBy } from '../support/project.ts';
import { expectSame, renderers, sameAsPug } from './support.ts';

describe('tags and text', () => {
  sameAsPug({
    'an empty file': '',
    'only a comment': '//- nothing\n',
    'block expansion': 'ul: li.a: a#b(href="/") x\np: b: i',
    'void and self-closing tags': 'img\nbr\nfoo/\nfoo(a=1)/\nimg/\nIMG\ninput \nsvg:rect/',
    'interpolated tag names': '#{word}.a text\n#{"h" + count}(id=word)\n  p x\n#{"img"}\n#{word}/',
    'a bare m, and slot and template as ordinary tags':
      'm text\nm(class="a b")\nslot(name="x") y\ntemplate(slot="a") z',
    'piped text': 'p\n  | one\n  | two\n  |\n  |  three \n  b x\n  | four\n| top\n| level',
    'text blocks': 'p.\n  one\n    two\n\n  #{title} !{title}\n\n\nscript.\n  if (a < b) $.ajax("</p>");\n.\n  bare',
    'inline tags': 'p a #[b b #[i= title]] c #[br] #[a(href=word) d]#[= count]#[!= title]#[- var z = 1]#{z}',
    'escaped interpolation': 'p \\#{a} \\!{b} \\#[c] # { } \\\\ \\n ${word} `x`',
    'literal HTML': '<html>\n<head>\n  <title>#{title}</title>\n</head>\n<body>\n  p x\n  <br>\n</body>\n</html>',
    'comments of every kind': '// a #{word}\n//b\n//- c\n//\n  d\n    e\n// f\n  g\n//-\n  h\np\n  // in',
    'conditional comments': '<!--[if lt IE 9]>\nscript(src="shim.js")\n<![endif]-->\n//[if IE]><p><![endif]',
    'pre and textarea':
      'div\n  pre\n    | a\n    | b\n    code\n      p c\n  textarea.\n    x\n     y\n  textarea= title',
    'a textarea that ends a pre early': 'pre\n  textarea\n  | a\n  | b\n  p\n    | a\n    | b',
    'inline and block elements side by side': 'div\n  a x\n  span y\n  p z\n  em w\np\n  a x\n  = word\np= word\n  b y',
    'characters that JavaScript strings mind': 'p \u2028 \u2029 \u0000 \u007f 😀 \'"\\ </script> <!-- $& $1',
    'Windows line ends and a BOM': '\uFEFFul\r\n  li a\r\n  li.\r\n    b\r\n    c\r\n',
    'old Mac line ends': 'ul\r  li a\r  li b',
    tabs: 'ul\n\tli\n\t\t| a\n\tli.\n\t\tb\n\t\t\tc',
    'a long run of values': `p ${'#{count}-'.repeat(700)}`,
    'deep nesting': Array.from({ length: 150 }, (_, depth) => `${' '.repeat(depth)}div`).join('\n'),
  });

  test('a view saved as Latin-1', () => expectSame({ 'index.pug': Buffer.from('p caf\xe9 \xa9', 'latin1') }));

  test.for(['\t', '    ', ' ', '\n', 1])('pretty: %j', (pretty) => {
    expectSame('mixin a\n  div\n    block\nul\n  li\n    +a\n      p\n        | x\n        | y', {
      options: { pretty },
    });
  });
});

describe('printed values', () => {
  const values = [
    ...'title quote empty zero yes no nothing missing when list map money objectId shout NaN'.split(' '),
    ...['null', 'undefined', '1e21', '-0', '0x10', '010', '.5', '/a<b/g', '[1, [2, null]]', '"\\x3c\\074"'],
    ...['1 + 2 + "<"', '"<" + 1 + 2', '"a" + nothing + missing', 'money + ""', '`${money}<${nothing}`'],
    ...['zero + (count + "<")', '"a" + (zero, word)', 'word, count', 'word, nothing', '(word, count)'],
    ...['yes ? "<" : ">"', '"a" + word || "b"', 'typeof missing', 'String.raw`\\n${word}`', 'word /* c */'],
    ...['"http://x/" + word', 'new String("<")', 'count = count + 1', '(function () { return "<" })()'],
  ];
  test.for(values)('%s', (value) => expectSame(`p= ${value}\np!= ${value}\np a#{${value}}b!{${value}}\n= ${value}`));
});

describe('doctypes', () => {
  const names = 'html HTML 5 xml transitional strict frameset 1.1 basic mobile plist default constructor'.split(' ');
  const body = 'html\n  input(checked a=yes b=no)\n  br\n  link\n';

  test.for([...names, '', 'html PUBLIC "-//W3C//DTD HTML 4.01//EN"', 'html  '])('doctype %s', (name) => {
    expectSame(`doctype ${name}\n${body}  p&attributes({ on: true })`);
  });

  test.for(names)('the option doctype: %s', (doctype) => {
    for (const lead of ['', 'doctype\n', 'doctype xml\n', 'p\n', '// c\n']) {
      expectSame(lead + body, { options: { doctype } });
    }
  });

  sameAsPug({
    'none at all': body,
    'a feed, where link has content': 'doctype xml\nrss\n  link= word\n  img',
    'two of them': 'doctype xml\nbr\ndoctype html\nbr\ndoctype\nbr',
    'a mixin above the doctype': 'mixin a\n  img(b)\ndoctype html\n+a\nimg(b)',
    'one in a branch not taken': 'if no\n  doctype html\nimg(b)',
    'one in a mixin that is never called': 'mixin a\n  doctype html\nimg(b)',
  });
});

describe('what Pug refuses is refused', () => {
  test.for([
    'img text',
    'input\n  p',
    'foo/\n  p',
    'p(a=1 a=2)',
    'p#a#b',
    'p\n    a\n  b',
    'else\n  p',
    'block',
    '= word\n  p',
    'p= word // c',
    '+missing',
    'each x in missing\n  p',
    'each list in list\n  p',
    'p= missing.x',
    '- const a = 1\n- const a = 2',
    '- if (yes) {\np',
    ':missing text',
    'include missing',
    'p&attributes(missing)&attributes({ a: 1 })',
  ])('%j', (source) => {
    const { theirs, ours } = renderers(project({ 'index.pug': source }).root);
    const locals = { list: [], word: '' };
    expect(() => theirs('index.pug', locals)).toThrow();
    expect(thrownBy(() => ours('index.pug', locals))).toMatchObject({ name: 'VengeanceError' });
  });
});

describe('what is added to Pug', () => {
  const render = (source, locals = {}) => renderers(project({ 'index.pug': source }).root).ours('index.pug', locals);

  test('?. and ?? stand wherever an expression does', () => {
    const source = [
      'mixin a(x)\n  i= x',
      'p(a=u?.a ?? "x" b=u?.[0] class=u?.c ?? "k")&attributes(u?.rest ?? {}) #{u?.a ?? 1}',
      'if u?.a ?? true\n  +a(u?.f?.() ?? 2)',
      'each x in u?.list ?? [3]\n  = x',
      'case u?.a ?? 4\n  when u?.b ?? 4\n    | four',
      'while u?.more\n  | never',
      '- u ??= 1_000\n#{u?.tag ?? "b"}= u',
    ].join('\n');
    expect(render(source)).toBe('<p class="k" a="x">1</p><i>2</i>3four<b>1000</b>');
  });

  // Pug folds `{ ...map }` to an empty object where the rest of the expression is constant.
  test('an object spread is never lost', () => {
    expect(render('p(class={ ...map, b: true })', { map: { a: true } })).toBe('<p class="a b"></p>');
  });

  test('!doctype is doctype', () => {
    expect(render('!doctype html\nbr')).toBe('<!DOCTYPE html><br>');
    expect(render('!DOCTYPE html\nbr')).toBe('<!DOCTYPE html><br>');
    expect(render('p !doctype html')).toBe('<p>!doctype html</p>');
  });
});
