import type { BuildOptions, OnLoadResult } from 'esbuild';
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
import { type ImportGraph, mergeSnapshots } from './import-graph.ts';
import { BINDING_RUNTIME, isRuntime, runtimeSnapshot, SCRIPT_RUNNER } from './runtime.ts';
import { importName, isLoadedByBrowser, NAMESPACE, sharedOptions } from './unit.ts';

const FORWARDER = 'forwarder';

/** One classic script that holds the modules' fences, and runs each when its module is first on the page. */
export function bundleScripts(
  modules: readonly CompiledScripts[],
  { minify, sourceMaps }: Pick<AssetSettings, 'minify' | 'sourceMaps'>,
): Bundle {
  if (modules.length === 0) return { code: '', map: sourceMaps ? writeMap([]) : undefined, hash: shortHash('') };

  const { code, map } = join(modules, (graph) => entryCode(modules, graph), {
    minify,
    sourcemap: sourceMaps && 'external',
  });
  return { code, map, hash: shortHash(code) };
}

/** For each of a module's units, a function that runs it on the server and gives its exports. */
export function evaluateExports(module: CompiledScripts, keys: readonly string[]): (() => Record<string, object>)[] {
  return new Function(exportsSource(module, keys, false))();
}

/** The same, as the body of a function. */
export function exportsSource(module: CompiledScripts, keys: readonly string[], minify: boolean): string {
  const entry = (graph: ImportGraph): string => `module.exports = [${keys.map((key) => loader(module, key, graph))}];`;
  return `${join([module], entry, { globalName: 'loaders', minify }).code}\nreturn loaders;`;
}

function join(
  modules: readonly CompiledScripts[],
  entry: (graph: ImportGraph) => string,
  options: BuildOptions,
): Omit<Bundle, 'hash'> {
  const runtime = runtimeSnapshot(!!options.minify);
  const graph = mergeSnapshots([runtime, ...modules]);
  const folder = workingFolder(modules);
  const { code, map, errors } = build(
    {
      ...sharedOptions(!!options.minify),
      stdin: { contents: entry(graph) },
      absWorkingDir: folder,
      outfile: 'vengeance.js',
      ...options,
    },
    replayingHooks(graph, (specifier) => graph.nameOf(runtime, specifier)),
  );
  if (errors[0]) {
    throw new VengeanceError('BUNDLER_FAILED', {
      message: `The scripts could not be bundled: ${errors[0].text}.`,
      fix: 'A package or folder that a script imports has changed since it compiled. Finish the install, or restore it.',
    });
  }
  return { code, map: map && relabelMap(map, graph, folder) };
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

/** `require` makes esbuild wrap a unit, and all that it imports, in functions that run on first use. */
function loader(module: CompiledScripts, key: string, graph: ImportGraph): string {
  return `() => require(${JSON.stringify(graph.nameOf(module, key))})`;
}

/** Instances start first, so that a plain fence can find them. A part that no module needs is not imported. */
function entryCode(modules: readonly CompiledScripts[], graph: ImportGraph): string {
  const imports: string[] = [];
  const definitions = modules.flatMap((module, index) => {
    if (!module.instance) return [];
    const { key, signatures, hasImports } = module.instance;
    if (hasImports)
      imports.push(`const module${index} = (...given) => (${loader(module, key, graph)})().default(...given);`);
    else imports.push(`import module${index} from ${JSON.stringify(graph.nameOf(module, key))};`);
    return signatures.map((signature) => `${JSON.stringify(signature)}: module${index}`);
  });
  const rows = modules
    .filter(({ fences }) => fences.length > 0)
    .map(
      (module) =>
        `[${JSON.stringify(module.id)}, [${module.fences.map((key) => loader(module, key, graph)).join(', ')}]]`,
    );
  return [
    ...imports,
    ...(definitions.length > 0
      ? [`import { define } from "${BINDING_RUNTIME}";`, `define({\n${definitions.join(',\n')}\n});`]
      : []),
    ...(rows.length > 0
      ? [`import { runScripts } from "${SCRIPT_RUNNER}";`, `runScripts([\n${rows.join(',\n')}\n]);`]
      : []),
  ].join('\n');
}

/** Answers esbuild from the snapshots, and leaves only installed packages to it. */
function replayingHooks({ units, imports }: ImportGraph, runtimeName: (specifier: string) => string): Hooks {
  const names = new Map([...units].map(([name, { key }]) => [key, name]));
  return {
    resolve({ path: specifier, importer, kind, pluginData }) {
      if (isLoadedByBrowser(specifier, kind)) return { external: true };
      if (isRuntime(specifier)) return { path: runtimeName(specifier), namespace: NAMESPACE };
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
