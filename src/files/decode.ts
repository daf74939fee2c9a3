import { VengeanceError } from '../diagnostics/error.ts';
import { positionAt, type SourceFile, sourceFile, startOf } from '../diagnostics/position.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const SAMPLE_BYTES = 4096;
const REPLACEMENT = '\uFFFD';

/** A text file's characters: UTF-8, or the UTF-16 of Windows tools. Bad bytes become U+FFFD, as they do in Pug. */
export function decode(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** As `decode`, but refuses other encodings: their bytes don't say which letters they mean. */
export function decodeStrictly(filename: string, bytes: Buffer): SourceFile {
  const text = decode(bytes);
  const file = sourceFile(filename, text);
  const refuse = (offset: number, message: string): VengeanceError => {
    const before = sourceFile(filename, text.slice(0, offset)).text;
    const at = positionAt({ text: before, start: startOf(file) }, before.length);
    return new VengeanceError('FILE_ENCODING', { message, at, fix: 'Save the file with the encoding UTF-8.' });
  };

  const nul = text.indexOf('\0');
  if (nul >= 0) throw refuse(nul, 'This file holds a NUL character: it may be binary, or saved as UTF-32.');
  const bad = encodingOf(bytes) === 'utf-8' ? firstBadByte(text, bytes) : undefined;
  if (bad !== undefined) {
    throw refuse(bad, 'This file is not valid UTF-8: it may be saved as Windows-1252 ("ANSI") or Latin-1.');
  }
  return file;
}

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // With no byte order mark, UTF-16 shows in the zero byte beside each ASCII character.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 === 1 || !sample.includes(0)) return 'utf-8';
  const lean = sample.reduce((sum, byte, index) => (byte === 0 ? sum + (index % 2 === 1 ? 1 : -1) : sum), 0);
  if (Math.abs(lean) < Math.max(2, sample.length / 8)) return 'utf-8';
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

/** The offset in `text` of the first U+FFFD that the decoder put there, and not the author. */
function firstBadByte(text: string, bytes: Buffer): number | undefined {
  let byteOffset = bytes.toString('utf8', 0, 3) === '\uFEFF' ? 3 : 0;
  let counted = 0;
  for (let offset = text.indexOf(REPLACEMENT); offset >= 0; offset = text.indexOf(REPLACEMENT, offset + 1)) {
    byteOffset += Buffer.byteLength(text.slice(counted, offset));
    counted = offset;
    if (bytes.toString('hex', byteOffset, byteOffset + 3) !== 'efbfbd') return offset;
  }
  return undefined;
}
