import fs from 'node:fs';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { ifSound } from '../diagnostics/outcome.ts';
import { sourceFile, startOf } from '../diagnostics/position.ts';
import { compareNames } from './order.ts';

export type EntryKind = 'file' | 'folder';

export interface FolderEntry {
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
  list(path: string): FolderEntry[];
}

/** Failures of the machine, which say nothing of whether a file is there. */
const OUTAGES = ['EMFILE', 'ENFILE', 'EIO', 'ENOMEM', 'ESTALE', 'EAGAIN', 'EBUSY', 'ETIMEDOUT'];
const REFUSALS = ['EACCES', 'EPERM'];

/** Whether an error, or what caused it, is a failure of the machine that is likely to pass by itself. */
export function isOutage(error: unknown): boolean {
  const { code, cause } = Object(error);
  return OUTAGES.includes(code) || (cause !== undefined && isOutage(cause));
}

/** Throws if the machine would not say. A file in place of a folder, a loop of links or a name too long is nothing. */
export function statOrFail(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    return refuseFailure(path, cause);
  }
}

/** Sorted by name, and empty where there is no such folder. Throws if the machine would not say. */
export function listOrFail(path: string): FolderEntry[] {
  let found: fs.Dirent[];
  try {
    found = fs.readdirSync(path, { withFileTypes: true });
  } catch (cause) {
    return refuseFailure(path, cause) ?? [];
  }
  const entries = found.flatMap((entry) => {
    const kind = entry.isSymbolicLink() ? disk.kind(`${path}/${entry.name}`) : kindOf(entry);
    return kind ? [{ name: entry.name, kind }] : [];
  });
  return entries.sort((a, b) => compareNames(a.name, b.name));
}

function refuseFailure(path: string, cause: unknown): undefined {
  if (isOutage(cause) || REFUSALS.includes(Object(cause).code)) throw unreadable(path, cause);
}

function unreadable(path: string, cause: unknown): VengeanceError {
  return new VengeanceError('FILE_UNREADABLE', {
    message: messageOf(cause),
    fix: isOutage(cause)
      ? 'The machine failed, and not the file. It is tried again by itself.'
      : 'Let the user that runs the app read this, and enter the folders above it.',
    at: startOf(sourceFile(path, '')),
    cause,
  });
}

export function stat(path: string): fs.Stats | undefined {
  return ifSound(() => statOrFail(path));
}

export function kindOf(entry: fs.Stats | fs.Dirent | undefined): EntryKind | undefined {
  if (entry?.isFile()) return 'file';
  return entry?.isDirectory() ? 'folder' : undefined;
}

/** The file system itself, with nothing remembered. What it may not look into, it takes for missing. */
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
      throw unreadable(path, cause);
    }
  },

  list: (path) => ifSound(() => listOrFail(path)) ?? [],
};
