import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFolderOf } from '../assets/paths.ts';
import { findPackage } from '../assets/tracking.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { formatPosition } from '../diagnostics/position.ts';
import { disk } from '../files/disk.ts';
import { isInside } from '../files/paths.ts';
import { realPath } from '../files/real-path.ts';
import { findModule, listNamespace, missingModule } from '../modules/find.ts';
import { gather, installedPackageOf, isModuleFile } from './gather.ts';
import { isSafePath, pathOf } from './paths.ts';
import { folderReader } from './sources/folder.ts';
import type { SourceReader } from './sources/reader.ts';
import { projectPath, type SharingWorkspace } from './workspace.ts';

/** A script that imports a model is compiled with files of ours. */
const OUR_CODE = fileURLToPath(new URL('..', import.meta.url));

export interface PackedModules {
  readonly modules: readonly string[];
  /** By their paths in a module root. */
  readonly files: ReadonlyMap<string, Buffer>;
  readonly packages: readonly string[];
}

/** The absolute paths of the files that the compiler reads for a module and those it calls. Throws its errors. */
export type CompiledFiles = (name: string) => readonly string[];

/** One of the project's modules with all that must travel with it. Refuses if something cannot. */
export async function pack(
  main: string,
  workspace: SharingWorkspace,
  compiledFiles: CompiledFiles,
): Promise<PackedModules> {
  const { roots, ownRoots } = workspace;
  const files = new Map<string, Buffer>();
  const packages = new Set<string>();
  const taken = new Set<string>();
  const leftBehind = [OUR_CODE, ...roots.filter((root) => !ownRoots.includes(root))];
  const faults = new Set<string>();

  const toCompile: string[] = [];
  const names = new Set([main]);
  for (const name of names) {
    const found = findModule(name, roots, disk);
    if (!found) throw missingModule(name, roots, disk);
    const gathered = await gather(overlay([found.root, ...roots], taken), pathOf(name), name);
    if (!gathered.isModel) toCompile.push(name);
    for (const [file, bytes] of gathered.files) {
      if (files.get(file)?.equals(bytes) === false) faults.add(`${file}, which differs between two module roots`);
      if (!isSafePath(file)) faults.add(`${file}, a name that some systems do not allow`);
      files.set(file, bytes);
    }
    for (const { written, at } of gathered.outside) faults.add(`${written}, named at ${formatPosition(at)}`);
    const ofStyles = gathered.missing.flatMap((missing) => installedPackageOf(missing, path.dirname(found.path)) ?? []);
    for (const used of [...gathered.packages, ...ofStyles]) {
      packages.add(used);
      const folder = findPackage(used, path.dirname(found.path), disk);
      if (folder) leftBehind.push(realPath(folder));
    }

    // A package's module stays in its package, where the Dependencies section leads to it.
    const isLeft = (other: string): boolean =>
      gathered.sources.has(other) && !ownRoots.includes(findModule(other, roots, disk)?.root ?? '');
    for (const other of gathered.needs) if (!isLeft(other)) names.add(other);
    for (const other of [...gathered.namespaces].flatMap((namespace) => listNamespace(namespace, roots, disk))) {
      if (!isLeft(other) && (await isModuleFile(overlay(roots, taken), pathOf(other)))) names.add(other);
    }
  }

  // The compiler has the last word: it knows load paths, preprocessors, computed URLs and themes.
  if (faults.size === 0) {
    for (const file of toCompile.flatMap(compiledFiles).map(realPath)) {
      const isElsewhere = [packageFolderOf(file), ...leftBehind].some((folder) => folder && isInside(folder, file));
      if (!taken.has(file) && !isElsewhere) faults.add(projectPath(workspace, file));
    }
  }
  if (faults.size > 0) {
    throw new VengeanceError('NOT_SHAREABLE', {
      message: `${main} needs files that cannot travel with it:${[...faults].map((fault) => `\n  ${fault}`).join('')}`,
      fix: 'Move each into a module root, under a name of its own that does not start with a dot, and write its relative path out in full.',
    });
  }
  return { modules: [...names].sort(), files, packages: [...packages].sort() };
}

/** Reads several roots as if they were one. The real path of each file that is read goes into `taken`. */
function overlay(roots: readonly string[], taken: Set<string>): SourceReader {
  return {
    ...folderReader('', roots[0] ?? ''),
    async read(inRoot) {
      const root = roots.find((folder) => disk.kind(path.join(folder, inRoot)) === 'file');
      if (root === undefined) return undefined;
      taken.add(realPath(path.join(root, inRoot)));
      return folderReader('', root).read(inRoot);
    },
  };
}
