import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Files } from '../files/disk.ts';
import { isInside } from '../files/paths.ts';
import { completions, isPug } from '../files/pug-names.ts';
import { realPath } from '../files/real-path.ts';
import type { Inputs } from './cache/inputs.ts';
import type { Context } from './context.ts';

const isPassedOver = (name: string): boolean => name === 'node_modules' || name.startsWith('.');

/** The file that a path, or a name in the views folders, means. Names are completed as Express completes them. */
export function findView(view: string, folders: readonly string[], files: Files): string {
  const places = [...new Set([...folders, process.cwd()].map((folder) => path.resolve(folder, view)))];
  const found = places.flatMap((place) => completions(place, path.sep)).find((file) => files.kind(file) === 'file');
  if (found) return found;

  const neighbours = places.flatMap((place) => files.list(path.dirname(place))).filter(({ name }) => isPug(name));
  const names = neighbours.map(({ name }) => path.parse(name).name);
  throw new VengeanceError('VIEW_NOT_FOUND', {
    message: `There is no view ${JSON.stringify(view)}. Looked in ${places.map(path.dirname).join(', ')}.`,
    fix: didYouMean(path.parse(view).name, names) ?? 'Create it, or set the `views` option to its folder.',
  });
}

/** Every view of a site. The Pug files in a module root belong to its modules. */
export function listViews(context: Context, inputs: Inputs): string[] {
  const roots = inputs.use(context.roots);
  const found: string[] = [];
  const walk = (folder: string, above: readonly string[]): void => {
    const real = realPath(folder);
    // A link may lead back up.
    if (above.includes(real)) return;
    const listed = attempt(() => inputs.list(folder));
    // A folder such as `lost+found` may be closed to the app, and must not take the bundle down.
    if (listed.error && above.length === 0) throw listed.error;
    if (listed.error) context.warn(`The views in this folder are left out of the bundle.\n${listed.error.message}`);
    for (const { name, kind } of listed.value ?? []) {
      const file = path.join(folder, name);
      if (isPassedOver(name)) continue;
      if (kind === 'folder' && !roots.includes(file)) walk(file, [...above, real]);
      if (kind === 'file' && isPug(name)) found.push(file);
    }
  };
  for (const folder of context.parse.viewFolders) walk(folder, []);
  return [...new Set(found)];
}

/** Whether `listViews` would list this file. */
export function isListedView(file: string, folders: readonly string[], roots: readonly string[]): boolean {
  const isBelow = (folder: string): boolean =>
    isInside(folder, file) &&
    !path.relative(folder, file).split(path.sep).some(isPassedOver) &&
    !roots.some((root) => isInside(folder, root) && isInside(root, file));
  return isPug(file) && folders.some(isBelow);
}
