import { reachable } from '../../flow/reachable.ts';
import { shortHash } from '../hash.ts';
import type { ScriptUnit, UnitSnapshot } from './unit.ts';

/** The units of many snapshots, each once, under the names that they have in the bundle. */
export interface ImportGraph {
  readonly units: ReadonlyMap<string, ScriptUnit>;
  /** These are a snapshot's `imports`, with names in place of keys. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, string>>;
  nameOf(snapshot: UnitSnapshot, key: string): string;
}

export function mergeSnapshots(snapshots: readonly UnitSnapshot[]): ImportGraph {
  const versioned = keysWithSeveralVersions(snapshots);
  const names = new Map<string, string>();
  const units = new Map<string, ScriptUnit>();
  const imports = new Map<string, Map<string, string>>();

  function nameOf(snapshot: UnitSnapshot, key: string): string {
    const unit = snapshot.units.get(key);
    if (!unit) return key;
    const identity = versioned.size === 0 ? key : `${key}\n${versionOf(snapshot, key, versioned)}`;
    let name = names.get(identity);
    if (name === undefined) {
      name = unit.label;
      for (let copy = 2; units.has(name); copy++) name = `${copy}/${unit.label}`;
      names.set(identity, name);
      units.set(name, unit);
    }
    return name;
  }

  for (const snapshot of snapshots) {
    // The order is fixed, since it decides which of two units with one label keeps it.
    for (const key of [...snapshot.units.keys()].sort()) nameOf(snapshot, key);
    for (const [importer, targets] of snapshot.imports) {
      imports.set(
        nameOf(snapshot, importer),
        new Map([...targets].map(([name, key]) => [name, nameOf(snapshot, key)])),
      );
    }
  }
  return { units, imports, nameOf };
}

/**
 * A module that broke keeps its last good snapshot, while others move on to a newer version of a file that they
 * share with it. Each then needs the version that it was checked against.
 */
function keysWithSeveralVersions(snapshots: readonly UnitSnapshot[]): Set<string> {
  const seen = new Map<string, string>();
  const versioned = new Set<string>();
  for (const { key, code } of snapshots.flatMap((snapshot) => [...snapshot.units.values()])) {
    if ((seen.get(key) ?? code) !== code) versioned.add(key);
    seen.set(key, code);
  }
  return versioned;
}

/** A unit needs a copy for each version of the files that it imports, however indirectly. This names one copy. */
function versionOf({ units, imports }: UnitSnapshot, key: string, versioned: ReadonlySet<string>): string {
  const reached = reachable([key], (importer) => imports.get(importer)?.values() ?? []);
  return [...reached].flatMap((found) => (versioned.has(found) ? shortHash(units.get(found)?.code ?? '') : [])).join();
}
