import path from 'node:path';
import { MODULE_EXTENSION } from '../../modules/names.ts';
import { type Gist, GitHub } from '../net/github.ts';
import type { Network } from '../net/http.ts';
import { nameOf, pathOf } from '../paths.ts';
import { type GistManifest, MANIFEST, parseManifest, unpackFile } from './gist-format.ts';
import type { SourceReader } from './reader.ts';

type GistLayout = Pick<SourceReader, 'entries' | 'read'> & { readonly paths: readonly string[] };

/** Stands for the namespace of a file such as `card.md`. */
const NO_FOLDER = '-';

export async function gistReader(id: string, pinned: string | undefined, network: Network): Promise<SourceReader> {
  const github = new GitHub(network);
  // The revision comes first, so that an edit between two requests cannot part it from the files.
  const revision = pinned ?? (await github.newestRevision(id));
  const gist = await github.get(id, revision);
  const location = `gist:${id}`;
  const manifest = await gist.read(MANIFEST);
  const { entries, read, paths } = manifest ? sharedLayout(gist, parseManifest(manifest, location)) : plainLayout(gist);
  const names = paths.flatMap((file) => (file.includes('/') && nameOf(file)) || []);
  return {
    location,
    revision,
    entries,
    read,
    find: (name) => (names.includes(name) ? pathOf(name) : undefined),
    namesIn: (namespace) => names.filter((name) => name.startsWith(`${namespace}.`)),
    list: (folder) => paths.filter((file) => folder === '.' || file.startsWith(`${folder}/`)),
  };
}

/** Reads a Gist that `share` wrote, whose manifest gives each file's path. */
function sharedLayout(gist: Gist, { main, files }: GistManifest): GistLayout {
  return {
    entries: [{ name: main, path: pathOf(main) }],
    paths: [...files.keys()],
    async read(file) {
      const filename = files.get(file);
      const content = filename === undefined ? undefined : await gist.read(filename);
      return content && unpackFile(filename ?? '', content);
    },
  };
}

/** Reads a Gist that was written by hand: each `.md` file is a module, and any other file stands beside the one that names it. */
function plainLayout(gist: Gist): GistLayout {
  const entries = gist.filenames
    .filter((filename) => filename.endsWith(MODULE_EXTENSION))
    .map((filename) => {
      const name = nameOf(filename);
      return { name, path: name ? pathOf(name) : `${NO_FOLDER}/${filename}` };
    });
  return {
    entries,
    paths: entries.map((entry) => entry.path),
    read: async (file) => (await gist.read(file.replaceAll('/', '.'))) ?? gist.read(path.posix.basename(file)),
  };
}
