/** A file as it was when read, so that a code frame shows what was compiled. No BOM; lines end in `\n`. */
export interface SourceFile {
  readonly filename: string;
  readonly text: string;
  /** Whether messages must leave its lines out, since an app may send an error's message to a visitor. */
  readonly isSecret?: boolean;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
}

/** Code that stands inside a file, such as a fence. Each of its lines starts at `start.column`. */
export interface Excerpt {
  readonly text: string;
  readonly start: Position;
}

export function sourceFile(filename: string, text: string): SourceFile {
  return { filename, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

export function startOf(file: SourceFile): Position {
  return { file, line: 1, column: 1 };
}

/** Where a line and column of an excerpt stand in its file. */
export function positionIn({ start }: Excerpt, line: number, column: number): Position {
  return { file: start.file, line: start.line + line - 1, column: start.column + column - 1 };
}

/** Where an offset into an excerpt's text stands in its file. */
export function positionAt(excerpt: Excerpt, offset: number): Position {
  const within = Math.max(0, Math.min(offset, excerpt.text.length));
  const starts = lineStartsOf(excerpt);
  let [line, beyond] = [0, starts.length];
  while (beyond - line > 1) {
    const middle = (line + beyond) >> 1;
    if ((starts[middle] as number) <= within) line = middle;
    else beyond = middle;
  }
  return positionIn(excerpt, line + 1, within - (starts[line] as number) + 1);
}

/** By an excerpt's start, which is the part that its copies share. A long one is asked for thousands of positions. */
const knownLines = new WeakMap<Position, { text: string; starts: number[] }>();

function lineStartsOf({ text, start }: Excerpt): number[] {
  const known = knownLines.get(start);
  if (known?.text === text) return known.starts;
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  knownLines.set(start, { text, starts });
  return starts;
}

export function formatPosition({ file, line, column }: Position): string {
  return `${file.filename}:${line}:${column}`;
}
