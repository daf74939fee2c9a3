import { type Excerpt, type Position, positionAt } from '../../diagnostics/position.ts';
import type { Caret, TextRange } from '../types.ts';

export function rangeAt({ file, line, column }: Position, length: number): TextRange {
  return { file: file.filename, line, column, length };
}

export function rangeIn(excerpt: Excerpt, offset: number, length: number): TextRange {
  return rangeAt(positionAt(excerpt, offset), length);
}

/** A caret at either end of a range counts as in it. */
export function touches(range: TextRange, { line, column }: Caret): boolean {
  return line === range.line && column >= range.column && column <= range.column + range.length;
}

/** Where a caret stands in an excerpt's text. Undefined if it is on none of its lines. */
export function offsetIn({ text, start }: Excerpt, { line, column }: Caret): number | undefined {
  const lines = text.split('\n');
  const own = lines[line - start.line];
  if (own === undefined) return undefined;
  const above = lines.slice(0, line - start.line).reduce((length, one) => length + one.length + 1, 0);
  return above + Math.max(0, Math.min(column - start.column, own.length));
}
