import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { cliProject } from '../cli/support.ts';
import { md } from '../support/project.ts';
import { runEditor, startEditor } from './support.ts';

const untilPassing = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });
const setSource = (text) => ({ type: 'setSource', text });
const pathsIn = (changes) => changes.flatMap(({ changed }) => changed.map(({ path }) => path));

test("a second tab hears of the first one's edit, and cannot overwrite it", async () => {
  const editor = await startEditor({ 'views/a.pug': 'p' });
  const tabs = [await editor.changes(), await editor.changes()];
  const { file, version } = await editor.open('a');
  const answers = await Promise.all(
    ['p first', 'p second'].map((text) => editor.post('edit', { file: file.id, version, edits: [setSource(text)] })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  for (const { body } of answers) expect(body.document.text).toBe(editor.read('views/a.pug'));

  // Once a later change has been heard, an echo of the first would have been too.
  editor.write('views/b.pug', 'p');
  for (const heard of tabs) {
    await untilPassing(() => expect(pathsIn(heard)).toEqual(['views/a.pug', 'views/b.pug']));
    expect(heard[0].history).toEqual({ undo: 'Edit code in a' });
    expect(heard[1].revision).toBe(heard[0].revision + 1);
  }
});

test('changes from outside are pushed: saves by rename, folders that come and go, and parts', async () => {
  const editor = await startEditor({
    'views/a.pug': 'm.ui.card',
    'modules/ui/card.md': md({ Style: '@use "tokens";', Scripts: "import '../../lib/log.js';", Template: 'p' }),
    'modules/_tokens.scss': '$gap: 1px;',
    'lib/log.js': 'console.log(1);',
  });
  const heard = await editor.changes();
  async function after(change, expected) {
    heard.length = 0;
    change();
    await untilPassing(() => expect(heard).toContainEqual(expect.objectContaining(expected)));
  }
  const changed = (summary) => ({ changed: [expect.objectContaining(summary)] });

  for (const text of ['p one', 'p two']) {
    const save = () => {
      editor.write('views/.a.pug.swp', text);
      fs.renameSync(editor.at('views/.a.pug.swp'), editor.at('views/a.pug'));
    };
    await after(save, changed({ path: 'views/a.pug' }));
    expect((await editor.open('a')).text).toBe(text);
  }
  await after(() => editor.write('modules/_tokens.scss', '$gap: ;'), changed({ name: 'ui.card', isBroken: true }));
  await after(() => editor.write('modules/_tokens.scss', ''), changed({ name: 'ui.card', isBroken: false }));
  await after(() => editor.write('lib/log.js', 'log(('), changed({ name: 'ui.card', isBroken: true }));
  await after(() => editor.write('lib/log.js', 'log();'), changed({ name: 'ui.card', isBroken: false }));
  await after(() => editor.write('views/new/deep/b.pug', 'p'), changed({ name: 'new/deep/b' }));

  // As a checkout of another branch does it.
  const removed = [await editor.idOf('a'), await editor.idOf('new/deep/b')];
  await after(() => fs.renameSync(editor.at('views'), editor.at('old')), { removed });
  await after(() => editor.write('views/c.pug', 'p'), changed({ name: 'c' }));
  await after(() => editor.write('views/c.pug', 'p('), changed({ name: 'c', isBroken: true }));
});

test('a preview shows each edit at once, and never one that was refused', async () => {
  const editor = await startEditor({ 'views/a.pug': 'm.ui.card', 'modules/ui/card.md': md({ Template: 'p v0' }) });
  const url = (await editor.call('project')).previewBase + (await editor.idOf('a'));
  const shown = async () => />(v\d)</.exec(await (await fetch(url)).text())?.[1];
  const setText = (literal) => ({ type: 'setContent', node: '0', content: { literal } });
  for (const text of ['v1', 'v2', 'v3']) {
    await editor.edit('ui.card', setText(text));
    expect(await shown()).toBe(text);
  }
  const broken = { type: 'insert', place: { where: 'inside' }, node: { kind: 'module', name: 'ui.none' } };
  await expect(editor.edit('ui.card', setText('v4'), broken)).rejects.toThrow(/422/);
  expect(await shown()).toBe('v3');
  await editor.call('undo');
  expect(await shown()).toBe('v2');
});

test('a kill amid writes leaves the last saved text or the next one, whole, and nothing else', async () => {
  const padding = `//-\n${`  ${'x'.repeat(2000)}\n`.repeat(100)}`;
  const textOf = (count) => `p ${count}\n${padding}p ${count}\n`;
  const project = cliProject({ 'views/a.pug': textOf(0) });
  // A write starts by making something here, which is the cue for the kill.
  fs.mkdirSync(project.at('tmp'));
  let saved = 0;
  for (const delay of [0, 1, 2, 4, 8]) {
    const editor = await runEditor(project, { env: { TMPDIR: project.at('tmp') } });
    let { file, version } = await editor.open('a');
    const save = async () => {
      ({ version } = (
        await editor.call('edit', { file: file.id, version, edits: [setSource(textOf(saved + 1))] })
      ).document);
      saved++;
    };
    await save();
    const watcher = fs.watch(project.at('tmp'), () => setTimeout(() => editor.child.kill('SIGKILL'), delay));
    await expect(async () => {
      for (;;) await save();
    }).rejects.toThrow(TypeError);
    watcher.close();
    await editor.done;

    const found = [saved, saved + 1].find((count) => project.read('views/a.pug') === textOf(count));
    expect(found).toBeDefined();
    expect(fs.readdirSync(project.at('views'))).toEqual(['a.pug']);
    saved = found;
  }
}, 180_000);
