import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { watchFolders } from '../../src/files/watch.ts';
import { project } from '../support/project.ts';

function watching(files, ...folders) {
  const folder = project(files);
  const heard = [];
  const watcher = watchFolders(folders.map(folder.at), (paths) => heard.push(...paths));
  onTestFinished(watcher.close);
  async function hears(name, action) {
    heard.length = 0;
    action();
    await expect.poll(() => heard, { timeout: 20_000 }).toContain(folder.at(name));
  }
  return { ...folder, heard, hears };
}

test('a file that is saved by a rename is followed each time', async () => {
  const { at, write, hears } = watching({ 'views/a/b.pug': '' }, 'views');
  for (const text of ['one', 'two']) {
    await hears('views/a/b.pug', () => {
      write('views/a/b.tmp', text);
      fs.renameSync(at('views/a/b.tmp'), at('views/a/b.pug'));
    });
  }
});

test('a folder is followed when it comes, and when it comes again', async () => {
  const { write, remove, hears } = watching({}, 'modules');
  await hears('modules', () => write('modules/ui/a.md', ''));
  await hears('modules/ui/a.md', () => write('modules/ui/a.md', 'one'));
  await hears('modules/ui', () => {
    remove('modules/ui');
    write('modules/ui/a.md', '');
  });
  await hears('modules/ui/b.md', () => write('modules/ui/b.md', ''));
});

test('what is beside a folder is not told, and a link that leads back up does no harm', async () => {
  const outside = project({ 'ui/a.md': '' });
  fs.symlinkSync(outside.root, outside.at('ui/up'));
  const { at, write, heard, hears } = watching({ 'views/a.pug': '' }, 'views');
  await hears('views/linked', () => {
    write('app.js', '');
    fs.symlinkSync(outside.root, at('views/linked'));
  });
  expect(heard).not.toContain(at('app.js'));
  await hears('views/linked/ui/a.md', () => outside.write('ui/a.md', 'one'));
});

test.each([
  [
    'the system has no watcher left',
    () => {
      throw Object.assign(new Error('System limit for number of file watchers reached'), { code: 'ENOSPC' });
    },
  ],
  [
    'a watcher fails',
    () => {
      const watcher = Object.assign(new EventEmitter(), { close() {} });
      queueMicrotask(() => watcher.emit('error', new Error('EPERM')));
      return watcher;
    },
  ],
])('changes are still heard when %s', async (_name, watch) => {
  const spy = vi.spyOn(fs, 'watch').mockImplementation(watch);
  onTestFinished(() => spy.mockRestore());
  const { write, remove, hears } = watching({ 'views/a.pug': '' }, 'views');
  await Promise.resolve();
  await hears('views/a.pug', () => write('views/a.pug', 'one'));
  await hears('views/b', () => write('views/b/c.pug', ''));
  await hears('views/b/c.pug', () => remove('views/b/c.pug'));
});
