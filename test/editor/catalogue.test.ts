import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cliProject } from '../cli/support.ts';
import { htmlPage, md } from '../support/project.ts';
import { exampleProject } from './support.ts';
import { workspaceIn, workspaceOf } from './workspace.ts';

const CARD = md({ Attributes: 'title: string', Template: 'article\n  h2= $.title\n  slot' });
const insert = (node) => ({ type: 'insert', place: { where: 'inside' }, node });

describe('what is listed', () => {
  test('views, modules, models and included partials, and nothing else', () => {
    const { workspace } = workspaceOf(
      {
        'views/index.pug': 'include ../secret/outside\nm.ui.card(title="a")',
        'views/old/list.jade': 'p',
        'views/notes.txt': '',
        'views/.draft.pug': 'p',
        'secret/outside.pug': 'p',
        'theme/ui/card.md': md({ Template: 'div\n  include _frame' }),
        'theme/ui/_frame.pug': 'section\n  block',
        'modules/ui/card.md': CARD,
        'modules/ui/unused.pug': 'p',
        'modules/ui/README.md': '# Notes',
        'modules/ui/broken.md': md({ Template: 'p(' }),
        'modules/ui/unclosed.md': '## Template\n```pug\np',
        'modules/shop/Item.md': md({ Model: 'name: string' }),
      },
      { modules: ['theme', 'modules'] },
    );
    const shown = workspace.project().files.map((f) => `${f.kind} ${f.name} ${f.path}${f.isBroken ? ' broken' : ''}`);
    expect(shown).toEqual([
      'view index views/index.pug',
      'view old/list views/old/list.jade',
      'model shop.Item modules/shop/Item.md',
      'module ui.broken modules/ui/broken.md broken',
      'module ui.card theme/ui/card.md',
      'module ui.card modules/ui/card.md',
      'module ui.unclosed modules/ui/unclosed.md broken',
      'partial ui/_frame theme/ui/_frame.pug',
    ]);
  });

  test('an empty project lists nothing', () => {
    expect(workspaceOf().workspace.project()).toMatchObject({ files: [], history: {} });
  });

  test('an id outlasts a restart and new neighbours, and a path is no id', () => {
    const first = workspaceOf({ 'views/b.pug': 'p' });
    const { id } = first.summary('b');
    first.write('views/a.pug', 'p');
    expect(workspaceIn(first).summary('b').id).toBe(id);
    for (const file of ['views/b.pug', first.at('views/b.pug'), '__proto__', '']) {
      expect(first.failure(() => first.workspace.open({ file })).problem.code).toBe('EDIT_UNKNOWN_FILE');
    }
  });

  test('a file stays what it was while its headings are being typed', () => {
    const editor = workspaceOf({ 'modules/shop/Item.md': md({ Model: 'name: string' }) });
    const { document } = editor.type('shop.Item', '## M');
    expect(document).toMatchObject({ file: { kind: 'model' }, problems: [{ code: 'NOT_A_MODULE' }] });
  });

  test('packages, files marked read-only and links that lead outside cannot be written', () => {
    const project = cliProject({
      'node_modules/acme/modules/kit/box.md': CARD,
      'outside/page.pug': 'p',
      'views/locked.pug': 'p',
    });
    fs.chmodSync(project.at('views/locked.pug'), 0o444);
    fs.symlinkSync(project.at('outside/page.pug'), project.at('views/link.pug'));
    fs.symlinkSync(project.at('outside'), project.at('views/folder'));
    const editor = workspaceIn(project, { modules: ['modules', 'pkg:acme'] });
    const before = editor.snapshot();
    const reasons = { 'kit.box': /package/, locked: /read-only/, link: /leads out/, 'folder/page': /leads out/ };
    for (const [name, reason] of Object.entries(reasons)) {
      expect(editor.open(name).file.readOnly).toMatch(reason);
      expect(editor.failure(() => editor.type(name, 'b')).problem.message).toMatch(reason);
    }
    const made = editor.failure(() => editor.workspace.create({ kind: 'view', name: 'folder/new' }));
    expect(made.problem.message).toMatch(/leads out/);
    expect(editor.snapshot()).toEqual(before);
  });
});

