import path from 'node:path';
import type { Files } from '../../files/disk.ts';
import { foldersUpFrom } from '../paths.ts';
import { findPackage, trackFolders } from '../tracking.ts';

/** In the order that esbuild tries them. */
export const SCRIPT_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json'];

export function isPath(specifier: string): boolean {
  return specifier.startsWith('.') || path.isAbsolute(specifier);
}

/** esbuild turns an import of a computed path into a pattern, and bundles every file that matches. */
export function trackPattern(pattern: string, folder: string, files: Files): void {
  const wildcard = pattern.indexOf('*');
  if (wildcard === -1 || !isPath(pattern)) return;
  trackFolders([path.resolve(folder, path.dirname(pattern.slice(0, wildcard + 1)))], files);
}

/**
 * esbuild resolves imports by itself. This asks `files` what it will ask the disk, so that a new answer is seen.
 * It returns the package's folder, if the import names one.
 */
export function trackImport(specifier: string, folder: string, files: Files): string | undefined {
  const firstFile = (names: string[]): string | undefined => names.find((name) => files.kind(name) === 'file');
  if (isPath(specifier)) {
    const target = path.resolve(folder, specifier);
    const typed = target.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
    const asFile = [target, ...SCRIPT_EXTENSIONS.map((extension) => target + extension), typed];
    if (firstFile(asFile)) return undefined;
    files.kind(path.join(target, 'package.json'));
    firstFile(SCRIPT_EXTENSIONS.map((extension) => path.join(target, `index${extension}`)));
  } else if (specifier.startsWith('#')) {
    firstFile(foldersUpFrom(folder).map((above) => path.join(above, 'package.json')));
  } else {
    return findPackage(specifier, folder, files);
  }
  return undefined;
}
