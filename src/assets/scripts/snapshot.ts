import path from 'node:path';
import type { Loader, Message, Metafile, OnResolveArgs, OnResolveResult } from 'esbuild';
import { describe } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import { build } from '../esbuild/build.ts';
import type { Hooks } from '../esbuild/protocol.ts';
import { shortHash } from '../hash.ts';
import { installFolderOf, packageFolderOf } from '../paths.ts';
import { readWholeFile } from '../whole-file.ts';
import { positionOf, problemOf, scriptError, UNKNOWN_TYPE, URL_IMPORT } from './messages.ts';
import { trackImport, trackPattern } from './track-imports.ts';
import { importName, isLoadedByBrowser, NAMESPACE, type ScriptUnit, type Snapshot, sharedOptions } from './unit.ts';

const LOADERS: Record<string, Loader> = {
  '': 'js',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.json': 'json',
  '.txt': 'text',
};

export interface SnapshotRequest {
  readonly entries: readonly ScriptUnit[];
  /** Any folder that exists: esbuild names files from it. */
  readonly folder: string;
  readonly files: Files;
  readonly minify: boolean;
  labelOf(filename: string): string;
  warn(message: string): void;
  /** Answers an import that names no file, such as `m:shop.Product`, with generated code. */
  generate?: ((specifier: string) => ScriptUnit | undefined) | undefined;
  /** Whether a file is left on disk. By default, those of installed packages are. */
  staysOnDisk?: (filename: string) => boolean;
}

/** Builds the entries once, to find their errors and everything that they import, and keeps what it read. */
export function takeSnapshot(request: SnapshotRequest): Snapshot {
  const { entries, folder, files } = request;
  const units = new Map(entries.map((unit) => [unit.key, unit]));
  const contents = entries.map(({ key }) => `import ${JSON.stringify(key)};`).join('');
  const { errors, warnings, metafile } = build(
    { ...sharedOptions(request.minify), stdin: { contents }, absWorkingDir: folder, metafile: true },
    recordingHooks(units, request),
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

  if (errors[0]) throw scriptError(errors[0], locate(errors[0]), files);
  for (const warning of warnings) request.warn(describe(problemOf(warning, locate(warning))));

  const inputs = metafile?.inputs ?? {};
  const used = new Set(Object.keys(inputs).map(keyOf));
  for (const key of units.keys()) if (!used.has(key)) units.delete(key);
  for (const [name, { imports }] of Object.entries(inputs)) {
    const from = units.get(keyOf(name))?.folder ?? path.dirname(keyOf(name));
    for (const found of imports) if (found.external) trackPattern(found.path, from, files);
  }
  const onDisk = [...used].filter((key) => !units.has(key) && packageFolderOf(key) !== undefined).sort();
  const installFolder = onDisk[0] && installFolderOf(onDisk[0]);
  const packagesHash = shortHash(onDisk.map((filename) => shortHash(files.read(filename) ?? '')).join());
  return { units, imports: importsOf(inputs, units, keyOf), installFolder, packagesHash };
}

function recordingHooks(units: Map<string, ScriptUnit>, request: SnapshotRequest): Hooks {
  const { files, generate, staysOnDisk = (filename) => packageFolderOf(filename) !== undefined } = request;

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
    if (!specifier.startsWith('data:')) trackImport(specifier, resolveDir, files);
    return undefined;
  }

  function readUnit(filename: string): ScriptUnit | undefined {
    const loader = LOADERS[path.extname(filename)];
    const source = files.kind(filename) && loader && !staysOnDisk(filename) && readWholeFile(filename, files);
    if (!source) return undefined;
    const label = request.labelOf(filename);
    return { key: filename, label, code: source.text, loader, folder: path.dirname(filename), source };
  }

  return {
    resolve,
    load({ path: key, namespace }) {
      const unit = units.get(key) ?? (namespace === 'file' ? readUnit(key) : undefined);
      // esbuild knows more types than a unit can hold, and the bundle is built from units.
      if (!unit) return namespace === 'file' && !staysOnDisk(key) ? { errors: [{ text: UNKNOWN_TYPE }] } : undefined;
      units.set(key, unit);
      // Only esbuild knows whether a package's `browser` field has turned this file off, so it reads it too.
      // But it cannot read UTF-16, which shows in its zero bytes.
      if (namespace === 'file' && !files.read(key)?.includes(0)) return undefined;
      return { contents: unit.code, loader: unit.loader, resolveDir: unit.folder };
    },
  };
}

function importsOf(
  inputs: Metafile['inputs'],
  units: ReadonlyMap<string, ScriptUnit>,
  keyOf: (name: string) => string,
): Snapshot['imports'] {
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
