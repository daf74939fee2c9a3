import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { md } from '../support/project.ts';
import { workspaceOf } from './workspace.ts';

const FILES = { 'views/index.pug': 'm.ui.tag', 'modules/ui/tag.md': md({ Template: 'b' }) };
const BINARY = Buffer.from([0, 1, 2, 255, 254, 0, 9]);

test.each([
  ['a binary view', 'views/odd.pug', BINARY],
  ['a binary module', 'modules/ui/odd.md', BINARY],
])('%s opens with its fault, and is never written', (_name, file, bytes) => {
  const editor = workspaceOf({ ...FILES, [file]: bytes });
  expect(editor.open(file)).toMatchObject({
    file: { readOnly: expect.any(String) },
    problems: [{ severity: 'error' }],
  });
  expect(editor.failure(() => editor.type(file, 'p')).problem.code).toBe('FILE_ENCODING');
  expect(editor.bytes(file)).toEqual(bytes);
});

test('a file that cannot be read is reported, and the others can be edited', () => {
  const { readFileSync } = fs;
  const spy = vi.spyOn(fs, 'readFileSync').mockImplementation((file, options) => {
    if (String(file).endsWith('locked.pug')) throw Object.assign(new Error('permission denied'), { code: 'EACCES' });
    return readFileSync(file, options);
  });
  onTestFinished(() => spy.mockRestore());
  const editor = workspaceOf({ ...FILES, 'views/locked.pug': 'p' });
  expect(editor.failure(() => editor.open('locked')).problem.code).toBe('FILE_UNREADABLE');
  expect(editor.type('index', 'hr').document.text).toBe('hr');
});

test('the folders may be deleted while it runs, and are made again', () => {
  const editor = workspaceOf(FILES);
  editor.remove('modules');
  expect(editor.open('index').problems).toMatchObject([{ code: 'MODULE_NOT_FOUND' }]);
  editor.remove('views');
  expect(editor.workspace.project().files).toEqual([]);
  editor.workspace.create({ kind: 'view', name: 'again' });
  expect(editor.list()).toEqual(['views/again.pug']);
});

test('a large file that changes is not read', () => {
  const editor = workspaceOf({ ...FILES, 'views/film.mp4': '' });
  fs.truncateSync(editor.at('views/film.mp4'), 20 * 2 ** 20);
  const read = vi.spyOn(fs, 'readFileSync');
  onTestFinished(() => read.mockRestore());
  editor.workspace.changes.announce([editor.at('views/film.mp4')]);
  expect(read.mock.calls.map(([file]) => file)).not.toContain(editor.at('views/film.mp4'));
});

test('the doctype that lets `link` hold text cannot be removed', () => {
  const editor = workspaceOf({ 'views/feed.pug': 'doctype xml\nlink http://example.com' });
  const { problem } = editor.failure(() => editor.edit('feed', { type: 'remove', node: '0' }));
  expect(problem).toMatchObject({ code: 'EDIT_REFUSED', message: expect.stringContaining('self-closing') });
});
