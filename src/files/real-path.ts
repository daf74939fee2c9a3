import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** A path with its links followed. Ask `Files` about the path first, so that the cache watches it. */
export function realPath(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    // It has just vanished. Whoever reads it next reports that.
    return path;
  }
}

/** Follows the links in as much of a path as exists. */
export function realPathSoFar(path: string): string {
  const folder = dirname(path);
  return fs.existsSync(path) || folder === path ? realPath(path) : join(realPathSoFar(folder), basename(path));
}
