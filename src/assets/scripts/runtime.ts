import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { disk } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { relativeUrl } from '../paths.ts';
import { wholeFile } from '../whole-file.ts';
import { takeSnapshot } from './snapshot.ts';
import type { Snapshot } from './unit.ts';

/** The key of the unit that exports the browser's side of Vengeance. */
export const RUNTIME_KEY = 'vengeance/client';

let runtime: Snapshot | undefined;

/** The code of `client/`, which is `.ts` beside this file's source and `.js` beside its build. */
export function runtimeSnapshot(): Snapshot {
  if (runtime) return runtime;
  const thisFile = fileURLToPath(import.meta.url);
  const folder = path.resolve(thisFile, '../../..');
  const code = `export * from './client/run-scripts${path.extname(thisFile)}';`;
  runtime = takeSnapshot({
    entries: [
      { key: RUNTIME_KEY, label: RUNTIME_KEY, code, loader: 'js', folder, source: wholeFile(RUNTIME_KEY, code) },
    ],
    folder,
    files: disk,
    minify: false,
    labelOf: (filename) => `vengeance/${relativeUrl(folder, filename)}`,
    warn: console.warn,
    // Held in memory even when Vengeance is installed, so that where it is installed never shows in a bundle.
    staysOnDisk: (filename) => !isInside(folder, filename),
  });
  return runtime;
}
