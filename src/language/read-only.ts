import type { Context } from '../engine/context.ts';
import { disk, stat } from '../files/disk.ts';
import { isInside, relativeUrl } from '../files/paths.ts';
import { realPathSoFar } from '../files/real-path.ts';
import { moduleRoots } from '../modules/roots.ts';

const OWNER_MAY_WRITE = 0o200;

/** Why the editor may not write to `file`, which need not exist. It asks the disk anew, since a link may have moved. */
export function whyReadOnly(file: string, { settings, parse }: Context): string | undefined {
  const rootsOf = (isPackage: boolean): string[] => {
    const named = settings.modules?.filter((root) => root.startsWith('pkg:') === isPackage);
    return moduleRoots(named, parse.viewFolders, disk);
  };
  const real = realPathSoFar(file);
  const holds = (folder: string): boolean => isInside(realPathSoFar(folder), real);
  const isInstalled = relativeUrl(realPathSoFar(process.cwd()), real).split('/').includes('node_modules');
  if (isInstalled || (settings.modules && rootsOf(true).some(holds))) return 'It belongs to a package.';
  if (![...parse.viewFolders, ...rootsOf(false)].some(holds))
    return 'A link leads out of the views and module folders.';
  const mode = stat(real)?.mode ?? OWNER_MAY_WRITE;
  return mode & OWNER_MAY_WRITE ? undefined : 'The file is marked read-only.';
}
