import fs from 'node:fs';
import os from 'node:os';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { retyped } from '../../src/editor/edits/text/retyped.ts';
import { writeAll } from '../../src/editor/server/storage/write.ts';
import { cliProject } from '../cli/support.ts';
import { md, thrownBy } from '../support/project.ts';
import { workspaceIn, workspaceOf } from './workspace.ts';

const CARD = md({ Attributes: 'title: string', Template: 'h2= $.title' });
const setText = (literal, node = '0') => ({ type: 'setContent', node, content: { literal } });

afterEach(() => void vi.restoreAllMocks());

describe('an edit that would not compile', () => {
  const dropTitle = { type: 'setAttribute', node: '0', name: 'title', value: null };

  test("is refused with the compiler's reason, and the file is never touched", () => {
    const editor = workspaceOf({ 'views/index.pug': 'm.ui.card(title="a")\n', 'modules/ui/card.md': CARD });
    const { ino, ctimeMs } = fs.statSync(editor.at('views/index.pug'));
    expect(editor.failure(() => editor.edit('index', dropTitle)).problem).toMatchObject({
      code: 'EDIT_REFUSED',
      message: 'That would break views/index.pug. `m.ui.card` needs `title`.',
      brief: expect.stringMatching(/^`m.ui.card` needs `title`/),
    });
    expect(fs.statSync(editor.at('views/index.pug'))).toMatchObject({ ino, ctimeMs });
    expect(editor.open('index').problems).toEqual([]);
    expect(editor.workspace.project().history).toEqual({});
  });

  test('is saved if it comes from a code pane', () => {
    const editor = workspaceOf({ 'modules/ui/card.md': CARD });
    const { document } = editor.edit('ui.card', { type: 'setFence', section: 'template', index: 0, text: 'h2(' });
    expect(editor.read('modules/ui/card.md')).toBe(CARD.replace('h2= $.title', 'h2('));
    expect(document.problems).toMatchObject([{ code: 'PUG_SYNTAX', line: 8 }]);
  });

  test('a file that is broken already can be edited, and mended', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p\nm.ui.card\n', 'modules/ui/card.md': CARD });
    expect(editor.edit('index', setText('Hi')).document.problems).toHaveLength(1);
    expect(editor.edit('index', { type: 'remove', node: '1' }).document.problems).toEqual([]);
  });

  test('several edits are all made or none', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p a\n' });
    editor.failure(() => editor.edit('index', setText('b'), setText('c', '7')));
    expect(editor.read('views/index.pug')).toBe('p a\n');
  });
});

describe('what a file keeps', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['UTF-8 with a BOM', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 LE', (text) => utf16(`\uFEFF${text}`)],
    ['UTF-16 BE', (text) => utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no BOM', utf16],
  ])('%s', (_name, encode) => {
    const crlf = (text) => encode(text.replaceAll('\n', '\r\n'));
    const editor = workspaceOf({ 'views/index.pug': crlf('p Zoë\np b\n'), 'modules/ui/card.md': crlf(CARD) });
    expect(editor.edit('index', setText('😀', '1')).document.text).toBe('p Zoë\np 😀\n');
    editor.type('index', 'p Zoë\np 😀\nhr\n');
    expect(editor.bytes('views/index.pug')).toEqual(crlf('p Zoë\np 😀\nhr\n'));
    editor.edit('ui.card', { type: 'setTag', node: '0', name: 'h3' });
    expect(editor.bytes('modules/ui/card.md')).toEqual(crlf(CARD.replace('h2', 'h3')));
  });

  test('a file that would not be written back as it was is only shown', () => {
    const bytes = Buffer.from('p Zoë\n', 'latin1');
    const editor = workspaceOf({ 'views/index.pug': bytes });
    expect(editor.open('index').file.readOnly).toMatch(/neither UTF-8 nor UTF-16/);
    expect(editor.failure(() => editor.type('index', 'p')).problem.code).toBe('FILE_ENCODING');
    expect(editor.bytes('views/index.pug')).toEqual(bytes);
  });

  test.each(['p \0', 'p \ud83d'])('text that would not read back is refused: %j', (text) => {
    const editor = workspaceOf({ 'views/index.pug': 'p' });
    expect(editor.failure(() => editor.type('index', text)).problem.code).toBe('EDIT_REFUSED');
  });

  test('its mode, and a link to it', () => {
    const project = cliProject({ 'views/real.pug': 'p a\n' });
    fs.chmodSync(project.at('views/real.pug'), 0o750);
    fs.symlinkSync('real.pug', project.at('views/link.pug'));
    workspaceIn(project).edit('link', setText('b'));
    expect(project.read('views/real.pug')).toBe('p b\n');
    expect(fs.readlinkSync(project.at('views/link.pug'))).toBe('real.pug');
    expect(fs.statSync(project.at('views/real.pug')).mode & 0o777).toBe(0o750);
  });

  test('typed source leaves each unchanged line its own ending', () => {
    expect(retyped('a\r\nb\nc\r\nd\ne\r\n', 'A\nb\nc\nnew\nd\nE\n')).toBe('A\r\nb\nc\r\nnew\r\nd\nE\r\n');
  });

  test('typed source always reads back as typed, and changes nothing if nothing was typed', () => {
    const text = (...units) => fc.string({ unit: fc.constantFrom('a', 'b', ...units), maxLength: 12 });
    const plain = (written) => written.replace(/\r\n?/g, '\n');
    const property = fc.property(text('\n', '\r\n', '\r'), text('\n'), (original, typed) => {
      expect(plain(retyped(original, typed))).toBe(typed);
      expect(retyped(original, plain(original))).toBe(original);
    });
    fc.assert(property, { seed: 7, numRuns: 3000 });
  });
});

