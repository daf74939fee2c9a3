import { createHash } from 'node:crypto';
import { decode, encodingOf } from '../../../files/decode.ts';
import { disk } from '../../../files/disk.ts';
import { refuse } from '../../edits/refuse.ts';
import type { FileVersion } from '../../protocol/files.ts';

/** A file that has just gone reads as an empty one. */
export function bytesAt(file: string): Buffer {
  return disk.read(file) ?? Buffer.alloc(0);
}

export function textAt(file: string): string {
  return decode(bytesAt(file));
}

export function versionOf(bytes: Buffer): FileVersion {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 32);
}

/** A file's characters, BOM included. None if writing them back would give other bytes. */
export function exactText(bytes: Buffer): string | undefined {
  const text = new TextDecoder(encodingOf(bytes), { ignoreBOM: true }).decode(bytes);
  return !text.includes('\0') && encode(text, bytes).equals(bytes) ? text : undefined;
}

/** `text` in the encoding of the file that it replaces. */
export function bytesOf(text: string, replaced: Buffer = Buffer.alloc(0)): Buffer {
  const bytes = encode(text, replaced);
  if (exactText(bytes) === text) return bytes;
  refuse(
    'This text would not read back as it was typed: it may hold a NUL, or half of a surrogate pair.',
    'Remove that character.',
  );
}

function encode(text: string, like: Buffer): Buffer {
  const encoding = encodingOf(like);
  if (encoding === 'utf-8') return Buffer.from(text);
  const bytes = Buffer.from(text, 'utf16le');
  return encoding === 'utf-16le' ? bytes : bytes.swap16();
}
