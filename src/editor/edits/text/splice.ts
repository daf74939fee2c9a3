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

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset + 1))?.[0] ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

/** Where the spaces and tabs before an offset start. */
export function beforeSpaces(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start;
}

/** One level of indentation, as the code has it. */
export function indentUnit(text: string): string {
  return /^[ \t]+(?=[^\s*#])/m.exec(text)?.[0] ?? '  ';
}

/** Indents every line but the first, and leaves empty ones empty. */
export function hang(text: string, indent: string): string {
  return text.replace(/\n(?=[^\n])/g, `\n${indent}`);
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
