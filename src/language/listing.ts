import path from 'node:path';
import { resolveInclude } from '../compiler/parse/resolve-include.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { TemplateNode } from '../editor/protocol/template.ts';
import type { Inputs } from '../engine/cache/inputs.ts';
import type { ModuleId } from '../engine/compiled/module-id.ts';
import type { Context } from '../engine/context.ts';
import { listViews } from '../engine/view-files.ts';
import { disk, type Files } from '../files/disk.ts';
import { isInside, relativeUrl } from '../files/paths.ts';
import { isPug } from '../files/pug-names.ts';
import { findModule, listModules } from '../modules/find.ts';

/** A file of the site, before it is read. A Markdown file may turn out a module, a model or neither. */
export type ListedFile = { readonly file: string; readonly name: string } & (
  | { readonly kind: 'view' | 'partial' }
  | { readonly kind: 'markdown'; readonly module: ModuleId }
);

/** Every view, and every Markdown file that a module's name leads to, even one that a theme hides. */
export function listFiles(context: Context, inputs: Inputs): ListedFile[] {
  const roots = inputs.use(context.roots);
  const found = listViews(context, inputs).map(
    (file): ListedFile => ({ kind: 'view', file, name: nameWithin(context.parse.viewFolders, file) }),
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
export function partialAt(file: string, context: Context): ListedFile | undefined {
  const folders = foldersOf(context);
  const isPartial = isPug(file) && folders.some((folder) => isInside(folder, file));
  return isPartial ? { kind: 'partial', file, name: nameWithin(folders, file) } : undefined;
}

/** The file that a module's name means. Within a theme, its own name means the module that it hides. */
export function moduleFileOf(name: string, context: Context, caller?: ListedFile): string | undefined {
  const fileAt = (hiddenBy: number): string | undefined => findModule(name, context.roots.get(), disk, hiddenBy)?.path;
  const isOwn = caller?.kind === 'markdown' && caller.name === name;
  return (isOwn ? fileAt(caller.module.hiddenBy + 1) : undefined) ?? fileAt(0);
}

/** The file that an `include` or an `extends` in `host` names, if it is there. */
export function includedBy(
  { kind, name }: Pick<TemplateNode, 'kind' | 'name'>,
  host: string,
  { parse }: Context,
  files: Files,
): string | undefined {
  if (kind !== 'include' && kind !== 'extends') return undefined;
  const from = name.startsWith('/') ? (parse.pug.basedir ?? '') : path.dirname(host);
  const named = path.resolve(path.join(from, path.extname(name) ? name : `${name}.pug`));
  return attempt(() => resolveInclude({ path: named, ancestors: [host], at: undefined }, parse, files)).value;
}

export function foldersOf({ roots, parse }: Context): string[] {
  return [...roots.get(), ...parse.viewFolders];
}

function nameWithin(folders: readonly string[], file: string): string {
  const { dir, name } = path.parse(file);
  return relativeUrl(folders.find((folder) => isInside(folder, file)) ?? dir, path.join(dir, name));
}
