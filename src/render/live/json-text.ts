import { toText } from '../../html/escape.ts';
import type { Json } from '../../html/state-format.ts';

/** What JSON escapes, and `<`, which could end the state element. Any surrogate counts, as it may be a lone one. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes them.
const SPECIAL = /["\\<\x00-\x1f\ud800-\udfff]/;

/** Whether a string stands in JSON as it is, between quotes. */
export function needsNoEscape(text: string): boolean {
  return !SPECIAL.test(text);
}

/** A value as JSON that is safe within a `script` element. */
export function jsonText(value: Json): string {
  if (typeof value === 'string' && needsNoEscape(value)) return `"${value}"`;
  if (typeof value === 'number' || typeof value === 'boolean') return toText(value);
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}
