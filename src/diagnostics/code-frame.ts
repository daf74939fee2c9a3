import type { Position } from './position.ts';

const CONTEXT_LINES = 2;
const MAX_WIDTH = 120;

/** The lines around a position, numbered, with a caret under its column. */
export function codeFrame({ file, line, column }: Position): string {
  const lines = file.text.replace(/\n$/, '').split('\n');
  if (file.text === '' || file.isSecret || line > lines.length + 1) return '';
  const last = Math.max(line, Math.min(lines.length, line + CONTEXT_LINES));
  const gutter = String(last).length;
  const from = column > MAX_WIDTH ? column - MAX_WIDTH / 2 : 0;

  const frame: string[] = [];
  for (let number = Math.max(1, line - CONTEXT_LINES); number <= last; number++) {
    const text = printable((lines[number - 1] ?? '').slice(from, from + MAX_WIDTH));
    frame.push(`${number === line ? '>' : ' '} ${String(number).padStart(gutter)} | ${text}`.trimEnd());
    if (number !== line) continue;
    // Tabs stay, so that the caret lines up however wide they are shown.
    const lead = text.slice(0, Math.max(0, column - 1 - from)).replace(/[^\t]/g, ' ');
    frame.push(`  ${' '.repeat(gutter)} | ${lead}^`);
  }
  return frame.join('\n');
}

/** Messages reach terminals, where a control character from a file or a request would be a command. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD');
}
