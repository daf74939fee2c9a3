import type { Code } from '../tree.ts';

/** A part of an expression, with a position of its own. */
export function partOf({ code, at }: Code, { start, end }: { readonly start: number; readonly end: number }): Code {
  const before = code.slice(0, start).split('\n');
  const part = code.slice(start, end);
  if (before.length === 1) return { code: part, at: { ...at, column: at.column + start } };

  const line = at.line + before.length - 1;
  const inFile = at.file.text.split('\n')[line - 1] ?? '';
  const lead = Math.max(0, inFile.indexOf(code.split('\n')[before.length - 1] ?? ''));
  return { code: part, at: { file: at.file, line, column: lead + (before.at(-1)?.length ?? 0) + 1 } };
}
