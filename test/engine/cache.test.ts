import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { compileLog, plain, stoppedClock, styled } from './support.ts';

/** For each kind of input: a project, and the file that brings `word` into the page. */
const INPUTS = {
  view: [{}, 'views/index.pug', (word) => `p ${word}`],
  include: [{ 'views/index.pug': 'include part' }, 'views/part.pug', (word) => `p ${word}`],
  'text include': [{ 'views/index.pug': 'include part.txt' }, 'views/part.txt', (word) => word],
  layout: [{ 'views/index.pug': 'extends layout' }, 'views/layout.pug', (word) => `p ${word}`],
  module: [{ 'views/index.pug': 'm.ui.a' }, 'modules/ui/a.md', (word) => plain(`p ${word}`)],
  'nested module': [caller({ Template: 'm.ui.b' }), 'modules/ui/b.md', (word) => plain(`p ${word}`)],
  'picked module': [{ 'views/index.pug': 'm.ui(is="b")' }, 'modules/ui/b.md', (word) => plain(`p ${word}`)],
  "module's include": [caller({ Template: 'include part' }), 'modules/ui/part.pug', (word) => `p ${word}`],
  'Sass partial': [caller({ Style: '@use "part";' }), 'modules/_part.scss', (word) => `.${word} { top: 0 }`],
  'script import': [caller({ Scripts: 'import "./part.js";' }), 'modules/ui/part.js', (word) => `go('${word}');`],
};

function caller(sections) {
  return { 'views/index.pug': 'm.ui.a', 'modules/ui/a.md': md(sections) };
}

/** Makes every file look long settled, so that only its stamp can show a change. */
function anHourOn() {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 });
  onTestFinished(() => vi.useRealTimers());
}

describe.each(Object.entries(INPUTS))('a %s', (_kind, [files, name, holding]) => {
  test('is followed through quick saves of one size', () => {
    const { render, write } = site(files);
    for (const word of ['aaaa', 'bbbb', 'cccc', 'aaaa']) {
      write(name, holding(word));
      expect(render()).toContain(word);
    }
  });

  test('is followed through a rename-over, and an older file put back', () => {
    anHourOn();
    const { render, write, at } = site({ ...files, [name]: holding('aaaa'), older: holding('cccc') });
    fs.utimesSync(at(name), 5000, 5000);
    expect(render()).toContain('aaaa');

    write('newer', holding('bbbb'));
    for (const [other, time, word] of [
      ['newer', 5000, 'bbbb'],
      ['older', 1000, 'cccc'],
    ]) {
      fs.utimesSync(at(other), time, time);
      fs.renameSync(at(other), at(name));
      expect(render()).toContain(word);
    }
  });

  test('is seen when it appears, goes and comes back', () => {
    const { render, write, remove } = site(files);
    for (const word of ['aaaa', 'bbbb']) {
      expect(thrownBy(render).name).toBe('VengeanceError');
      write(name, holding(word));
      expect(render()).toContain(word);
      remove(name);
    }
  });
});

test('a second save is seen where the file system leaves the same stamp', () => {
  const { render, write, at } = site({ 'views/index.pug': 'p aaaa' });
  const stamp = fs.statSync(at('views/index.pug'));
  const { statSync } = fs;
  vi.spyOn(fs, 'statSync').mockImplementation((file, how) =>
    file === at('views/index.pug') ? stamp : statSync(file, how),
  );
  onTestFinished(() => vi.restoreAllMocks());
  expect(render()).toBe('<p>aaaa</p>');
  write('views/index.pug', 'p bbbb');
  expect(render()).toBe('<p>bbbb</p>');
});

test('a link that is pointed at another release is followed', () => {
  anHourOn();
  const { render, at } = site({ 'one/index.pug': 'p one', 'two/index.pug': 'p two' });
  for (const release of ['one', 'two']) {
    fs.symlinkSync(at(release), at('next'));
    fs.renameSync(at('next'), at('views'));
    expect(render()).toBe(`<p>${release}</p>`);
  }
});

