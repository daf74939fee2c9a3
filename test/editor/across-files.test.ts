import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import vengeance from '../../src/index.ts';
import { htmlPage, md } from '../support/project.ts';
import { workspaceOf } from './workspace.ts';

afterEach(() => void vi.restoreAllMocks());

describe('renaming an attribute', () => {
  const rename = { type: 'renameField', path: ['title'], name: 'heading' };
  const filesWith = (name) => ({
    'modules/ui/card.md': md({
      Attributes: `${name}?: string`,
      Defaults: `{ "${name}": "Untitled" }`,
      Scripts: [
        'js setup',
        `// $.title\nconst { ${name}: first } = $;\nconsole.log($.${name}, $["${name}"], first, "$.title");`,
      ],
      Template: `h2(title="title")= $.${name}\ninclude _foot`,
      Examples: `m.ui.card(${name}="Hi")`,
    }),
    'modules/ui/card.sample.json': `{\r\n\t"$": { "${name}": "Kept" }\r\n}`,
    'modules/ui/_foot.pug': `small= $.${name}\n`,
    'modules/ui/form.md': md({ Defaults: '{ "title": "" }', Template: `m.ui.card(bind:${name}=$.title)` }),
    'modules/ui/frame.md': md({ Template: 'div: slot', Examples: `m.ui.frame\n  m.ui.card(${name}="In")` }),
    'modules/ui/cards.md': md({ Attributes: 'title: string', Template: 'p= $.title' }),
    'views/index.pug': `\uFEFFm.ui.card(${name}='One')\r\nm.ui.cards(title='Two')\r\n`,
  });
  const textsOf = (editor) => Object.fromEntries(editor.list().map((name) => [name, editor.read(name)]));

  test('reaches all that reads it, passes it or gives it a value, in one step', () => {
    const editor = workspaceOf(filesWith('title'));
    expect(editor.edit('ui.card', rename).document.problems).toEqual([]);
    expect(textsOf(editor)).toEqual(filesWith('heading'));
    expect(editor.workspace.undo().history.undo).toBeUndefined();
    expect(textsOf(editor)).toEqual(filesWith('title'));
  });

  test('is not undone in part when one of its files has changed', () => {
    const editor = workspaceOf(filesWith('title'));
    editor.edit('ui.card', rename);
    editor.write('modules/ui/form.md', md({ Template: 'p' }));
    const before = editor.snapshot();
    expect(editor.failure(() => editor.workspace.undo()).problem.code).toBe('EDIT_CONFLICT');
    expect(editor.snapshot()).toEqual(before);
  });

  test.each([
    [
      'a caller cannot be written',
      (editor) => fs.chmodSync(editor.at('views/index.pug'), 0o444),
      /index.pug cannot be changed/,
    ],
    [
      'another module shares the partial',
      (editor) => editor.write('modules/ui/other.md', md({ Template: 'include _foot' })),
      /`m.ui.other` includes that file too/,
    ],
    ...['p= $.title', 'p'].map((Template) => [
      `a setup script keeps something else under the new name, beside ${Template}`,
      (editor) => {
        const Scripts = ['js setup', Template === 'p' ? '$.heading = $.title.trim();' : '$.heading = 1;'];
        editor.write('modules/ui/card.md', md({ Attributes: 'title?: string', Scripts, Template }));
      },
      /already uses `\$.heading`/,
    ]),
  ])('changes nothing if %s', (_name, prepare, message) => {
    const editor = workspaceOf(filesWith('title'));
    prepare(editor);
    const before = editor.snapshot();
    expect(editor.failure(() => editor.edit('ui.card', rename)).problem.message).toMatch(message);
    expect(editor.snapshot()).toEqual(before);
  });

  test('tells a theme from the module that it wraps', () => {
    const files = (outer, inner) => ({
      'modules/ui/card.md': md({ Attributes: `${inner}: string`, Template: `h2= $.${inner}` }),
      'theme/ui/card.md': md({ Attributes: `${outer}: string`, Template: `m.ui.card(${inner}=$.${outer})` }),
      'views/index.pug': `m.ui.card(${outer}="One")`,
    });
    const editor = workspaceOf(files('title', 'title'), { modules: ['theme', 'modules'] });
    editor.edit('modules/ui/card.md', rename);
    expect(textsOf(editor)).toEqual(files('title', 'heading'));
    editor.edit('theme/ui/card.md', { ...rename, name: 'label' });
    expect(textsOf(editor)).toEqual(files('label', 'heading'));
  });
});

