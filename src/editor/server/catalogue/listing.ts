import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Inputs } from '../../../engine/cache/inputs.ts';
import type { ModuleId } from '../../../engine/compiled/module-id.ts';
import type { Context } from '../../../engine/context.ts';
import { listViews } from '../../../engine/view-files.ts';
import { disk, stat } from '../../../files/disk.ts';
import { isInside, relativeUrl } from '../../../files/paths.ts';
import { isPug } from '../../../files/pug-names.ts';
import { realPath } from '../../../files/real-path.ts';
import { findModule, listModules } from '../../../modules/find.ts';
import { moduleRoots } from '../../../modules/roots.ts';
import type { FileId } from '../../protocol/files.ts';

/** A file that the editor knows of, before it is read. A Markdown file may turn out a module, a model or neither. */
export type Listed = { readonly file: string; readonly name: string } & (
  | { readonly kind: 'view' | 'partial' }
  | { readonly kind: 'markdown'; readonly module: ModuleId }
);

const OWNER_MAY_WRITE = 0o200;

/** Every view, and every Markdown file that a module's name leads to, even one that a theme hides. */
export function listFiles(context: Context, inputs: Inputs): Listed[] {
  const roots = inputs.use(context.roots);
  const found = listViews(context, inputs).map(
    (file): Listed => ({ kind: 'view', file, name: nameWithin(context.parse.viewFolders, file) }),
  );
  for (const name of listModules(roots, inputs)) {
    for (let hiddenBy = 0; ; hiddenBy++) {
      const match = findModule(name, roots, inputs, hiddenBy);
      if (!match) break;
      found.push({ kind: 'markdown', file: match.path, name, module: { name, hiddenBy } });
    }
  }
  return found;
}

/** A Pug file that a template includes, if it is in one of the site's folders. */
export function partialAt(file: string, context: Context): Listed | undefined {
  const folders = foldersOf(context);
  const isPartial = isPug(file) && folders.some((folder) => isInside(folder, file));
  return isPartial ? { kind: 'partial', file, name: nameWithin(folders, file) } : undefined;
}

export function foldersOf({ roots, parse }: Context): string[] {
  return [...roots.get(), ...parse.viewFolders];
}

function nameWithin(folders: readonly string[], file: string): string {
  const { dir, name } = path.parse(file);
  return relativeUrl(folders.find((folder) => isInside(folder, file)) ?? dir, path.join(dir, name));
}

export function idOf(folder: string, file: string): FileId {
  return createHash('sha256').update(relativeUrl(folder, file)).digest('hex').slice(0, 16);
}

/** Why the editor may not write to `file`, which need not exist. It asks the disk anew, since a link may have moved. */
export function whyReadOnly(file: string, { settings, parse }: Context): string | undefined {
  const rootsOf = (isPackage: boolean): string[] =>
    moduleRoots(
      settings.modules?.filter((root) => root.startsWith('pkg:') === isPackage),
      parse.viewFolders,
      disk,
    );
  const real = resolved(file);
  const holds = (folder: string): boolean => isInside(resolved(folder), real);
  const isInstalled = relativeUrl(resolved(process.cwd()), real).split('/').includes('node_modules');
  if (isInstalled || (settings.modules && rootsOf(true).some(holds))) return 'It belongs to a package.';
  if (![...parse.viewFolders, ...rootsOf(false)].some(holds))
    return 'A link leads out of the views and module folders.';
  const mode = stat(real)?.mode ?? OWNER_MAY_WRITE;
  return mode & OWNER_MAY_WRITE ? undefined : 'The file is marked read-only.';
}

/** With the links followed in as much of it as exists. */
function resolved(file: string): string {
  const folder = path.dirname(file);
  return stat(file) || folder === file ? realPath(file) : path.join(resolved(folder), path.basename(file));
}