test.each([0, Number.POSITIVE_INFINITY])('a read that failed is tried again, with revalidate: %d', (revalidate) => {
  const wait = stoppedClock();
  const { render, at } = site({ 'views/index.pug': 'p' }, { revalidate });
  vi.spyOn(fs, 'readFileSync').mockImplementationOnce(() => {
    throw Object.assign(new Error('Too many open files.'), { code: 'EMFILE' });
  });
  onTestFinished(() => vi.restoreAllMocks());
  expect(thrownBy(render)).toMatchObject({ code: 'FILE_UNREADABLE', filename: at('views/index.pug') });
  wait(1000);
  expect(render()).toBe('<p></p>');
});

test('an edit compiles only what depends on it', () => {
  const { options, taken } = compileLog();
  const { render, write } = site(
    {
      'views/one.pug': 'include part\nm.ui.outer',
      'views/two.pug': 'm.ui.inner\nm.ui.other',
      'views/part.pug': 'p',
      'modules/ui/outer.md': plain('m.ui.inner'),
      'modules/ui/inner.md': plain('p'),
      'modules/ui/other.md': md({ Template: 'p', Style: '@use "part";' }),
      'modules/ui/_part.scss': 'a { top: 0 }',
    },
    options,
  );
  const compiledAfter = (name, text) => {
    write(name, text);
    for (const view of ['one', 'two']) render({}, view);
    return taken();
  };
  expect(compiledAfter('notes.txt', '')).toEqual([
    'inner.md',
    'one.pug',
    'other.md',
    'outer.md',
    'part.pug',
    'two.pug',
  ]);
  expect(compiledAfter('views/new.pug', 'p')).toEqual([]);
  expect(compiledAfter('modules/ui/new.md', plain('p'))).toEqual([]);
  expect(compiledAfter('modules/ui/inner.md', plain('b'))).toEqual(['inner.md']);
  expect(compiledAfter('views/part.pug', 'b')).toEqual(['one.pug', 'part.pug']);
  expect(compiledAfter('modules/ui/_part.scss', 'a { top: 1px }')).toEqual([]);
  expect(render({}, 'two')).toContain('top: 1px');
});

test('a broken file is not compiled again until it changes', () => {
  const { options, taken } = compileLog();
  const { render } = site({ 'views/index.pug': 'p(' }, options);
  expect(thrownBy(render).message).toBe(thrownBy(render).message);
  expect(taken()).toEqual(['index.pug']);
});

test('a view is compiled once, by whatever name', () => {
  const { options, taken } = compileLog();
  const { render, at } = site({ 'views/shop/index.pug': 'p' }, options);
  for (const name of ['shop', 'shop/index', './shop/index.pug', at('views/shop/index.pug')]) render({}, name);
  expect(taken()).toEqual(['index.pug']);
});

test('in dev a render with links checks only its own files, and its hash covers only those', () => {
  const { render, write } = site(
    {
      'views/index.pug': htmlPage('m.ui.own'),
      'views/other.pug': 'm.ui.other',
      'modules/ui/own.md': styled('own'),
      'modules/ui/other.md': styled('other'),
    },
    { assetBase: '' },
  );
  const stat = vi.spyOn(fs, 'statSync');
  onTestFinished(() => vi.restoreAllMocks());
  const before = render();
  write('modules/ui/other.md', styled('edited'));
  expect(render()).toBe(before);
  const checked = stat.mock.calls.map(([file]) => file).join();
  expect(checked).toContain('own.md');
  expect(checked).not.toContain('other.');

  write('modules/ui/own.md', styled('own').replace('red', 'blue'));
  expect(render()).not.toBe(before);
});

