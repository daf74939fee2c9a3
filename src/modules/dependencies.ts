import path from 'node:path';
import { isLoadFailure, VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { SourceFile } from '../diagnostics/position.ts';
import { decode } from '../files/decode.ts';
import type { Files } from '../files/disk.ts';
import { readMapping } from '../schema/data.ts';
import { type MappingEntry, textOf } from '../schema/syntax/tree.ts';
import type { ModuleFile } from './module-file.ts';
import { MODULE_EXTENSION, splitName } from './names.ts';
import { parseModule } from './read.ts';
import { addCommand, LOCKFILE, parseSource, type Source } from './source.ts';

/** The Dependencies section: where each module comes from, if it is missing. */
export function readDependencies({ dependencies }: ModuleFile): Map<string, Source> {
  const entries = dependencies ? readMapping(dependencies).entries : [];
  return new Map(entries.map((entry) => [entry.key, sourceOf(entry)]));
}

function sourceOf({ key, at, value }: MappingEntry): Source {
  const text = textOf(value);
  if (!splitName(key) || text === undefined) {
    throw new VengeanceError('SOURCE_INVALID', {
      message: text === undefined ? `The source of \`${key}\` is not text.` : `\`${key}\` is not the name of a module.`,
      fix: 'Write one `ns.name: source` a line, as in `ui.button: gist:0123abcd`.',
      at,
    });
  }
  try {
    const source = parseSource(text);
    if (source.kind !== 'file') return source;
  } catch (error) {
    throw error instanceof VengeanceError ? error.within([], value.at) : error;
  }
  throw new VengeanceError('SOURCE_INVALID', {
    message: 'A dependency cannot come from a file, since the module may move to another machine.',
    fix: 'Name a Gist, an HTTPS URL or a package. To copy the file once, run `npx vengeance add` with its path.',
    at: value.at,
  });
}

/** If `error` says that `name` is missing and `user` says where it comes from, the fix becomes the command to run. */
export function withAddCommand(error: VengeanceError, name: string, user: SourceFile | undefined): VengeanceError {
  const isMissing = error.code === 'MODULE_NOT_FOUND' && error.filename === undefined;
  if (!isMissing || !user?.filename.endsWith(MODULE_EXTENSION) || error.message.includes(RESTORE)) return error;
  try {
    const source = readDependencies(parseModule(user)).get(name);
    return source
      ? error.withFix(`The Dependencies section names its source. Run:\n  ${addCommand(source, name)}`)
      : error;
  } catch (fault) {
    if (!(fault instanceof VengeanceError) || isLoadFailure(fault)) throw fault;
    return error.withFix(`The Dependencies section may name its source, but has a fault:\n\n${fault.message}`);
  }
}

const RESTORE = `${LOCKFILE} lists it. Run:\n  npx vengeance install`;

/** The fix for a module that was added once and is now missing, as in a fresh clone. */
export function restoreCommand(name: string, roots: readonly string[], files: Files): string | undefined {
  const folders = new Set(roots.flatMap((root) => ['..', '../..', '../../..'].map((up) => path.resolve(root, up))));
  const lists = (folder: string): boolean => {
    // A broken lockfile is reported by the commands. Here it would hide the error that the render has.
    const bytes = attempt(() => files.read(path.join(folder, LOCKFILE))).value;
    return !!bytes && attempt(() => Object.hasOwn(JSON.parse(decode(bytes)).modules, name)).value === true;
  };
  return [...folders].some(lists) ? RESTORE : undefined;
}
