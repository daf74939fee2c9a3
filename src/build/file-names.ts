import path from 'node:path';
import { installFolderOf } from '../assets/paths.ts';
import { isInside, relativeUrl } from '../files/paths.ts';

/** Names each views folder, and what is in it, by as short an end of its path as tells the folders apart. */
export function viewKeys(folders: readonly string[]): (fileOrFolder: string) => string {
  const outermost = folders.filter((folder) => !folders.some((other) => other !== folder && isInside(other, folder)));
  const endOf = (folder: string, depth: number): string => folder.split(path.sep).slice(-depth).join('/');
  let depth = 1;
  while (new Set(outermost.map((folder) => endOf(folder, depth))).size < outermost.length) depth++;
  return (file) => {
    const folder = outermost.find((one) => one === file || isInside(one, file)) as string;
    return path.posix.join(endOf(folder, depth), ...path.relative(folder, file).split(path.sep));
  };
}

/** Names for a project's files that say nothing of where it lives: `views/index.pug`, `modules/shop/card.md`. */
export class FileNames {
  /** The innermost first. */
  readonly #folders: readonly string[];

  /** `folders` are the views folders and the module roots. */
  constructor(folders: readonly string[]) {
    this.#folders = folders.toSorted((a, b) => b.length - a.length);
  }

  of(filename: string): string {
    const folder = this.#folders.find((one) => isInside(one, filename)) ?? path.dirname(filename);
    return relativeUrl(installFolderOf(filename) ?? path.dirname(folder), filename);
  }

  /** A message, with the folders in it shortened alike. */
  within(message: string): string {
    return this.#folders.reduce((text, folder) => text.replaceAll(folder, () => path.basename(folder)), message);
  }
}
