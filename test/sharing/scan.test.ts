import { expect, test } from 'vitest';
import { scanFile } from '../../src/sharing/scan/module.ts';

test.each([
  ['a.scss', `/* @use 'a'; */ // @use 'b';\n@use 'sass:math';\n@use "c" with ($d: 'e', $f: 'g');`, ['c']],
  ['a.scss', `@import 'a', 'b';\n@include meta.load-css('c');\n@use 'pkg:@x/y/z';`, ['a', 'b', 'c', '@x/y']],
  [
    'a.scss',
    `a { b: url(//example.com/a.png) url( b.png?v=1 ) url(data:a//b) url($x + 'c.png') url(/d.png) }`,
    ['b.png?v=1', 'c.png'],
  ],
  ['a.scss', `a { b: "#{f("it's")}"; c: 'don\\'t'; d: url(#{$x}.svg#e) }`, ['#{$x}.svg#e']],
  ['a.sass', '@use "a"\n@import b, parts/c\nd\n  e: f', ['a', 'b', 'parts/c']],
  ['a.css', `@import 'https://example.com/a.css';\na { b: image-set("c.webp" 1x) }`, ['c.webp']],
  [
    'a.js',
    `// import './a';\nexport * from './b'; import('./c/' + d + '.js'); require('e/f'); "import './g'";`,
    ['./b', './c/', 'e'],
  ],
  ['a.js', `@a class B {} new Worker(new URL('./c.js?d', import.meta.url)); new URL('./e', f);`, ['./c.js?d']],
  ['a.cjs', `with (a) require('./b'); return;`, ['./b']],
  ['a.tsx', `import type A from 'a'; import 'vengeance/client'; import B from 'm:x.B'; const c: A = <b />;`, ['x.B']],
  [
    'a.pug',
    'm.a.b.wide\nm(class="c.d")\nm.head\nm.e.wide(f=g?.h is=i)\n+j: m.k.l\ninclude:md n.md',
    ['n.md', 'a.b', 'k.l', 'e'],
  ],
])('%s: %s', (filename, code, expected) => {
  const { references, names, namespaces, packages } = scanFile(filename, Buffer.from(code));
  expect([...references.map(({ written }) => written), ...names, ...namespaces, ...packages]).toEqual(expected);
});
