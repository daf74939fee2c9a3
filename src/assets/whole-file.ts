import { type Excerpt, sourceFile, startOf } from '../diagnostics/position.ts';
import { decode } from '../files/decode.ts';
import type { Files } from '../files/disk.ts';

/** A whole file as an excerpt, so that it and a fence can be treated alike. */
export function wholeFile(filename: string, text: string): Excerpt {
  const file = sourceFile(filename, text);
  return { text: file.text, start: startOf(file) };
}

export function readWholeFile(filename: string, files: Files): Excerpt | undefined {
  const bytes = files.read(filename);
  return bytes && wholeFile(filename, decode(bytes));
}
