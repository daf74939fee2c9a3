import { describe, expect, test } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';
import { CARD_SITE, classesIn, compileLog, plain, styled } from './support.ts';

describe('renderFile and compileFile', () => {
  test('take a name or a path', () => {
    const { views, at } = site({
      'views/a.pug': '| a',
      'views/b.jade': '| b',
      'views/c/index.pug': '| c',
      'views/d.en.pug': '| d',
      'e.pug': '| e',
    });
    const names = ['a', 'a.pug', 'b', 'c', 'd.en', at('e.pug'), at('e')];
    expect(names.map((name) => views.renderFile(name)).join('')).toBe('aabcdee');
  });

  test('a missing view suggests the nearest', () => {
    const error = thrownBy(() => site({ 'views/contact.pug': 'p' }).views.renderFile('contcat'));
    expect(error).toMatchObject({ code: 'VIEW_NOT_FOUND', message: expect.stringContaining('`contact`') });
  });

  test('the locals are left as they are, and may be inherited or absent', () => {
    const { views } = site({ 'views/index.pug': '- name = name + "!"\n= name' });
    expect(views.renderFile('index', Object.freeze({ name: 'a' }))).toBe('a!');
    expect(views.renderFile('index', Object.create({ name: 'b' }))).toBe('b!');
    for (const locals of [undefined, null]) expect(views.renderFile('index', locals)).toBe('undefined!');
  });

  test('a template may render another in the middle of its own render', () => {
    const { views } = site({ ...CARD_SITE, 'views/outer.pug': htmlPage('!= inner()', 'p after') });
    const inner = () => views.renderFile('index');
    expect(views.renderFile('outer', { inner })).toBe(
      `<!DOCTYPE html><html><head></head><body>${inner()}<p>after</p></body></html>`,
    );
  });

  test('compileFile throws at once, and its function follows edits', () => {
    const { views, write } = site({ 'views/index.pug': 'p(' });
    expect(thrownBy(() => views.compileFile('index')).line).toBe(1);
    write('views/index.pug', 'p= name');
    const render = views.compileFile('index');
    expect(render({ name: 'a' })).toBe('<p>a</p>');
    write('views/index.pug', 'b= name');
    expect(render({ name: 'a' })).toBe('<b>a</b>');
  });
});

test.each([
  (views) => views.renderFile(),
  (views) => views.renderFile(''),
  (views) => views.renderFile('index', () => {}),
  (views) => views.compileFile({}),
  (views) => views.renderModule(['ui.card']),
  (views) => views.renderModule('ui.card', 'text'),
  (views) => views.renderBlock('index', {}),
  (views) => views.model(),
])('%s is refused', (call) => {
  expect(thrownBy(() => call(site(CARD_SITE).views)).code).toBe('INVALID_OPTION');
});

describe('renderModule', () => {
  const ROW = { 'modules/ui/row.md': md({ Defaults: '{ "text": "none" }', Template: 'li= $.text + (mark ?? "")' }) };

  test('takes arguments, defaults and locals', () => {
    const { views } = site(ROW);
    expect(views.renderModule('ui.row')).toBe('<li>none</li>');
    expect(views.renderModule('ui.row', { text: '<a>' }, { mark: '!' })).toBe('<li>&lt;a&gt;!</li>');
  });

  test('its arguments count as a spread', () => {
    const { views } = site({ ...ROW, 'modules/ui/open.md': plain('a&attributes(attributes)') });
    expect(views.renderModule('ui.row', { class: 'x', id: 'y', 'data-z': 1 })).toBe('<li>none</li>');
    expect(views.renderModule('ui.open', { title: '"', is: 'x', 'on:click': 'x' })).toBe('<a title="&quot;"></a>');
  });

  test.each(['ui.rwo', 'm.ui.row', 'row', 'ui/row', '../modules/ui.row', 'ui.*', '__proto__.x'])(
    '%s is no module',
    (name) => expect(thrownBy(() => site(ROW).views.renderModule(name)).code).toBe('MODULE_NOT_FOUND'),
  );

  test('a layout module gives a whole page', () => {
    const { views } = site({ 'modules/ui/page.md': md({ Template: htmlPage('br'), Style: '.page { top: 0 }' }) });
    expect(views.renderModule('ui.page')).toMatch(/^<!DOCTYPE html>.*<style>\.page.*<\/head><body><br><\/body>/s);
  });

  test('two fragments share no id, and a page has the same ids each time', () => {
    const { views, render } = site({
      'views/index.pug': htmlPage('m.ui.a'),
      'modules/ui/a.md': plain('p(id=$id("x"))'),
    });
    expect(views.renderModule('ui.a')).not.toBe(views.renderModule('ui.a'));
    expect(render()).toBe(render());
  });
});

