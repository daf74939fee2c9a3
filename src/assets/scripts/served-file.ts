import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';
import { shortHash } from '../hash.ts';
import { packageFolderOf, packageNameOf } from '../paths.ts';
import { CONTENT_TYPES, urlSafeStem } from '../styles/static-file.ts';
import { findPackage } from '../tracking.ts';
import type { StaticFile } from '../types.ts';

/** What scripts commonly load, besides images and fonts. Any other file is sent as plain bytes. */
const OTHER_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.csv': 'text/csv; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.vtt': 'text/vtt; charset=utf-8',
  '.json': 'application/json',
  '.pdf': 'application/pdf',
  '.wasm': 'application/wasm',
  '.xml': 'application/xml',
  '.flac': 'audio/flac',
  '.m4a': 'audio/mp4',
  '.mp3': 'audio/mpeg',
  '.ogg': 'audio/ogg',
  '.wav': 'audio/wav',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
};

const SERVE_IT_YOURSELF = 'serve it yourself, as with `express.static`, and name it by a URL that starts with `/`';

/**
 * The real path of the file that a script's URL names, if it may be public. It is judged by its real path, so that a
 * link cannot lead out. `publicFolders` are the module roots and the folders of linked packages.
 */
export function findServedFile(
  written: string,
  folder: string,
  publicFolders: readonly string[],
  at: Position,
  files: Files,
): string {
  const beside = path.resolve(folder, written);
  const inPackage = written.startsWith('.') ? undefined : findPackage(written, folder, files);
  const candidates = inPackage
    ? [beside, path.join(inPackage, written.slice(packageNameOf(written).length))]
    : [beside];
  const filename = candidates.find((candidate) => files.kind(candidate) === 'file');
  if (filename === undefined) {
    const neighbours = files.list(path.dirname(beside)).flatMap(({ name, kind }) => (kind === 'file' ? name : []));
    throw new VengeanceError('SCRIPT_IMPORT', {
      message: `There is no file ${beside}.`,
      fix:
        didYouMean(path.basename(beside), neighbours) ?? 'Create the file, or correct the path from this file to it.',
      at,
    });
  }

  const real = realPath(filename);
  // A linked package's real path has no `node_modules` in it, but the way to it has.
  const homes = [...publicFolders, packageFolderOf(filename), packageFolderOf(real)]
    .filter((home) => home !== undefined && !/node_modules[\\/]\.[^\\/]*$/.test(home))
    .map((home) => realPath(home as string))
    .filter((home) => isInside(home, real));
  const refuse = (why: string, fix: string): VengeanceError =>
    new VengeanceError('SCRIPT_URL_REFUSED', { message: `${real} ${why}, so it is not served.`, fix, at });
  if (homes.length === 0) {
    throw refuse('is outside the module roots and packages', `Move it into a module root. Or ${SERVE_IT_YOURSELF}.`);
  }
  const isHidden = homes.every((home) => /(?:^|[\\/])\./.test(path.relative(home, real)));
  if (isHidden || path.extname(real).toLowerCase() === '.md') {
    const why = isHidden ? 'is a dot file, or in a dot folder' : 'is a `.md` file, and may hold a Template';
    throw refuse(why, `If it is meant to be public, rename it. Or ${SERVE_IT_YOURSELF}.`);
  }
  return real;
}

/** Names bytes by their hash, with the stem and the ending of `filename`. */
export function servedFile(filename: string, bytes: Buffer): StaticFile {
  const extension = /^\.\w{1,16}$/.exec(path.extname(filename))?.[0].toLowerCase() ?? '';
  const type = CONTENT_TYPES[extension] ?? OTHER_TYPES[extension] ?? 'application/octet-stream';
  return { name: `${urlSafeStem(filename)}.${shortHash(bytes)}${extension}`, type, bytes };
}
