import path from 'node:path';
import { MODULE_EXTENSION } from '../../modules/names.ts';
import { type Gist, GitHub } from '../net/github.ts';
import type { Network } from '../net/http.ts';
import { nameOf, pathOf } from '../paths.ts';
import { MANIFEST, type Manifest, parseManifest, unpackFile } from './gist-format.ts';
import type { Shelf } from './shelf.ts';

type Layout = Pick<Shelf, 'offers' | 'read'> & { readonly paths: readonly string[] };

/** Stands for the namespace of a file such as `card.md`. */
const NO_FOLDER = '-';

export async function gistShelf(id: string, pinned: string | undefined, network: Network): Promise<Shelf> {
  const github = new GitHub(network);
  // The revision comes first, so that an edit between two requests cannot part it from the files.
  const revision = pinned ?? (await github.newestRevision(id));
  const gist = await github.get(id, revision);
  const place = `gist:${id}`;
  const manifest = await gist.read(MANIFEST);
  const { offers, read, paths } = manifest ? sharedLayout(gist, parseManifest(manifest, place)) : plainLayout(gist);
  const names = paths.flatMap((file) => (file.includes('/') && nameOf(file)) || []);
  return {
    place,
    revision,
    offers,
    read,
    find: (name) => (names.includes(name) ? pathOf(name) : undefined),
    namesIn: (namespace) => names.filter((name) => name.startsWith(`${namespace}.`)),
    list: (folder) => paths.filter((file) => folder === '.' || file.startsWith(`${folder}/`)),
  };
}

/** As `share` writes it. */
function sharedLayout(gist: Gist, { main, files }: Manifest): Layout {
  return {
    offers: [{ name: main, path: pathOf(main) }],
    paths: [...files.keys()],
    async read(file) {
      const filename = files.get(file);
      const content = filename === undefined ? undefined : await gist.read(filename);
      return content && unpackFile(filename ?? '', content);
    },
  };
}

/** Written by hand: each `.md` file is a module, and any other file stands beside the one that names it. */
function plainLayout(gist: Gist): Layout {
  const offers = gist.filenames
    .filter((filename) => filename.endsWith(MODULE_EXTENSION))
    .map((filename) => {
      const name = nameOf(filename);
      return { name, path: name ? pathOf(name) : `${NO_FOLDER}/${filename}` };
    });
  return {
    offers,
    paths: offers.map((offer) => offer.path),
    read: async (file) => (await gist.read(file.replaceAll('/', '.'))) ?? gist.read(path.posix.basename(file)),
  };
}
