import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { sourceFile } from '../../src/diagnostics/position.ts';
import { disk } from '../../src/files/disk.ts';
import { findModule, listModules, listNamespace, missingModule } from '../../src/modules/find.ts';
import { isNamePart, splitName } from '../../src/modules/names.ts';
import { defaultRoots, resolveRoot } from '../../src/modules/roots.ts';
import { project, thrownBy } from '../support/project.ts';

const withFiles = (...names) => project(Object.fromEntries(names.map((name) => [name, ''])));

describe('names', () => {
  test.each(['card', 'Card', '_', '2col', '-a', 'date-picker'])('%j is a part', (text) => {
    expect(isNamePart(text)).toBe(true);
  });

  test.each(['', '404', '-', '..', 'a/b', 'a\\b', 'a b', 'card\n', 'café', 'a'.repeat(300)])('%j is not', (text) => {
    expect(isNamePart(text)).toBe(false);
  });

  test('a name has exactly two parts', () => {
    expect(splitName('shop.card')).toEqual(['shop', 'card']);
    for (const name of ['shop', 'a.b.c', 'a.b.', '.b', 'a./b', ['a.b'], null]) expect(splitName(name)).toBeUndefined();
  });
});

describe('roots', () => {
  test('are inside each views folder, then beside it', () => {
    expect(defaultRoots(['/app/theme', '/app/views/'])).toEqual(
      ['/app/theme/modules', '/app/modules', '/app/views/modules'].map((root) => path.resolve(root)),
    );
  });

  test('a path is relative to the working folder', () => {
    expect(resolveRoot('parts', ['/app/views'], disk)).toBe(path.resolve('parts'));
  });

  test('a package is found above any of the folders, whatever it exports', () => {
    const { at } = project({
      'app/node_modules/@acme/ui/package.json': '{ "exports": {} }',
      'app/node_modules/@acme/ui/modules/ui/a.md': '',
    });
    const root = resolveRoot('pkg:@acme/ui', [at('other'), at('app/src/views')], disk);
    expect(root).toBe(at('app/node_modules/@acme/ui/modules'));
  });

  test('a linked package gives its real path', () => {
    const { at, root } = withFiles('kit/modules/ui/a.md', 'node_modules/.keep');
    fs.symlinkSync(at('kit'), at('node_modules/kit'), 'junction');
    expect(resolveRoot('pkg:kit', [root], disk)).toBe(at('kit/modules'));
  });

  test.each([
    ['pkg:absent-kit', 'npm install absent-kit'],
    ['pkg:bare', 'has no `modules/` folder'],
    ['pkg:../bare', 'does not name a package'],
    ['pkg:', 'does not name a package'],
  ])('%s is an error', (name, words) => {
    const { root } = withFiles('node_modules/bare/index.js');
    const error = thrownBy(() => resolveRoot(name, [root], disk));
    expect([error.code, error.message]).toEqual(['ROOT_NOT_FOUND', expect.stringContaining(words)]);
  });
});

describe('findModule', () => {
  test('takes the first match, at one probe a root', () => {
    const { at } = withFiles('theme/ui/card.md', 'base/ui/card.md');
    const kind = vi.fn(disk.kind);
    const found = findModule('ui.card', ['absent', 'theme', 'base'].map(at), { kind });
    expect(found).toEqual({ path: at('theme/ui/card.md'), root: at('theme') });
    expect(kind.mock.calls.flat()).toEqual([at('absent/ui/card.md'), at('theme/ui/card.md')]);
  });

  test('skips matches, counting a file once however it is reached', () => {
    const { at } = withFiles('theme/ui/card.md', 'base/ui/card.md');
    fs.symlinkSync(at('theme'), at('link'), 'junction');
    const roots = ['theme', 'link', 'theme', 'base'].map(at);
    expect(findModule('ui.card', roots, disk, 1).root).toBe(at('base'));
    expect(findModule('ui.card', roots, disk, 2)).toBeUndefined();
  });

  test('takes neither a folder nor a path', () => {
    const { at } = withFiles('modules/ui/card.md/a', 'modules/ui/deep/card.md');
    for (const name of ['ui.card', 'ui.deep/card']) expect(findModule(name, [at('modules')], disk)).toBeUndefined();
  });
});

test('lists valid names over all roots, sorted, each once', () => {
  const { at } = withFiles(
    ...['a/ui/tab.md', 'a/ui/my copy.md', 'a/ui/x.scss', 'a/ui/old.md/y.md', 'a/loose.md', 'a/.git/z.md'],
    ...['b/ui/tab.md', 'b/ui/card.md', 'b/shop/Product.md'],
  );
  const roots = ['absent', 'a', 'b'].map(at);
  expect(listNamespace('ui', roots, disk)).toEqual(['ui.card', 'ui.tab']);
  expect(listNamespace('../b/ui', roots, disk)).toEqual([]);
  expect(listModules(roots, disk)).toEqual(['shop.Product', 'ui.card', 'ui.tab']);
});

describe('missingModule', () => {
  test('says where it looked, at the call', () => {
    const { at } = project();
    const call = { file: sourceFile('/index.pug', 'p\nm.shop.card'), line: 2, column: 1 };
    const error = missingModule('shop.card', [at('a'), at('b')], disk, call, 'model');
    expect(error).toMatchObject({ code: 'MODULE_NOT_FOUND', filename: '/index.pug', line: 2 });
    expect(error.message).toContain('no model `shop.card`');
    expect(error.message).toContain(`${at('a/shop/card.md')}\n  ${at('b/shop/card.md')}`);
  });

  test.each([
    ['shop/cart.md', /Did you mean `shop\.cart`\?/],
    ['shop/Card.md', /`shop\.Card`.*letter case/],
    ['Shop/card.md', /`Shop\.card`.*letter case/],
    ['shop/card.MD', /card\.MD is there.*Rename/],
    ['shop/card.md.txt', /card\.md\.txt is there.*Rename/],
    ['shop/card.markdown', /card\.markdown is there.*Rename/],
    ['shop/card.pug', /card\.pug is there.*## Template/],
    ['widgets/card.md', /`widgets\.card`.*another namespace/],
    ['shop/card/index.md', /card is a folder.*two parts/],
    ['card.md', /no namespace folder/],
    ['shop/card.scss', /Create `shop.card\.md`/],
  ])('with %s there', (file, advice) => {
    expect(missingModule('shop.card', [withFiles(file).root], disk).message).toMatch(advice);
  });

  test('explains a malformed name', () => {
    const { message } = missingModule('shop/card', [withFiles('shop/card.md').root], disk);
    expect(message).toMatch(/Did you mean `shop\.card`\? A name has two parts/);
  });
});
