import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { classesIn, compileLog, plain, stoppedClock, styled } from './support.ts';

/** A site of `count` pages, each with a module whose markup and style hold `word`. */
function release(word, count, folder = '') {
  const files = Array.from({ length: count }, (_, index) => [
    [`${folder}views/p${index}.pug`, htmlPage(`m.ui.m${index}`)],
    [`${folder}modules/ui/m${index}.md`, md({ Template: `p ${word}`, Style: ['css', `.${word} { top: ${index}px }`] })],
  ]);
  return Object.fromEntries(files.flat());
}

/** A prepared site in production, with the clock in the test's hands. */
async function running(files, options = {}) {
  const wait = stoppedClock();
  const log = compileLog();
  const made = site(files, { ...log.options, dev: false, assetBase: '', ...options });
  onTestFinished(() => made.views.close());
  await made.views.prepare();
  log.taken();
  return {
    ...made,
    wait,
    compiled: log.taken,
    copy: (next) => Object.entries(next).forEach(([name, text]) => void made.write(name, text)),
    /** Makes a file look as though it was saved at the stopped clock's time, and not a while ago. */
    saveNow: savingNow(made),
    words: () => [...new Set(classesIn(made.views.css().code))],
  };
}

function savingNow({ write, at }) {
  const savedAt = new Map();
  const { statSync } = fs;
  const spy = vi.spyOn(fs, 'statSync').mockImplementation((file, how) => {
    const stats = statSync(file, how);
    return savedAt.has(file) ? Object.assign(stats, { ctimeMs: savedAt.get(file) }) : stats;
  });
  onTestFinished(() => spy.mockRestore());
  return (name, text) => {
    write(name, text);
    savedAt.set(at(name), Date.now());
  };
}

/** Makes these functions of `fs` fail for paths that match, until the result is called. */
function failing(code, pattern, ...names) {
  const spies = names.map((name) => {
    const original = fs[name].getMockImplementation?.() ?? fs[name];
    return vi.spyOn(fs, name).mockImplementation((file, ...rest) => {
      if (pattern.test(String(file))) throw Object.assign(new Error(`${code}: ${file}`), { code });
      return original(file, ...rest);
    });
  });
  const mend = () => spies.forEach((spy) => void spy.mockRestore());
  onTestFinished(mend);
  return mend;
}

test.each([1000, 0])('the same bytes compile nothing, with revalidate: %d', async (revalidate) => {
  const { copy, wait, render, words, compiled, at } = await running(release('old', 3), { revalidate });
  copy(release('old', 3));
  fs.utimesSync(at('views/p0.pug'), 5000, 5000);
  for (const _ of [1, 2, 3]) {
    wait(1000);
    expect([render({}, 'p0').includes('<p>old</p>'), words(), compiled()]).toEqual([true, ['old'], []]);
  }
});

