import type { BuildOptions, ImportKind, Loader } from 'esbuild';
import type { Excerpt } from '../../diagnostics/position.ts';

/** esbuild's namespace for code that we hand to it, as opposed to files that it reads. */
export const NAMESPACE = 'vengeance';

/** One ES module of a bundle, held in memory: a fence, a file of the project, or generated code. */
export interface ScriptUnit {
  /** The same for every module that imports it, so that it is bundled once. Never part of the output. */
  readonly key: string;
  /** Its name in the output and in maps. */
  readonly label: string;
  readonly code: string;
  readonly loader: Loader;
  /** Where its imports are looked up from. */
  readonly folder: string;
  /** What the user wrote. Its lines have the same numbers in their file as in `code`. */
  readonly source: Excerpt;
}

/** Units as they were at one moment, and how they import each other. Installed packages stay on disk. */
export interface Snapshot {
  readonly units: ReadonlyMap<string, ScriptUnit>;
  /** By the importer's key, or a package file's path, and then by `importName`: the key of the unit imported. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** The folder whose `node_modules` was used, if any was. */
  readonly installFolder: string | undefined;
  /** Of the package files that were used. */
  readonly packagesHash: string;
}

/** A package may answer `import` and `require` with different files. */
export function importName(specifier: string, kind: ImportKind): string {
  return `${kind} ${specifier}`;
}

/** `import('/chart.js')` is the browser's to load, as one with a whole URL is. */
export function isLoadedByBrowser(specifier: string, kind: ImportKind): boolean {
  return kind === 'dynamic-import' && specifier.startsWith('/');
}

/** A module is checked with the options that it is bundled with, so that what passes alone passes together. */
export function sharedOptions(minify: boolean): BuildOptions {
  return {
    bundle: true,
    format: 'iife',
    platform: 'browser',
    define: { 'process.env.NODE_ENV': minify ? '"production"' : '"development"' },
    // The app's tsconfig.json is for its server, and would be an input that nothing tracks.
    tsconfigRaw: {},
  };
}
