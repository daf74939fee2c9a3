import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { ifSound } from '../diagnostics/outcome.ts';
import { disk } from '../files/disk.ts';
import { isPug } from '../files/pug-names.ts';
import { realPath } from '../files/real-path.ts';
import { reachable } from '../flow/reachable.ts';
import { readDependencies } from '../modules/dependencies.ts';
import { listModules } from '../modules/list.ts';
import { readModule } from '../modules/read.ts';
import type { Source } from '../modules/source.ts';
import { gather } from './gather.ts';
import type { SharingJob } from './job.ts';
import type { Lock } from './lockfile.ts';
import { pathOf } from './paths.ts';
import { scanFile } from './scan/module.ts';
import { folderReader } from './sources/folder.ts';
import { projectPath, rootNamed, type SharingWorkspace } from './workspace.ts';

/** A view or a module on disk, as it is now. */
export interface Dependent {
  /** Its path in the project. */
  readonly label: string;
  /** Set for a module that the lockfile lists. */
  readonly locked: string | undefined;
  /** The absolute paths of the files that it is made of. */
  readonly files: readonly string[];
  uses(name: string): boolean;
}

/** A line in the Dependencies section of one of the project's own modules. */
export interface DeclaredDependency {
  readonly name: string;
  readonly source: Source;
  readonly by: string;
}

function modulesOnDisk({ workspace, lock }: SharingJob): { name: string; root: string; isLocked: boolean }[] {
  return workspace.roots.flatMap((root) =>
    listModules([root], disk).map((name) => {
      const entry = lock.modules.get(name);
      return { name, root, isLocked: entry !== undefined && rootNamed(workspace, entry.root) === root };
    }),
  );
}

export function declaredDependencies(job: SharingJob): DeclaredDependency[] {
  return modulesOnDisk(job).flatMap(({ name: by, root, isLocked }) => {
    // A broken file is for `check` to report, and must not stop work on the others.
    const module = isLocked ? undefined : ifSound(() => readModule(path.join(root, pathOf(by)), disk));
    return module ? [...readDependencies(module)].map(([name, source]) => ({ name, source, by })) : [];
  });
}

export async function findDependents(job: SharingJob): Promise<Dependent[]> {
  const { workspace } = job;
  const dependents: Dependent[] = [];
  const add = (file: string, locked: string | undefined, files: string[], needs?: Needs): void => {
    // A file that does not parse may use whatever it mentions.
    const uses = (name: string): boolean =>
      needs
        ? needs.names.has(name) || needs.namespaces.has(name.slice(0, name.indexOf('.')))
        : disk.read(file)?.includes(name) === true;
    dependents.push({ label: projectPath(workspace, file), locked, files, uses });
  };
  for (const file of new Set(workspace.viewFolders.flatMap((folder) => viewsBelow(folder, workspace, [])))) {
    const needs = ifSound(() => scanFile(file, disk.read(file) ?? Buffer.alloc(0)));
    add(file, undefined, [], needs);
  }
  for (const { name, root, isLocked } of modulesOnDisk(job)) {
    const gathered = await gather(folderReader('', root), pathOf(name), name).catch(passOver);
    if (gathered === 'no module') continue;
    const files = [...(gathered?.files.keys() ?? [])].map((file) => path.join(root, file));
    const needs = gathered && { names: gathered.needs, namespaces: gathered.namespaces };
    add(path.join(root, pathOf(name)), isLocked ? name : undefined, files, needs);
  }
  return dependents;
}

type Needs = Record<'names' | 'namespaces', ReadonlySet<string>>;

/** The locked modules that must stay, are asked for, are used by the project's own files, or are needed by one that is. */
export function stillNeeded(
  { modules }: Lock,
  dependents: readonly Dependent[],
  stays: (name: string) => boolean,
): Set<string> {
  const names = [...modules.keys()];
  const own = dependents.filter(({ locked }) => locked === undefined);
  const needed = new Set(
    names.filter((name) => stays(name) || modules.get(name)?.direct || own.some((dependent) => dependent.uses(name))),
  );
  for (const name of needed) {
    const dependent = dependents.find(({ locked }) => locked === name);
    for (const other of names)
      if (modules.get(name)?.needs.includes(other) || dependent?.uses(other)) needed.add(other);
  }
  return needed;
}

/** These modules and all that the lock says they need. */
export function reach({ modules }: Lock, names: readonly string[]): Set<string> {
  return reachable(names, (name) => modules.get(name)?.needs ?? []);
}

function viewsBelow(folder: string, workspace: SharingWorkspace, above: readonly string[]): string[] {
  const real = realPath(folder);
  if (above.includes(real) || workspace.roots.includes(folder)) return [];
  return disk.list(folder).flatMap(({ name, kind }) => {
    if (name.startsWith('.') || name === 'node_modules') return [];
    if (kind === 'folder') return viewsBelow(path.join(folder, name), workspace, [...above, real]);
    return isPug(name) ? [path.join(folder, name)] : [];
  });
}

function passOver(error: unknown): 'no module' | undefined {
  if (!(error instanceof VengeanceError)) throw error;
  return error.code === 'NOT_A_MODULE' ? 'no module' : undefined;
}
