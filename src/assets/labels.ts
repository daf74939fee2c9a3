import path from 'node:path';
import type { Files } from '../files/disk.ts';
import { isInside, relativeUrl } from '../files/paths.ts';
import { realPath } from '../files/real-path.ts';
import { foldersUpFrom, installFolderOf } from './paths.ts';
import type { AssetOwner } from './types.ts';

/**
 * The public name of a file that a module loads. It says nothing of where the project lives, so that every copy of
 * a project gives the same bytes. `sourceFolders` are the folders that the user set up: module roots and load paths.
 */
export function labelOf(filename: string, owner: AssetOwner, sourceFolders: readonly string[], files: Files): string {
  const real = realPath(filename);
  const home = realPath(path.dirname(owner.file.filename));
  const installFolder = installFolderOf(real);
  if (installFolder !== undefined) return relativeUrl(installFolder, real);

  const fromOwner = path.posix.join(path.posix.dirname(owner.label), relativeUrl(home, real));
  if (!fromOwner.startsWith('../')) return fromOwner;

  // The way to a folder outside the project depends on where both are, so its own name stands for it.
  const outside = foldersUpFrom(path.dirname(real)).filter((folder) => folder !== home && !isInside(folder, home));
  const anchor =
    sourceFolders.map(realPath).find((folder) => isInside(folder, real)) ??
    outside.find((folder) => files.kind(path.join(folder, 'package.json'))) ??
    path.dirname(real);
  return relativeUrl(path.dirname(anchor), real);
}