describe('a file that is being written', () => {
  test('is taken only once it has stood for a second', async () => {
    const { saveNow, wait, render } = await running({ 'views/index.pug': 'p old' }, { revalidate: 100 });
    for (const text of ['', 'p', 'p ne', 'p new']) {
      saveNow('views/index.pug', text);
      wait(500);
      expect(render()).toBe('<p>old</p>');
    }
    wait(500);
    expect(render()).toBe('<p>new</p>');
  });

  test('is not taken for empty while its time is still that of the old content', async () => {
    const { write, wait, render } = await running({ 'views/index.pug': 'p old' });
    write('views/index.pug', '');
    wait(5000);
    expect(render()).toBe('<p>old</p>');
    wait(1000);
    expect(render()).toBe('');
  });

  test('is not taken if a write begins between the look at it and the read', async () => {
    const { write, saveNow, wait, render, at } = await running({ 'views/index.pug': 'p old' });
    const { readFileSync } = fs;
    let reads = 0;
    // A change is read once when it is noticed, and once more by the survey that takes it.
    vi.spyOn(fs, 'readFileSync').mockImplementation((file, how) => {
      if (file === at('views/index.pug') && ++reads === 2) saveNow('views/index.pug', 'p ha');
      return readFileSync(file, how);
    });
    write('views/index.pug', 'p between');
    wait(5000);
    expect([render(), reads]).toEqual(['<p>old</p>', 2]);
    saveNow('views/index.pug', 'p half no more');
    wait(1000);
    expect(render()).toBe('<p>half no more</p>');
  });

  test('is not read by a view that is compiled for another reason', async () => {
    const files = { 'views/index.pug': 'p one\ninclude part', 'views/part.pug': 'p part' };
    const { write, saveNow, wait, render } = await running(files);
    write('views/index.pug', 'p two\ninclude part');
    const pages = [1, 2, 3].map((turn) => {
      wait(1000);
      saveNow('views/part.pug', `p half ${turn}`);
      return render();
    });
    // At first it looks like a copy that is under way. Then the restless file holds up only itself.
    expect(pages).toEqual(['<p>one</p><p>part</p>', '<p>two</p><p>part</p>', '<p>two</p><p>part</p>']);
  });

  test('on a machine whose clock is ahead is taken after a second of watching', async () => {
    const { saveNow, wait, render } = await running({ 'views/index.pug': 'p old' });
    wait(60_000);
    saveNow('views/index.pug', 'p new');
    vi.mocked(Date.now).mockReturnValue(0);
    expect(render()).toBe('<p>old</p>');
    wait(1000);
    expect(render()).toBe('<p>new</p>');
  });
});

describe('a new file that is being written', () => {
  const whole = md({ Template: 'p new', Style: ['css', '.new { top: 0 }'] });

  /** The date stands still too, so that a slow compile does not make a file look settled. */
  function nextSecond(wait) {
    const now = Date.now();
    wait(1000);
    vi.mocked(Date.now).mockReturnValue(now + 1020);
  }

  test.each([
    ['a module', { 'views/p0.pug': htmlPage('m.ui.late') }, 'modules/ui/late.md', plain('p new'), whole],
    [
      'a Sass partial',
      { 'modules/ui/m0.md': md({ Template: 'p new', Style: '@use "late";' }) },
      'modules/ui/_late.scss',
      '',
      '.new { top: 0 }',
    ],
  ])('holds back the change that needs it: %s', async (_kind, change, name, half, text) => {
    warnings();
    const { copy, saveNow, wait, render, words } = await running(release('old', 1));
    const shown = () => [/<p>(\w+)/.exec(render({}, 'p0'))[1], ...words()];
    copy(change);
    for (const _ of [1, 2, 3, 4]) {
      nextSecond(wait);
      saveNow(name, half);
      expect(shown()).toEqual(['old', 'old']);
    }
    saveNow(name, text);
    nextSecond(wait);
    expect(shown()).toEqual(['new', 'new']);
  });

  test('is no empty page, while a view with text is served at once', async () => {
    const { saveNow, wait, render } = await running(release('old', 1));
    vi.mocked(Date.now).mockReturnValue(Date.now());
    saveNow('views/late.pug', '');
    saveNow('views/whole.pug', 'p whole');
    expect(thrownBy(() => render({}, 'late')).message).toContain('still be being written');
    expect(render({}, 'whole')).toBe('<p>whole</p>');
    saveNow('views/late.pug', 'p late');
    nextSecond(wait);
    expect(render({}, 'late')).toBe('<p>late</p>');
  });
});

test('a slow copy is taken whole', async () => {
  const { saveNow, wait, render } = await running(release('old', 4));
  const shown = () => [0, 1, 2, 3].map((index) => /<p>(\w+)/.exec(render({}, `p${index}`))[1]).join();
  for (const [name, text] of Object.entries(release('new', 4)).filter(([name]) => name.endsWith('.md'))) {
    wait(1000);
    saveNow(name, text);
    expect(shown()).toBe('old,old,old,old');
  }
  wait(1000);
  expect(shown()).toBe('new,new,new,new');
});

