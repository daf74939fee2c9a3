import path from 'node:path';
import express from 'express';
import pug from 'pug';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test } from 'vitest';
import vengeance, { withVengeance } from '../../src/index.ts';
import { project } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { expectSame, renderers, sameAsPug, sampleLocals } from './support.ts';

const LAYOUT = [
  'block vars',
  'doctype html',
  'html',
  '  head',
  '    title= heading || title',
  '    block head',
  '      meta(charset="utf-8")',
  '  body(class=section)',
  '    block content',
  '      p default',
  '    block foot',
].join('\n');
const withLayout = (view, others = {}) => ({ 'index.pug': `extends layout\n${view}`, 'layout.pug': LAYOUT, ...others });

describe('inheritance', () => {
  sameAsPug({
    'nothing replaced': withLayout(''),
    'replace, append and prepend': withLayout(
      'block content\n  p a\nappend head\n  link\nblock prepend head\n  base\nblock append foot\n  | x',
    ),
    'a block emptied': withLayout('block content'),
    'a var set in a block, read by the layout and a mixin': withLayout(
      'mixin a\n  p= heading\nblock vars\n  - var heading = "Own"\n  - section = "home"\nblock content\n  +a',
    ),
    'a const set in one block, read in another': withLayout(
      'block vars\n  - const heading = 1\nblock foot\n  p= heading',
    ),
    'mixins included at the top': withLayout('include mixins\nblock content\n  +a\n  img', {
      'mixins.pug': 'mixin a\n  img(b)',
    }),
    'three levels': {
      'pages/index.pug': 'extends ../middle.pug\nblock main\n  p a\nappend head\n  link(id=2)',
      'middle.pug':
        'extend /layout\nappend head\n  link(id=1)\nblock content\n  main\n    block main\n  block side\n    p side',
      'layout.pug': LAYOUT,
    },
    'one block in two places': {
      'index.pug': 'extends l\nblock a\n  - var n = (n || 0) + 1\n  b= n',
      'l.pug': 'p\n  block a\nif yes\n  block a',
    },
    'a block in an include of the layout': {
      'index.pug': 'extends l\nblock a\n  p own',
      'l.pug': 'div\n  include part',
      'part.pug': 'block a',
    },
    'a block in a loop, a mixin and its call': {
      'index.pug': 'extends l\nblock a\n  p= x\nblock b\n  | one\n  | two',
      'l.pug': 'mixin m(x)\n  block a\n  block\neach x in list\n  +m(x + 1)\n    block b',
    },
    'a comment above extends': { 'index.pug': '//- note\n\nextends l\nblock a\n  p', 'l.pug': 'block a' },
    'blocks with no layout': 'block a\n  p x\nblock append a\n  p y\np\n  block b',
  });
});

describe('includes', () => {
  sameAsPug({
    'variables pass both ways': {
      'index.pug': 'each x in list\n  include a\ninclude b\np= made',
      'a.pug': 'p= x',
      'b.pug': '- var made = 1',
    },
    'relative and absolute paths': {
      'a/index.pug': 'include ../b/c\ninclude /b/d.pug \ninclude ./../b/d',
      'b/c.pug': 'include d',
      'b/d.pug': 'p d',
    },
    'text files': {
      'index.pug': 'style\n  include a.css\ndiv\n  include b.html\n  include b.html\n  | x\ninclude c.min.js',
      'a.css': '\uFEFFa > b {\r\n}\r\n',
      'b.html': '<head></head>#{word}\n<p>\n',
      'c.min.js': '',
    },
    yield: {
      'index.pug': 'include a\n  p own\ninclude a\ninclude b\n  p last',
      'a.pug': 'div\n  yield\n  hr',
      'b.pug': 'div\n  section\n    h1',
    },
    'a file that extends another': {
      'index.pug': 'include a\ninclude a',
      'a.pug': 'extends b\nblock x\n  p a',
      'b.pug': 'div\n  block x',
    },
    'the doctype and head': {
      'index.pug': 'include top\nbody\n  br',
      'top.pug': '\uFEFFdoctype html\r\nhead\r\n  meta',
    },
    'a brace that another file closes': { 'index.pug': '- if (no) {\ninclude end\np b', 'end.pug': 'p a\n- }' },
    'an empty file': { 'index.pug': 'p\n  include a', 'a.pug': '' },
    'names with spaces and dots': {
      'index.pug': 'include my part\ninclude a.b.pug',
      'my part.pug': 'p a',
      'a.b.pug': 'p b',
    },
  });
});

