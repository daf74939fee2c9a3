import type { Token } from 'markdown-it';
import type { Excerpt, Position, SourceFile } from '../../diagnostics/position.ts';

export interface FenceBlock {
  readonly kind: 'fence';
  /** Its first backtick or tilde. */
  readonly at: Position;
  /** The backticks or tildes that open it. */
  readonly marker: string;
  /** The rest of the opening line. */
  readonly info: Excerpt;
  /** The code has no line break at its end. */
  readonly code: Excerpt;
  readonly closed: boolean;
  /** The number of its last line, which is the closing one if it has that. */
  readonly lastLine: number;
}

/**
 * Cuts the code from the file's own lines. The token's copy won't do: there tabs may have become spaces, and lines
 * have lost unequal amounts of indentation, which moves columns and changes what Pug, Sass and YAML mean.
 */
export function readFence(token: Token, lines: readonly string[], quoteDepth: number, file: SourceFile): FenceBlock {
  const [first = 0, end = 0] = token.map ?? [];
  const position = (index: number, offset: number): Position => ({ file, line: index + 1, column: offset + 1 });
  const opening = lines[first] ?? '';
  const markerOffset = opening.indexOf(token.markup);

  const lineCount = token.content.split('\n').length - 1;
  const quoted = lines.slice(first + 1, first + 1 + lineCount);
  const body = quoted.map((line) => line.slice(quoteWidth(line, quoteDepth)));
  const fenceIndent = opening.slice(quoteWidth(opening, quoteDepth), markerOffset).replaceAll('\t', '    ').length;
  const indent = body.reduce((least, line) => Math.min(least, indentOf(line)), fenceIndent);

  return {
    kind: 'fence',
    at: position(first, markerOffset),
    marker: token.markup,
    info: { text: token.info, start: position(first, markerOffset + token.markup.length) },
    code: {
      text: body.map((line) => line.slice(indent)).join('\n'),
      start: position(first + 1, quoteWidth(quoted[0] ?? '', quoteDepth) + indent),
    },
    closed: first + 1 + lineCount < end,
    lastLine: end,
  };
}

/** How much of a line is taken by the `>` of the quotes that it stands in. */
function quoteWidth(line: string, depth: number): number {
  let width = 0;
  for (let level = 0; level < depth; level++) width = line.indexOf('>', width) + 1;
  return width;
}

/** A blank line fits any indentation. */
function indentOf(line: string): number {
  const indent = line.search(/\S/);
  return indent < 0 ? Number.POSITIVE_INFINITY : indent;
}
