import { VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { formatSource, type Source } from '../../modules/source.ts';
import { isModuleFile } from '../gather.ts';
import type { Network } from '../net/http.ts';
import type { Workspace } from '../workspace.ts';
import { fileShelf, packageShelf } from './folder.ts';
import { gistShelf } from './gist.ts';
import type { Offer, Shelf } from './shelf.ts';
import { urlShelf } from './url.ts';

export type OpenShelf = (source: Source) => Promise<Shelf>;

/** Within one command, a source is opened once and each of its files is read once. */
export function shelfOpener(workspace: Workspace, network: Network): OpenShelf {
  const shelves = new Map<string, Shelf>();
  const open = (source: Source): Shelf | Promise<Shelf> => {
    if (source.kind === 'gist') return gistShelf(source.id, source.revision, network);
    if (source.kind === 'url') return urlShelf(source.url, network);
    return source.kind === 'pkg' ? packageShelf(source.name, workspace) : fileShelf(source.path, workspace);
  };
  return async (source) => {
    const key = formatSource({ ...source, pick: undefined });
    network.onStep(`Reading ${key}`);
    const shelf = shelves.get(key) ?? remembering(await open(source));
    shelves.set(key, shelf);
    return shelf;
  };
}

function remembering(shelf: Shelf): Shelf {
  const known = new Map<string, Buffer | undefined>();
  return {
    ...shelf,
    async read(path, isGuess) {
      if (!known.has(path)) known.set(path, await shelf.read(path, isGuess));
      return known.get(path);
    },
  };
}

/** The modules that a source means, each under the name that it will have. */
export async function chooseModules(
  shelf: Shelf,
  pick: string | undefined,
  as: string | undefined,
): Promise<{ name: string; path: string }[]> {
  const wanted = pick ?? as;
  const held = wanted && shelf.find(wanted);
  if (wanted && held) return [{ name: as ?? wanted, path: held }];

  // A source's only file is taken as it is, so that its fault is the one reported.
  const offers: Offer[] = [];
  for (const offer of shelf.offers) {
    if (shelf.offers.length === 1 || (await isModuleFile(shelf, offer.path))) offers.push(offer);
  }
  const refuse = (what: string, fix: string): VengeanceError =>
    new VengeanceError('SOURCE_INVALID', { message: `${shelf.place} ${what}.`, fix });
  if (offers.length === 0)
    throw refuse('holds no module', 'A module is a `.md` file with a Template, a Style or Scripts.');
  if (pick || (as && offers.length > 1)) {
    const names = offers.flatMap(({ name }) => name ?? []);
    const choose = `Choose one by ending the source in \`#ns.name\`. It has: ${names.slice(0, 20).join(', ')}.`;
    throw refuse(`has no module \`${wanted}\``, didYouMean(wanted ?? '', names) ?? choose);
  }
  return offers.map(({ name, path }) => {
    const chosen = as ?? name;
    if (chosen) return { name: chosen, path };
    const fix = offers.length > 1 ? 'In a source of several, name each file as `ns.name.md`.' : 'Add `--as ns.name`.';
    throw refuse(`does not say what ${path.slice(path.indexOf('/') + 1)} is called`, fix);
  });
}
