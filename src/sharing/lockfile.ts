import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { type Position, positionAt, startOf } from '../diagnostics/position.ts';
import { decodeStrictly } from '../files/decode.ts';
import { compareNames } from '../files/order.ts';
import { splitName } from '../modules/names.ts';
import { LOCKFILE, parseSource, placeOf, type Source } from '../modules/source.ts';
import { parseJson } from '../schema/syntax/json.ts';
import { type DataNode, type MappingEntry, plainValue, textOf } from '../schema/syntax/tree.ts';
import { isSafePath, pathOf } from './paths.ts';
import type { SharingWorkspace } from './workspace.ts';

const VERSION = 1;
const RESTORE = 'Correct it, or restore the file from version control.';

export interface LockedModule {
  /** With no revision. */
  readonly source: string;
  /** A Gist's commit or a package's version. URLs and files have none. */
  readonly revision: string | null;
  /** Where the source holds it, if not under its present name. */
  readonly path?: string | undefined;
  readonly root: string;
  /** Whether it was asked for, and not only needed by another. */
  readonly direct: boolean;
  readonly sha256: string;
  readonly needs: readonly string[];
  /** The checksums of the other files that came with it, by their paths in the root. */
  readonly files: ReadonlyMap<string, string>;
}

export interface Lock {
  readonly modules: ReadonlyMap<string, LockedModule>;
  /** The id of the Gist that each shared module went to. */
  readonly shared: ReadonlyMap<string, string>;
}

export function lockfileOf({ folder }: SharingWorkspace): string {
  return path.join(folder, LOCKFILE);
}

/** The module's own file and those that came with it. */
export function checksumsOf(name: string, module: Pick<LockedModule, 'sha256' | 'files'>): Map<string, string> {
  return new Map([[pathOf(name), module.sha256], ...module.files]);
}

export function lockedSource({ source, revision }: LockedModule): Source {
  const parsed = parseSource(source);
  return parsed.kind === 'gist' ? { ...parsed, revision: revision ?? undefined } : parsed;
}

export function formatLock({ modules, shared }: Lock): string {
  const sorted = <T>(entries: Iterable<readonly [string, T]>): Record<string, T> =>
    Object.fromEntries([...entries].sort(([a], [b]) => compareNames(a, b)));
  const written = ({ source, revision, path, root, direct, sha256, needs, files }: LockedModule): object => ({
    ...{ source, revision, path, root, direct, sha256 },
    ...(needs.length > 0 && { needs: needs.toSorted() }),
    ...(files.size > 0 && { files: sorted(files) }),
  });
  const content = {
    lockfileVersion: VERSION,
    modules: sorted([...modules].map(([name, module]) => [name, written(module)])),
    ...(shared.size > 0 && { shared: sorted(shared) }),
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}

/** No file is an empty lock. */
export function parseLock(filename: string, bytes: Buffer | undefined): Lock {
  if (!bytes) return { modules: new Map(), shared: new Map() };
  const file = decodeStrictly(filename, bytes);
  const whole = { text: file.text, start: startOf(file) };
  const marker = file.text.search(/^<{7} /m);
  if (marker >= 0) {
    const fix = 'Keep one entry for each module, remove the markers, and run `npx vengeance install`.';
    throw invalid('The lockfile has a merge conflict.', positionAt(whole, marker), fix);
  }
  const { value: top, error } = attempt(() => parseJson(whole));
  // The usual advice is for a file that a person writes.
  if (error) throw error.withFix(RESTORE);
  if (!top) throw invalid('The lockfile is empty.', whole.start);

  const version = field(top, 'lockfileVersion');
  const number = plainValue(version);
  if (typeof number === 'number' && number > VERSION) {
    const message = `This lockfile has format ${number}, and this version of Vengeance reads format ${VERSION}.`;
    throw invalid(message, version.at, 'Upgrade with `npm install vengeance@latest`.');
  }
  if (number !== VERSION) throw invalid(`\`lockfileVersion\` must be ${VERSION}.`, version.at);

  const byName = <T>(node: DataNode | undefined, read: (value: DataNode) => T): Map<string, T> =>
    new Map(entriesOf(node).map(({ key, at, value }) => [moduleName(key, at), read(value)]));
  return {
    modules: byName(field(top, 'modules'), readModule),
    shared: byName(optional(top, 'shared'), (id) => text(id, 'the id of a Gist', /^[\da-z]{1,64}$/)),
  };
}

function readModule(node: DataNode): LockedModule {
  const checksum = (value: DataNode): string => text(value, 'a SHA-256 checksum', /^[\da-f]{64}$/);
  const source = readSource(field(node, 'source'));
  const [revision, direct] = [field(node, 'revision'), field(node, 'direct')];
  const [inSource, needs] = [optional(node, 'path'), optional(node, 'needs')];
  const isDirect = plainValue(direct);
  if (typeof isDirect !== 'boolean') throw invalid('This must be `true` or `false`.', direct.at);
  if (needs && needs.kind !== 'list') throw invalid('This must be a list of names.', needs.at);
  const isGist = source.kind === 'gist';
  return {
    source: placeOf(source),
    revision:
      !isGist && plainValue(revision) === null ? null : text(revision, 'a revision', isGist ? /^[\da-f]{7,64}$/ : /./),
    path: inSource && text(inSource, 'a path inside the source', /^(?!\.\.\/|.*[\\/]\.\.[\\/])[^/].*$/),
    root: text(field(node, 'root'), 'the path of a module root'),
    direct: isDirect,
    sha256: checksum(field(node, 'sha256')),
    needs: needs?.items.map((item) => moduleName(text(item, 'a name'), item.at)) ?? [],
    files: new Map(
      entriesOf(optional(node, 'files')).map(({ key, at, value }) => {
        if (!isSafePath(key)) throw invalid('This path leaves the module root, or is not allowed in it.', at);
        return [key, checksum(value)];
      }),
    ),
  };
}

function readSource(node: DataNode): Source {
  try {
    return parseSource(text(node, 'a source'));
  } catch (error) {
    throw error instanceof VengeanceError ? error.within([], node.at) : error;
  }
}

function entriesOf(node: DataNode | undefined): readonly MappingEntry[] {
  if (node && node.kind !== 'mapping') throw invalid('This must be an object.', node.at);
  return node?.entries ?? [];
}

function optional(node: DataNode, name: string): DataNode | undefined {
  return entriesOf(node).find(({ key }) => key === name)?.value;
}

function field(node: DataNode, name: string): DataNode {
  const value = optional(node, name);
  if (!value) throw invalid(`This object has no \`${name}\`.`, node.at);
  return value;
}

function text(node: DataNode, meaning: string, pattern = /./): string {
  const value = textOf(node);
  if (value === undefined || !pattern.test(value)) throw invalid(`This must be ${meaning}.`, node.at);
  return value;
}

function moduleName(name: string, at: Position): string {
  if (!splitName(name)) throw invalid('This is not the name of a module.', at);
  return name;
}

function invalid(message: string, at: Position, fix = RESTORE): VengeanceError {
  return new VengeanceError('LOCKFILE_INVALID', { message, fix, at });
}