describe('renderBlock', () => {
  const FILES = {
    'views/layout.pug': htmlPage('- var unit = "kg"', 'm.ui.frame', '  block main', '    p first', 'block foot'),
    'views/index.pug': 'extends layout\nappend main\n  each n in list\n    block row\n      m.ui.row\n      = n + unit',
    'modules/ui/frame.md': styled('frame', 'slot'),
    'modules/ui/row.md': styled('row'),
  };
  const row = (text) => `<p class="row">row</p>${text}`;

  test('gives the block as the page holds it, each time that it ran', () => {
    const { views } = site(FILES, { assetBase: '' });
    expect(views.renderBlock('index', 'main', { list: [1] })).toBe(`<p>first</p>${row('1kg')}`);
    expect(views.renderBlock('index', 'row', { list: [1, 2] })).toBe(row('1kg') + row('2kg'));
    expect(views.renderBlock('index', 'foot', { list: [] })).toBe('');
  });

  test('when inlining, it brings the assets of its own modules', () => {
    expect(classesIn(site(FILES).views.renderBlock('index', 'row', { list: [1] }))).toEqual(['row']);
  });

  test.each([
    ['row', 'did not run'],
    ['mian', 'Did you mean `main`?'],
    ['constructor', 'Its blocks are: main, row, foot.'],
  ])('the block %s is an error: %s', (block, text) => {
    const error = thrownBy(() => site(FILES).views.renderBlock('index', block, { list: [] }));
    expect(error).toMatchObject({ code: 'BLOCK_NOT_RENDERED', message: expect.stringContaining(text) });
  });
});

test('a model follows edits, and is no module', () => {
  const { views, write } = site({ ...CARD_SITE, 'modules/shop/Item.md': md({ Model: 'name: string' }) });
  const model = views.model('shop.Item');
  expect(model.validate({ name: 'a' }).errors).toBeNull();
  write('modules/shop/Item.md', md({ Model: 'name: number' }));
  expect(Object.keys(model.validate({ name: 'a' }).errors)).toEqual(['name']);

  const calls = [() => views.renderModule('shop.Item'), () => views.model('ui.card'), () => views.model('shop.No')];
  expect(calls.map((call) => thrownBy(call).code)).toEqual(['WRONG_KIND', 'WRONG_KIND', 'MODULE_NOT_FOUND']);
});

describe('prepare', () => {
  const faultsOf = (views) =>
    views.prepare().then(
      () => [],
      (failure) => failure.errors.map(({ code, filename }) => filename?.split('/').at(-1) ?? code),
    );

  test('compiles everything, so that no render has to', async () => {
    const { options, taken } = compileLog();
    const { views, render } = site({ ...CARD_SITE, 'modules/ui/unused.md': plain('p') }, options);
    await views.prepare();
    expect(taken()).toEqual(expect.arrayContaining(['card.md', 'index.pug', 'unused.md']));
    render();
    views.renderModule('ui.unused');
    views.css();
    expect(taken()).toEqual([]);
  });

  test('rejects with each fault once', async () => {
    warnings();
    const { views } = site(
      {
        'views/one.pug': 'm.ui.used',
        'views/two.pug': 'm.ui.used',
        'views/deep/own.jade': 'p(',
        'modules/ui/used.md': plain('p('),
        'modules/ui/unused.md': md({ Style: 'a {' }),
        'modules/shop/Item.md': md({ Model: 'name: strnig' }),
      },
      { extraModules: ['ui.gone'] },
    );
    const faults = await faultsOf(views);
    expect(faults.sort()).toEqual(['Item.md', 'MODULE_NOT_FOUND', 'own.jade', 'unused.md', 'used.md']);
    await expect(views.prepare()).rejects.toThrow(/^Found 5 errors.*own\.jade:1:.*unused\.md:3:/s);
  });

  test('passes over a README, a model, and a partial that a sound view includes', async () => {
    const { views } = site({
      'views/index.pug': 'm.ui.box\n  include parts/title',
      'views/parts/title.pug': 'include /parts/inner',
      'views/parts/inner.pug': 'b(slot="title") Hello',
      'modules/ui/box.md': plain('slot(name="title")'),
      'modules/ui/README.md': 'Hello.',
      'modules/shop/Item.md': md({ Model: 'name: string' }),
    });
    expect(await faultsOf(views)).toEqual([]);
  });

  test('a missing package is among `errors` too', async () => {
    expect(await faultsOf(site(CARD_SITE, { modules: 'pkg:acme-absent' }).views)).toEqual(['ROOT_NOT_FOUND']);
  });

  test('so is a namespace in extraModules that has no module', async () => {
    warnings();
    const { views } = site(CARD_SITE, { extraModules: ['ui.*', 'iu.*'] });
    await expect(views.prepare()).rejects.toMatchObject({ errors: [{ message: expect.stringContaining('`iu.*`') }] });
  });
});

test.each(['invalidate', 'close'])('%s() drops the caches, and all works on', (method) => {
  const { options, taken } = compileLog();
  const { views, render } = site(CARD_SITE, options);
  const before = [render(), taken()];
  views[method]();
  views[method]();
  expect([render(), taken()]).toEqual(before);
});
