import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { LOCKFILE } from '../modules/source.ts';
import { hasChecksum } from './checksum.ts';
import type { Job } from './job.ts';
import { checksumsOf, type LockedModule } from './lockfile.ts';
import { nameOf, pathOf, staysInside } from './paths.ts';
import type { Fetched } from './resolve.ts';
import type { Change } from './transaction.ts';
import { projectPath, rootNamed } from './workspace.ts';

type Modules = ReadonlyMap<string, LockedModule>;

/** A file on disk, as a lock sees it. */
export interface Claim {
  readonly name: string;
  readonly root: string;
  readonly inRoot: string;
  readonly checksum: string;
}

/** By absolute path. Modules may share a file, and then the first one speaks for it. */
export function claimsOf({ workspace }: Job, modules: Modules): Map<string, Claim> {
  const claims = new Map<string, Claim>();
  for (const [name, module] of modules) {
    const root = rootNamed(workspace, module.root);
    for (const [inRoot, checksum] of checksumsOf(name, module)) {
      const file = path.join(root, inRoot);
      if (!claims.has(file)) claims.set(file, { name, root, inRoot, checksum });
    }
  }
  return claims;
}

/** The lock's modules with the fetched ones put in. Two of them cannot want different things of one file. */
export function withFetched(job: Job, fetched: ReadonlyMap<string, Fetched>, kept: Modules): Map<string, LockedModule> {
  const modules = new Map([...fetched].map(([name, { entry }]) => [name, entry]));
  for (const [name, module] of kept) if (!modules.has(name)) modules.set(name, module);

  // In lower case, since some disks would take two spellings as one file.
  const claims = new Map([...claimsOf(job, modules)].reverse().map(([file, claim]) => [file.toLowerCase(), claim]));
  for (const [name, module] of modules) {
    const files = new Map(module.files);
    for (const [inRoot, checksum] of checksumsOf(name, module)) {
      const first = claims.get(path.join(rootNamed(job.workspace, module.root), inRoot).toLowerCase());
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
  job: Job,
  modules: Modules,
  contents: ReadonlyMap<string, Pick<Fetched, 'files'>>,
  inUse: ReadonlySet<string>,
): Change[] {
  const [past, future] = [claimsOf(job, job.lock.modules), claimsOf(job, modules)];
  const changes: Change[] = [];
  const edited: string[] = [];
  const inTheWay: string[] = [];

  for (const [file, claim] of future) {
    const after = contents.get(claim.name)?.files.get(claim.inRoot) ?? sharedContent(claim, contents);
    if (!after) continue;
    const [before, locked] = [disk.read(file), past.get(file)?.checksum];
    if (!locked) inTheWay.push(...namesakesOf(job, claim));
    if (before && hasChecksum(before, claim.checksum)) continue;
    if (before && !locked) inTheWay.push(file);
    else if (before && locked && !hasChecksum(before, locked)) {
      // An edit may stay where nothing new has come for its file.
      if (locked === claim.checksum && !job.force) continue;
      edited.push(file);
    }
    refuseEscape(file, claim);
    changes.push({ file, before, after });
  }

  for (const [file, claim] of past) {
    const before = future.has(file) || inUse.has(file) ? undefined : disk.read(file);
    if (!before) continue;
    if (!hasChecksum(before, claim.checksum)) edited.push(file);
    refuseEscape(file, claim);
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

/** The file as another module that shares it has brought it. */
function sharedContent(
  { inRoot, checksum }: Claim,
  contents: ReadonlyMap<string, Pick<Fetched, 'files'>>,
): Buffer | undefined {
  const copies = [...contents.values()].flatMap(({ files }) => files.get(inRoot) ?? []);
  return copies.find((bytes) => hasChecksum(bytes, checksum));
}

/** Modules and stylesheets are looked for across the roots, so one in another root hides or is hidden. */
function namesakesOf({ workspace }: Job, { root, inRoot }: Claim): string[] {
  if (!nameOf(inRoot) && !/\.(?:s?css|sass)$/.test(inRoot)) return [];
  const others = workspace.roots.filter((other) => other !== root).map((other) => path.join(other, inRoot));
  return others.filter((file) => disk.kind(file) === 'file');
}

function refuseEscape(file: string, { root }: Claim): void {
  if (staysInside(root, file)) return;
  throw new VengeanceError('UNSAFE_PATH', {
    message: `${file} leads out of its module root through a link.`,
    fix: 'Make the folder that the link leads to a module root, or choose another name with `--as`.',
  });
}

export function localEdits(job: Job, files: readonly string[]): VengeanceError {
  return new VengeanceError('LOCAL_EDITS', {
    message: `These files have been edited since they were added:${listed(job, files)}`,
    fix: `Pass \`--force\` to lose the edits. To keep a module as your own, delete its entry in ${LOCKFILE}.`,
  });
}

function listed({ workspace }: Job, files: readonly string[]): string {
  return files.map((file) => `\n  ${projectPath(workspace, file)}`).join('');
}
