import { indentAt, lineEnd, lineStart } from './indentation.ts';

/** A stretch of code whose lines end in `\n`. `end` is the offset after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function splice(text: string, { start, end }: Span, inserted = ''): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

export function insertAt(text: string, offset: number, inserted: string): string {
  return splice(text, { start: offset, end: offset }, inserted);
}

/** Removes the lines that a span touches, and a blank line that would else be doubled or left at an edge. */
export function removeLines(text: string, { start, end }: Span): string {
  const above = text.slice(0, lineStart(text, start)).split('\n').slice(0, -1);
  const below = text.slice(lineEnd(text, end)).split('\n').slice(1);
  const [last, next] = [above.at(-1)?.trim(), below[0]?.trim()];
  const depth = indentAt(text, start).length;
  if (last === '' && (!next || (below[0] ?? '').search(/\S/) < depth)) above.pop();
  else if (next === '' && (last === undefined || last.endsWith('{'))) below.shift();
  return [...above, ...below].join('\n');
}
