import type { CssSyntaxError, Declaration, Node, Root } from 'postcss';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt, Position } from '../../diagnostics/position.ts';
import { postcss } from './postcss.ts';

/** What any style language gives: CSS, and the way back from it to what the user wrote. */
export interface PlainCss {
  readonly css: string;
  /** The fence, then the files that it loaded. */
  readonly sources: readonly Excerpt[];
  /** Where a line and column of `css` came from. Both count from 1. */
  origin(line: number, column: number): Position;
}

/** Parsed CSS. Each step of a compile changes `root` in place. */
export interface Sheet extends PlainCss {
  readonly root: Root;
}

export function parseSheet(plain: PlainCss): Sheet {
  try {
    // `prev: false` keeps PostCSS from opening a file that a comment names.
    return { ...plain, root: postcss().parse(plain.css, { map: { prev: false } }) };
  } catch (cause) {
    const { reason, line, column } = cause as CssSyntaxError;
    if (line === undefined || column === undefined) throw cause;
    throw new VengeanceError('STYLE_ERROR', {
      message: `This is not valid CSS: ${reason}.`,
      fix: 'Look for a missing `;`, `:`, quote or bracket. Sass syntax, such as `//` comments, needs an `scss` fence.',
      at: plain.origin(line, column),
      cause,
    });
  }
}

export function originOf(sheet: Sheet, node: Node): Position {
  const { line, column } = node.source?.start ?? { line: 1, column: 1 };
  return sheet.origin(line, column);
}

/** Sass traces a value that is one variable to where the variable was set, which may be another file. */
export function originOfValue(sheet: Sheet, declaration: Declaration): Position {
  const { line, column } = declaration.positionInside(
    declaration.prop.length + (declaration.raws.between?.length ?? 0),
  );
  return sheet.origin(line, column);
}

/** Maps lead only to the start of a statement. This moves on to `text`, if the statement holds it. */
export function narrow(at: Position, text: string): Position {
  const lines = at.file.text.split('\n').slice(at.line - 1);
  for (const [index, line] of lines.entries()) {
    const from = index === 0 ? at.column - 1 : 0;
    const found = line.indexOf(text, from);
    if (found !== -1) return { file: at.file, line: at.line + index, column: found + 1 };
    if (!/[,:(]\s*$/.test(line)) break;
  }
  return at;
}
