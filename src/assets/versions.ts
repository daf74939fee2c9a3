import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { disk } from '../files/disk.ts';
import { packagePath } from '../files/lazy.ts';
import { foldersUpFrom, packageFolderOf } from './paths.ts';

const known = new Map<string, string>();

/** The version of the package that a file belongs to, found without loading it. It stays as it was when first asked for. */
export function versionAt(filename: string): string {
  return once(filename, () => {
    // A package may have a second manifest further in, with a version that never changes.
    const folders = foldersUpFrom(packageFolderOf(filename) ?? path.dirname(filename));
    const manifest = folders.map((folder) => path.join(folder, 'package.json')).find(disk.kind);
    return String(manifest && JSON.parse(String(disk.read(manifest))).version);
  });
}

export function versionOf(name: Parameters<typeof packagePath>[0]): string {
  return once(name, () => versionAt(packagePath(name)));
}

export function ownVersion(): string {
  return once('vengeance', () => versionAt(fileURLToPath(new URL('../../package.json', import.meta.url))));
}

function once(key: string, find: () => string): string {
  const version = known.get(key) ?? find();
  known.set(key, version);
  return version;
}
