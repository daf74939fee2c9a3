/** A file as it was when read, so that a code frame shows what was compiled. No BOM; lines end in `\n`. */
export interface SourceFile {
  readonly filename: string;
  readonly text: string;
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
  const lines = excerpt.text.slice(0, offset).split('\n');
  return positionIn(excerpt, lines.length, (lines.at(-1)?.length ?? 0) + 1);
}

export function formatPosition({ file, line, column }: Position): string {
  return `${file.filename}:${line}:${column}`;
}
