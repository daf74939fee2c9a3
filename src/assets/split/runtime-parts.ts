// The parts that hold the browser's side of Vengeance. None depends on a site's modules, so an edit renames none.

import { shortHash } from '../hash.ts';
import { bundleClient } from '../scripts/bundle.ts';
import type { CompiledScripts } from '../scripts/compile.ts';
import { FRAMES_RUNTIME, framesEntry } from '../scripts/frames.ts';
import type { ImportGraph } from '../scripts/import-graph.ts';
import { BINDING_RUNTIME, clientSnapshot, SCRIPT_RUNNER } from '../scripts/runtime.ts';
import { tighten } from '../scripts/tighten.ts';
import type { UnitSnapshot } from '../scripts/unit.ts';
import { buildParts, CORE_FILE, type PartSettings, type PartsRequest, type ScriptPart } from './script-parts.ts';

const LOADER = 'vengeance:loader';
let loader: UnitSnapshot | undefined;

/** It is the one part that runs by itself. */
export function loaderPart(settings: PartSettings): ScriptPart {
  loader ??= clientSnapshot(new Map([[LOADER, 'split/index']]), settings.results);
  const { code, map, hash } = bundleClient(loader, LOADER, { ...settings, host: 'page' }, settings.sourceMaps);
  // The link to its map is part of what is served under its name.
  return tightened(
    { id: shortHash(`${hash} ${settings.sourceMaps}`), code, map, imports: [], isLoader: true },
    settings,
  );
}

export function corePart(settings: PartSettings): ScriptPart {
  const entry = (graph: ImportGraph): string =>
    `export * from ${JSON.stringify([...graph.units.keys()].find((name) => CORE_FILE.test(name)))};`;
  return tightened(onePart(entry, {}, settings), settings);
}

/** The functions of binding's runtime that have these names. `core` is the id of the core's part. */
export function runtimePart(names: readonly string[], core: string, settings: PartSettings): ScriptPart {
  const members = ['define', ...names].map((name) => `${name}: runtime.${name}`);
  const entry = `import * as runtime from "${BINDING_RUNTIME}"; Object.assign(v$page.runtime, { ${members} });`;
  return onePart(() => entry, { core }, settings);
}

/** The code that runs plain fences. */
export function runnerPart(settings: PartSettings): ScriptPart {
  const entry = `import { runScripts } from "${SCRIPT_RUNNER}"; v$page.runtime.runScripts = runScripts;`;
  return onePart(() => entry, {}, settings);
}

export function framesPart(frames: CompiledScripts, settings: PartSettings): ScriptPart {
  // Any page may be given a fragment that reads `$store`.
  const entry = (graph: ImportGraph): string =>
    framesEntry(
      { ...frames, covers: [...frames.covers, 'followStore', 'followLoader'] },
      [],
      graph.nameOf(frames, FRAMES_RUNTIME),
    ).join('\n');
  return tightened(onePart(entry, { snapshots: [frames] }, settings), settings);
}

function onePart(
  entry: (graph: ImportGraph) => string,
  request: Partial<PartsRequest>,
  settings: PartSettings,
): ScriptPart {
  const entries = (graph: ImportGraph): Map<string, string> => new Map([['runtime', entry(graph)]]);
  return buildParts({ snapshots: [], entries, splits: false, ...request }, settings).parts[0] as ScriptPart;
}

function tightened(part: ScriptPart, { minify, options, results }: PartSettings): ScriptPart {
  if (!minify) return part;
  const { code, map } = tighten({ code: part.code, map: part.map, hash: part.id }, options, results);
  return { ...part, code: `${code}\n`, map };
}
