import path from 'node:path';
import { disk } from '../files/disk.ts';
import { isInside } from '../files/paths.ts';
import { isPug } from '../files/pug-names.ts';
import { MODULE_EXTENSION, splitName } from '../modules/names.ts';
import { defaultRoots } from '../modules/roots.ts';

export interface ProjectSearch {
  /** The folders that the user has opened. A config runs code, so none outside them is loaded. */
  readonly trusted: readonly string[];
  /** Whether a folder has a config file, or flags that stand for one. */
  isConfigured(folder: string): boolean;
}

/** The folders whose project may have this file, the likeliest first. Only a project itself can tell for sure. */
export function projectFoldersFor(file: string, { trusted, isConfigured }: ProjectSearch): string[] {
  const name = `${path.basename(path.dirname(file))}.${path.basename(file, MODULE_EXTENSION)}`;
  if (!isPug(file) && !(file.endsWith(MODULE_EXTENSION) && splitName(name))) return [];
  const above = ancestorsOf(isPug(file) ? file : path.dirname(file)).filter(
    (folder) => trusted.some((one) => one === folder || isInside(one, folder)) && !isInstalled(folder, trusted),
  );
  const usual = above.filter((folder) => !isConfigured(folder) && hasInUsualPlace(folder, file));
  // Both `app` and `app/views` would have `app/views/modules/ui/card.md`.
  const plain = usual.find((folder) => disk.kind(path.join(folder, 'package.json'))) ?? usual.at(-1);
  return [...above.filter(isConfigured), ...(plain === undefined ? [] : [plain])];
}

function hasInUsualPlace(folder: string, file: string): boolean {
  const views = path.join(folder, 'views');
  const roots = defaultRoots([views]);
  return isPug(file)
    ? [views, ...roots].some((one) => isInside(one, file))
    : roots.includes(path.join(file, '..', '..'));
}

/** A package's files belong to the project that installs it. */
function isInstalled(folder: string, trusted: readonly string[]): boolean {
  return !trusted.includes(folder) && folder.split(path.sep).includes('node_modules');
}

/** The nearest first. */
function ancestorsOf(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...ancestorsOf(folder)];
}
