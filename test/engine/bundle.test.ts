import fs from 'node:fs';
import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';
import { CARD_SITE, classesIn, plain, scripted, styled } from './support.ts';

/** The modules `ui.NAME`, from each one's list of those that it calls. */
function modules(calls, make = styled) {
  const entries = Object.entries(calls).map(([name, callees]) => [
    `modules/ui/${name}.md`,
    make(name, ...[...callees].map((callee) => `if false\n  m.ui.${callee}`)),
  ]);
  return Object.fromEntries(entries);
}

const bundled = ({ views }) => classesIn(views.css().code).join('');

test('it holds what the views on disk reach, directly or not', () => {
  const project = site({
    ...modules({ a: 'b', b: '', c: '', d: '', e: '', u: '' }),
    'modules/pick/f.md': styled('f'),
    'modules/pick/g.md': styled('g'),
    'views/index.pug': 'if false\n  m.ui.a\n//- m.ui.u\n// m.ui.u\np m.ui.u\ninclude ../outside',
    'views/deep/er/old.jade': 'mixin never\n  m.ui.c',
    'views/inline.pug': 'p #[m.ui.e]\nm.pick(is=name)',
    'outside.pug': 'm.ui.d',
  });
  expect(bundled(project)).toBe('fgbacde');
});

test('packages, dot folders, module roots and other files are not views', () => {
  const names = ['node_modules/x/a.pug', '.drafts/a.pug', '.a.pug', 'modules/ui/part.pug', 'a.pug.bak', 'a.html'];
  const files = Object.fromEntries(names.map((name) => [`views/${name}`, 'm.ui.u']));
  expect(bundled(site({ ...files, ...modules({ a: '', u: '' }), 'views/index.pug': 'm.ui.a' }))).toBe('a');
});

test('linked folders are walked, and a link back up ends', () => {
  const project = site({ ...modules({ a: '' }), 'views/index.pug': 'p', 'shared/a.pug': 'm.ui.a' });
  fs.symlinkSync(project.at('shared'), project.at('views/shared'));
  fs.symlinkSync(project.at('views'), project.at('shared/up'));
  fs.symlinkSync(project.at('nowhere'), project.at('views/dangling.pug'));
  expect(bundled(project)).toBe('a');
});

test('it follows views and modules that come and go', () => {
  const project = site(modules({ a: '', b: '' }));
  const after = (change) => change() ?? bundled(project);
  expect(bundled(project)).toBe('');
  expect(after(() => project.write('views/new/page.pug', 'm.ui.a'))).toBe('a');
  expect(after(() => project.write('views/new/page.pug', 'm.ui(is=name)'))).toBe('ab');
  expect(after(() => project.write('modules/ui/c.md', styled('c')))).toBe('abc');
  expect(after(() => project.remove('views/new'))).toBe('');
});

test('what is rendered has no part in it', () => {
  const { views, at } = site({ ...CARD_SITE, ...modules({ a: '' }, scripted), 'outside.pug': 'm.ui.a' });
  const before = [views.css(), views.js()];
  views.renderModule('ui.a');
  views.renderFile(at('outside.pug'));
  expect([views.css(), views.js()]).toEqual(before);
});

test.each([
  [{ a: 'z', m: '', z: '' }, 'zam'],
  [{ a: 'cb', b: 'd', c: 'd', d: '' }, 'dbca'],
  [{ a: 'c', b: 'az', c: 'b', z: '' }, 'zabc'],
  [{ a: 'a', b: '' }, 'ab'],
])('the order of %j is %s, however the views call them', (calls, order) => {
  const tags = Object.keys(calls).map((name) => `m.ui.${name}`);
  for (const view of [tags, [...tags, ...tags].reverse()]) {
    const project = site({ ...modules(calls, scripted), 'views/index.pug': view.join('\n') });
    expect(bundled(project)).toBe(order);
    expect(
      project.views
        .js()
        .code.match(/\w(?= ran)/g)
        .join(''),
    ).toBe(order);
    expect(classesIn(project.render()).join('')).toBe(order);
  }
});

test('extraModules adds names and namespaces, with what they reach', () => {
  const logged = warnings();
  const files = {
    ...modules({ a: 'b', b: '', u: '' }),
    'modules/mail/c.md': styled('c'),
    'modules/mail/README.md': 'Hello.',
    'modules/mail/Letter.md': md({ Model: 'to: string' }),
  };
  expect(bundled(site(files, { extraModules: ['ui.a', 'mail.*'] }))).toBe('cba');
  expect(logged).toEqual([]);
});

test('an extra module that is missing or broken is logged once, and the rest is served', () => {
  const logged = warnings();
  const extraModules = ['ui.gone', 'ui.a', 'ui.broken', 'iu.*'];
  const project = site({ ...modules({ a: '' }), 'modules/ui/broken.md': plain('p(') }, { extraModules });
  expect(bundled(project)).toBe('a');
  project.write('views/index.pug', 'p');
  expect(bundled(project)).toBe('a');
  expect(logged).toEqual(['ui.gone', 'broken.md:3', '`iu.*`'].map((text) => expect.stringContaining(text)));
});

test('each hash changes with its own code only, and a result is a copy', () => {
  const { views, write } = site(CARD_SITE, { dev: false, revalidate: 0 });
  const [css, js] = [views.css(), views.js()];
  expect(css).toEqual({ code: '.card{color:red}', map: undefined, hash: expect.stringMatching(/^\w{8,}$/) });
  views.css().code = '';
  write('modules/ui/card.md', `Prose.\n\n${scripted('card', 'hr')}`);
  expect([views.css(), views.js()]).toEqual([css, js]);
  write('modules/ui/card.md', scripted('card').replace('red', 'blue'));
  expect([views.css().hash === css.hash, views.js().hash === js.hash]).toEqual([false, true]);
});
