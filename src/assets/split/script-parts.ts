// Builds scripts as parts (see `html/chunk-format.ts`). esbuild splits a set of entries into ES modules, with a file for
// the code that entries share and one for each `import()`. Each of those files becomes one part: a statement that hands
// the loader a function. Unlike ES modules, parts can be joined into chunks in any way, and still run once on a page.
//
//   (…parts1).push(["3fa9c1d2e0", ["b7e1516282"], function (v$page, v$import, v$module, require) { … }]);

import path from 'node:path';
import type { BuildOptions, Message, Metafile } from 'esbuild';
import { reachable } from '../../flow/reachable.ts';
import { cachedBuild } from '../esbuild/cached-build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import type { ResultCache } from '../result-cache.ts';
import { joinError, replayingHooks, workingFolder } from '../scripts/bundle.ts';
import { packageLabel, relabelMap } from '../scripts/bundle-map.ts';
import { type ImportGraph, mergeSnapshots } from '../scripts/import-graph.ts';
import { type BuildMode, checkScriptOptions, esbuildOptions } from '../scripts/options.ts';
import { BINDING_RUNTIME, runtimeSnapshot } from '../scripts/runtime.ts';
import { GLUE, NAMESPACE, SCRIPT_URL, type UnitSnapshot } from '../scripts/unit.ts';
import { mapLink } from '../served-code.ts';
import type { ScriptOptions } from '../types.ts';
import { ownVersion, versionOf } from '../versions.ts';

export interface ScriptPart {
  /** It changes whenever the code does, or that of any part which this one may load. */
  readonly id: string;
  readonly code: string;
  readonly map: string | undefined;
  /** The ids of the parts that must be there before it runs. */
  readonly imports: readonly string[];
  readonly isLoader?: boolean;
}

export interface PartSettings {
  readonly options: ScriptOptions;
  readonly results: ResultCache | undefined;
  readonly minify: boolean;
  readonly sourceMaps: boolean;
}

export interface PartsRequest {
  readonly snapshots: readonly UnitSnapshot[];
  /** The code of each entry, by any name. */
  entries(graph: ImportGraph): ReadonlyMap<string, string>;
  /** The id of the part with binding's core. Without it, the core is built in. */
  readonly core?: string | undefined;
  /** Without this, all is one part, which needs one entry and may hold code that only sloppy mode allows. */
  readonly splits: boolean;
  /** Code to write before and after that of each part. */
  readonly around?: readonly [string, string];
}

export interface BuiltParts {
  readonly parts: readonly ScriptPart[];
  /** The id of each entry's part, by the entry's name. */
  readonly entries: ReadonlyMap<string, string>;
}

type Output = Metafile['outputs'][string];

export const CORE_FILE = /^vengeance\/client\/core\/index\.\w+$/;
const RUNTIME_FOR = 'runtime-for/';
const REGISTRY = '(self[Symbol.for("vengeance")]||(self[Symbol.for("vengeance")]={}))';
const REGISTER = `(r=>r.parts1||(r.parts1=[]))${REGISTRY}.push`;

/** The functions of binding's runtime that generated code calls. */
export function runtimeNamesIn(code: string): string[] {
  return [...new Set(Array.from(code.matchAll(/\bv\$\.(\w+)/g), ([, name]) => name as string))].sort();
}

