import fs from 'node:fs';
import path from 'node:path';
import { disk, stat } from './disk.ts';
import { isInside } from './paths.ts';

/** One save is often several events, such as a write to another name and then a rename. */
const SETTLE_MS = 15;
const POLL_MS = 500;

export interface Watcher {
  close(): void;
}

/**
 * Tells of changed paths in some folders, which need not exist yet. A path may be a folder that has come or gone with
 * all that it holds. It keeps no process alive.
 *
 * Each folder is watched by itself: on Linux, Node's `recursive` watches files, and loses one that a rename replaces.
 * The package `chokidar` cannot serve here. It takes one of the system's watchers for every file, and when they run
 * out or one fails it reports nothing more, where this falls back to polling.
 */
export function watchFolders(folders: readonly string[], onChange: (paths: string[]) => void): Watcher {
  const watched = new Map<string, { identity: string; watcher: Watcher }>();
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function note(file: string): void {
    if (!folders.some((folder) => file === folder || isInside(folder, file) || isInside(file, folder))) return;
    changed.add(file);
    timer ??= setTimeout(report, SETTLE_MS).unref();
  }

  function report(): void {
    const paths = [...changed];
    changed.clear();
    timer = undefined;
    if (paths.some((file) => watched.has(file) || disk.kind(file) === 'folder')) follow();
    onChange(paths);
  }

  function follow(): void {
    const wanted = foldersToWatch(folders);
    for (const [folder, { identity, watcher }] of watched) {
      if (wanted.get(folder) === identity) continue;
      watcher.close();
      watched.delete(folder);
    }
    for (const [folder, identity] of wanted) {
      if (!watched.has(folder)) watched.set(folder, { identity, watcher: watchFolder(folder, note) });
    }
  }

  follow();
  return {
    close() {
      clearTimeout(timer);
      for (const { watcher } of watched.values()) watcher.close();
      watched.clear();
    },
  };
}

/** Watches one folder through the system's events, or polls it if the system has no watcher left or the watcher fails. */
function watchFolder(folder: string, note: (file: string) => void): Watcher {
  let watcher: Watcher;
  try {
    const events = fs.watch(folder, { persistent: false }, (_event, name) => note(path.join(folder, name ?? '')));
    watcher = events.on('error', () => {
      events.close();
      watcher = poll(folder, note);
      note(folder);
    });
  } catch {
    watcher = poll(folder, note);
  }
  return { close: () => watcher.close() };
}

function poll(folder: string, note: (file: string) => void): Watcher {
  const survey = (): Map<string, string> =>
    new Map(
      disk.list(folder).map(({ name, kind }) => {
        const file = path.join(folder, name);
        const stats = kind === 'file' ? stat(file) : undefined;
        return [file, stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : identityOf(file)];
      }),
    );
  let known = survey();
  const timer = setInterval(() => {
    const [before, now] = [known, survey()];
    known = now;
    for (const file of new Set([...before.keys(), ...now.keys()])) if (before.get(file) !== now.get(file)) note(file);
  }, POLL_MS).unref();
  return { close: () => clearInterval(timer) };
}

/** Gives each folder's path with its identity, which tells it from a later folder of the same name. */
function foldersToWatch(folders: readonly string[]): Map<string, string> {
  const found = new Map<string, string>();
  const enter = (folder: string, above: readonly string[]): void => {
    const identity = identityOf(folder);
    // A link may lead back up.
    if (found.has(folder) || above.includes(identity)) return;
    found.set(folder, identity);
    for (const { name, kind } of disk.list(folder)) {
      const isOurs = name !== 'node_modules' && !name.startsWith('.');
      if (kind === 'folder' && isOurs) enter(path.join(folder, name), [...above, identity]);
    }
  };
  for (const folder of folders) if (disk.kind(folder) === 'folder') enter(folder, []);
  // What stands above a folder sees it come and go.
  for (const folder of folders.map(nearestAbove)) if (!found.has(folder)) found.set(folder, identityOf(folder));
  return found;
}

function nearestAbove(folder: string): string {
  const above = path.dirname(folder);
  return above === folder || disk.kind(above) === 'folder' ? above : nearestAbove(above);
}

function identityOf(folder: string): string {
  const stats = stat(folder);
  return `${stats?.dev} ${stats?.ino} ${stats?.birthtimeMs}`;
}
