import { SCOPE_ATTRIBUTE_PREFIX } from './markers.ts';
import { MARK_PREFIX } from './state-format.ts';

// For the editor, HTML can say where it came from: an element in an attribute, and all else between two comments.
// These start like the markers of binding, so that the browser's side takes them for no content.

export interface SourceMark {
  /** A `fill` is what a caller gave to a slot, and has the position of the call. */
  readonly kind: 'element' | 'text' | 'call' | 'slot' | 'fill' | 'block' | 'mixin' | 'include';
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Of a tag, a slot or a block, unless it is computed. */
  readonly name: string;
}

export const SOURCE_ATTRIBUTE = `${SCOPE_ATTRIBUTE_PREFIX}source`;
export const SOURCE_OPEN = `${MARK_PREFIX}(`;
export const SOURCE_CLOSE = `${MARK_PREFIX})`;

const ANY_MARK = new RegExp(`<!--${MARK_PREFIX}[()][^>]*-->| ${SOURCE_ATTRIBUTE}="[^"]*"`, 'g');

/** Safe in a comment and in an attribute. */
export function markText({ kind, file, line, column, name }: SourceMark): string {
  return [kind, file, name, line, column].map(encodeURIComponent).join(' ');
}

export function readMark(text: string): SourceMark {
  const [kind, file = '', name = '', line, column] = text.split(' ').map(decodeURIComponent);
  return { kind: kind as SourceMark['kind'], file, name, line: Number(line), column: Number(column) };
}

export function withoutSourceMarks(html: string): string {
  return html.replace(ANY_MARK, '');
}
