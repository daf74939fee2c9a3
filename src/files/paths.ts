import path from 'node:path';

/** Whether `file` is somewhere below `folder`. Both are absolute. */
export function isInside(folder: string, file: string): boolean {
  return file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** With forward slashes, as in a URL. */
export function relativeUrl(folder: string, filename: string): string {
  return path.relative(folder, filename).replaceAll(path.sep, '/');
}
