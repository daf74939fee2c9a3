import path from 'node:path';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import type { InstanceCode } from '../../modules/instance-code.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { shortHash } from '../hash.ts';
import { labelOf } from '../labels.ts';
import type { ResultCache } from '../result-cache.ts';
import type { AssetOwner, AssetSettings, ScriptOptions, StaticFile } from '../types.ts';
import { snapshotWithUrls, staticFilesOf } from './file-urls.ts';
import { fenceSpecifier, type InstanceEntry, instanceUnit } from './instance.ts';
import { isRuntime, runtimeStandIn } from './runtime.ts';
import type { SnapshotRequest } from './snapshot.ts';
import { compileStylesheets, type ImportedStyle } from './stylesheets.ts';
import type { ScriptUnit, UnitSnapshot } from './unit.ts';

export interface CompiledScripts extends UnitSnapshot {
  readonly id: string;
  /** Changes when a fence does, or anything that it imports. */
  readonly hash: string;
  /** The hashes that a bundle must have, to stand in for this. */
  readonly covers: readonly string[];
  /** The keys of the plain fences' units, in the order that they run. */
  readonly fences: readonly string[];
  readonly shared: readonly string[];
  readonly instance?: InstanceEntry;
  /** A bundle is built with the options that its modules were checked with. */
  readonly options: ScriptOptions;
  readonly results: ResultCache | undefined;
  /** The stylesheets that the scripts import. */
  readonly styles: readonly ImportedStyle[];
  /** The files and workers that the scripts name by `new URL`. */
  readonly staticFiles: readonly StaticFile[];
}

export interface ScriptExtras {
  readonly generate?: SnapshotRequest['generate'];
  /** Holds the setup fences. */
  readonly instance?: InstanceCode | undefined;
}

/** Checks a module's fences, and keeps them with all that they import, ready for any bundle. */
export function compileScripts(
  fences: readonly ScriptFence[],
  owner: AssetOwner,
  settings: AssetSettings,
  files: Files,
  { generate, instance }: ScriptExtras = {},
): CompiledScripts {
  const { roots, minify, results, warn, scripts: options = {} } = settings;
  const folder = realPath(path.dirname(owner.file.filename));
  const own = fences
    .filter(({ role }) => role !== 'setup')
    .map((fence, index) => ({
      fence,
      unit: fenceUnit(fence, instance?.tails.get(fence) ?? '', `${owner.id}#${index}`, owner.label, folder),
    }));
  const keysOf = (role: ScriptFence['role']): string[] =>
    own.flatMap(({ fence, unit }) => (fence.role === role ? unit.key : []));
  const entries = [...own.map(({ unit }) => unit), ...(instance ? [instanceUnit(owner, instance, folder)] : [])];
  const snapshot = snapshotWithUrls({
    options,
    results,
    host: 'page',
    publicFolders: roots,
    workers: [],
    entries,
    folder,
    files,
    labelOf: (filename) => labelOf(filename, owner, roots, files),
    minify,
    warn,
    generate(specifier) {
      if (isRuntime(specifier)) return runtimeStandIn(folder);
      return own.find(({ fence }) => fenceSpecifier(fence) === specifier)?.unit ?? generate?.(specifier);
    },
  });

  // The hashes are sorted, as esbuild loads files in parallel.
  const parts = [...snapshot.units.values()].map(({ label, source }) => shortHash(`${label}\n${source.text}`)).sort();
  const hash = shortHash([owner.id, ...fences.map(({ text }) => text), ...parts, snapshot.packagesHash].join('\n'));
  return {
    ...snapshot,
    id: owner.id,
    hash,
    covers: [hash],
    fences: keysOf('plain'),
    shared: keysOf('shared'),
    options,
    results,
    styles: compileStylesheets(snapshot, owner, settings, files),
    staticFiles: staticFilesOf(snapshot),
  };
}

function fenceUnit(fence: ScriptFence, tail: string, key: string, label: string, folder: string): ScriptUnit {
  // The export makes it an ES module even if it imports nothing. The line breaks give it its own line numbers.
  const code = `export {};${'\n'.repeat(fence.start.line - 1)}${fence.text}${tail}`;
  return { key, label, code, loader: fence.language, folder, source: fence };
}
