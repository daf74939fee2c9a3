import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { messageOf, VengeanceError } from '../../../diagnostics/error.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import { sourceFile, startOf } from '../../../diagnostics/position.ts';
import { type FileChange, type StagedWrite, stage } from '../../../files/atomic-write.ts';
import { disk } from '../../../files/disk.ts';
import { realPath } from '../../../files/real-path.ts';
import { refuse } from '../../edits/refuse.ts';

export function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

export function reversed(writes: readonly FileChange[]): FileChange[] {
  return writes.map(({ file, before, after }) => ({ file, before: after, after: before })).reverse();
}

export function conflictIn(file: string): VengeanceError {
  return new VengeanceError('EDIT_CONFLICT', {
    message: `${path.basename(file)} has been changed elsewhere, so nothing was saved.`,
    fix: 'Look at it as it now is, and make the change again.',
    at: startOf(sourceFile(file, '')),
  });
}

/**
 * Makes all of the writes or none, and gives the folders that it had to make. Each file is whole at every moment, and
 * they change in the order given: put one that gains some text ahead of the one that loses it.
 */
export function writeAll(writes: readonly FileChange[]): string[] {
  writes.forEach(checkUnchanged);
  const folders: string[] = [];
  const staged = new Map<FileChange, StagedWrite>();
  const done: FileChange[] = [];
  try {
    for (const write of writes) {
      if (!write.after) continue;
      makeFolder(path.dirname(write.file), folders);
      staged.set(write, stage(realPath(write.file), write.after, os.tmpdir()));
    }
    for (const write of writes) {
      // Again, since waiting for the disk takes time.
      checkUnchanged(write);
      if (write.after) staged.get(write)?.commit();
      else fs.unlinkSync(write.file);
      done.push(write);
    }
    return folders;
  } catch (cause) {
    if (done.length > 0) writeAll(reversed(done));
    if (cause instanceof VengeanceError) throw cause;
    refuse(
      `The change could not be saved: ${messageOf(cause)}.`,
      'See that the disk has room, and that you may write to this folder.',
      cause,
    );
  } finally {
    for (const one of staged.values()) one.discard();
    if (done.length < writes.length) removeIfEmpty(folders);
  }
}

/** `folders` are in the order in which they were made. */
export function removeIfEmpty(folders: readonly string[]): void {
  for (const folder of folders.toReversed()) {
    if (disk.kind(folder) === 'folder' && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  }
}

/** Whether the file is still as it was before this write. A link that leads nowhere is in the way too. */
export function isUnchanged({ file, before }: FileChange): boolean {
  if (!before) return !exists(file);
  const read = attempt(() => disk.read(file));
  return !read.error && isSame(read.value, before);
}

function checkUnchanged(write: FileChange): void {
  if (!isUnchanged(write)) throw conflictIn(write.file);
}

function exists(file: string): boolean {
  return disk.kind(path.dirname(file)) === 'folder' && !!fs.lstatSync(file, { throwIfNoEntry: false });
}

function makeFolder(folder: string, made: string[]): void {
  if (disk.kind(folder) === 'folder') return;
  makeFolder(path.dirname(folder), made);
  fs.mkdirSync(folder);
  made.push(folder);
}