describe('a large change', () => {
  const COUNT = 25;

  test('is compiled by no request, and pages and bundle change at one moment', async () => {
    const { copy, wait, render, views, words, compiled } = await running(release('old', COUNT));
    const page = views.compileFile('p7');
    copy(release('new', COUNT));
    wait(1000);
    const seen = new Set();
    for (let state = ''; !state.startsWith('new'); await new Promise((done) => setTimeout(done))) {
      compiled();
      const pages = [render({}, 'p0'), render({}, `p${COUNT - 1}`), page()];
      const shown = pages.map(
        (html) => `${/<p>(\w+)/.exec(html)[1]}${html.includes(views.css().hash) ? '' : ' unlinked'}`,
      );
      state = [...shown, ...words()].join();
      seen.add(state);
      expect(compiled()).toEqual([]);
    }
    expect([...seen]).toEqual(['old,old,old,old', 'new,new,new,new']);
  });

  test('may be one file that many read', async () => {
    const files = Object.keys(release('old', COUNT)).map((name) => [
      name,
      name.endsWith('.md') ? plain('include ../part') : 'm.ui.m0',
    ]);
    const { write, wait, render, views } = await running({ ...Object.fromEntries(files), 'modules/part.pug': 'p old' });
    write('modules/part.pug', 'p new');
    wait(1000);
    expect(render({}, 'p0')).toBe('<p>old</p>');
    await views.prepare();
    expect(render({}, 'p0')).toBe('<p>new</p>');
  });

  test('is dropped by invalidate(), which takes the files as they are', async () => {
    const { copy, wait, words, views } = await running(release('old', COUNT));
    copy(release('new', COUNT));
    wait(1000);
    expect(words()).toEqual(['old']);
    views.invalidate();
    expect(words()).toEqual(['new']);
  });
});

test('a link to a new release brings its imports, and compiles nothing else', async () => {
  const files = (folder) => ({
    [`${folder}/views/index.pug`]: htmlPage('m.ui.a', 'm.ui.b'),
    [`${folder}/modules/ui/a.md`]: md({ Scripts: 'import "./lib.js";', Style: '@use "part";' }),
    [`${folder}/modules/ui/b.md`]: styled('b'),
    [`${folder}/modules/ui/lib.js`]: `go('${folder}');`,
    [`${folder}/modules/ui/_part.scss`]: `.${folder} { top: 0 }`,
  });
  const wait = stoppedClock();
  const { options, taken } = compileLog();
  const { at, views } = site({ ...files('one'), ...files('two') }, { ...options, dev: false });
  const point = (folder) => {
    for (const name of ['views', 'modules']) {
      fs.symlinkSync(at(`${folder}/${name}`), at('next'));
      fs.renameSync(at('next'), at(name));
    }
  };
  point('one');
  await views.prepare();
  taken();
  point('two');
  wait(1000);
  expect([views.js().code, classesIn(views.css().code), taken()]).toEqual([
    expect.stringContaining('go("two")'),
    ['two', 'b'],
    [],
  ]);
});

test.each([1000, 0])("the bundles outlive their release's folder, with revalidate: %d", async (revalidate) => {
  warnings();
  const { remove, wait, render, views } = await running(
    { ...release('old', 2), 'modules/ui/m1.md': md({ Scripts: 'go();' }) },
    { revalidate },
  );
  const all = () => [render({}, 'p0'), render({}, 'p1'), views.css(), views.js()];
  const before = all();
  remove('views');
  remove('modules');
  for (const _ of [1, 2, 3]) {
    wait(1000);
    expect(all()).toEqual(before);
  }
});

