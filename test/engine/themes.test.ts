import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { project, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { classesIn, inFolder, plain, styled } from './support.ts';

/** A project whose options name folders relative to it. */
function themed(files, options) {
  const folder = project(files);
  inFolder(folder.root);
  const views = vengeance({ dev: true, ...options });
  return { ...folder, views, render: (view = 'index') => views.renderFile(view) };
}

describe('module roots', () => {
  test('by default: inside each views folder, then beside it', () => {
    const { render, write } = themed({ 'b/views/index.pug': 'm.ui.a' }, { views: ['a/views', 'b/views'] });
    for (const root of ['b/modules', 'b/views/modules', 'a/modules', 'a/views/modules']) {
      write(`${root}/ui/a.md`, plain(`| ${root}`));
      expect(render()).toBe(root);
    }
  });

  test('the option replaces the default', () => {
    const { render } = themed({ 'views/index.pug': 'm.ui.a', 'modules/ui/a.md': plain('p') }, { modules: 'parts' });
    expect(thrownBy(render)).toMatchObject({ code: 'MODULE_NOT_FOUND', message: expect.stringContaining('parts') });
  });

  test('a file that appears in an earlier root takes over, for nested calls and the bundle too', () => {
    const { render, views, write, remove } = themed(
      { 'views/index.pug': 'm.ui.outer', 'base/ui/outer.md': plain('m.ui.a'), 'base/ui/a.md': styled('base') },
      { modules: ['theme', 'base'] },
    );
    const used = () => [classesIn(render()), classesIn(views.css().code)].flat();
    expect(used()).toEqual(['base', 'base']);
    write('theme/ui/a.md', styled('theme'));
    expect(used()).toEqual(['theme', 'theme']);
    remove('theme');
    expect(used()).toEqual(['base', 'base']);
  });

  test('each theme wraps the module that it hides, and its styles come later', () => {
    const { views } = themed(
      {
        'views/index.pug': 'm.ui.a',
        'top/ui/a.md': styled('top', 'm.ui.a'),
        'middle/ui/a.md': styled('middle', 'm.ui.a'),
        'base/ui/a.md': styled('base'),
      },
      { modules: ['top', 'empty', 'middle', 'base'], assetBase: '' },
    );
    expect(
      views
        .renderModule('ui.a')
        .replace(/<[^>]*>/g, ' ')
        .trim()
        .split(/ +/),
    ).toEqual(['top', 'middle', 'base']);
    expect(classesIn(views.css().code)).toEqual(['base', 'middle', 'top']);
  });

  test('a hidden module has no name from outside', () => {
    const files = { 'views/index.pug': 'm.ui.a', 'theme/ui/a.md': plain('b: m.ui.a'), 'base/ui/a.md': plain('i') };
    const { render, views } = themed(files, { modules: ['theme', 'base'] });
    expect(render()).toBe('<b><i></i></b>');
    expect(thrownBy(() => views.renderModule('ui.a~1')).code).toBe('MODULE_NOT_FOUND');
  });

  test('`is=` picks over all roots', () => {
    const { render } = themed(
      {
        'views/index.pug': 'each name in ["a", "b"]\n  m.ui(is=name)',
        'theme/ui/a.md': plain('| theme'),
        'base/ui/a.md': plain('| hidden'),
        'base/ui/b.md': plain('| base'),
      },
      { modules: ['theme', 'base'] },
    );
    expect(render()).toBe('themebase');
  });
});

describe('pkg: roots', () => {
  const VIEW = { 'views/index.pug': 'm.ui.a' };

  test.each(['acme', '@acme/ui'])('%s is found installed, whatever it exports', (name) => {
    const files = {
      ...VIEW,
      [`node_modules/${name}/package.json`]: '{ "exports": "./index.js" }',
      [`node_modules/${name}/modules/ui/a.md`]: styled('installed'),
    };
    expect(classesIn(site(files, { modules: `pkg:${name}` }).views.css().code)).toEqual(['installed']);
  });

  test('a linked package is followed through edits, and to a new target', () => {
    const files = { ...VIEW, 'one/modules/ui/a.md': plain('| one'), 'two/modules/ui/a.md': plain('| two') };
    const { render, write, at } = site(files, { modules: 'pkg:acme' });
    fs.mkdirSync(at('node_modules'));
    expect(thrownBy(render).message).toContain('npm install acme');

    fs.symlinkSync(at('one'), at('node_modules/acme'));
    expect(render()).toBe('one');
    write('one/modules/ui/a.md', plain('| edited'));
    expect(render()).toBe('edited');

    fs.unlinkSync(at('node_modules/acme'));
    fs.symlinkSync(at('two'), at('node_modules/acme'));
    expect(render()).toBe('two');
  });

  test("the app's module wraps a package's", () => {
    const files = { ...VIEW, 'modules/ui/a.md': plain('b: m.ui.a'), 'node_modules/acme/modules/ui/a.md': plain('i') };
    expect(themed(files, { modules: ['modules', 'pkg:acme'] }).render()).toBe('<b><i></i></b>');
  });
});

describe('views folders', () => {
  const FOLDERS = ['theme', 'base'];
  const BASE = {
    'base/shop/index.pug': 'extends ../layout\nblock main\n  include part',
    'base/shop/part.pug': 'i base',
    'base/layout.pug': 'main\n  block main',
  };

  test('a view in an earlier folder takes over, and finds what it lacks in the others', () => {
    const { render, write } = themed(BASE, { views: FOLDERS });
    expect(render('shop')).toBe('<main><i>base</i></main>');
    write('theme/shop/index.pug', 'extends /layout\nblock main\n  b: include part');
    expect(render('shop')).toBe('<main><b><i>base</i></b></main>');
    write('theme/shop/part.pug', 'i theme');
    expect(render('shop')).toBe('<main><b><i>theme</i></b></main>');
  });

  test.each([
    [false, '<main><i>base</i></main>'],
    [true, '<main><hr/><i>theme</i></main>'],
  ])('with layeredViews: %s, includes and layouts give %s', (layeredViews, html) => {
    const { render, write } = themed(BASE, { views: FOLDERS, layeredViews });
    expect(render('shop')).toBe('<main><i>base</i></main>');
    write('theme/shop/part.pug', 'i theme');
    write('theme/layout.pug', 'extends layout\nblock prepend main\n  hr');
    write('base/shop/index.pug', 'extends ../layout\nblock append main\n  include part');
    expect(render('shop')).toBe(html);
  });

  test('a missing include names every place that was tried', () => {
    const { render, at } = themed({ 'base/index.pug': 'include nope' }, { views: FOLDERS });
    expect(thrownBy(render).message).toContain(`${at('base/nope.pug')} or ${at('theme/nope.pug')}`);
  });
});
