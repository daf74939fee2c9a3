import path from 'node:path';
import { expect, test } from 'vitest';
import { previewEngine } from '../../../src/editor/preview/index.ts';
import { Engine } from '../../../src/engine/engine.ts';
import { methodsOf } from '../../../src/engine/methods.ts';
import { readMark, withoutSourceMarks } from '../../../src/html/source-marks.ts';
import { htmlPage, md, project } from '../../support/project.ts';

/** Renders `views/page.pug` with marks, and holds that they are all that differs. Gives the marks in short. */
function marked(files, locals = {}) {
  const options = { views: project(files).at('views') };
  const html = methodsOf(previewEngine(options, (file) => path.parse(file).name)).renderFile('page', locals);
  expect(withoutSourceMarks(html)).toBe(methodsOf(new Engine(options)).renderFile('page', locals));
  const where = (text) => {
    const { file, line, column } = readMark(text);
    return `${file}:${line}:${column}`;
  };
  return html
    .replace(/ data-vg-source="([^"]*)"/g, (_all, text) => ` @${where(text)}`)
    .replace(
      /<!--vg\((.*?)-->/g,
      (_all, text) => `[${`${readMark(text).kind} ${readMark(text).name}`.trim()} ${where(text)}|`,
    )
    .replaceAll('<!--vg)-->', ']');
}

const page = (...lines) => ({ 'views/page.pug': lines.join('\n') });
const module = (name, ...lines) => ({ [`modules/ui/${name}.md`]: md({ Template: lines.join('\n') }) });

test('each element has its file, line and column', () => {
  expect(marked(page('ul', '  each n in [1, 2]', '    li: b= n', 'br'))).toBe(
    '<ul @page:1:1><li @page:3:5><b @page:3:9>1</b></li><li @page:3:5><b @page:3:9>2</b></li></ul><br @page:4:1/>',
  );
});

test('a call, its slots and what fills them have extents', () => {
  const files = { ...page('m.ui.card', '  i'), ...module('card', 'div', '  slot', '  slot(name="end")') };
  expect(marked(files)).toBe(
    '[call page:1:1|<div @card:3:1>[slot default card:4:3|[fill default page:1:1|<i @page:2:3></i>]][slot end card:5:3|]</div>]',
  );
});

test('blocks, includes and mixin calls have extents', () => {
  const files = {
    ...page('extends layout', 'block content', '  include part', '  +hello'),
    'views/layout.pug': 'mixin hello\n  b\nmain\n  block content\n  block aside',
    'views/part.pug': 'hr',
  };
  expect(marked(files)).toBe(
    '<main @layout:3:1>[block content layout:4:3|[include page:3:3|<hr @part:1:1/>][mixin page:4:3|<b @layout:2:3></b>]][block aside layout:5:3|]</main>',
  );
});

test('a line of text among other nodes is marked whole, with its interpolations', () => {
  expect(marked(page('p', '  | &#x#{code}; and', '  | more', '  br', '  = code'), { code: 41 })).toBe(
    '<p @page:1:1>[text page:2:5|&#x41; and]\n[text page:3:5|more]<br @page:4:3/>[text page:5:5|41]</p>',
  );
});

test.each(['title', 'textarea', 'option', 'script'])('nothing is marked within %s, whoever prints there', (name) => {
  const files = { ...page('m.ui.box', '  m.ui.word'), ...module('box', name, '  slot'), ...module('word', 'b hi') };
  expect(marked(files)).toBe(`[call page:1:1|<${name} @box:3:1><b>hi</b></${name}>]`);
});

test('nothing is marked within literal HTML that is not finished', () => {
  const html = marked(page('div', '  | <script>', '  if true', '    | run()', '  | </script>', '  br'));
  expect(html).toBe('<div @page:1:1><script>run()</script><br @page:6:3/></div>');
});

test('content that prints nothing still shows the fallback, and `$slots` and `attributes` are as ever', () => {
  const files = {
    ...page('m.ui.box(id="a")', '  each n in []', '    b', '  include nothing'),
    'views/nothing.pug': '- var unused',
    ...module('box', 'p(title=Object.keys($slots) + Object.keys(attributes))', '  slot Fallback'),
  };
  expect(marked(files)).toContain('Fallback');
});

test('the same tag from two modules still reaches the head once', () => {
  const head = ['m.head', '  meta(name="a")'];
  const files = { ...page(htmlPage('m.ui.a', 'm.ui.b')), ...module('a', ...head), ...module('b', 'br', ...head) };
  expect(marked(files)).toContain('<head @page:3:3><meta name="a"></head>');
});

test('a name cannot end its comment', () => {
  const files = { ...page('m.ui.box'), ...module('box', 'slot(name="a --> \\"b\\"")') };
  expect(marked(files)).toBe('[call page:1:1|[slot a --> "b" box:3:1|]]');
});

test('a loop can be left from within marks', () => {
  const files = page('each n in [1, 2]', '  title', '    - if (n === 1) continue', '    = n');
  expect(marked(files)).toBe('<title @page:2:3><title @page:2:3>2</title>');
});
