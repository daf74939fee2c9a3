import { expect, test, vi } from 'vitest';
import { md } from '../support/project.ts';
import { workspaceOf } from './workspace.ts';

const FILES = {
  'modules/shop/Item.md': md({ Model: 'price?: number\nnote?: string' }),
  'modules/shop/list.md': md({
    Attributes: 'items: shop.Item[]',
    Template: 'ul\n  each item in $.items\n    li= item.price\n  slot(name="foot")',
  }),
  'views/layout.pug': 'main\n  block content\n  block side',
  'views/a.pug': 'extends layout\nblock side\n  m.shop.list(items=[{ price: 1 }])',
  'views/b.pug': 'm.shop.list(items=items)\n  li(slot="foot")',
};
const require = (name) => ({ type: 'addField', parent: [], name, fieldType: 'string' });

test.each([
  ['a new required attribute', 'shop.list', require('title'), ['views/a.pug and views/b.pug do not compile now']],
  ['a removed slot', 'shop.list', { type: 'remove', node: '0.1' }, ['views/b.pug does not compile now']],
  ['a removed block', 'layout', { type: 'remove', node: '0.1' }, ['views/a.pug does not compile now']],
  ["a model's new required field", 'shop.Item', require('name'), ['views/a.pug does not compile now']],
  [
    'a renamed field that is read',
    'shop.Item',
    { type: 'renameField', path: ['price'], name: 'cost' },
    ['`price` is still read in modules/shop/list.md'],
  ],
  ['a renamed field that is not read', 'shop.Item', { type: 'renameField', path: ['note'], name: 'remark' }, []],
  ['a renamed attribute', 'shop.list', { type: 'renameField', path: ['items'], name: 'rows' }, []],
])('after %s, the files that suffer are named', (_name, file, edit, told) => {
  const { brokenDependents } = workspaceOf(FILES).edit(file, edit);
  expect(brokenDependents.map(({ message }) => message)).toEqual(told.map((text) => `Saved, but ${text}.`));
});

test('no user is looked at after an edit that cannot concern it, and only so many after one that can', () => {
  const pages = Array.from({ length: 25 }, (_, index) => [`views/p${index}.pug`, 'm.ui.tag']);
  const editor = workspaceOf({ ...Object.fromEntries(pages), 'modules/ui/tag.md': md({ Template: 'b a' }) });
  const errorsOf = vi.spyOn(editor.workspace.compiled.checker, 'errorsOf');
  const looked = () => errorsOf.mock.calls.filter(([{ listed }]) => listed.kind === 'view').length;
  editor.edit('ui.tag', { type: 'setContent', node: '0', content: { literal: 'b' } });
  expect(looked()).toBe(0);
  expect(editor.edit('ui.tag', require('title')).brokenDependents).toMatchObject([
    { message: expect.stringContaining('and 15 more'), fix: expect.stringMatching(/line 1: .*`title`.*20 of its 25/) },
  ]);
  expect(looked()).toBe(20);
});

test('Examples that an edit breaks are named, in other modules too', () => {
  const editor = workspaceOf({
    'modules/ui/tag.md': md({ Template: 'b', Examples: 'm.ui.tag' }),
    'modules/ui/row.md': md({ Template: 'slot', Examples: 'm.ui.row: m.ui.tag' }),
  });
  expect(editor.edit('ui.tag', require('title')).brokenDependents.map(({ message }) => message)).toEqual([
    'Saved, but Examples in modules/ui/row.md and modules/ui/tag.md do not compile now.',
  ]);
});
