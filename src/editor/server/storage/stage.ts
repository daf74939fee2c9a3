import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { disk, stat } from '../../../files/disk.ts';
import { isRunning } from '../../../files/processes.ts';

const PREFIX = '.vengeance-edit-';
const PERMISSIONS = 0o7777;

/** New bytes, safely on disk, and one rename away from their file. */
export interface Staged {
  commit(): void;
  /** Removes what is left, whether or not it was committed. */
  discard(): void;
}

/**
 * The bytes wait in the system's temporary folder, so that a kill leaves nothing in the project. Where no rename leads
 * from there, they wait beside the file, and `sweep` clears up after a kill.
 */
export function stage(file: string, bytes: Buffer): Staged {
  const beside = path.dirname(file);
  // On Windows a file would bring along the access rules of the folder that it was made in.
  const isNear = process.platform !== 'win32' && stat(os.tmpdir())?.dev === stat(beside)?.dev;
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
    draft = writeIn(isNear && mayWriteIn(os.tmpdir()) ? os.tmpdir() : beside);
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
        // Two mounts of one device.
        if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
        fs.renameSync(writeIn(beside), file);
      }
      flushFolder(beside);
    },
  };
}

/** Removes what editors that are no longer running left in these folders. */
export function sweep(folders: Iterable<string>): void {
  for (const folder of folders) {
    for (const { name } of disk.list(folder)) {
      const isLeft = name.startsWith(PREFIX) && !isRunning(Number.parseInt(name.slice(PREFIX.length), 10));
      if (isLeft) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
    }
  }
}

/** With the mode of `file`, and its owner too where the system allows that. */
function writeLike(file: string, draft: string, bytes: Buffer): string {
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

/** So that the rename outlasts a power cut. Not every system can do this. */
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

function mayWriteIn(folder: string): boolean {
  return succeeds(() => fs.accessSync(folder, fs.constants.W_OK));
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
