/*
 * Each file has up to three versions: the one that the old lockfile records, the one that the new lockfile will record,
 * and the one on disk. A file that differs from the old record was edited by the user, and one that has no record is
 * the user's own. Neither is overwritten or deleted without `--force`. Nothing is written here.
 */

import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import type { FileChange } from '../files/atomic-write.ts';
import { disk } from '../files/disk.ts';
import { LOCKFILE } from '../modules/source.ts';
import { hasChecksum } from './checksum.ts';
import type { SharingJob } from './job.ts';
import { checksumsOf, type LockedModule } from './lockfile.ts';
import { nameOf, pathOf, staysInside } from './paths.ts';
import type { Downloads, FetchedModule } from './resolve.ts';
import { projectPath, rootNamed } from './workspace.ts';

type Modules = ReadonlyMap<string, LockedModule>;

/** A file that the lockfile records, with the name of the module that brought it. */
export interface LockedFile {
  readonly name: string;
  readonly root: string;
  readonly inRoot: string;
  readonly checksum: string;
}

/** Gives the files of these modules by absolute path. A file that several share is listed under the first. */
export function lockedFilesOf({ workspace }: SharingJob, modules: Modules): Map<string, LockedFile> {
  const lockedFiles = new Map<string, LockedFile>();
  for (const [name, module] of modules) {
    const root = rootNamed(workspace, module.root);
    for (const [inRoot, checksum] of checksumsOf(name, module)) {
      const file = path.join(root, inRoot);
      if (!lockedFiles.has(file)) lockedFiles.set(file, { name, root, inRoot, checksum });
    }
  }
  return lockedFiles;
}

/** The lock's modules with the fetched ones put in. Two of them cannot want different things of one file. */
export function withFetched(job: SharingJob, fetched: ReadonlyMap<string, FetchedModule>, kept: Modules): Modules {
  const modules = new Map([...fetched].map(([name, { entry }]) => [name, entry]));
  for (const [name, module] of kept) if (!modules.has(name)) modules.set(name, module);

  // In lower case, since some disks would take two spellings as one file.
  const lockedFiles = new Map(
    [...lockedFilesOf(job, modules)].reverse().map(([file, lockedFile]) => [file.toLowerCase(), lockedFile]),
  );
  for (const [name, module] of modules) {
    const files = new Map(module.files);
    for (const [inRoot, checksum] of checksumsOf(name, module)) {
      const first = lockedFiles.get(path.join(rootNamed(job.workspace, module.root), inRoot).toLowerCase());
      if (!first || (first.checksum === checksum && first.inRoot === inRoot) || !fetched.has(first.name)) continue;
      const canYield = first.inRoot === inRoot && inRoot !== pathOf(name);
      if (job.force && canYield && files.delete(inRoot)) continue;
      throw new VengeanceError('VERSION_CONFLICT', {
        message: `${first.name} brings ${first.inRoot}, and ${name} a different ${inRoot}.`,
        fix: canYield
          ? `Run \`npx vengeance update\` if both have one source, or pass \`--force\` to use that of ${first.name}.`
          : 'Remove one of the two, or add it under another namespace with `--as`.',
      });
    }
    modules.set(name, { ...module, files });
  }
  return modules;
}

/** What must change on disk to get from the job's lock to `modules`. Files in `inUse` are never deleted. */
export function planChanges(
  job: SharingJob,
  modules: Modules,
  contents: Downloads,
  inUse: ReadonlySet<string>,
): FileChange[] {
  const [past, future] = [lockedFilesOf(job, job.lock.modules), lockedFilesOf(job, modules)];
  const changes: FileChange[] = [];
  const edited: string[] = [];
  const inTheWay: string[] = [];

  for (const [file, lockedFile] of future) {
    const after = contents.get(lockedFile.name)?.files.get(lockedFile.inRoot) ?? sharedContent(lockedFile, contents);
    if (!after) continue;
    const [before, locked] = [disk.read(file), past.get(file)?.checksum];
    if (!locked) inTheWay.push(...namesakesOf(job, lockedFile));
    if (before && hasChecksum(before, lockedFile.checksum)) continue;
    if (before && !locked) inTheWay.push(file);
    else if (before && locked && !hasChecksum(before, locked)) {
      // An edit may stay where nothing new has come for its file.
      if (locked === lockedFile.checksum && !job.force) continue;
      edited.push(file);
    }
    refuseEscape(file, lockedFile);
    changes.push({ file, before, after });
  }

  for (const [file, lockedFile] of past) {
    const before = future.has(file) || inUse.has(file) ? undefined : disk.read(file);
    if (!before) continue;
    if (!hasChecksum(before, lockedFile.checksum)) edited.push(file);
    refuseEscape(file, lockedFile);
    changes.push({ file, before, after: undefined });
  }

  if (edited.length > 0 && !job.force) throw localEdits(job, edited);
  if (inTheWay.length > 0 && !job.force) {
    throw new VengeanceError('WOULD_OVERWRITE', {
      message: `This would overwrite, hide or be hidden by files that the project has:${listed(job, inTheWay)}`,
      fix: 'Rename yours, choose another name with `--as`, or pass `--force`.',
    });
  }
  return changes;
}

/** Finds the content of a shared file among the downloads of the other modules. */
function sharedContent({ inRoot, checksum }: LockedFile, contents: Downloads): Buffer | undefined {
  const copies = [...contents.values()].flatMap(({ files }) => files.get(inRoot) ?? []);
  return copies.find((bytes) => hasChecksum(bytes, checksum));
}

/** Modules and stylesheets are looked for across the roots, so one in another root hides or is hidden. */
function namesakesOf({ workspace }: SharingJob, { root, inRoot }: LockedFile): string[] {
  if (!nameOf(inRoot) && !/\.(?:s?css|sass)$/.test(inRoot)) return [];
  const others = workspace.roots.filter((other) => other !== root).map((other) => path.join(other, inRoot));
  return others.filter((file) => disk.kind(file) === 'file');
}

function refuseEscape(file: string, { root }: LockedFile): void {
  if (staysInside(root, file)) return;
  throw new VengeanceError('UNSAFE_PATH', {
    message: `${file} leads out of its module root through a link.`,
    fix: 'Make the folder that the link leads to a module root, or choose another name with `--as`.',
  });
}

export function localEdits(job: SharingJob, files: readonly string[]): VengeanceError {
  return new VengeanceError('LOCAL_EDITS', {
    message: `These files have been edited since they were added:${listed(job, files)}`,
    fix: `Pass \`--force\` to lose the edits. To keep a module as your own, delete its entry in ${LOCKFILE}.`,
  });
}

function listed({ workspace }: SharingJob, files: readonly string[]): string {
  return files.map((file) => `\n  ${projectPath(workspace, file)}`).join('');
}
