// Scripts are bundled in two passes. First each module is built by itself, and all that esbuild read for it is kept in
// memory as a snapshot: its units, and how they import each other. A fault shows there, and belongs to that module.
// Later, any set of snapshots is joined into a bundle, with esbuild's questions answered from memory. So a bundle holds
// only code that was checked, and a module that breaks can stay in it as it last compiled.

import type { ImportKind, Loader } from 'esbuild';
import type { Excerpt } from '../../diagnostics/position.ts';
import type { StaticFile } from '../types.ts';
import { wholeFile } from '../whole-file.ts';

/** esbuild's namespace for code that we hand to it, as opposed to files that it reads. */
export const NAMESPACE = 'vengeance';

/** esbuild's namespace for code that only ties units together. No map shows it. */
export const GLUE = 'glue';

/** The key of the unit that gives the URL of the running bundle. Served files are found from there. */
export const SCRIPT_URL = 'vengeance:script-url';

const BINARY_LOADERS: readonly Loader[] = ['base64', 'binary', 'dataurl'];

/** One ES module of a bundle, held in memory: a fence, a file of the project, or generated code. */
export interface ScriptUnit {
  /** The key is the same for every module that imports the unit, so that it is bundled once. No output shows it. */
  readonly key: string;
  /** Its name in the output and in maps. */
  readonly label: string;
  /** For a loader that takes bytes, this is their Base64. */
  readonly code: string;
  readonly loader: Loader;
  /** Where its imports are looked up from. */
  readonly folder: string;
  /** What the user wrote. Its lines have the same numbers in their file as in `code`. */
  readonly source: Excerpt;
  /** Set on a unit whose code gives the URL of a file or a worker. */
  readonly served?: ServedFiles;
}

export interface ServedFiles {
  /** What must be served for that URL to work. */
  readonly files: readonly StaticFile[];
  /** The unit's code for a script that is inlined, and so must hold the file itself. */
  embeddedCode(): string;
}

/** Units as they were at one moment, and how they import each other. Installed packages stay on disk. */
export interface UnitSnapshot {
  readonly units: ReadonlyMap<string, ScriptUnit>;
  /** By the importer's key, or a package file's path, and then by `importName`: the key of the unit imported. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** The folder whose `node_modules` was used, if any was. */
  readonly installFolder: string | undefined;
  /** The hash of the package files that were used. */
  readonly packagesHash: string;
  /** The paths of those files. */
  readonly packageFiles?: readonly string[];
  /** The real folders of the packages that were imported. That of a linked package has no `node_modules` in its path. */
  readonly packageFolders: readonly string[];
  /** The paths of the stylesheets that were imported, in the order of their imports. */
  readonly stylesheets: readonly string[];
  /** Whether any of the code may read `process.env`. */
  readonly namesProcess: boolean;
}

export function generatedUnit(key: string, code: string, folder: string, label = key.replace(':', '/')): ScriptUnit {
  return { key, label, code, loader: 'js', folder, source: wholeFile(label, code) };
}

export function takesBytes(loader: Loader): boolean {
  return BINARY_LOADERS.includes(loader);
}

export function contentsOf({ code, loader }: ScriptUnit): string | Uint8Array {
  return takesBytes(loader) ? Buffer.from(code, 'base64') : code;
}

/** A package may answer `import` and `require` with different files. */
export function importName(specifier: string, kind: ImportKind): string {
  return `${kind} ${specifier}`;
}

/** `import('/chart.js')` is the browser's to load, as one with a whole URL is. */
export function isLoadedByBrowser(specifier: string, kind: ImportKind): boolean {
  return kind === 'dynamic-import' && specifier.startsWith('/');
}