export function buildParts(request: PartsRequest, settings: PartSettings): BuiltParts {
  const { snapshots, splits, around = ['', ''] } = request;
  const { minify, results, sourceMaps } = settings;
  const mode: BuildMode = { ...settings, host: 'page' };
  const runtime = runtimeSnapshot(minify, results);
  const graph = mergeSnapshots([runtime, ...snapshots]);
  const entries = request.entries(graph);
  const folder = workingFolder(snapshots);
  const usual = esbuildOptions(
    mode,
    snapshots.some(({ namesProcess }) => namesProcess),
  );
  const {
    files = {},
    metafile,
    errors,
  } = cachedBuild(
    results,
    {
      ...usual,
      // Under an old target, esbuild would turn `import()` into `require`.
      supported: { ...usual.supported, ...(splits && { 'dynamic-import': true }) },
      format: splits ? 'esm' : 'cjs',
      splitting: splits,
      entryPoints: [...entries.keys()],
      ...{ entryNames: '[hash]', chunkNames: '[hash]', outdir: folder, absWorkingDir: folder },
      ...{ minify, metafile: true, sourcemap: sourceMaps && 'external' },
    },
    hooksFor(graph, runtime, entries, request.core),
  );
  if (errors[0]) checkScriptOptions(mode);
  throwFirst(errors);

  const outputs = new Map(Object.entries(metafile?.outputs ?? {}).filter(([name]) => name.endsWith('.js')));
  const ids = idsOf(outputs, files, folder, [REGISTER, around, settings.options.target, minify, sourceMaps]);
  const parts = [...outputs].map(([name, output]): ScriptPart => {
    const id = ids.get(name) as string;
    const required = output.imports.filter(({ kind }) => kind !== 'dynamic-import');
    const imports = required.flatMap(({ path }) => ids.get(path) ?? (path === request.core ? path : []));
    const code = withNames(files[name] as string, output, ids);
    const map = files[`${name}.map`];
    const start = `${REGISTER}([${JSON.stringify(id)},${JSON.stringify([...new Set(imports)])},function`;
    const isShared = !output.entryPoint && output.exports.length > 0;
    const written = { code: isShared ? withGetters(code) : code, map: map && relabelMap(map, graph, folder) };
    const isLazy = !!output.entryPoint && !output.entryPoint.startsWith(`${GLUE}:`);
    return { id, imports, ...asFunction(written, { start, isLazy }, request, usual, settings) };
  });
  const entryIds = [...outputs].flatMap(([name, { entryPoint }]) =>
    entryPoint?.startsWith(`${GLUE}:`) ? [[entryPoint.slice(GLUE.length + 1), ids.get(name) as string] as const] : [],
  );
  return { parts, entries: new Map(entryIds) };
}

function throwFirst([error]: readonly Message[]): void {
  if (error) throw joinError(error, undefined);
}

/** As for a bundle, but binding's core and runtime and the address of served files come from the page. */
function hooksFor(
  graph: ImportGraph,
  runtime: UnitSnapshot,
  entries: ReadonlyMap<string, string>,
  coreId: string | undefined,
): Hooks {
  const usual = replayingHooks(graph, (specifier) => graph.nameOf(runtime, specifier), 'linked');
  return {
    resolve(args) {
      if (args.kind === 'entry-point') return { path: args.path, namespace: GLUE };
      const isEntry = args.namespace === GLUE;
      if (args.path === BINDING_RUNTIME && !isEntry) return { path: RUNTIME_FOR + args.importer, namespace: GLUE };
      const found = usual.resolve(isEntry ? { ...args, importer: '<stdin>' } : args);
      return coreId && CORE_FILE.test(found?.path ?? '') ? { path: coreId, external: true } : found;
    },
    load(args) {
      const { path: name, namespace } = args;
      if (namespace === GLUE) {
        const names = runtimeNamesIn(graph.units.get(name.slice(RUNTIME_FOR.length))?.code ?? '');
        return { contents: entries.get(name) ?? `export const { ${names} } = v$page.runtime;` };
      }
      const isBase = namespace === NAMESPACE && graph.units.get(name)?.key === SCRIPT_URL;
      return isBase ? { contents: 'export default v$page.base;' } : usual.load(args);
    },
  };
}

