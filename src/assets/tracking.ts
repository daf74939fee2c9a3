import path from 'node:path';
import { disk, type Files } from '../files/disk.ts';
import { foldersUpFrom, packageFolderOf, packageNameOf, realPath } from './paths.ts';

const MOST_FOLDERS = 500;

/**
 * Files for which an installed package is one input, its `package.json`, since it changes only as a whole.
 * A linked package is someone's working copy, and each of its files counts.
 */
export function packagesAsOneInput(files: Files): Files {
  const installed = new Map<string, boolean>();
  const isInstalled = (folder: string): boolean =>
    packageFolderOf(realPath(folder)) !== undefined && files.kind(path.join(folder, 'package.json')) === 'file';

  function filesFor(filename: string): Files {
    const folder = packageFolderOf(filename);
    if (folder === undefined) return files;
    if (!installed.has(folder)) installed.set(folder, isInstalled(folder));
    return installed.get(folder) ? disk : files;
  }

  return {
    kind: (filename) => filesFor(filename).kind(filename),
    size: (filename) => filesFor(filename).size(filename),
    read: (filename) => filesFor(filename).read(filename),
    list: (folder) => filesFor(folder).list(folder),
  };
}

/** Looks for a package as Node does, so that installing it anywhere on the way is seen. */
export function findPackage(specifier: string, from: string, files: Files): string | undefined {
  return foldersUpFrom(from)
    .map((folder) => path.join(folder, 'node_modules', packageNameOf(specifier)))
    .find((folder) => files.kind(path.join(folder, 'package.json')) === 'file');
}

/** For a tool that failed without saying what it read: any change under these folders may be the cure. */
export function trackFolders(folders: readonly string[], files: Files): void {
  const queue = new Set(folders);
  for (const folder of queue) {
    for (const { name, kind } of files.list(folder)) {
      if (name.startsWith('.') || name === 'node_modules' || name.endsWith('.md')) continue;
      if (kind === 'file') files.kind(path.join(folder, name));
      else if (queue.size < MOST_FOLDERS) queue.add(path.join(folder, name));
    }
  }
}
