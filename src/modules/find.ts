import path from 'node:path';
import type { Files } from '../files/disk.ts';
import { realPath } from '../files/real-path.ts';
import { MODULE_EXTENSION, splitName } from './names.ts';

export { listModules, listNamespace } from './list.ts';
export { missingModule } from './missing.ts';

export interface FoundModule {
  readonly path: string;
  readonly root: string;
}

/**
 * The file of a module, found with one look at the disk for each root tried. With `skip`, that many matches are passed over: a theme
 * reaches the module that it hides this way.
 */
export function findModule(name: string, roots: readonly string[], files: Files, skip = 0): FoundModule | undefined {
  const parts = splitName(name);
  if (!parts) return undefined;
  const [namespace, base] = parts;

  // Files are compared by real path, or a theme that met its own file again through a link would wrap itself.
  const matches = new Set<string>();
  for (const root of new Set(roots)) {
    const candidate = path.join(root, namespace, base + MODULE_EXTENSION);
    if (files.kind(candidate) !== 'file') continue;
    if (skip === 0 || matches.add(realPath(candidate)).size > skip) return { path: candidate, root };
  }
  return undefined;
}