describe('extracting a module', () => {
  const PAGE = 'main\n  h1= shop.name\n  hr\n';
  const extract = (name) => ({ type: 'extract', node: '0.0', name });

  test('leaves a page that renders as before, and undo takes away the file and its folders', () => {
    const editor = workspaceOf({ 'views/index.pug': PAGE });
    const before = editor.snapshot();
    const { document, select } = editor.edit('index', extract('shop.title'));
    expect(document.nodes[0].children[0]).toMatchObject({ id: select, leadsTo: editor.summary('shop.title').id });
    const html = vengeance({ views: editor.at('views') }).renderFile('index', { shop: { name: 'Acme' } });
    expect(html).toBe('<main><h1>Acme</h1><hr/></main>');
    expect(editor.workspace.undo().document.problems).toEqual([]);
    expect(editor.snapshot()).toEqual(before);
  });

  test('the markup is on disk at every moment, going and coming back', () => {
    const editor = workspaceOf({ 'views/index.pug': PAGE });
    const seen = [];
    for (const name of ['renameSync', 'unlinkSync']) {
      const real = fs[name];
      vi.spyOn(fs, name).mockImplementation((...given) => {
        real(...given);
        if (given.at(-1).toString().startsWith(editor.root))
          seen.push(editor.list().some((file) => editor.read(file).includes('h1=')));
      });
    }
    editor.edit('index', extract('shop.title'));
    editor.workspace.undo();
    expect(seen).toEqual([true, true, true, true]);
  });

  test.each([
    ['../out.side', 'MODULE_NAME'],
    ['ui.Card', 'NAME_TAKEN'],
  ])('under the name %s is refused', (name, code) => {
    const editor = workspaceOf({ 'views/index.pug': PAGE, 'modules/ui/card.md': md({ Template: 'p' }) });
    const before = editor.snapshot();
    expect(editor.failure(() => editor.edit('index', extract(name))).problem.code).toBe(code);
    expect(editor.snapshot()).toEqual(before);
  });
});

describe('a new page', () => {
  const FILES = {
    'views/layouts/base.pug': htmlPage('block content', 'block foot'),
    'views/layouts/two.v2.pug': 'extends base\nblock content\n  block side',
    'views/plain.pug': 'p',
    'modules/site/page.md': md({ Attributes: 'title: string', Template: htmlPage('h1= $.title', 'slot') }),
  };

  test.each([
    ['layouts/base', 'extends ../layouts/base\n\nblock content\n\nblock foot\n'],
    ['layouts/two.v2', 'extends ../layouts/two.v2.pug\n\nblock foot\n\nblock side\n'],
    ['site.page', 'm.site.page(title="Orders")\n'],
  ])('starts from the layout %s', (layout, text) => {
    const editor = workspaceOf(FILES);
    const { document } = editor.workspace.create({
      kind: 'view',
      name: 'shop/orders',
      layout: editor.summary(layout).id,
    });
    expect(editor.read('views/shop/orders.pug')).toBe(text);
    expect(document.problems).toEqual([]);
  });

  test('cannot start from a view that is no layout', () => {
    const editor = workspaceOf(FILES);
    const create = () => editor.workspace.create({ kind: 'view', name: 'a', layout: editor.summary('plain').id });
    expect(editor.failure(create).problem.message).toBe('views/plain.pug is not a layout.');
  });
});
