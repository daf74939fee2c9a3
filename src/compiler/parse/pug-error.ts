import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { PugLocation } from './pug-tree.ts';
import type { Sources } from './sources.ts';

const CLOSE_BRACKETS = 'Close each bracket and quote that opens here.';

const FIXES: Record<string, string> = {
  SYNTAX_ERROR: 'Correct the JavaScript expression. Text needs quotes, and a statement needs its own `-` line.',
  NO_END_BRACKET: CLOSE_BRACKETS,
  BRACKET_MISMATCH: CLOSE_BRACKETS,
  INCORRECT_NESTING: CLOSE_BRACKETS,
  INVALID_INDENTATION: 'Indent the whole template with tabs, or with spaces.',
  INCONSISTENT_INDENTATION: 'Line this up with one of the lines that it follows.',
  UNEXPECTED_TEXT: 'Start a line of plain text with `| `, and put a space between a tag and its text.',
  DUPLICATE_ATTRIBUTE: 'Give the attribute once.',
  DUPLICATE_ID: 'Give the element one id.',
  BLOCK_OUTISDE_MIXIN: 'Give the block a name, or move it into a mixin or a module.',
  UNEXPECTED_BLOCK: 'Use the name of a block that the layout has, or add this block to the layout.',
  UNEXPECTED_NODES_IN_EXTENDING_ROOT: 'Move this into one of the blocks.',
  EXTENDS_NOT_FIRST: 'Move `extends` to the first line.',
};

/** What one of Pug's stages threw, as our error. `fallback` stands in where Pug gives no position. */
export function fromPug(
  thrown: unknown,
  sources: Sources,
  fallback: Position,
  blocks: Iterable<string> = [],
): VengeanceError {
  if (thrown instanceof VengeanceError) return thrown;
  const error: PugLocation & { code?: unknown; msg?: string } = Object(thrown);
  if (!error.msg && messageOf(thrown).includes('Maximum call stack size')) {
    return new VengeanceError('PUG_SYNTAX', {
      message: 'This template nests deeper than Pug can read.',
      fix: 'Look for thousands of levels, of `else if` in a row, or of `#{…}` on one line, and split them up.',
      at: fallback,
      cause: thrown,
    });
  }
  const code = String(error.code).replace('PUG:', '');
  const at = error.msg && error.line ? sources.position(error) : fallback;
  const unseen = /[\u00a0\u2000-\u200b\u202f\u3000]/.exec(sources.line(at.file, at.line).charAt(at.column - 1));
  const nearBlock =
    code === 'UNEXPECTED_BLOCK' ? didYouMean(error.msg?.replace('Unexpected block ', '') ?? '', blocks) : undefined;
  return new VengeanceError('PUG_SYNTAX', {
    message: error.msg ?? messageOf(thrown),
    fix: unseen
      ? 'This is a non-breaking or other special space, as pasted from a web page. Type an ordinary one.'
      : (nearBlock ?? FIXES[code] ?? 'Correct the Pug here; check its indentation first.'),
    at,
    cause: thrown,
  });
}
