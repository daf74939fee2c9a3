import path from 'node:path';
import type { Files } from '../files/disk.ts';
import { isNamePart, MODULE_EXTENSION } from './names.ts';

/** The sorted full names of a namespace's `.md` files, over all roots. None is read, so a README is among them. */
export function listNamespace(namespace: string, roots: readonly string[], files: Files): string[] {
  if (!isNamePart(namespace)) return [];
  const bases = roots
    .flatMap((root) => files.list(path.join(root, namespace)))
    .filter(({ name, kind }) => kind === 'file' && name.endsWith(MODULE_EXTENSION))
    .map(({ name }) => name.slice(0, -MODULE_EXTENSION.length))
    .filter(isNamePart);
  return [...new Set(bases)].sort().map((base) => `${namespace}.${base}`);
}

/** The same as `listNamespace`, for every namespace. */
export function listModules(roots: readonly string[], files: Files): string[] {
  const folders = roots.flatMap((root) => files.list(root)).filter(({ kind }) => kind === 'folder');
  const namespaces = new Set(folders.map(({ name }) => name));
  return [...namespaces].flatMap((namespace) => listNamespace(namespace, roots, files)).sort();
}
