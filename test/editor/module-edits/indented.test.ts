import { expect, test } from 'vitest';
import { codeAfter, read, section } from './support.ts';

const style = (selector, property, value?) => ({ type: 'setStyle', selector, property, value });

const SASS = `@use "sass:math"
/* A comment
   a: b
=round($by)
\tborder-radius: $by

// Another {
.card,
.tile
\t+round(2px)
\tbackground: url(http://a/b.png)  // why

\th2
\t\tcontent: "//;"
\t\t// last

p
\ttop: 0`;

test('indented Sass is read with the lines of the file', () => {
  expect(read(section('Style', 'sass', SASS)).rules).toEqual([
    { selector: '.card, .tile', line: 11, declarations: { background: 'url(http://a/b.png)' } },
    { selector: '.card h2, .tile h2', line: 16, declarations: { content: '"//;"' } },
    { selector: 'p', line: 20, declarations: { top: '0' } },
  ]);
});

test.each([
  [style('.card, .tile', 'background', 'red'), 'url(http://a/b.png)', 'red'],
  [style('.card, .tile', 'top', '0'), '// why\n', '// why\n\ttop: 0\n'],
  [style('.card h2, .tile h2', 'content'), '\t\tcontent: "//;"\n', ''],
  [style('p:hover', 'color', 'red'), '\ttop: 0', '\ttop: 0\n\n\t&:hover\n\t\tcolor: red'],
  [style('b', 'content', '"a {"'), '\ttop: 0', '\ttop: 0\n\nb\n\tcontent: "a {"'],
  [style('p', 'top'), '\n\np\n\ttop: 0', ''],
])('%j is written without braces', (edit, from, to) => {
  expect(codeAfter('Style', 'sass scoped', SASS, [edit])).toBe(SASS.replace(from, to));
});
