import { expect, test } from 'vitest';
import { startExampleEditor } from './support.ts';

test('it lists and opens the files of the example app', async () => {
  const editor = await startExampleEditor();
  const { files } = await editor.call('project');
  expect(files.filter(({ isBroken }) => isBroken)).toEqual([]);
  for (const { id, path } of files) {
    expect(await editor.call('open', { file: id })).toMatchObject({ text: editor.read(path), problems: [] });
  }
});