describe('summaries', () => {
  test('of a module', () => {
    const text = md({
      Attributes: 'item: shop.Item',
      Defaults: '{ "open": false }',
      Template: 'div(title=$.hint)\n  m.ui.card(title="a")\n  slot(name="row" item=$.item)',
      Examples: 'm.shop.row(item={ name: "Pen" })',
    });
    const editor = workspaceOf({
      'modules/shop/row.md': `# Row\n\nOne item.\n\n${text}`,
      'modules/ui/card.md': CARD,
      'modules/shop/Item.md': md({ Model: 'name: string' }),
    });
    expect(editor.summary('shop.row')).toMatchObject({
      description: 'One item.',
      fields: [{ name: 'item', type: 'shop.Item' }],
      undeclared: ['hint', 'open'],
      slots: [{ name: 'row', parameters: ['item'] }],
      examples: ['m.shop.row(item={ name: "Pen" })'],
      startingArguments: [{ name: 'item', value: { literal: { name: 'Pen' } } }],
      uses: [
        { name: 'shop.Item', line: 7 },
        { name: 'ui.card', line: 18 },
      ],
      isLayout: false,
    });
  });

  test('a description is listed as words and code, a picture by its text', () => {
    const intro = '# Box\n\nA **bold** [box](https://example.com) for `a*b*`.\n\n![Picture](box.png)\n\n- One\n';
    const editor = workspaceOf({ 'modules/ui/box.md': `${intro}\n## Template\n\n~~~pug\np\n~~~\n` });
    expect(editor.summary('ui.box').description).toBe('A bold box for `a*b*`.\n\nPicture\n\nOne');
  });

  test('a layout is a view that offers blocks, or a whole page with a slot', () => {
    const editor = workspaceOf({
      'views/base.pug': htmlPage('block content'),
      'views/two.pug': 'extends base\nblock content\n  aside\n    block side',
      'views/page.pug': 'extends two\nblock side\n  p',
      'modules/site/page.md': md({ Template: htmlPage('slot') }),
      'modules/site/narrow.md': md({ Template: 'm.site.page\n  main: slot' }),
      'modules/ui/card.md': CARD,
    });
    const layouts = editor.workspace.project().files.filter(({ isLayout }) => isLayout);
    expect(layouts.map(({ name }) => name)).toEqual(['base', 'site.narrow', 'site.page', 'two']);
    expect(editor.summary('page')).toMatchObject({ blocks: ['content', 'side'], uses: [{ name: 'two', line: 1 }] });
  });

  test('starting arguments compile, whatever their types', () => {
    const attributes = [
      'when: date',
      'format: function',
      'code: { type: string, pattern: "^[A-Z]{3}-[0-9]+$" }',
      'count: { type: integer, minimum: 1000 }',
      'size: { enum: [s, m] }',
      'events: shop.Event[]',
      'data-id: string',
      'note?: string',
    ];
    const editor = workspaceOf({
      'views/index.pug': 'h1\n',
      'modules/shop/Event.md': md({ Model: 'name: string\nat: date' }),
      'modules/ui/all.md': md({ Attributes: attributes.join('\n'), Template: 'p', Examples: 'm.ui.all(count=1)' }),
    });
    const { startingArguments } = editor.summary('ui.all');
    expect(startingArguments.map(({ name }) => name)).toEqual(
      attributes.slice(0, -1).map((line) => line.split(':')[0]),
    );
    const { document } = editor.edit(
      'index',
      insert({ kind: 'module', name: 'ui.all', attributes: startingArguments }),
    );
    expect(document.problems).toEqual([]);
  });

  test('every module of the example app can be put on a page as it starts', () => {
    const editor = workspaceIn(exampleProject({ 'views/blank.pug': 'h1\n' }));
    const modules = editor.workspace.project().files.filter(({ kind }) => kind === 'module');
    expect(modules.length).toBeGreaterThan(30);
    for (const { name, startingArguments: attributes } of modules) {
      const { document } = editor.edit('blank', insert({ kind: 'module', name, attributes }));
      expect(document.problems, name).toEqual([]);
      editor.workspace.undo();
    }
  });

  test('an edit compiles no file that it does not touch', () => {
    const lexed = [];
    const preLex = (text, { filename }) => {
      lexed.push(filename);
      return text;
    };
    const editor = workspaceOf(
      { 'views/index.pug': 'm.ui.a', 'modules/ui/a.md': md({ Template: 'p' }), 'modules/ui/b.md': CARD },
      { pug: { plugins: [{ preLex }] } },
    );
    const { file, version } = editor.open('ui.a');
    lexed.length = 0;
    editor.workspace.edit({ file: file.id, version, edits: [{ type: 'setTag', node: '0', name: 'b' }] });
    expect([...new Set(lexed)]).toEqual([editor.at('modules/ui/a.md')]);
  });
});

