import fs from 'node:fs';

/** A path with its links followed. Ask `Files` about the path first, so that the cache watches it. */
export function realPath(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    // It has just vanished. Whoever reads it next reports that.
    return path;
  }
}
