import pug from 'pug';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { project } from '../support/project.ts';

/** Made anew for each render, since views change their locals. */
export function sampleLocals() {
  return {
    title: 'Tea & <cake>',
    word: 'plain',
    quote: `"it's"`,
    empty: '',
    zero: 0,
    count: 3,
    yes: true,
    no: false,
    nothing: null,
    when: new Date(86_400_000),
    list: ['a', '<b>', 'c'],
    none: [],
    map: { x: 1, 'y&z': '"two"', off: false },
    user: { name: 'Ann <a@b>', admin: true, tags: ['x', 'y'], address: { city: 'Oslo' } },
    rows: [
      { id: 1, name: 'One', done: true },
      { id: 2, name: 'T"wo', done: false },
    ],
    money: { valueOf: () => 12, toString: () => '<twelve>' },
    objectId: { toJSON: () => 'a<1>', toString: () => 'id&1' },
    notANumber: Number.NaN,
    endless: -Infinity,
    minusZero: -0,
    badDate: new Date(Number.NaN),
    unicode: '\u2028é\0\ud800 😀\r\n',
    nested: [['a', { 'b"': 1, c: 0 }], null, [[0, '<']]],
    boxed: Object('<s>'),
    bytes: Buffer.from('<"'),
    pairs: new Map([['<k>', 1]]),
    sparse: Object.assign([], { 1: 'one' }),
    alike: { length: 1, 0: '&' },
    shout: (text) => `${text}!`.toUpperCase(),
  };
}

/** Stock Pug and our engine, over one views folder. */
export function renderers(folder, options = {}) {
  const views = vengeance({ views: folder, dev: true, pug: options });
  return {
    theirs: (view, locals, compileDebug = true) =>
      pug.compileFile(`${folder}/${view}`, { basedir: folder, compileDebug, ...options })(locals),
    ours: (view, locals) => views.renderFile(`${folder}/${view}`, locals),
  };
}

/** Compares a view, or the first of several files, with pretty off and on. */
export function expectSame(source, { options = {}, locals = {}, compileDebug = true } = {}) {
  const files = typeof source === 'string' ? { 'index.pug': source } : source;
  const { root } = project(files);
  const [view] = Object.keys(files);
  for (const pretty of 'pretty' in options ? [options.pretty] : [false, true]) {
    const { theirs, ours } = renderers(root, { ...options, pretty });
    const expected = theirs(view, { ...sampleLocals(), ...locals }, compileDebug);
    expect(ours(view, { ...sampleLocals(), ...locals })).toBe(expected);
  }
}

/** One test for each named view. */
export function sameAsPug(cases, settings = {}) {
  test.for(Object.entries(cases))('%s', ([_name, source]) => expectSame(source, settings));
}