describe('documents', () => {
  const places = ({ problems }) => problems.map(({ severity, code, line }) => `${severity} ${code} ${line}`);

  test('errors of template, style and scripts stand at their lines', () => {
    const editor = workspaceOf({
      'modules/ui/a.md': md({ Template: 'p\nm.ui.none', Style: 'a {\n  top: $none;\n}', Scripts: '\nlet = = 1;' }),
      'modules/ui/b.md': md({ Attributes: 'a: string\nb: strnig', Template: 'p' }),
      'modules/ui/c.md': md({ Attributes: 'a: string', Template: 'p', Examples: 'p\nm.ui.c(a=1)' }),
      'modules/shop/Item.md': md({ Model: 'a: string\nb: shop.None' }),
    });
    const lines = (name) => editor.open(name).problems.map(({ path, line }) => `${path}:${line}`);
    expect(lines('ui.a').sort()).toEqual(['modules/ui/a.md:10', 'modules/ui/a.md:17', 'modules/ui/a.md:4']);
    expect(lines('ui.b')).toEqual(['modules/ui/b.md:4']);
    expect(lines('ui.c')).toEqual(['modules/ui/c.md:14']);
    expect(lines('shop.Item')).toEqual(['modules/shop/Item.md:4']);
  });

  test('a fault in a module is shown at the call, and goes when it is mended', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p\nm.ui.a', 'modules/ui/a.md': md({ Template: 'p(' }) });
    expect(editor.open('index').problems).toMatchObject([
      { path: 'views/index.pug', line: 2, message: expect.stringMatching(/^In modules\/ui\/a.md, line 3: /) },
    ]);
    editor.write('modules/ui/a.md', md({ Template: 'p' }));
    expect(editor.open('index').problems).toEqual([]);
  });

  test('a warning is there at each opening, until its cause goes', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p\nm.ui.a(size=1)', 'modules/ui/a.md': md({ Template: 'p' }) });
    editor.open('index');
    expect(editor.open('index').problems).toMatchObject([
      {
        severity: 'warning',
        line: 2,
        message: '`m.ui.a` does not take `size`.',
        fix: expect.stringMatching(/^Remove/),
      },
    ]);
    editor.type('ui.a', md({ Template: 'p= $.size' }));
    expect(places(editor.open('index'))).toEqual([]);
  });

  test('a partial is judged within the module that includes it', () => {
    const editor = workspaceOf({
      'modules/ui/a.md': md({ Template: 'include _b' }),
      'modules/ui/_b.pug': 'p\n  block',
    });
    expect(editor.open('ui/_b')).toMatchObject({ problems: [], nodes: [{ children: [{ kind: 'slot' }] }] });
    expect(places(editor.type('ui/_b', 'p\nm.ui.none').document)).toEqual(['error MODULE_NOT_FOUND 2']);
  });

  test('layouts, includes and calls lead to their files', () => {
    const editor = workspaceOf(
      {
        'views/base.pug': 'block content',
        'views/parts/row.pug': 'p',
        'views/shop/index.pug': 'extends ../base\nblock content\n  include /parts/row\n  m.ui.card',
        'theme/ui/card.md': md({ Template: 'm.ui.card(title="a")' }),
        'modules/ui/card.md': CARD,
      },
      { modules: ['theme', 'modules'] },
    );
    const [layout, { children }] = editor.open('shop/index').nodes;
    const [wrapped] = editor.open('theme/ui/card.md').nodes;
    expect([layout, ...children, wrapped].map(({ leadsTo }) => leadsTo)).toEqual(
      ['base', 'parts/row', 'theme/ui/card.md', 'modules/ui/card.md'].map((name) => editor.summary(name).id),
    );
  });

  test('variables come from reads, the sample and Attributes', () => {
    const editor = workspaceOf({
      'views/index.pug': 'each order in orders\n  p= order.total',
      'views/index.sample.json': '{ "shop": { "name": "Acme" } }',
      'modules/ui/count.md': md({ Attributes: 'n: number\nunit?: string', Template: 'button(on:click=$.n++)= $.n' }),
    });
    expect(editor.open('index').variables).toEqual(['orders', 'orders[]', 'orders[].total', 'shop', 'shop.name']);
    expect(editor.open('ui.count')).toMatchObject({ variables: ['$.n', '$.unit'], live: ['n'] });
  });
});
