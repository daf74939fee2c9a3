import path from 'node:path';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Files } from '../../files/disk.ts';
import { foldersUpFrom, packageNameOf } from '../paths.ts';
import { findPackage, trackFolders } from '../tracking.ts';
import { readWholeFile } from '../whole-file.ts';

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

type Manifest = Readonly<Record<string, unknown>>;

/** esbuild resolves imports by itself. This asks `files` what one build will ask the disk, so that a new answer is seen. */
export class ImportTracker {
  readonly #files: Files;
  readonly #manifests = new Map<string, Manifest>();

  constructor(files: Files) {
    this.#files = files;
  }

  /** Returns the package's folder, if the import names one. */
  track(specifier: string, folder: string): string | undefined {
    for (const above of foldersUpFrom(folder)) {
      const { imports, browser } = this.#manifestIn(above);
      for (const map of [imports, browser]) for (const other of mapped(specifier, map)) this.#find(other, above);
    }
    return specifier.startsWith('#') ? undefined : this.#find(specifier, folder);
  }

  /** A `package.json` also says how the files below it are read. */
  trackFile(filename: string): void {
    for (const above of foldersUpFrom(path.dirname(filename))) this.#manifestIn(above);
  }

  #find(specifier: string, folder: string): string | undefined {
    const found = isPath(specifier) ? undefined : findPackage(specifier, folder, this.#files);
    if (found) this.#findPath(path.join(found, specifier.slice(packageNameOf(specifier).length)));
    else if (isPath(specifier)) this.#findPath(path.resolve(folder, specifier));
    return found;
  }

  #findPath(target: string): void {
    if (this.#findFile(target)) return;
    // A package that is not built yet lacks the file that it names, and esbuild then takes the next.
    const { browser, module, main } = this.#manifestIn(target);
    for (const name of [browser, module, main, '.']) {
      const entry = typeof name === 'string' && path.join(target, name);
      if (entry && !this.#findFile(entry)) this.#findFile(path.join(entry, 'index'));
    }
  }

  #findFile(target: string): boolean {
    const typed = target.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
    const names = [target, ...SCRIPT_EXTENSIONS.map((extension) => target + extension), typed];
    return names.some((name) => this.#files.kind(name) === 'file');
  }

  #manifestIn(folder: string): Manifest {
    let manifest = this.#manifests.get(folder);
    if (!manifest) {
      const text = readWholeFile(path.join(folder, 'package.json'), this.#files)?.text ?? '{}';
      // esbuild reports one that does not parse.
      manifest = Object(attempt(() => JSON.parse(text)).value) as Manifest;
      this.#manifests.set(folder, manifest);
    }
    return manifest;
  }
}

/** All that a manifest's `imports` or `browser` may put in place of an import, under any condition. */
function mapped(specifier: string, map: unknown): string[] {
  const leaves = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(Object(value)).flatMap(leaves);
  return Object.entries(typeof map === 'object' && map ? map : {}).flatMap(([key, value]) => {
    const [start = '', end] = key.split('*');
    if (end === undefined) return key === specifier ? leaves(value) : [];
    if (!specifier.startsWith(start) || !specifier.endsWith(end)) return [];
    const middle = specifier.slice(start.length, specifier.length - end.length);
    return leaves(value).map((leaf) => leaf.split('*').join(middle));
  });
}
