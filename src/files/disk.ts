import fs from 'node:fs';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { sourceFile, startOf } from '../diagnostics/position.ts';

export type EntryKind = 'file' | 'folder';

export interface Entry {
  readonly name: string;
  readonly kind: EntryKind;
}

/**
 * The file system, as compilers see it. The cache passes one that remembers every question, those about missing
 * paths too, and compiles again when an answer changes. Paths are absolute, and links are followed.
 */
export interface Files {
  kind(path: string): EntryKind | undefined;
  /** Undefined where there is no such file. */
  size(path: string): number | undefined;
  /** Undefined where there is no such file. */
  read(path: string): Buffer | undefined;
  /** Sorted by name, and empty where there is no such folder. */
  list(path: string): Entry[];
}

export function stat(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file in place of a folder, a loop of links, a name too long: nothing is there.
    return undefined;
  }
}

export function kindOf(entry: fs.Stats | fs.Dirent | undefined): EntryKind | undefined {
  if (entry?.isFile()) return 'file';
  return entry?.isDirectory() ? 'folder' : undefined;
}

/** The file system itself, with nothing remembered. */
export const disk: Files = {
  kind: (path) => kindOf(stat(path)),

  size(path) {
    const stats = stat(path);
    return stats?.isFile() ? stats.size : undefined;
  },

  read(path) {
    if (disk.kind(path) !== 'file') return undefined;
    try {
      return fs.readFileSync(path);
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw new VengeanceError('FILE_UNREADABLE', {
        message: messageOf(cause),
        fix: 'Let the user that runs the app read this file.',
        at: startOf(sourceFile(path, '')),
        cause,
      });
    }
  },

  list(path) {
    let found: fs.Dirent[];
    try {
      found = fs.readdirSync(path, { withFileTypes: true });
    } catch {
      return [];
    }
    const entries = found.flatMap((entry) => {
      const kind = entry.isSymbolicLink() ? disk.kind(`${path}/${entry.name}`) : kindOf(entry);
      return kind ? [{ name: entry.name, kind }] : [];
    });
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  },
};
