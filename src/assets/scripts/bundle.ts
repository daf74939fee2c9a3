// The second pass of bundling (see `unit.ts`). The snapshots of some modules are merged into one graph, a generated
// entry lists each module's fences and browser function, and esbuild builds that, with a plugin that answers from the
// graph. No code of the user's runs when the bundle loads: each fence is a function, which the runtime calls by itself.

import type { BuildOptions, Message, OnLoadResult } from 'esbuild';
import { VengeanceError } from '../../diagnostics/error.ts';
import { disk } from '../../files/disk.ts';
import { stopEsbuild } from '../esbuild/build.ts';
import { cachedBuild } from '../esbuild/cached-build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import { foldersUpFrom, packageFolderOf } from '../paths.ts';
import { writeMap } from '../source-map.ts';
import type { AssetSettings, Bundle } from '../types.ts';
import { relabelMap } from './bundle-map.ts';
import type { CompiledScripts } from './compile.ts';
import { FRAMES_RUNTIME, framesEntry } from './frames.ts';
import { type ImportGraph, mergeSnapshots } from './import-graph.ts';
import { type BuildMode, checkScriptOptions, esbuildOptions } from './options.ts';
import { BINDING_RUNTIME, isRuntime, runtimeSnapshot, SCRIPT_RUNNER } from './runtime.ts';
import { contentsOf, importName, isLoadedByBrowser, NAMESPACE, SCRIPT_URL, type UnitSnapshot } from './unit.ts';

const FORWARDER = 'forwarder';

/** Whether the files that scripts name are served beside the bundle, or are in it. */
type Urls = 'linked' | 'embedded';

export interface BundleSettings extends Pick<AssetSettings, 'minify' | 'sourceMaps'> {
  /** By default they are linked. */
  readonly urls?: Urls;
}

/** What esbuild made. With an `error`, the code is empty. */
interface Joined extends Omit<Bundle, 'hash'> {
  readonly error: Message | undefined;
}

/** One classic script that holds the modules' fences, and runs each when its module is first on the page. */
export function bundleScripts(modules: readonly CompiledScripts[], settings: BundleSettings): Bundle {
  const { bundle, errors } = bundleSoundScripts(modules, settings);
  if (errors[0]) throw errors[0];
  return bundle;
}

/** The same, less the modules that cannot be bundled. Each of those has an error. */
export function bundleSoundScripts(
  modules: readonly CompiledScripts[],
  settings: BundleSettings,
): { bundle: Bundle; sound: CompiledScripts[]; errors: VengeanceError[] } {
  /** Halving finds one faulty module among hundreds in a few builds. */
  function faultsIn(suspects: readonly CompiledScripts[], error: Message | undefined): [CompiledScripts, Message][] {
    if (!error) return [];
    if (suspects.length === 1) return suspects.map((module) => [module, error]);
    const halves = [suspects.slice(0, suspects.length >> 1), suspects.slice(suspects.length >> 1)];
    return halves.flatMap((half) => faultsIn(half, joinForPage(half, settings).error));
  }

  const whole = joinForPage(modules, settings);
  const faults = new Map(faultsIn(modules, whole.error));
  const sound = modules.filter((module) => !faults.has(module));
  const { code, map } = succeeded(faults.size === 0 ? whole : joinForPage(sound, settings));
  const errors = [...faults].map(([module, error]) => joinError(error, module));
  return { bundle: { code, map, hash: shortHash(code) }, sound, errors };
}

function joinForPage(modules: readonly CompiledScripts[], settings: BundleSettings): Joined {
  const { minify, sourceMaps, urls = 'linked' } = settings;
  if (!modules[0]) return { code: '', map: sourceMaps ? writeMap([]) : undefined, error: undefined };
  return join(modules, (graph) => entryCode(modules, graph), modeOf(modules[0], minify), urls, {
    sourcemap: sourceMaps && 'external',
  });
}

/** A script that runs one unit of the browser's side of Vengeance. */
export function bundleClient(snapshot: UnitSnapshot, key: string, mode: BuildMode, sourceMaps: boolean): Bundle {
  const entry = (graph: ImportGraph): string => `import ${JSON.stringify(graph.nameOf(snapshot, key))};`;
  const { code, map } = succeeded(join([snapshot], entry, mode, 'linked', { sourcemap: sourceMaps && 'external' }));
  return { code, map, hash: shortHash(code) };
}

/** The script of a worker, whose entry is the unit `key`. */
export function bundleWorker(snapshot: UnitSnapshot, key: string, mode: BuildMode, urls: Urls): string {
  const entry = (graph: ImportGraph): string => `import ${JSON.stringify(graph.nameOf(snapshot, key))};`;
  return succeeded(join([snapshot], entry, mode, urls, {})).code;
}

/** For each of a module's units, a function that runs it on the server and gives its exports. */
export function evaluateExports(
  module: CompiledScripts,
  keys: readonly string[],
  isProduction: boolean,
): (() => Record<string, object>)[] {
  const source = exportsSource(module, keys, isProduction, false);
  let loaders: (() => Record<string, object>)[] | undefined;
  // The source is compiled by the first call, so that syntax which this Node lacks is that unit's fault.
  return keys.map((_, index) => () => {
    loaders ??= new Function(source)();
    return loaders?.[index]?.() ?? {};
  });
}

