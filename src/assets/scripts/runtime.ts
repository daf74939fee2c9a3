import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { disk } from '../../files/disk.ts';
import { isInside, relativeUrl } from '../../files/paths.ts';
import { packageFolderOf } from '../paths.ts';
import type { ResultCache } from '../result-cache.ts';
import { withShortNames } from './short-names.ts';
import { takeSnapshot } from './snapshot.ts';
import { generatedUnit, type ScriptUnit, type UnitSnapshot } from './unit.ts';

/** The specifiers of the browser's side of Vengeance. Each is also the key of its unit. */
export const SCRIPT_RUNNER = 'vengeance:scripts';
export const BINDING_RUNTIME = 'vengeance:runtime';
export const WORKER_STARTER = 'vengeance:workers';
const PUBLIC_CLIENT = 'vengeance/client';

const FILES = new Map([
  [SCRIPT_RUNNER, 'run-scripts'],
  [BINDING_RUNTIME, 'runtime'],
  [WORKER_STARTER, 'workers'],
  [PUBLIC_CLIENT, 'index'],
]);

let runtime: UnitSnapshot | undefined;
let shortened: UnitSnapshot | undefined;

export function isRuntime(specifier: string): boolean {
  return FILES.has(specifier);
}

/** Stands for the runtime while a module is checked by itself. As CommonJS, it may have any export. */
export function runtimeStandIn(folder: string): ScriptUnit {
  return generatedUnit('vengeance:stand-in', 'module.exports = {};', folder);
}

export function runtimeSnapshot(minify: boolean, results?: ResultCache): UnitSnapshot {
  runtime ??= clientSnapshot(FILES, results);
  if (!minify) return runtime;
  shortened ??= withShortNames(runtime, results);
  return shortened;
}

/** These files of `client/`, by the keys of their units. It is `.ts` beside this file's source and `.js` beside its build. */
export function clientSnapshot(files: ReadonlyMap<string, string>, results: ResultCache | undefined): UnitSnapshot {
  const thisFile = fileURLToPath(import.meta.url);
  const folder = path.resolve(thisFile, '../../..');
  return takeSnapshot({
    entries: [...files].map(([key, name]) =>
      generatedUnit(key, `export * from './client/${name}${path.extname(thisFile)}';`, folder),
    ),
    folder,
    files: disk,
    minify: false,
    options: {},
    results,
    host: 'page',
    labelOf(filename) {
      const home = isInside(folder, filename) ? folder : path.dirname(packageFolderOf(filename) ?? filename);
      return `vengeance/${relativeUrl(home, filename)}`;
    },
    warn: console.warn,
    // The runtime is held in memory even when Vengeance is installed, so that where it is installed never shows in a bundle.
    staysOnDisk: () => false,
  });
}