/** esbuild's own hashes depend on where packages are installed, and ids must be equal in every copy of a project. */
function idsOf(
  outputs: ReadonlyMap<string, Output>,
  files: Readonly<Record<string, string>>,
  folder: string,
  /** All else that decides what is made of the files. */
  given: readonly unknown[],
): Map<string, string> {
  const tools = [ownVersion(), versionOf('esbuild'), given];
  const blanks = new Map([...outputs.keys()].map((name) => [name, '']));
  const labelOf = (input: string): string =>
    /^[a-z]{2,}:/.test(input) ? input : packageLabel(path.resolve(folder, input));
  const alone = new Map(
    [...outputs].map(([name, output]) => {
      // Two files with equal code still have a state each.
      const labels = Object.keys(output.inputs).map(labelOf);
      return [name, shortHash(JSON.stringify([tools, labels, withNames(files[name] as string, output, blanks)]))];
    }),
  );
  const importsOf = (name: string): string[] =>
    outputs.get(name)?.imports.flatMap(({ path }) => (outputs.has(path) ? path : [])) ?? [];
  const idOf = (name: string): string =>
    shortHash([...reachable([name], importsOf)].map((one) => alone.get(one)).join());
  return new Map([...outputs.keys()].map((name) => [name, idOf(name)]));
}

/** Puts ids in place of esbuild's names for its files. Each is padded, so that the source map still holds. */
function withNames(code: string, { imports }: Output, ids: ReadonlyMap<string, string>): string {
  return imports.reduce((text, { path: name, kind }) => {
    const id = ids.get(name);
    if (id === undefined) return text;
    const [from, to] =
      kind === 'dynamic-import' ? [`import("./${name}"`, `v$import("${id}"`] : [`"./${name}"`, `"${id}"`];
    return text.replaceAll(from, () => to.padEnd(from.length));
  }, code);
}

/**
 * A file of shared code ends with one plain `export { a as b }`, which esbuild has written. Getters in its place keep
 * those bindings live, in far fewer bytes than the helpers that a conversion to CommonJS adds.
 */
function withGetters(code: string): string {
  const clause = [...code.matchAll(/\bexport\s*\{([\w$\s,]+)\};/g)].at(-1);
  if (!clause) return code;
  const getters = (clause[1] as string).split(',').map((item) => {
    const words = item.trim().split(/\s+/);
    return `get ${words.at(-1)}(){return ${words[0]}}`;
  });
  return `${code.slice(0, clause.index)}v$module.exports={${getters}};${code.slice(clause.index + clause[0].length)}`;
}

/**
 * Wraps one file's code. A file that may import or export is first turned into CommonJS, which keeps bindings live.
 * `isLazy` is set for the target of an `import()`, the only kind of file that still has exports here.
 */
function asFunction(
  { code, map }: Pick<ScriptPart, 'code' | 'map'>,
  { start, isLazy }: { start: string; isLazy: boolean },
  { splits: isEsm, around: [before, after] = ['', ''] }: PartsRequest,
  { target = [], supported = {} }: BuildOptions,
  { minify, results }: PartSettings,
): Pick<ScriptPart, 'code' | 'map'> {
  const isConverted = isEsm && /\b(?:im|ex)port\b/.test(code.replaceAll('v$import', ''));
  const hasExports = !isEsm || (isConverted && isLazy);
  const forCommonJs = `${!isEsm || isConverted ? ',require' : ''}${hasExports ? ',module=v$module' : ''}`;
  const banner = `${start}(v$page,v$import,v$module${forCommonJs}){${before}`;
  const footer = `${after}}]);`;
  if (!isConverted) {
    const moved = map && JSON.parse(map);
    return {
      code: `${banner}\n${code}${footer}\n`,
      map: moved && JSON.stringify({ ...moved, mappings: `;${moved.mappings}` }),
    };
  }
  const link = map ? `\n//${mapLink(`data:application/json;base64,${Buffer.from(map).toString('base64')}`)}` : '';
  const converted = cachedBuild(results, {
    // Without an `export`, esbuild takes `module` for that of CommonJS, and does not replace it.
    stdin: { contents: code + (hasExports ? 'export{};' : '') + link },
    ...{ format: 'cjs', target, supported, minify, tsconfigRaw: {}, outfile: 'part.js' },
    // A package that asks whether it runs as CommonJS must not find the wrapper's parameters.
    define: { module: 'globalThis.module', require: 'globalThis.require' },
    ...{ banner: { js: banner }, footer: { js: footer }, sourcemap: map !== undefined && 'external' },
  });
  throwFirst(converted.errors);
  return { code: converted.code, map: converted.map };
}