describe('conflicts', () => {
  test('an edit on an old version overwrites nothing, and gets the file as it is', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p a\n' });
    const { file, version } = editor.open('index');
    editor.write('views/index.pug', 'p z\n');
    expect(
      editor.failure(() => editor.workspace.edit({ file: file.id, version, edits: [setText('b')] })),
    ).toMatchObject({
      problem: { code: 'EDIT_CONFLICT' },
      document: { text: 'p z\n' },
    });
    expect(editor.read('views/index.pug')).toBe('p z\n');
  });

  test('a save from outside while the edit is on its way to the disk wins', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p a\n' });
    vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(() => editor.write('views/index.pug', 'p z\n'));
    expect(editor.failure(() => editor.edit('index', setText('b'))).problem.code).toBe('EDIT_CONFLICT');
    expect(editor.snapshot()).toEqual({ views: null, 'views/index.pug': 'p z\n' });
  });

  test('an edit does not bring a deleted file back', () => {
    const editor = workspaceOf({ 'views/index.pug': 'p a\n' });
    const { file, version } = editor.open('index');
    editor.remove('views/index.pug');
    editor.failure(() => editor.workspace.edit({ file: file.id, version, edits: [setText('b')] }));
    expect(editor.list()).toEqual([]);
  });
});

describe('writing', () => {
  const writesIn = ({ at }) => [
    { file: at('new/folder/b.pug'), before: undefined, after: Buffer.from('b') },
    { file: at('a.pug'), before: Buffer.from('a'), after: Buffer.from('A') },
  ];

  test('a failure on the second file takes back the first, and its folders', () => {
    const project = cliProject({ 'a.pug': 'a' });
    const { renameSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (to === project.at('a.pug')) throw new Error('ENOSPC: no space left on device');
      renameSync(from, to);
    });
    expect(thrownBy(() => writeAll(writesIn(project))).message).toMatch(/could not be saved: ENOSPC/);
    expect(fs.readdirSync(project.root)).toEqual(['a.pug']);
  });

  test('with no temporary folder to use, nothing is left beside the files', () => {
    const project = cliProject({ 'a.pug': 'a' });
    vi.spyOn(os, 'tmpdir').mockReturnValue(project.at('none'));
    writeAll(writesIn(project));
    expect(fs.readdirSync(project.root, { recursive: true }).sort()).toEqual([
      'a.pug',
      'new',
      'new/folder',
      'new/folder/b.pug',
    ]);
    expect(project.read('a.pug')).toBe('A');
  });

  test("what a killed editor left goes at the next start, but not a running one's", () => {
    const running = `views/.vengeance-edit-${process.pid}-ab/draft`;
    const editor = workspaceOf({ 'views/a.pug': 'p', 'views/.vengeance-edit-99999999-ab/draft': 'p', [running]: 'p' });
    expect(editor.list()).toEqual([running, 'views/a.pug']);
  });

  test("another user's editor counts as running", () => {
    vi.spyOn(process, 'kill').mockImplementation(() => {
      throw Object.assign(new Error('Not permitted'), { code: 'EPERM' });
    });
    const files = { 'views/.vengeance-edit-99999999-ab/draft': 'p', 'views/a.pug': 'p' };
    expect(workspaceOf(files).list()).toEqual(Object.keys(files));
  });
});