describe('revalidate', () => {
  test.each([
    [{ revalidate: 50 }, 50],
    [{ dev: false }, 1000],
  ])('with %j, files are checked every %i ms', (options, interval) => {
    const wait = stoppedClock();
    const { render, write } = site({ 'views/index.pug': 'p 0' }, options);
    for (const count of [0, 1]) {
      expect(render()).toBe(`<p>${count}</p>`);
      write('views/index.pug', `p ${count + 1}`);
      wait(interval - 1);
      expect(render()).toBe(`<p>${count}</p>`);
      wait(1);
    }
  });

  test('with Infinity the disk is left alone, until invalidate()', () => {
    const wait = stoppedClock();
    const files = { 'views/index.pug': htmlPage('m.ui.a'), 'modules/ui/a.md': styled('one') };
    const { render, write, views } = site(files, { revalidate: Number.POSITIVE_INFINITY, dev: false, assetBase: '' });
    const before = render();
    write('modules/ui/a.md', styled('two'));
    wait(1e9);
    const stat = vi.spyOn(fs, 'statSync');
    onTestFinished(() => stat.mockRestore());
    expect(render()).toBe(before);
    expect(stat).not.toHaveBeenCalled();

    views.invalidate();
    expect(render()).toContain('two');
    expect(views.css().code).toContain('two');
  });
});

describe('cacheSize', () => {
  const FILES = {
    'views/a.pug': 'm.ui.x',
    'views/b.pug': 'm.ui.x',
    'views/c.pug': 'm.ui.x',
    'modules/ui/x.md': plain('p'),
  };

  test('the view used longest ago goes, and modules stay', () => {
    const { options, taken } = compileLog();
    const { render } = site(FILES, { ...options, cacheSize: 2 });
    const compiledBy = (view) => render({}, view) && taken().join();
    expect([...'abacab'].map(compiledBy)).toEqual(['a.pug,x.md', 'b.pug', '', 'c.pug', '', 'b.pug']);
  });

  test('names that lead nowhere push no view out', () => {
    const { options, taken } = compileLog();
    const { render } = site(FILES, { ...options, cacheSize: 1 });
    render({}, 'a');
    for (const name of ['x', 'y', 'z']) expect(thrownBy(() => render({}, name)).code).toBe('VIEW_NOT_FOUND');
    render({}, 'a');
    expect(taken()).toEqual(['a.pug', 'x.md']);
  });

  test('the bundle is whole however small the cache is', () => {
    const files = Object.fromEntries(
      [...'abc'].flatMap((name) => [
        [`views/${name}.pug`, `m.ui.${name}`],
        [`modules/ui/${name}.md`, styled(name)],
      ]),
    );
    const { options, taken } = compileLog();
    const { views, render } = site(files, { ...options, cacheSize: 1, dev: false });
    const before = views.css();
    for (const name of 'abc') render({}, name);
    taken();
    expect(views.css()).toEqual(before);
    expect([before.code.match(/red/g).length, taken()]).toEqual([3, []]);
  });
});

describe('in a site of 1,000 modules, in production', () => {
  function largeSite() {
    const wait = stoppedClock();
    const others = Array.from({ length: 1000 }, (_, index) => [`modules/far/m${index}.md`, plain('p')]);
    const files = {
      ...Object.fromEntries(others),
      'views/index.pug': htmlPage('m.ui.own'),
      'modules/ui/own.md': styled('own'),
      'modules/far/z.md': styled('far'),
    };
    const made = site(files, { dev: false, assetBase: '', extraModules: ['far.*'] });
    const nextHash = () => {
      wait(1000);
      return /css\?v=(\w+)/.exec(made.render())[1];
    };
    return { ...made, wait, nextHash };
  }

  test('renders check the other files in turn, and their own at once', () => {
    const { views, write, wait, nextHash } = largeSite();
    const first = nextHash();
    const stat = vi.spyOn(fs, 'statSync');
    onTestFinished(() => stat.mockRestore());
    expect(nextHash()).toBe(first);
    expect(new Set(stat.mock.calls.map(([file]) => file)).size).toBeLessThan(70);

    write('modules/far/z.md', styled('farther'));
    const second = Array.from({ length: 21 }, nextHash).at(-1);
    expect(second).not.toBe(first);
    expect(second).toBe(views.css().hash);

    write('modules/ui/own.md', styled('mine'));
    const third = nextHash();
    expect(third).not.toBe(second);
    expect(third).toBe(views.css().hash);

    write('modules/far/z.md', styled('farthest'));
    wait(1000);
    expect(views.css().code).toContain('farthest');
    expect(nextHash()).toBe(views.css().hash);
  });
});
