import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import type { Files } from '../files/disk.ts';
import { realPath } from '../files/real-path.ts';
import { isPackageName } from './names.ts';

const FOLDER = 'modules';
const PACKAGE_PREFIX = 'pkg:';

/** `modules/` inside each views folder, then beside it, whether or not they exist. */
export function defaultRoots(viewFolders: readonly string[]): string[] {
  return [...new Set(viewFolders.flatMap((views) => [path.resolve(views, FOLDER), path.resolve(views, '..', FOLDER)]))];
}

/** The folders that the `modules` option means, in order. */
export function moduleRoots(
  option: readonly string[] | undefined,
  viewFolders: readonly string[],
  files: Files,
): string[] {
  const packagesFrom = [...viewFolders, process.cwd()];
  return option?.map((root) => resolveRoot(root, packagesFrom, files)) ?? defaultRoots(viewFolders);
}

/** Where a new module goes: the first root that exists, and never a package. */
export function homeRoot(option: readonly string[] | undefined, viewFolders: readonly string[], files: Files): string {
  const own = moduleRoots(
    option?.filter((root) => !root.startsWith(PACKAGE_PREFIX)),
    viewFolders,
    files,
  );
  const toCreate = option ? own[0] : path.resolve(viewFolders[0] ?? 'views', '..', FOLDER);
  const home = own.find((root) => files.kind(root) === 'folder') ?? toCreate;
  if (home !== undefined) return home;
  throw new VengeanceError('ROOT_NOT_FOUND', {
    message: 'The `modules` option names no folder of this project, so there is nowhere to write a module.',
    fix: "Add one, as in `modules: ['modules', 'pkg:acme']`.",
  });
}

/** The folder that an entry of the `modules` option means. Packages are looked for from each of `from`, in order. */
export function resolveRoot(root: string, from: readonly string[], files: Files): string {
  if (!root.startsWith(PACKAGE_PREFIX)) return path.resolve(root);

  const name = root.slice(PACKAGE_PREFIX.length);
  if (!isPackageName(name)) {
    throw new VengeanceError('ROOT_NOT_FOUND', {
      message: `The module root \`${root}\` does not name a package.`,
      fix: 'Write `pkg:name` or `pkg:@scope/name`. For a folder inside a package, give its path instead.',
    });
  }

  // Node's own resolver would obey the package's `exports`, which seldom list a folder of Markdown files.
  const candidates = new Set(from.flatMap(withAncestors).map((folder) => path.join(folder, 'node_modules', name)));
  const installed = [...candidates].find((candidate) => files.kind(candidate) === 'folder');
  if (installed === undefined) {
    throw new VengeanceError('ROOT_NOT_FOUND', {
      message: `The package of the module root \`${root}\` is not installed. Looked from ${from.join(', ')}.`,
      fix: `Run \`npm install ${name}\`.`,
    });
  }

  const folder = path.join(installed, FOLDER);
  if (files.kind(folder) !== 'folder') {
    throw new VengeanceError('ROOT_NOT_FOUND', {
      message: `The package of the module root \`${root}\` has no \`${FOLDER}/\` folder in ${installed}.`,
      fix: `Run \`npm install ${name}@latest\`. If the package is yours, list \`${FOLDER}\` under \`files\` in its package.json.`,
    });
  }
  // Listed so that the cache sees it when a link comes to lead to another folder.
  files.list(folder);
  return realPath(folder);
}

function withAncestors(start: string): string[] {
  const folder = path.resolve(start);
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}
