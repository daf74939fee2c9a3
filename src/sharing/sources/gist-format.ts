import { isUtf8 } from 'node:buffer';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { decode } from '../../files/decode.ts';
import { compareNames } from '../../files/order.ts';
import { splitName } from '../../modules/names.ts';
import { isSafePath } from '../paths.ts';

/** A Gist has no folders and takes only text, so this file of it says what the others are. */
export const MANIFEST = 'vengeance.json';
const VERSION = 1;
const BASE64 = '.base64';
/** Keeps the text of an empty file from being empty, which GitHub refuses. */
const BASE64_START = 'base64:';

export interface GistManifest {
  /** The module that was shared. */
  readonly main: string;
  /** The Gist's file for each path in the module root. */
  readonly files: ReadonlyMap<string, string>;
}

/** The files of a Gist for these files of a module root. */
export function packGist(main: string, files: ReadonlyMap<string, Buffer>): Map<string, string> {
  const packed = new Map<string, string>();
  const names = new Map<string, string>();
  const taken = new Set([MANIFEST]);
  for (const [path, bytes] of [...files].sort(([a], [b]) => compareNames(a, b))) {
    const isText = isUtf8(bytes) && !bytes.includes(0) && bytes.toString().trim() !== '' && !path.endsWith(BASE64);
    const flat = path.replaceAll('/', '.') + (isText ? '' : BASE64);
    let name = flat;
    // GitHub keeps the names that start with `gistfile` for itself.
    for (let copy = 2; taken.has(name.toLowerCase()) || name.startsWith('gistfile'); copy++) name = `${copy}.${flat}`;
    taken.add(name.toLowerCase());
    names.set(path, name);
    packed.set(name, isText ? bytes.toString() : BASE64_START + bytes.toString('base64'));
  }
  const manifest = { formatVersion: VERSION, main, files: Object.fromEntries(names) };
  return packed.set(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

export function unpackFile(filename: string, content: Buffer): Buffer {
  return filename.endsWith(BASE64) ? Buffer.from(content.toString().slice(BASE64_START.length), 'base64') : content;
}

export function parseManifest(bytes: Buffer, location: string): GistManifest {
  const invalid = (what: string, fix = 'Ask its author to run `vengeance share` again.'): VengeanceError =>
    new VengeanceError('SOURCE_INVALID', { message: `The ${MANIFEST} of ${location} ${what}.`, fix });
  const json = attempt(() => JSON.parse(decode(bytes)));
  if (json.error) throw invalid('is not JSON');
  const { formatVersion, main, files } = Object(json.value);
  if (typeof formatVersion === 'number' && formatVersion > VERSION) {
    throw invalid(
      `has format ${formatVersion}, which is newer than this version reads`,
      'Upgrade with `npm install vengeance@latest`.',
    );
  }
  const entries = Object.entries(Object(files));
  if (formatVersion !== VERSION || !splitName(main) || entries.some(([, name]) => typeof name !== 'string')) {
    throw invalid('is malformed');
  }
  const unsafe = entries.find(([path]) => !isSafePath(path));
  if (unsafe) {
    throw new VengeanceError('UNSAFE_PATH', {
      message: `${location} lists ${JSON.stringify(unsafe[0])}, which would leave the module root or is not allowed in it.`,
      fix: 'Do not use this source.',
    });
  }
  return { main, files: new Map(entries as [string, string][]) };
}