describe('.jade files', () => {
  test('named with their extension', () => {
    warnings();
    expectSame({
      'index.jade': 'extends l.jade\nblock a\n  include p.jade\n  include q',
      'l.jade': 'div\n  block a',
      'p.jade': 'p= word',
      'q.pug': 'p q',
    });
  });

  test('a name with no extension finds a .jade neighbour', () => {
    const { root } = project({
      'index.jade': 'extends l\nblock a\n  include p',
      'l.jade': 'div\n  block a',
      'p.jade': 'p= 1',
    });
    expect(renderers(root).ours('index.jade', {})).toBe('<div><p>1</p></div>');
  });
});

describe('filters and plugins', () => {
  const filters = {
    upper: (text) => text.toUpperCase(),
    wrap: (text, { tag = 'div', filename, ...others }) =>
      `<${tag} ${path.basename(filename)} ${JSON.stringify(others)}>\n${text}\n</${tag}>`,
    bytes: { renderBuffer: (buffer) => buffer.toString('hex') },
  };
  sameAsPug(
    {
      'blocks, lines and inline':
        'div\n  :upper\n    a #{word}\n      b\n  :upper c\n  p d #[:upper e] f\nscript\n  :upper g',
      'options and nesting': ':wrap(tag="p" n=1 flag):upper:wrap\n  a',
      'an alias': ':loud a',
      'on includes': {
        'index.pug': 'include:upper a.txt\ndiv\n  include:wrap(n=2):upper b.pug\ninclude:bytes a.txt',
        'a.txt': 'a\r\nb',
        'b.pug': 'p b',
      },
      'in a layout, an include and a mixin': {
        'index.pug': 'extends l\nblock a\n  include p\n    :upper y',
        'l.pug': ':wrap l\nblock a',
        'p.pug': 'mixin m\n  :wrap p\n+m\nyield',
      },
    },
    { options: { filters, filterAliases: { loud: 'upper' }, filterOptions: { wrap: { shared: true } } } },
  );

  test('a filter registered on pug.filters', () => {
    pug.filters.registered = filters.upper;
    onTestFinished(() => void delete pug.filters.registered);
    expectSame(':registered a');
  });

  test('plugins run at each stage', () => {
    const append = (val) => (tree) => ({ ...tree, nodes: [...tree.nodes, { type: 'Text', val, line: 1 }] });
    const stages = [
      'postParse',
      'preLoad',
      'postLoad',
      'preFilters',
      'postFilters',
      'preLink',
      'postLink',
      'preCodeGen',
    ];
    const plugin = {
      ...Object.fromEntries(stages.map((stage) => [stage, append(`[${stage}]`)])),
      preLex: (text) => text.replace('OLD', 'new'),
      postLex: (tokens) => tokens.map((token) => (token.val === 'b' ? { ...token, val: 'strong' } : token)),
      resolve: (name) => `/virtual/${name}`,
      read: (name) => `i ${name}`,
    };
    expectSame('b OLD\ninclude part', { options: { plugins: [plugin] } });
  });
});

describe('the ways in', () => {
  const files = withLayout('block content\n  include row\n  p= settings["view engine"] + site + flash + filename', {
    'row.pug': 'each row in rows\n  input(value=row.name checked=row.done)',
  });

  test.for([{}, { pretty: true }, { pretty: '\t', doctype: 'xml' }])(
    'Express, with app.locals %j',
    async (appLocals) => {
      const { root } = project(files);
      const pageOf = async (engineFor) => {
        const app = express().set('views', root).set('view engine', 'pug');
        app.engine('pug', engineFor(app));
        Object.assign(app.locals, { site: 'Site' }, appLocals);
        app.get('/', (_req, res) => {
          res.locals.flash = 'Saved';
          res.render('index', sampleLocals());
        });
        return (await supertest(app).get('/').expect(200)).text;
      };
      expect(await pageOf((app) => vengeance({ app }))).toBe(await pageOf(() => pug.__express));
    },
  );

  test('a local named filename stays data', () => {
    const { root } = project({ 'index.pug': 'p= filename' });
    expect(renderers(root).ours('index.pug', { filename: 'a.png' })).toBe('<p>a.png</p>');
  });

  test.for([false, true])('withVengeance, with pretty %s', (pretty) => {
    const view = project(files).at('index.pug');
    const options = () => ({ ...sampleLocals(), settings: {}, pretty });
    expect(pug.renderFile(view, withVengeance(options()))).toBe(pug.renderFile(view, options()));
  });
});
