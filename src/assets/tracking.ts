import path from 'node:path';
import { attempt } from '../diagnostics/outcome.ts';
import type { Files } from '../files/disk.ts';
import { foldersUpFrom, packageNameOf } from './paths.ts';

const MOST_FOLDERS = 500;
/** A larger file is unlikely to be a source, so only its size is watched. */
const LARGEST_SOURCE = 100_000;

/** Looks for a package as Node does, so that installing it anywhere on the way is seen. */
export function findPackage(specifier: string, from: string, files: Files): string | undefined {
  const found = foldersUpFrom(from)
    .map((folder) => path.join(folder, 'node_modules', packageNameOf(specifier)))
    .find((folder) => files.kind(folder) === 'folder');
  // It decides which of the package's files a name means.
  if (found !== undefined) files.read(path.join(found, 'package.json'));
  return found;
}

/** For a tool that does not say where it looked: any new file under these folders may matter. Gives the files. */
export function trackFolders(folders: readonly string[], files: Files): string[] {
  const queue = new Set(folders);
  const found: string[] = [];
  for (const folder of queue) {
    for (const { name, kind } of files.list(folder)) {
      if (name.startsWith('.') || name === 'node_modules' || name.endsWith('.md')) continue;
      if (kind === 'file') found.push(path.join(folder, name));
      else if (queue.size < MOST_FOLDERS) queue.add(path.join(folder, name));
    }
  }
  return found;
}

/** For a tool that failed and does not say what it read: an edit to any file under these folders may mend it. */
export function trackContents(folders: readonly string[], files: Files): void {
  for (const file of trackFolders(folders, files)) {
    // A file that may not be read must not hide the tool's own error.
    if ((files.size(file) ?? 0) <= LARGEST_SOURCE) attempt(() => files.read(file));
  }
}
