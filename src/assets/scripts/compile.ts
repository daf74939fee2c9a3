import path from 'node:path';
import type { Files } from '../../files/disk.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { realPath } from '../../modules/real-path.ts';
import { shortHash } from '../hash.ts';
import { labelOf } from '../labels.ts';
import type { AssetOwner, AssetSettings } from '../types.ts';
import { type SnapshotRequest, takeSnapshot } from './snapshot.ts';
import type { Snapshot, Unit } from './unit.ts';

export interface CompiledScripts extends Snapshot {
  readonly id: string;
  /** Changes when a fence does, or anything that it imports. */
  readonly hash: string;
  /** The keys of the fences' units, in the order that they run. */
  readonly fences: readonly string[];
}

/** Checks a module's plain fences, and keeps them with all that they import, ready for any bundle. */
export function compileScripts(
  fences: readonly ScriptFence[],
  owner: AssetOwner,
  { roots, minify, warn }: AssetSettings,
  files: Files,
  generate?: SnapshotRequest['generate'],
): CompiledScripts {
  const folder = realPath(path.dirname(owner.file.filename));
  const entries = fences.map((fence, index) => fenceUnit(fence, `${owner.id}#${index}`, owner.label, folder));
  const snapshot = takeSnapshot({
    entries,
    folder,
    files,
    labelOf: (filename) => labelOf(filename, owner, roots, files),
    minify,
    warn,
    generate,
  });

  // Sorted, as esbuild loads files in parallel.
  const parts = [...snapshot.units.values()].map(({ label, source }) => shortHash(`${label}\n${source.text}`)).sort();
  const hash = shortHash([owner.id, ...fences.map(({ text }) => text), ...parts, snapshot.packagesHash].join('\n'));
  return { ...snapshot, id: owner.id, hash, fences: entries.map(({ key }) => key) };
}

function fenceUnit(fence: ScriptFence, key: string, label: string, folder: string): Unit {
  // The export makes it an ES module even if it imports nothing. The line breaks give it its own line numbers.
  const code = `export {};${'\n'.repeat(fence.start.line - 1)}${fence.text}`;
  return { key, label, code, loader: fence.language, folder, source: fence };
}
