/*
 * A command changes several files, and may be killed between any two. So it first writes a journal that holds what each
 * file contained, then replaces the files one by one, and deletes the journal last. Whichever command runs next finds a
 * journal that was left, and puts the old contents back. Creating the journal fails if it exists, so it is also the
 * lock that keeps two commands from writing at once.
 */

import fs from 'node:fs';
import path from 'node:path';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { type FileChange, sweep, writeAtomically } from '../files/atomic-write.ts';
import { disk, stat } from '../files/disk.ts';
import { isInside } from '../files/paths.ts';
import { isRunning } from '../files/processes.ts';
import { sha256 } from './checksum.ts';
import { JOURNAL } from './journal-name.ts';
import { lockfileOf } from './lockfile.ts';
import { staysInside } from './paths.ts';
import { projectPath, type SharingWorkspace } from './workspace.ts';

/** Writing takes a moment. An older journal is left over, even if another process now has its id. */
const LONGEST_WRITE = 60_000;

/** How to undo a change. It is on disk before the first file is touched, and goes after the last. */
interface Journal {
  readonly pid: number;
  /** `before` is the content in base64, and `after` a checksum. */
  readonly files: readonly { path: string; before: string | null; after: string | null }[];
  /** Those that did not exist, deepest first. */
  readonly folders: readonly string[];
}

/** Makes all of the changes or none. If the process dies on the way, `recover` undoes them. */
export function commit(workspace: SharingWorkspace, changes: readonly FileChange[]): void {
  if (changes.length === 0) return;
  const journalFile = path.join(workspace.folder, JOURNAL);
  const journal = journalOf(workspace, changes);
  try {
    fs.writeFileSync(journalFile, JSON.stringify(journal), { flag: 'wx', flush: true });
  } catch (cause) {
    if (Object(cause).code === 'EEXIST') throw busy('Another `vengeance` command is writing to this project.');
    fs.rmSync(journalFile, { force: true });
    throw writeFailed(cause);
  }

  const moved = changes.find(({ file, before }) => checksumOf(disk.read(file)) !== checksumOf(before));
  if (moved) {
    fs.rmSync(journalFile);
    throw busy(`${projectPath(workspace, moved.file)} changed while this command ran.`);
  }
  try {
    for (const { file, after } of changes) put(file, after);
    for (const { file, after } of changes) if (!after) removeEmptyFolders(workspace, path.dirname(file));
  } catch (cause) {
    undo(workspace, journal);
    fs.rmSync(journalFile);
    throw writeFailed(cause);
  }
  fs.rmSync(journalFile);
}

/** Undoes what a command that was killed had begun. */
export function recover(workspace: SharingWorkspace): void {
  const journalFile = path.join(workspace.folder, JOURNAL);
  const journal = readJournal(journalFile);
  if (journal) {
    const isOthers = journal.pid !== process.pid && isRunning(journal.pid);
    if (isOthers && Date.now() - (stat(journalFile)?.mtimeMs ?? 0) < LONGEST_WRITE) {
      throw busy('Another `vengeance` command is writing to this project.');
    }
    const stray = journal.files.find((entry) => !isOurs(workspace, path.resolve(workspace.folder, entry.path)));
    if (stray) {
      throw new VengeanceError('UNSAFE_PATH', {
        message: `${JOURNAL} is left from a command that was stopped, and names ${stray.path}, which is in no module root.`,
        fix: `Run this again with the \`--modules\` of that command, or delete ${JOURNAL} to keep the files as they are.`,
      });
    }
    undo(workspace, journal);
  }
  fs.rmSync(journalFile, { force: true });
}

function journalOf(workspace: SharingWorkspace, changes: readonly FileChange[]): Journal {
  const absent = (folder: string): string[] => (fs.existsSync(folder) ? [] : [folder, ...absent(path.dirname(folder))]);
  const folders = new Set(changes.flatMap(({ file }) => absent(path.dirname(file))));
  return {
    pid: process.pid,
    files: changes.map(({ file, before, after }) => ({
      path: projectPath(workspace, file),
      before: before?.toString('base64') ?? null,
      after: checksumOf(after),
    })),
    folders: [...folders].sort((a, b) => b.length - a.length).map((folder) => projectPath(workspace, folder)),
  };
}

/** A journal that was cut short counts as none, since no file is touched until it is complete. */
function readJournal(file: string): Journal | undefined {
  try {
    const journal: Journal = JSON.parse(fs.readFileSync(file, 'utf8'));
    const names = [...journal.files.map((entry) => entry.path), ...journal.folders];
    return names.every((name) => typeof name === 'string') ? journal : undefined;
  } catch {
    return undefined;
  }
}

function undo(workspace: SharingWorkspace, { pid, files, folders }: Journal): void {
  for (const entry of files) {
    const file = path.resolve(workspace.folder, entry.path);
    sweep([file], pid);
    // With any other content, it was never reached or has been edited since.
    if (checksumOf(disk.read(file)) !== entry.after) continue;
    put(file, entry.before === null ? undefined : Buffer.from(entry.before, 'base64'));
  }
  for (const folder of folders.map((name) => path.resolve(workspace.folder, name))) {
    if (workspace.ownRoots.some((root) => isOnWay(folder, root))) removeIfEmpty(folder);
  }
}

function isOnWay(folder: string, root: string): boolean {
  return folder === root || isInside(root, folder) || isInside(folder, root);
}

function put(file: string, bytes: Buffer | undefined): void {
  if (bytes) writeAtomically(file, bytes);
  else fs.rmSync(file, { force: true });
}

function removeEmptyFolders(workspace: SharingWorkspace, folder: string): void {
  const isBelowRoot = workspace.ownRoots.some((root) => isInside(root, folder));
  if (isBelowRoot && removeIfEmpty(folder)) removeEmptyFolders(workspace, path.dirname(folder));
}

function removeIfEmpty(folder: string): boolean {
  return !attempt(() => fs.rmdirSync(folder)).error;
}

function isOurs(workspace: SharingWorkspace, file: string): boolean {
  return file === lockfileOf(workspace) || workspace.ownRoots.some((root) => staysInside(root, file));
}

function checksumOf(bytes: Buffer | undefined): string | null {
  return bytes ? sha256(bytes) : null;
}

function busy(message: string): VengeanceError {
  return new VengeanceError('PROJECT_BUSY', { message, fix: 'Nothing was changed. Run the command again.' });
}

function writeFailed(cause: unknown): VengeanceError {
  const fix = 'Nothing was changed. Check the permissions and the free space, and that nothing else has this name.';
  return new VengeanceError('WRITE_FAILED', { message: messageOf(cause), fix, cause });
}
