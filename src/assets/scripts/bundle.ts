import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import { disk } from '../../files/disk.ts';
import { build, stopEsbuild } from '../esbuild/build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import { foldersUpFrom } from '../paths.ts';
import { writeMap } from '../source-map.ts';
import type { AssetSettings, Bundle } from '../types.ts';
import { relabelMap } from './bundle-map.ts';
import type { CompiledScripts } from './compile.ts';
import { type Graph, mergeSnapshots } from './graph.ts';
import { RUNTIME_KEY, runtimeSnapshot } from './runtime.ts';
import { importName, isLoadedByBrowser, NAMESPACE, sharedOptions } from './unit.ts';

/** One classic script that holds the modules' fences, and runs each when its module is first on the page. */
export function bundleScripts(
  modules: readonly CompiledScripts[],
  { minify, sourceMaps }: Pick<AssetSettings, 'minify' | 'sourceMaps'>,
): Bundle {
  if (modules.length === 0) return { code: '', map: sourceMaps ? writeMap([]) : undefined, hash: shortHash('') };

  const runtime = runtimeSnapshot();
  const graph = mergeSnapshots([runtime, ...modules]);
  // esbuild names a package's files by their path from here, which makes that `node_modules/…`.
  const installFolder = modules.find((module) => module.installFolder)?.installFolder;
  const folder = nearestFolder(installFolder ?? path.parse(process.execPath).root);
  const { code, map, errors } = build(
    {
      ...sharedOptions(minify),
      stdin: { contents: entryCode(graph.nameOf(runtime, RUNTIME_KEY), modules, graph) },
      absWorkingDir: folder,
      outfile: 'vengeance.js',
      minify,
      sourcemap: sourceMaps && 'external',
    },
    replayingHooks(graph),
  );
  if (errors[0]) {
    throw new VengeanceError('BUNDLER_FAILED', {
      message: `The scripts could not be bundled: ${errors[0].text}.`,
      fix: 'An installed package changed after a script that imports it was compiled. Finish the install, then restart.',
    });
  }
  return { code, map: map && relabelMap(map, graph, folder), hash: shortHash(code) };
}

/** Ends esbuild's process. It starts again when it is next needed. */
export function releaseScriptBundler(): void {
  stopEsbuild();
}

/** `require` makes esbuild wrap a fence, and all that it imports, in functions that run on first use. */
function entryCode(runtime: string, modules: readonly CompiledScripts[], graph: Graph): string {
  const rows = modules.map((module) => {
    const fences = module.fences.map((key) => `() => require(${JSON.stringify(graph.nameOf(module, key))})`);
    return `[${JSON.stringify(module.id)}, [${fences.join(', ')}]]`;
  });
  return `import { runScripts } from ${JSON.stringify(runtime)};\nrunScripts([\n${rows.join(',\n')}\n]);`;
}

/** Answers esbuild from the snapshots, and leaves only installed packages to it. */
function replayingHooks({ units, imports }: Graph): Hooks {
  const byKey = new Map([...units.values()].map((unit) => [unit.key, unit]));
  return {
    resolve({ path: specifier, importer, kind }) {
      if (isLoadedByBrowser(specifier, kind)) return { external: true };
      const name = importer === '<stdin>' ? specifier : imports.get(importer)?.get(importName(specifier, kind));
      return name === undefined ? undefined : { path: name, namespace: NAMESPACE };
    },
    load({ path: name, namespace }) {
      // esbuild expands an import with a computed path by itself, and then asks for files.
      const unit = (namespace === NAMESPACE ? units : byKey).get(name);
      return unit && { contents: unit.code, loader: unit.loader, resolveDir: nearestFolder(unit.folder) };
    },
  };
}

/** A folder may have gone since the snapshot, and the packages above it still be there. */
function nearestFolder(folder: string): string {
  return foldersUpFrom(folder).find((above) => disk.kind(above) === 'folder') ?? folder;
}
