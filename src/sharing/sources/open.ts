import { VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { formatSource, type Source } from '../../modules/source.ts';
import { isModuleFile } from '../gather.ts';
import type { Network } from '../net/http.ts';
import type { SharingWorkspace } from '../workspace.ts';
import { fileReader, packageReader } from './folder.ts';
import { gistReader } from './gist.ts';
import type { ModuleEntry, SourceReader } from './reader.ts';
import { urlReader } from './url.ts';

export type OpenSource = (source: Source) => Promise<SourceReader>;

/** Within one command, a source is opened once and each of its files is read once. */
export function sourceOpener(workspace: SharingWorkspace, network: Network): OpenSource {
  const readers = new Map<string, SourceReader>();
  const open = (source: Source): SourceReader | Promise<SourceReader> => {
    if (source.kind === 'gist') return gistReader(source.id, source.revision, network);
    if (source.kind === 'url') return urlReader(source.url, network);
    return source.kind === 'pkg' ? packageReader(source.name, workspace) : fileReader(source.path, workspace);
  };
  return async (source) => {
    const key = formatSource({ ...source, pick: undefined });
    network.onStep(`Reading ${key}`);
    const reader = readers.get(key) ?? withReadCache(await open(source));
    readers.set(key, reader);
    return reader;
  };
}

function withReadCache(reader: SourceReader): SourceReader {
  const known = new Map<string, Buffer | undefined>();
  return {
    ...reader,
    async read(path, isGuess) {
      if (!known.has(path)) known.set(path, await reader.read(path, isGuess));
      return known.get(path);
    },
  };
}

/** The modules that a source means, each under the name that it will have. */
export async function chooseModules(
  reader: SourceReader,
  pick: string | undefined,
  as: string | undefined,
): Promise<{ name: string; path: string }[]> {
  const wanted = pick ?? as;
  const held = wanted && reader.find(wanted);
  if (wanted && held) return [{ name: as ?? wanted, path: held }];

  // A source's only file is taken as it is, so that its fault is the one reported.
  const entries: ModuleEntry[] = [];
  for (const entry of reader.entries) {
    if (reader.entries.length === 1 || (await isModuleFile(reader, entry.path))) entries.push(entry);
  }
  const refuse = (what: string, fix: string): VengeanceError =>
    new VengeanceError('SOURCE_INVALID', { message: `${reader.location} ${what}.`, fix });
  if (entries.length === 0)
    throw refuse('holds no module', 'A module is a `.md` file with a Template, a Style or Scripts.');
  if (pick || (as && entries.length > 1)) {
    const names = entries.flatMap(({ name }) => name ?? []);
    const choose = `Choose one by ending the source in \`#ns.name\`. It has: ${names.slice(0, 20).join(', ')}.`;
    throw refuse(`has no module \`${wanted}\``, didYouMean(wanted ?? '', names) ?? choose);
  }
  return entries.map(({ name, path }) => {
    const chosen = as ?? name;
    if (chosen) return { name: chosen, path };
    const fix = entries.length > 1 ? 'In a source of several, name each file as `ns.name.md`.' : 'Add `--as ns.name`.';
    throw refuse(`does not say what ${path.slice(path.indexOf('/') + 1)} is called`, fix);
  });
}
