import path from 'node:path';
import { foldersUpFrom, installFolderOf } from '../../assets/paths.ts';
import { disk } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import type { Settings } from '../options.ts';

/**
 * The folder that keeps a site's results between processes, if one does. The default is in the project that the views
 * belong to, so that views in a temporary folder leave nothing behind in the working directory.
 */
export function cacheDirOf({ cacheDir }: Settings, viewFolders: readonly string[]): string | undefined {
  if (cacheDir !== true) return cacheDir || undefined;
  const [views = process.cwd()] = viewFolders;
  const isProject = (folder: string): boolean =>
    ['package.json', 'node_modules'].some((name) => disk.kind(path.join(folder, name)));
  const project =
    installFolderOf(views) ??
    foldersUpFrom(views).find(isProject) ??
    (isInside(process.cwd(), views) && path.dirname(process.cwd()) !== process.cwd() ? process.cwd() : undefined);
  return project && path.join(project, 'node_modules', '.cache', 'vengeance');
}
