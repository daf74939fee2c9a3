import type { OnLoadResult } from 'esbuild';
import { VengeanceError } from '../../diagnostics/error.ts';
import { disk } from '../../files/disk.ts';
import { build, stopEsbuild } from '../esbuild/build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import { foldersUpFrom, packageFolderOf } from '../paths.ts';
import { writeMap } from '../source-map.ts';
import type { AssetSettings, Bundle } from '../types.ts';
import { relabelMap } from './bundle-map.ts';
import type { CompiledScripts } from './compile.ts';
import { type Graph, mergeSnapshots } from './graph.ts';
import { RUNTIME_KEY, runtimeSnapshot } from './runtime.ts';
import { importName, isLoadedByBrowser, NAMESPACE, sharedOptions } from './unit.ts';

const FORWARDER = 'forwarder';

/** One classic script that holds the modules' fences, and runs each when its module is first on the page. */
export function bundleScripts(
  modules: readonly CompiledScripts[],
  { minify, sourceMaps }: Pick<AssetSettings, 'minify' | 'sourceMaps'>,
): Bundle {
  if (modules.length === 0) return { code: '', map: sourceMaps ? writeMap([]) : undefined, hash: shortHash('') };

  const runtime = runtimeSnapshot();
  const graph = mergeSnapshots([runtime, ...modules]);
  const folder = workingFolder(modules);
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
      fix: 'A package or folder that a script imports has changed since it compiled. Finish the install, or restore it.',
    });
  }
  return { code, map: map && relabelMap(map, graph, folder), hash: shortHash(code) };
}

/** Ends esbuild's process. It starts again when it is next needed. */
export function releaseScriptBundler(): void {
  stopEsbuild();
}

/** esbuild names the files that it finds by their path from here, which must not show where the project lives. */
function workingFolder(modules: readonly CompiledScripts[]): string {
  const installFolder = modules.find((module) => module.installFolder)?.installFolder;
  const [firstFence] = modules.flatMap(({ units }) => [...units.values()]);
  return nearestFolder(installFolder ?? firstFence?.folder ?? process.cwd());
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
  const names = new Map([...units].map(([name, { key }]) => [key, name]));
  return {
    resolve({ path: specifier, importer, kind, pluginData }) {
      if (isLoadedByBrowser(specifier, kind)) return { external: true };
      const isOurs = importer === '<stdin>' || pluginData === FORWARDER;
      const name = isOurs ? specifier : imports.get(importer)?.get(importName(specifier, kind));
      return name === undefined ? undefined : { path: name, namespace: NAMESPACE };
    },
    load({ path: name, namespace }) {
      if (namespace === 'file') return packageFolderOf(name) === undefined ? forwardTo(names.get(name)) : undefined;
      const unit = units.get(name);
      return unit && { contents: unit.code, loader: unit.loader, resolveDir: nearestFolder(unit.folder) };
    },
  };
}

/**
 * esbuild expands an import with a computed path by itself, and then asks for files. Each stands for its unit, so
 * that it runs once however it is imported. A file that has no unit was never checked, and is left out.
 */
function forwardTo(name: string | undefined): OnLoadResult {
  if (name === undefined) return { contents: '', loader: 'empty' };
  const from = JSON.stringify(name);
  const contents = `export * from ${from}; import * as all from ${from}; export default all.default;`;
  return { contents, loader: 'js', pluginData: FORWARDER };
}

/** A folder may have gone since the snapshot, and the packages above it still be there. */
function nearestFolder(folder: string): string {
  return foldersUpFrom(folder).find((above) => disk.kind(above) === 'folder') ?? folder;
}