/** The body of a function that returns those functions. Unless it is minified, their errors have the user's names. */
export function exportsSource(
  module: CompiledScripts,
  keys: readonly string[],
  isProduction: boolean,
  minify = isProduction,
): string {
  const entry = (graph: ImportGraph): string => `module.exports = [${keys.map((key) => loader(module, key, graph))}];`;
  // The server does not know under which URL its files are served.
  const joined = join([module], entry, modeOf(module, isProduction), 'embedded', { globalName: 'loaders', minify });
  return `${succeeded(joined, module).code}\nreturn loaders;`;
}

function modeOf({ options, results }: CompiledScripts, minify: boolean): BuildMode {
  return { options, results, minify, host: 'page' };
}

function join(
  snapshots: readonly UnitSnapshot[],
  entry: (graph: ImportGraph) => string,
  mode: BuildMode,
  urls: Urls,
  output: BuildOptions,
): Joined {
  const runtime = runtimeSnapshot(mode.minify, mode.results);
  const graph = mergeSnapshots([runtime, ...snapshots]);
  const folder = workingFolder(snapshots);
  // A script can learn its own URL only while it loads, which is long before a fence may ask.
  const linking = urls === 'linked' && snapshots.find(({ units }) => units.has(SCRIPT_URL));
  const first = linking ? `import ${JSON.stringify(graph.nameOf(linking, SCRIPT_URL))};\n` : '';
  const namesProcess = snapshots.some((snapshot) => snapshot.namesProcess);
  const { code, map, errors } = cachedBuild(
    mode.results,
    {
      ...esbuildOptions(mode, namesProcess),
      minify: mode.minify,
      stdin: { contents: first + entry(graph) },
      absWorkingDir: folder,
      outfile: 'vengeance.js',
      ...output,
    },
    replayingHooks(graph, (specifier) => graph.nameOf(runtime, specifier), urls),
  );
  if (errors[0]) checkScriptOptions(mode);
  return { code, map: map && relabelMap(map, graph, folder), error: errors[0] };
}

function succeeded(joined: Joined, module?: CompiledScripts): Joined {
  if (joined.error) throw joinError(joined.error, module);
  return joined;
}

export function joinError({ text }: Message, module: CompiledScripts | undefined): VengeanceError {
  const [unit] = module?.units.values() ?? [];
  return new VengeanceError('BUNDLER_FAILED', {
    message: `The scripts${module ? ` of \`${module.id}\`` : ''} could not be bundled: ${text}.`,
    fix: text.includes('target environment')
      ? "Rewrite that code, which may be in one of the Template's handlers, or raise `scripts.target`."
      : 'A package or folder that a script imports has changed since it compiled. Finish the install, or restore it.',
    at: unit?.source.start,
  });
}

/** Ends esbuild's process. It starts again when it is next needed. */
export function releaseScriptBundler(): void {
  stopEsbuild();
}

/** esbuild names the files that it finds by their path from here, which must not show where the project lives. */
export function workingFolder(snapshots: readonly UnitSnapshot[]): string {
  const installFolder = snapshots.find((snapshot) => snapshot.installFolder)?.installFolder;
  const [firstFence] = snapshots.flatMap(({ units }) => (units.has(FRAMES_RUNTIME) ? [] : [...units.values()]));
  return nearestFolder(installFolder ?? firstFence?.folder ?? process.cwd());
}

/** `require` makes esbuild wrap a unit, and all that it imports, in functions that run on first use. */
function loader(module: CompiledScripts, key: string, graph: ImportGraph): string {
  return `() => require(${JSON.stringify(graph.nameOf(module, key))})`;
}

/** Code for an entry: the members of the object that `define` takes, the rows for `runScripts`, and their imports. */
export function entryCodeOf(
  modules: readonly CompiledScripts[],
  graph: ImportGraph,
): { imports: string[]; definitions: string[]; rows: string[] } {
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
  return { imports, definitions, rows };
}

/** Instances start first, so that a plain fence can find them. A part that no module needs is not imported. */
function entryCode(modules: readonly CompiledScripts[], graph: ImportGraph): string {
  const frames = modules.find(({ id }) => id === FRAMES_RUNTIME);
  const { imports, definitions, rows } = entryCodeOf(modules, graph);
  return [
    ...(frames ? framesEntry(frames, modules, graph.nameOf(frames, FRAMES_RUNTIME)) : []),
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
export function replayingHooks(
  { units, imports }: ImportGraph,
  runtimeName: (specifier: string) => string,
  urls: Urls,
): Hooks {
  const names = new Map([...units].map(([name, { key }]) => [key, name]));
  // This may bundle a worker, which cannot be done while esbuild waits for an answer.
  const embedded = new Map(
    [...units].map(([name, { served }]) => [name, urls === 'embedded' ? served?.embeddedCode() : undefined]),
  );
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
      if (!unit) return undefined;
      const contents = embedded.get(name) ?? contentsOf(unit);
      return { contents, loader: unit.loader, resolveDir: nearestFolder(unit.folder) };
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
