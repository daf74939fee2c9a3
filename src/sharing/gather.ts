import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { packageNameOf } from '../assets/paths.ts';
import { findPackage } from '../assets/tracking.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { decodeStrictly } from '../files/decode.ts';
import { disk } from '../files/disk.ts';
import { readDependencies } from '../modules/dependencies.ts';
import { parseModule } from '../modules/read.ts';
import type { Source } from '../modules/source.ts';
import { isSafePath, pathOf } from './paths.ts';
import { scanFile, scanModule, scanServerFences } from './scan/module.ts';
import type { FileReference, ScanResult } from './scan/result.ts';
import { isHtmlPage } from './sources/html-page.ts';
import type { SourceReader } from './sources/reader.ts';

export const MOST_FILES = 1000;

/** A module with the files that it is made of, and what it needs besides. */
export interface GatheredModule {
  readonly isModel: boolean;
  readonly hasServerFence: boolean;
  /** By their paths in the root that they will go to. The module's own file is the first. */
  readonly files: Map<string, Buffer>;
  /** Modules and models, those of its Dependencies section too. */
  readonly needs: Set<string>;
  readonly namespaces: Set<string>;
  readonly packages: Set<string>;
  readonly sources: ReadonlyMap<string, Source>;
  /** References that lead out of the root, or to a name that is not allowed in it. */
  readonly outside: FileReference[];
  readonly missing: FileReference[];
  /** The references of its server code. Those that lead out of the root are to files of the app, such as its database. */
  readonly onServer: Set<FileReference>;
}

/** Where a file is in the source, and where it goes. They differ below a module that is renamed. */
interface PathMapping {
  readonly from: string;
  readonly to: string;
}

/** Reads the module at `path`, which will be called `name`, and every file that it reaches. */
export async function gather(reader: SourceReader, path: string, name: string): Promise<GatheredModule> {
  const bytes = await readModuleBytes(reader, path);
  const module = parseModule(decodeStrictly(labelOf(reader, path), bytes));
  const sources = readDependencies(module);
  const gathered: GatheredModule = {
    isModel: module.model !== undefined,
    hasServerFence: module.serverScripts.length > 0,
    files: new Map([[pathOf(name), bytes]]),
    needs: new Set(sources.keys()),
    namespaces: new Set(),
    packages: new Set(),
    sources,
    outside: [],
    missing: [],
    onServer: new Set(),
  };

  const scanned = new Set<string>();
  const own = { from: path, to: pathOf(name) };
  const pending: [PathMapping, ScanResult, isServers: boolean][] = [
    [own, scanModule(module), false],
    [own, scanServerFences(module), true],
  ];
  for (const [origin, scan, isServers] of pending) {
    for (const other of scan.names) gathered.needs.add(other);
    for (const namespace of scan.namespaces) gathered.namespaces.add(namespace);
    for (const used of scan.packages) if (!isServers || !isBuiltin(used)) gathered.packages.add(used);
    for (const reference of scan.references) {
      if (isServers) gathered.onServer.add(reference);
      for (const [move, content] of await follow(reference, origin, reader, gathered)) {
        if (gathered.files.set(move.to, content).size > MOST_FILES) throw tooManyFiles();
        if (reference.kind === 'text' || scanned.has(move.to)) continue;
        scanned.add(move.to);
        pending.push([move, scanFile(labelOf(reader, move.from), content), isServers]);
      }
    }
  }
  gathered.needs.delete(name);
  return gathered;
}

async function follow(
  reference: FileReference,
  origin: PathMapping,
  reader: SourceReader,
  gathered: GatheredModule,
): Promise<[PathMapping, Buffer][]> {
  const { kind, written, candidates, suffix } = reference;
  const beside = (relative: string): PathMapping => ({
    from: posix.join(posix.dirname(origin.from), relative),
    to: posix.join(posix.dirname(origin.to), relative),
  });
  const isAllowed = ({ from, to }: PathMapping): boolean => isSafePath(to) && !`${from}/`.startsWith('../');

  let moves = /^[/#]/.test(written) && suffix === undefined ? [] : candidates.map(beside);
  if (suffix !== undefined) {
    const start = candidates[0] ?? '';
    const folder = start.slice(0, start.lastIndexOf('/') + 1);
    const { from } = beside(`${folder}.`);
    const inFolder = `${from}/`.startsWith('../') ? [] : reader.list(from).map((file) => posix.relative(from, file));
    const matches = inFolder.filter((file) => (folder + file).startsWith(start) && file.endsWith(suffix));
    moves = matches.filter((file) => !file.endsWith('.md')).map((file) => beside(folder + file));
  } else if (kind === 'stylesheet' && moves.length > 0) {
    // Sass goes on to look from the root.
    const fromRoot = candidates.filter((file) => !file.startsWith('../')).map((file) => posix.normalize(file));
    moves.push(...fromRoot.map((file) => ({ from: file, to: file })));
  }

  const found: [PathMapping, Buffer][] = [];
  for (const move of moves.filter(isAllowed)) {
    const content = await reader.read(move.from, true);
    if (content) found.push([move, content]);
    if (content && suffix === undefined) break;
  }
  if (found.length > 0 || kind === 'guess' || suffix !== undefined) return found;
  const [likeliest] = moves.filter(({ to }) => to !== '.' && !to.endsWith('/'));
  (likeliest && isAllowed(likeliest) ? gathered.missing : gathered.outside).push(reference);
  return [];
}

/** The package that a missing stylesheet comes from, if one of that name is installed: Sass looks there last. */
export function installedPackageOf({ kind, written }: FileReference, from: string): string | undefined {
  const name = packageNameOf(written.replace(/^~/, ''));
  return kind === 'stylesheet' && /^[@\w]/.test(name) && findPackage(name, from, disk) ? name : undefined;
}

export async function readModuleBytes(reader: SourceReader, path: string): Promise<Buffer> {
  const bytes = await reader.read(path);
  if (!bytes) {
    const fix = 'It may have been renamed there. Remove the module, and add it anew.';
    throw new VengeanceError('SOURCE_INVALID', { message: `${reader.location} does not hold ${path}.`, fix });
  }
  if (!isHtmlPage(bytes)) return bytes;
  throw new VengeanceError('HTML_RESPONSE', {
    message: `${reader.location} gives an HTML page, and not a module.`,
    fix: 'Use the address of the raw file. A page that asks you to sign in gives this too.',
  });
}

/** Where a whole folder is taken, its README and other notes are passed over. */
export async function isModuleFile(reader: SourceReader, path: string): Promise<boolean> {
  try {
    parseModule(decodeStrictly(path, await readModuleBytes(reader, path)));
    return true;
  } catch (error) {
    if (!(error instanceof VengeanceError)) throw error;
    return error.code !== 'NOT_A_MODULE' && posix.basename(path).toLowerCase() !== 'readme.md';
  }
}

/** The modules of the namespaces that `is=` picks from, as far as the source holds them. */
export async function choicesOf({ namespaces }: GatheredModule, reader: SourceReader): Promise<string[]> {
  const choices: string[] = [];
  for (const name of [...namespaces].flatMap((namespace) => reader.namesIn(namespace))) {
    if (await isModuleFile(reader, pathOf(name))) choices.push(name);
  }
  return choices;
}

export function tooManyFiles(): VengeanceError {
  const message = `This would take more than the limit of ${MOST_FILES} files.`;
  return new VengeanceError('DOWNLOAD_TOO_LARGE', { message, fix: 'Take fewer modules at a time.' });
}

function labelOf({ location }: SourceReader, path: string): string {
  return `${location} ${path}`.trimStart();
}