describe('new files', () => {
  const FILES = {
    'views/shop/list.pug': 'p',
    'views/old.jade': 'p',
    'views/docs/index.pug': 'p',
    'views/modules/ui/x.md': CARD,
    'base/ui/card.md': CARD,
  };

  test.each([
    ...['../out', '/etc/x', 'a/../../b', 'a\\b', '', 'a//b', '.hidden', 'a b', 'c:x', 'a\0', 'nul', 'modules/ui/y'].map(
      (name) => ['view', name, 'EDIT_REFUSED'],
    ),
    ['view', 'node_modules/a', 'EDIT_REFUSED'],
    ...['shop/list', 'shop/List', 'Shop/new', 'old', 'docs'].map((name) => ['view', name, 'NAME_TAKEN']),
    ...['card', 'a.b.c', '../a.b', 'ui/a.b', 'ui.'].map((name) => ['module', name, 'MODULE_NAME']),
    ...['ui.card', 'ui.Card', 'UI.other'].map((name) => ['model', name, 'NAME_TAKEN']),
  ])('a %s named %j is refused', (kind, name, code) => {
    const editor = workspaceOf(FILES, { modules: ['views/modules', 'base'] });
    const before = editor.snapshot();
    expect(editor.failure(() => editor.workspace.create({ kind, name })).problem.code).toBe(code);
    expect(editor.snapshot()).toEqual(before);
  });

  test('an empty project gets its folders, and loses them again on undo', () => {
    const editor = workspaceOf();
    const made = [
      ['view', 'shop/über'],
      ['module', 'ui.card'],
      ['model', 'shop.Item'],
    ].map(([kind, name]) => editor.workspace.create({ kind, name }).document);
    expect(made).toMatchObject([
      { file: { kind: 'view', path: 'views/shop/über.pug' }, problems: [] },
      { file: { kind: 'module', path: 'modules/ui/card.md' }, problems: [] },
      { file: { kind: 'model', path: 'modules/shop/Item.md' }, problems: [] },
    ]);
    const full = editor.snapshot();
    for (const _file of made) expect(editor.workspace.undo().document).toBeUndefined();
    expect(editor.snapshot()).toEqual({});
    expect(editor.workspace.project().files).toEqual([]);
    for (const _file of made) editor.workspace.redo();
    expect(editor.snapshot()).toEqual(full);
  });
});

describe('undo', () => {
  test('goes back through several files, and a new edit ends redo', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p a', 'views/b.pug': 'p b' });
    editor.edit('a', setText('A'));
    editor.edit('b', setText('B'));
    expect(editor.workspace.undo()).toMatchObject({
      document: { text: 'p b' },
      history: { undo: 'Edit text in a', redo: 'Edit text in b' },
    });
    expect(editor.type('a', 'hr').history).toEqual({ undo: 'Edit code in a' });
    expect(editor.failure(() => editor.workspace.redo()).problem.message).toBe('There is nothing to redo.');
  });

  test('keystrokes are one step, until something comes between them', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p' });
    for (const text of ['p 1', 'p 12']) editor.type('a', text, 'typing');
    editor.write('views/a.pug', 'p outside');
    for (const text of ['p 3', 'p 34']) editor.type('a', text, 'typing');
    expect(editor.workspace.undo().document.text).toBe('p outside');
    editor.write('views/a.pug', 'p 12');
    expect(editor.workspace.undo().document.text).toBe('p');
  });

  test('an edit that changes nothing is no step', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p a\r\n' });
    expect(editor.type('a', 'p a\n').history).toEqual({});
  });

  test('never overwrites a change from outside, and then goes on to the step before', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p a', 'views/b.pug': 'p b' });
    editor.edit('a', setText('A'));
    editor.edit('b', setText('B'));
    editor.write('views/b.pug', 'p outside');
    expect(editor.failure(() => editor.workspace.undo())).toMatchObject({
      problem: { code: 'EDIT_CONFLICT' },
      document: { text: 'p outside' },
    });
    editor.workspace.undo();
    editor.write('views/a.pug', 'p outside');
    expect(editor.failure(() => editor.workspace.redo()).problem.code).toBe('EDIT_CONFLICT');
    expect(editor.list().map(editor.read)).toEqual(['p outside', 'p outside']);
  });

  test('keeps a step that is in conflict, for when its file is as it was', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p a' });
    editor.edit('a', setText('A'));
    editor.write('views/a.pug', 'p of another branch');
    editor.failure(() => editor.workspace.undo());
    expect(editor.workspace.project().history).toEqual({});
    editor.write('views/a.pug', 'p A');
    expect(editor.workspace.undo().history).toEqual({ redo: 'Edit text in a' });
    expect(editor.read('views/a.pug')).toBe('p a');
  });

  test('leaves a folder that it made if something else has been put there', () => {
    const editor = workspaceOf();
    editor.workspace.create({ kind: 'module', name: 'ui.card' });
    editor.write('modules/ui/notes.txt', 'mine');
    editor.workspace.undo();
    expect(editor.list()).toEqual(['modules/ui/notes.txt']);
  });
});