test('a page that keeps its last good version links the script that it needs', async () => {
  warnings();
  const counter = (name) => md({ Attributes: `${name}: integer`, Template: `button(on:click=$.${name}++)= $.${name}` });
  const files = { 'views/index.pug': htmlPage('block own', '  m.ui.a(n=1)'), 'modules/ui/a.md': counter('n') };
  const { views, get, write } = served(files, { options: { dev: false, revalidate: 0 } });
  const [page, script] = [(await get('/index')).text, views.js()];
  write('modules/ui/a.md', counter('count'));
  expect(views.js()).not.toEqual(script);
  expect((await get('/index')).text).toBe(page);
  expect((await get(`/vengeance.js?v=${script.hash}`)).text).toBe(script.code);
  // The page that takes a fragment may have the new script.
  expect(views.renderBlock('index', 'own')).toContain('<script>');
});

test('with revalidate: Infinity, a view that has left the cache is compiled from its old text', async () => {
  const { copy, render, wait } = await running(release('old', 2), {
    revalidate: Number.POSITIVE_INFINITY,
    cacheSize: 1,
  });
  copy({ 'views/p0.pug': 'p new' });
  wait(5000);
  expect(render({}, 'p0')).toContain('<p>old</p>');
});

describe.each(['EMFILE', 'EIO', 'EACCES'])('%s', (code) => {
  const EVERYTHING = ['statSync', 'readFileSync', 'readdirSync'];

  test.each([1000, 0])(
    'changes nothing that is served, and no edit is lost, with revalidate: %d',
    async (revalidate) => {
      const logged = warnings();
      const { copy, wait, render, words, root } = await running(release('old', 2), { revalidate });
      const before = render({}, 'p0');
      copy(release('new', 3));
      const mend = failing(code, new RegExp(root), ...EVERYTHING);
      for (const _ of [1, 2]) {
        wait(1000);
        expect([render({}, 'p0'), words()]).toEqual([before, ['old']]);
      }
      expect(logged[0]).toContain(code);
      mend();
      wait(1000);
      expect([render({}, 'p0').includes('<p>new</p>'), words()]).toEqual([true, ['new']]);
    },
  );

  test.each(EVERYTHING)('from %s at the first request is an error, and is not kept', (name) => {
    const wait = stoppedClock();
    const { views, render, root } = site(release('old', 1), {
      dev: false,
      assetBase: '',
      revalidate: Number.POSITIVE_INFINITY,
    });
    const mend = failing(code, new RegExp(root), name);
    expect(thrownBy(() => render({}, 'p0'))).toMatchObject({
      code: 'FILE_UNREADABLE',
      message: expect.stringContaining(code),
    });
    mend();
    wait(1000);
    expect(render({}, 'p0')).toContain(views.css().hash);
    expect(classesIn(views.css().code)).toEqual(['old']);
  });
});

test('a bundle is not served without a module that the machine failed to read', () => {
  const { views } = site(release('old', 2), { dev: false, revalidate: 0 });
  const mend = failing('EMFILE', /m1\.md/, 'readFileSync');
  expect(thrownBy(() => views.css()).code).toBe('FILE_UNREADABLE');
  mend();
  expect(classesIn(views.css().code)).toEqual(['old', 'old']);
});

describe('prepare()', () => {
  test('rejects where none of the folders that `views` names exists', async () => {
    const { views, at, write } = site({});
    await expect(views.prepare()).rejects.toMatchObject({
      message: expect.stringContaining(`There is no views folder ${at('views')}.`),
      errors: [{ code: 'FOLDER_NOT_FOUND' }],
    });
    write('views/.keep', '');
    await views.prepare();
    await site({}, { views: [at('none'), at('views')] }).views.prepare();
  });

  test('rejects where a views folder cannot be read, but only warns of a folder within it', async () => {
    const logged = warnings();
    const { views, at } = site({ 'views/index.pug': 'p', 'views/closed/a.pug': 'p' });
    const mend = failing('EACCES', /views$/, 'readdirSync');
    await expect(views.prepare()).rejects.toMatchObject({
      errors: [{ code: 'FILE_UNREADABLE', filename: at('views') }],
    });
    mend();
    failing('EACCES', /closed$/, 'readdirSync');
    await views.prepare();
    expect(logged).toEqual([expect.stringContaining(at('views/closed'))]);
  });
});
