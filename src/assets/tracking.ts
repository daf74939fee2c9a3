import path from 'node:path';
import type { Files } from '../files/disk.ts';
import { foldersUpFrom, packageNameOf } from './paths.ts';

const MOST_FOLDERS = 500;

/** Looks for a package as Node does, so that installing it anywhere on the way is seen. */
export function findPackage(specifier: string, from: string, files: Files): string | undefined {
  const found = foldersUpFrom(from)
    .map((folder) => path.join(folder, 'node_modules', packageNameOf(specifier)))
    .find((folder) => files.kind(folder) === 'folder');
  // It decides which of the package's files a name means.
  if (found !== undefined) files.kind(path.join(found, 'package.json'));
  return found;
}

/** For a tool that does not say what it looked at: any change under these folders may matter. */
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
