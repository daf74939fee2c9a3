import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';
import { shortHash } from '../hash.ts';
import { packageFolderOf } from '../paths.ts';
import type { StaticFile } from '../types.ts';

/** All that is ever served. A list of our own, because it is a guard and must not grow with a package's update. */
export const CONTENT_TYPES: Record<string, string> = {
  '.apng': 'image/apng',
  '.avif': 'image/avif',
  '.bmp': 'image/bmp',
  '.cur': 'image/x-icon',
  '.gif': 'image/gif',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.jxl': 'image/jxl',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.eot': 'application/vnd.ms-fontobject',
  '.otf': 'font/otf',
  '.ttc': 'font/collection',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

const LONGEST_STEM = 60;

/** Whether it has the ending of an image or a font. */
export function isStaticFile(filename: string): boolean {
  return Object.hasOwn(CONTENT_TYPES, path.extname(filename).toLowerCase());
}

/**
 * Reads a file for serving, or refuses to. Type and place are judged by its real path, so that a link cannot lead
 * out. `sourceFolders` are the module roots and load paths.
 */
export function readStaticFile(
  filename: string,
  sourceFolders: readonly string[],
  at: Position,
  files: Files,
): StaticFile {
  const real = realPath(filename);
  const extension = path.extname(real).toLowerCase();
  const type = CONTENT_TYPES[extension];
  if (type === undefined) {
    throw new VengeanceError('STYLE_URL_REFUSED', {
      message: `\`url()\` serves only images and fonts, and ${real} is neither.`,
      fix: 'Serve the file yourself, as with `express.static`, and name it by a URL that starts with `/`.',
      at,
    });
  }

  // A linked package's real path has no `node_modules` in it, but the way to it has.
  const allowed = [...sourceFolders, packageFolderOf(filename), packageFolderOf(real)];
  if (!allowed.some((folder) => folder !== undefined && isInside(realPath(folder), real))) {
    throw new VengeanceError('STYLE_URL_REFUSED', {
      message: `${real} is outside the module roots, the Sass load paths and packages, so it is not served.`,
      fix: 'Move it into a module root, add its folder to `sass.loadPaths`, or name it by a URL that starts with `/`.',
      at,
    });
  }

  const bytes = files.read(filename) ?? Buffer.alloc(0);
  return { name: `${urlSafeStem(filename)}.${shortHash(bytes)}${extension}`, type, bytes };
}

export function urlSafeStem(filename: string): string {
  const unaccented = path.parse(filename).name.normalize('NFKD').replace(/\p{M}/gu, '');
  return (unaccented.match(/\w+/g)?.join('-') ?? 'file').slice(0, LONGEST_STEM);
}
