import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import type { Files } from '../files/disk.ts';
import { realPath } from './real-path.ts';

const FOLDER = 'modules';
const PACKAGE_PREFIX = 'pkg:';
const PACKAGE_NAME = /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;

/** `modules/` inside each views folder, then beside it, whether or not they exist. */
export function defaultRoots(viewFolders: readonly string[]): string[] {
  return [...new Set(viewFolders.flatMap((views) => [path.resolve(views, FOLDER), path.resolve(views, '..', FOLDER)]))];
}

/** The folder that an entry of the `modules` option means. Packages are looked for from each of `from`, in order. */
export function resolveRoot(root: string, from: readonly string[], files: Files): string {
  if (!root.startsWith(PACKAGE_PREFIX)) return path.resolve(root);

  const name = root.slice(PACKAGE_PREFIX.length);
  if (!PACKAGE_NAME.test(name)) {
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
