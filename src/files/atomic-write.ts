/*
 * A file is replaced by writing its new bytes to a temporary file, and renaming that over it. So a reader sees the old
 * file or the new one, never a part, and so does whoever looks after a crash. The new file takes the old one's mode and
 * owner. A link is replaced and not followed: a caller that means its target passes the real path.
 *
 * The package `write-file-atomic` cannot serve here. It has no step between the write and the rename, where the editor
 * checks for conflicts, and it always follows links.
 */

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../diagnostics/outcome.ts';
import { disk, stat } from './disk.ts';
import { isRunning } from './processes.ts';

const PREFIX = '.vengeance-edit-';
const PERMISSIONS = 0o7777;

/** One file's bytes before and after a change. Undefined stands for no file. */
export interface FileChange {
  readonly file: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
}

/** New bytes, safely on disk, and one rename away from their file. */
export interface StagedWrite {
  commit(): void;
  /** Removes what is left, whether or not it was committed. */
  discard(): void;
}

/** Replaces or creates one file in one step, and makes its folder if need be. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const staged = stage(file, content);
  try {
    staged.commit();
  } finally {
    staged.discard();
  }
}

/**
 * The bytes wait in the folder `elsewhere`, so that a kill leaves nothing in the project. Without one, or where no
 * rename leads from there, they wait beside the file, and `sweep` clears up after a kill.
 */
export function stage(file: string, bytes: string | Uint8Array, elsewhere?: string): StagedWrite {
  const beside = path.dirname(file);
  // On Windows a file would bring along the access rules of the folder that it was made in.
  const isNear = elsewhere && process.platform !== 'win32' && stat(elsewhere)?.dev === stat(beside)?.dev;
  const folders: string[] = [];
  const writeIn = (place: string): string => {
    const folder = path.join(place, `${PREFIX}${process.pid}-${randomBytes(8).toString('hex')}`);
    fs.mkdirSync(folder, { mode: 0o700 });
    folders.push(folder);
    return writeLike(file, path.join(folder, 'draft'), bytes);
  };
  const discard = (): void => {
    for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
  };

  let draft: string;
  try {
    draft = writeIn(isNear && succeeds(() => fs.accessSync(elsewhere, fs.constants.W_OK)) ? elsewhere : beside);
  } catch (error) {
    discard();
    throw error;
  }
  return {
    discard,
    commit() {
      try {
        fs.renameSync(draft, file);
      } catch (error) {
        // A rename cannot cross from one mount to another, even of the same device.
        if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
        fs.renameSync(writeIn(beside), file);
      }
      flushFolder(beside);
    },
  };
}

/** Removes the temporary files that ended processes left beside `files`. The id `ended` counts even if it is in use again. */
export function sweep(files: readonly string[], ended?: number): void {
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    for (const { name } of disk.list(folder)) {
      const pid = Number.parseInt(name.slice(PREFIX.length), 10);
      const isLeft = name.startsWith(PREFIX) && (pid === ended || !isRunning(pid));
      if (isLeft) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
    }
  }
}

/** Writes `draft` with the mode of `file`, and its owner too where the system allows that. */
function writeLike(file: string, draft: string, bytes: string | Uint8Array): string {
  const original = stat(file);
  const handle = fs.openSync(draft, 'wx');
  try {
    fs.writeFileSync(handle, bytes);
    const { uid, gid } = original ?? { uid: -1, gid: stat(path.dirname(file))?.gid ?? -1 };
    if (!succeeds(() => fs.fchownSync(handle, uid, gid))) succeeds(() => fs.fchownSync(handle, -1, gid));
    if (original) fs.fchmodSync(handle, original.mode & PERMISSIONS);
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
  return draft;
}

/** Makes the rename outlast a power cut. Not every system can do this. */
function flushFolder(folder: string): void {
  succeeds(() => {
    const handle = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(handle);
    } finally {
      fs.closeSync(handle);
    }
  });
}

function succeeds(action: () => unknown): boolean {
  return !attempt(action).error;
}
