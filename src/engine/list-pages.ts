import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { isInside } from '../files/paths.ts';
import { realPath } from '../files/real-path.ts';
import { compileView } from './compiled/view.ts';
import type { Site } from './site.ts';
import { sourcesOf } from './static-pages.ts';

/**
 * The views that are pages: no other view includes or extends them, and neither their names nor their folders start
 * with `_`. Throws if one of them does not compile, since its partials would otherwise be taken for pages.
 */
export function listPages(site: Site, onStep: (view: string) => void): string[] {
  const { viewFolders } = site.context.parse;
  const byName = new Map<string, string>();
  const included = new Set<string>();
  for (const file of site.viewFiles()) {
    onStep(file);
    const name = path.relative(viewFolders.find((folder) => isInside(folder, file)) ?? '', file);
    // A view hides one of the same name in a later views folder.
    if (!byName.has(name) && !name.split(path.sep).some((step) => step.startsWith('_'))) byName.set(name, file);
    for (const source of knownSourcesOf(site, file)) if (source !== file) included.add(source);
  }

  const partials = new Set([...included].map(realPath));
  const pages = [...byName.values()].filter((file) => !partials.has(realPath(file)));
  for (const page of pages) site.view(page).get();
  if (pages.length > 0) return pages;
  throw new VengeanceError('VIEW_NOT_FOUND', {
    message: `There is no page to render. Looked in ${viewFolders.join(', ')}.`,
    fix: 'Give `--views` the folder of your views. Those whose name or folder starts with `_` are left out.',
  });
}

/** A view whose calls fail may still compile by itself, and so tell what it includes. */
function knownSourcesOf(site: Site, file: string): readonly string[] {
  if (!site.view(file).failure) return sourcesOf(site, file);
  const unlinked = site.context.memo((inputs) => compileView(file, site.context, inputs));
  return unlinked.failure ? [] : unlinked.get().files;
}