describe('samples and models', () => {
  test('a sample is generated, then kept in a file, and undone like any edit', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p= user.name' });
    const { workspace } = editor;
    const file = editor.summary('a').id;
    expect(workspace.sample({ file })).toEqual({
      data: { user: { name: expect.any(String) } },
      kept: {},
      defaults: [],
      path: 'views/a.sample.json',
    });

    const { version } = workspace.setSample({ file, data: { user: { name: 'Zoë' } } });
    expect(editor.read('views/a.sample.json')).toBe('{\n  "user": {\n    "name": "Zoë"\n  }\n}\n');
    expect(editor.failure(() => workspace.setSample({ file, data: {} })).problem.code).toBe('EDIT_CONFLICT');
    expect(workspace.setSample({ file, version }).version).toBeUndefined();
    expect(editor.list()).toEqual(['views/a.pug']);
    workspace.undo();
    expect(workspace.sample({ file })).toMatchObject({ version, data: { user: { name: 'Zoë' } } });
  });

  test('a sample that was typed keeps its comments, its layout and its digits', () => {
    const typed = (name) =>
      `// Mine\r\n{\r\n\t"id": 1.50, // cents\r\n\t"user": {"name": "${name}", "tags": [1,2]},\r\n}`;
    const { workspace, summary, read } = workspaceOf({ 'views/a.pug': 'p', 'views/a.sample.json': typed('Al') });
    const file = summary('a').id;
    const { version, data } = workspace.sample({ file });
    workspace.setSample({ file, version, data: { ...data, user: { ...data.user, name: 'Bo' } } });
    expect(read('views/a.sample.json')).toBe(typed('Bo'));
  });

  test('a sample of one line is printed as JSON once it outgrows it', () => {
    const { workspace, summary, read } = workspaceOf({ 'views/a.pug': 'p', 'views/a.sample.json': '{ "a": 1 }\n' });
    const [file, data] = [summary('a').id, { a: 1, user: { name: 'Al', notes: 'Long. '.repeat(30) } }];
    workspace.setSample({ file, version: workspace.sample({ file }).version, data });
    expect(read('views/a.sample.json')).toBe(`${JSON.stringify(data, null, 2)}\n`);
  });

  test('a sample file that does not read is not written over', () => {
    const { workspace, summary, read, failure } = workspaceOf({ 'views/a.pug': 'p', 'views/a.sample.json': '{ "a": ' });
    const file = summary('a').id;
    const { version } = workspace.sample({ file });
    expect(failure(() => workspace.setSample({ file, version, data: { b: 1 } })).problem.code).toBe('EDIT_REFUSED');
    expect(read('views/a.sample.json')).toBe('{ "a": ');
  });

  test('a sample file that does not read is reported at its line', () => {
    const editor = workspaceOf({ 'views/a.pug': 'p', 'views/a.sample.json': '{\n  "a": }' });
    const { problem } = editor.workspace.sample({ file: editor.summary('a').id });
    expect(problem).toMatchObject({ path: 'views/a.sample.json', line: 2 });
  });

  test('a form is tried on the model as it now is', () => {
    const editor = workspaceOf({ 'modules/shop/Item.md': md({ Model: 'count: integer' }), 'views/a.pug': 'p' });
    const tried = (name) => editor.workspace.tryModel({ file: editor.summary(name).id, body: { count: ' 3 ' } });
    expect(tried('shop.Item')).toEqual({ value: { count: 3 }, errors: null });
    editor.type('shop.Item', md({ Model: 'count: { type: integer, minimum: 5, message: Too few. }' }));
    expect(tried('shop.Item').errors).toEqual({ count: 'Too few.' });
    expect(editor.failure(() => tried('a')).problem.message).toBe('views/a.pug is not a model.');
  });
});
