import path from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** The folder itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** The innermost `node_modules/name` that a path goes through. */
export function packageFolderOf(filename: string): string | undefined {
  return PACKAGE_FOLDER.exec(filename)?.[0];
}

/** The folder whose `node_modules` a path goes through first. */
export function installFolderOf(filename: string): string | undefined {
  const index = filename.indexOf(`${path.sep}node_modules${path.sep}`);
  return index === -1 ? undefined : filename.slice(0, index + 1);
}

/** `@scope/name` of `@scope/name/file.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
