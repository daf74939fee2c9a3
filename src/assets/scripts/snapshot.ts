// The first pass of bundling (see `unit.ts`). esbuild builds the entries, and a plugin listens in: it keeps each file of
// the project as a unit, and tells the cache about every path that could change the result. esbuild's metafile then
// says which import led to which file. The built code itself is only checked for syntax, and thrown away.

import path from 'node:path';
import type { Loader, Message, Metafile, OnResolveArgs, OnResolveResult } from 'esbuild';
import { describe } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import { cachedBuild } from '../esbuild/cached-build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import { installFolderOf, packageFolderOf } from '../paths.ts';
import { readWholeFile, wholeFile } from '../whole-file.ts';
import { checkSyntax } from './check-syntax.ts';
import { externalImport, positionOf, problemOf, scriptError, UNKNOWN_TYPE, URL_IMPORT } from './messages.ts';
import { type BuildMode, checkScriptOptions, esbuildOptions, loaderOf, namesProcess, withAlias } from './options.ts';
import { ImportTracker, trackPattern } from './track-imports.ts';
import {
  contentsOf,
  importName,
  isLoadedByBrowser,
  NAMESPACE,
  type ScriptUnit,
  takesBytes,
  type UnitSnapshot,
} from './unit.ts';

/** This only spares most package files from being parsed. `file-urls.ts` finds the expressions themselves. */
const MAY_NAME_FILE = /['"`]\s*,\s*(?:\/\*.*?\*\/\s*)?import\.meta\.url/;

export interface SnapshotRequest extends BuildMode {
  readonly entries: readonly ScriptUnit[];
  /** Any folder that exists: esbuild names files from it. */
  readonly folder: string;
  readonly files: Files;
  labelOf(filename: string): string;
  warn(message: string): void;
  /** Answers an import that names no file, such as `m:shop.Product`, with generated code. */
  generate?: ((specifier: string) => ScriptUnit | undefined) | undefined;
  /** Whether a file is left on disk. By default, those of installed packages are. */
  staysOnDisk?: (filename: string) => boolean;
}

/** Builds the entries once, to find their errors and everything that they import, and keeps what it read. */
export function takeSnapshot(request: SnapshotRequest): UnitSnapshot {
  const { entries, folder, files, options } = request;
  const units = new Map(entries.map((unit) => [unit.key, unit]));
  const packageFolders = new Set<string>();
  // Their exports are used, so that none is shaken out before its syntax is checked.
  const contents = entries.map(({ key }, n) => `import * as e${n} from ${JSON.stringify(key)}; use(e${n});`).join('');
  const { code, errors, warnings, metafile } = cachedBuild(
    request.results,
    { ...esbuildOptions(request, false), stdin: { contents }, absWorkingDir: folder, metafile: true },
    recordingHooks(units, packageFolders, request),
  );

  function keyOf(name: string): string {
    if (name.startsWith(`${NAMESPACE}:`)) return name.slice(NAMESPACE.length + 1);
    // An import's `?query` stays on the name of its file.
    const filename = path.resolve(folder, name);
    const bare = path.resolve(folder, name.replace(/[?#][^/]*$/, ''));
    return !units.has(filename) && units.has(bare) ? bare : filename;
  }
  const locate = ({ location }: Message): Position | undefined => {
    const key = location && keyOf(location.file);
    const written = key && (units.get(key)?.source ?? readWholeFile(key, files));
    return written ? positionOf(location, written) : entries[0]?.source.start;
  };
  const isStylesheet = (key: string): boolean => path.isAbsolute(key) && loaderOf(key, options) === 'css';

  if (errors[0]) {
    checkScriptOptions(request);
    throw scriptError(errors[0], locate(errors[0]), files, options);
  }
  for (const warning of warnings) {
    // A stylesheet is taken even from a package which says that it has no side effects.
    const ignored = warning.id === 'ignored-bare-import' && /"(.*)"/.exec(warning.text)?.[1];
    if (!ignored || !isStylesheet(keyOf(ignored))) request.warn(describe(problemOf(warning, locate(warning))));
  }

  const inputs = metafile?.inputs ?? {};
  // The metafile lists files in the order that they run.
  const used = new Set(Object.keys(inputs).map(keyOf));
  for (const key of units.keys()) if (!used.has(key)) units.delete(key);
  for (const [name, { imports }] of Object.entries(inputs)) {
    const importer = units.get(keyOf(name));
    for (const found of imports.filter(({ external }) => external)) {
      trackPattern(found.path, importer?.folder ?? path.dirname(keyOf(name)), files);
      const problem = importer && found.kind === 'import-statement' && externalImport(found.path, importer, request);
      if (problem) request.warn(describe(problem));
    }
  }

  const inPackages = [...used].filter((key) => !units.has(key) && packageFolderOf(key) !== undefined).sort();
  const texts = new Map(inPackages.map((filename) => [filename, files.read(filename)?.toString() ?? '']));
  const everyUnit = (): ScriptUnit[] => [
    ...units.values(),
    ...inPackages.flatMap((key) => readUnit(key, request) ?? []),
  ];
  checkSyntax(code, everyUnit, entries[0]?.source.start);
  for (const [filename, text] of texts) {
    // A file that may name others by `new URL` has to be rewritten, and so cannot stay on disk.
    const unit = MAY_NAME_FILE.test(text) && readUnit(filename, request);
    if (unit) units.set(filename, unit);
  }
  return {
    units,
    imports: importsOf(inputs, units, keyOf),
    installFolder: inPackages[0] && installFolderOf(inPackages[0]),
    packagesHash: shortHash([...texts.values()].map((text) => shortHash(text)).join()),
    packageFiles: inPackages,
    packageFolders: [...packageFolders],
    stylesheets: [...used].filter((key) => units.has(key) && isStylesheet(key)),
    namesProcess: [...texts.values(), ...[...units.values()].map((unit) => unit.code)].some(namesProcess),
  };
}

function recordingHooks(units: Map<string, ScriptUnit>, packageFolders: Set<string>, request: SnapshotRequest): Hooks {
  const { files, options, generate, staysOnDisk = (filename) => packageFolderOf(filename) !== undefined } = request;
  const tracker = new ImportTracker(files);

  function resolve({ path: specifier, importer, kind, resolveDir }: OnResolveArgs): OnResolveResult | undefined {
    if (importer === '<stdin>') return { path: specifier, namespace: NAMESPACE };
    if (isLoadedByBrowser(specifier, kind)) return { external: true };
    if (/^(https?:)?\/\//.test(specifier))
      return kind === 'dynamic-import' ? undefined : { errors: [{ text: URL_IMPORT }] };
    const generated = generate?.(specifier);
    if (generated) {
      units.set(generated.key, generated);
      return { path: generated.key, namespace: NAMESPACE };
    }
    const found = !specifier.startsWith('data:') && tracker.track(withAlias(specifier, options), resolveDir);
    if (found) packageFolders.add(realPath(found));
    return undefined;
  }

  return {
    resolve,
    load({ path: key, namespace }) {
      const isFile = namespace === 'file';
      if (isFile) tracker.trackFile(key);
      const hasStandIn = isFile && standIn(key, loaderOf(key, options)) !== undefined;
      const isKept = isFile && files.kind(key) && (hasStandIn || !staysOnDisk(key));
      const unit = units.get(key) ?? (isKept ? readUnit(key, request) : undefined);
      // esbuild knows more types than a unit can hold, and the bundle is built from units.
      if (!unit) return isFile && !staysOnDisk(key) ? { errors: [{ text: UNKNOWN_TYPE }] } : undefined;
      units.set(key, unit);
      // Only esbuild knows whether a package's `browser` field has turned this file off, so it reads it too.
      // But it cannot read UTF-16, which shows in its zero bytes.
      if (isFile && !hasStandIn && !files.read(key)?.includes(0)) return undefined;
      return { contents: contentsOf(unit), loader: unit.loader, resolveDir: unit.folder };
    },
  };
}

/** Undefined if there is no such file, or no loader for it. */
export function readUnit(filename: string, { files, options, labelOf }: SnapshotRequest): ScriptUnit | undefined {
  const loader = loaderOf(filename, options);
  const bytes = loader && files.read(filename);
  if (!bytes) return undefined;
  const named = { key: filename, label: labelOf(filename), folder: path.dirname(filename) };
  const code = standIn(filename, loader);
  if (code !== undefined) return { ...named, code, loader: 'js', source: wholeFile(filename, code) };
  if (takesBytes(loader)) {
    return { ...named, code: bytes.toString('base64'), loader, source: wholeFile(filename, shortHash(bytes)) };
  }
  const source = readWholeFile(filename, files);
  return source && { ...named, code: source.text, loader, source };
}

/** The code that a bundle holds in place of a file which is delivered apart from it. */
function standIn(filename: string, loader: Loader | undefined): string | undefined {
  if (loader === 'css') return 'export {};';
  if (loader !== 'file') return undefined;
  return `export default new URL("./${encodeURIComponent(path.basename(filename))}", import.meta.url).href;`;
}

function importsOf(
  inputs: Metafile['inputs'],
  units: ReadonlyMap<string, ScriptUnit>,
  keyOf: (name: string) => string,
): UnitSnapshot['imports'] {
  const imports = new Map<string, Map<string, string>>();
  for (const [name, input] of Object.entries(inputs)) {
    const toUnits = input.imports.filter((found) => !found.external && units.has(keyOf(found.path)));
    const named = toUnits.map(
      (found) => [importName(found.original ?? found.path, found.kind), keyOf(found.path)] as const,
    );
    if (name !== '<stdin>' && named.length > 0) imports.set(keyOf(name), new Map(named));
  }
  return imports;
}
