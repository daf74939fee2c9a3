import { describe, expect, test } from 'vitest';
import { VengeanceError } from '../../src/index.ts';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { classesIn, plain, styled } from './support.ts';

const MODULE = 'modules/ui/a.md';
const FILES = {
  'views/index.pug': htmlPage('include part', 'm.ui.a'),
  'views/part.pug': 'p part',
  'views/other.pug': htmlPage('m.ui.other'),
  'modules/ui/other.md': styled('other'),
  [MODULE]: md({ Template: 'p a', Style: '@use "part";', Scripts: 'import "./part.js";' }),
  'modules/ui/_part.scss': '.part { top: 0 }',
  'modules/ui/part.js': 'go();',
};

/** The file, what is saved in it, and the line of the fault. */
const FAULTS = [
  ['views/index.pug', 'p\np(', 2],
  ['views/index.pug', 'p\n- if (', 2],
  ['views/index.pug', 'p\nm.ui.nope', 2],
  ['views/part.pug', 'p\ninclude part', 2],
  ['views/part.pug', 'p\n:nope x', 2],
  [MODULE, plain('p\np('), 4],
  [MODULE, plain('p\nm.ui.nope'), 4],
  [MODULE, '## Template\n```pug\np', 2],
  [MODULE, '', 1],
  [MODULE, Buffer.from([1, 0, 0, 2, 255]), 1],
  [MODULE, md({ Style: 'a { top: $nope }' }), 3],
  [MODULE, md({ Scripts: 'let = (;' }), 3],
  [MODULE, md({ Defaults: '{ "a": }', Template: 'p' }), 3],
  [MODULE, md({ Attributes: 'a: no.Such', Template: 'p' }), 3],
  ['modules/ui/_part.scss', '\na { top: $nope }', 2],
  ['modules/ui/part.js', '\nlet = (;', 2],
];

describe.each(FAULTS)('%s saved as %j', (name, text, line) => {
  test.each([true, false])('fails with its position, spares other pages, and heals (dev: %s)', async (dev) => {
    const { get, errors, write, at } = served({ ...FILES, [name]: text }, { options: { dev, revalidate: 0 } });
    await get('/index').expect(500);
    expect(errors).toEqual([expect.any(VengeanceError)]);
    expect(errors[0]).toMatchObject({ filename: at(name), line });
    await get('/other').expect(200, /<link /);
    await get('/vengeance.css').expect(200, /\.other/);

    write(name, FILES[name]);
    await get('/index').expect(200, /<p>a<\/p>/);
    await get('/vengeance.css').expect(200, /\.part/);
  });

  test('keeps its last good version outside dev, and is logged once', () => {
    const logged = warnings();
    const { render, views, write, at } = site(FILES, { dev: false, revalidate: 0 });
    const before = render();
    views.css();
    write(name, text);
    for (const _ of [1, 2])
      expect([render(), classesIn(views.css().code)]).toEqual([before, expect.arrayContaining(['other'])]);
    expect(logged).toEqual([expect.stringContaining(`${at(name)}:${line}:`)]);
  });
});

describe('outside dev', () => {
  const PRODUCTION = { dev: false, revalidate: 0 };

  test.each(['views/index.pug', 'views/part.pug', MODULE, 'modules/ui/_part.scss', 'modules/ui/part.js'])(
    '%s vanishes, is logged once, and comes back edited',
    (name) => {
      const logged = warnings();
      const { render, views, remove, write } = site(FILES, PRODUCTION);
      const before = render();
      views.css();
      remove(name);
      for (const _ of [1, 2]) {
        expect(render()).toBe(before);
        views.css();
      }
      expect(logged).toEqual([expect.stringContaining('last good version')]);
      write(name, FILES[name].replace(/p part|p a|\.part|go/, '$&edited').replace('m.ui.a', '| edited'));
      expect(render()).toContain('edited');
    },
  );

  test('a module that `is=` picks is kept too', () => {
    const logged = warnings();
    const files = { 'views/index.pug': 'm.ui(is="a")', [MODULE]: styled('a'), 'modules/ui/README.md': 'Hello.' };
    const { render, views, remove } = site(files, PRODUCTION);
    const before = [render(), views.css()];
    remove('modules');
    expect([render(), views.css()]).toEqual(before);
    expect(logged).toEqual([expect.stringContaining('ui.a')]);
  });

  test('a page still gets its styles after its view has left the bundle', () => {
    warnings();
    const { render, remove } = site(FILES, { ...PRODUCTION, assetBase: '' });
    expect(render()).toContain('vengeance.css');
    remove('views/index.pug');
    expect(render()).toMatch(/<style>\.part.*go\(\)/s);
  });

  test('prepare() reports what is broken behind a last good version', async () => {
    warnings();
    const { render, views, write, at } = site(FILES, PRODUCTION);
    render();
    write(MODULE, plain('p('));
    await expect(views.prepare()).rejects.toMatchObject({ errors: [{ filename: at(MODULE) }] });
  });
});

test('in dev nothing stale is served', () => {
  const { render, write } = site(FILES);
  render();
  write(MODULE, plain('p('));
  expect(thrownBy(render).line).toBe(3);
});

test('a broken module in a namespace fails only the renders that pick it', () => {
  const { render } = site({ 'views/index.pug': 'm.ui(is=name)', [MODULE]: plain('p('), 'modules/ui/b.md': plain('b') });
  expect(thrownBy(() => render({ name: 'a' })).line).toBe(3);
  expect(render({ name: 'b' })).toBe('<b></b>');
});

test('a broken file that no view reaches is no error', () => {
  const logged = warnings();
  const { render, views } = site({ ...FILES, 'modules/ui/README.md': '```', 'modules/ui/draft.md': plain('p(') });
  expect(render()).toContain('<p>a</p>');
  expect([classesIn(views.css().code), logged]).toEqual([['part', 'other'], []]);
});

test('a render that fails leaves nothing behind for the next', () => {
  const { render } = site({
    'views/index.pug': htmlPage('m.ui.a'),
    [MODULE]: plain('m.head\n  title= title\np(id=$id())= user.name'),
  });
  const before = render({ title: 'ok', user: {} });
  expect(thrownBy(() => render({ title: 'failed' })).code).toBe('TEMPLATE_THREW');
  expect(render({ title: 'ok', user: {} })).toBe(before);
});
