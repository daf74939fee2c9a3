// What stands in an HTML comment is switched off, whole sections too, so comments are cut out before the file is read.
// But `<!--` and `-->` also occur in sentences, as arrows, and in code. Where a pair of them encloses a fence, the
// places of the two marks tell whether it is a comment, is prose, or is unclear and so needs a warning.

import type { StateBlock } from 'markdown-it';
import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import { positionAt, type SourceFile, startOf } from '../../diagnostics/position.ts';
import { blockParser } from './parser.ts';

type Range = readonly [start: number, end: number];
type Search = { readonly file: SourceFile; readonly found: Range[] };

const OPEN = '<!--';
const CLOSE = '-->';
const FENCE_LINE = /^[ \t>]*(?:```|~~~)/m;
const HEADING_LINE = /\n {0,3}(?:#{1,6}\s|[-=]+[ \t]*\n)/;
const FENCE_MARKS = /^(?:[ \t>*+-]|\d+[.)])*(`{3,}|~{3,})(.*)$/gm;

// Comments are looked for by a block rule, since only Markdown's structure tells one from `<!--` in a fence.
const findComments = blockParser((markdown) => {
  markdown.block.ruler.before('heading', 'comment', commentRule, { alt: ['paragraph'] });
});

/** Where the HTML comments are in `text`, which has the lines of `file`. */
export function commentsIn(text: string, file: SourceFile): Range[] {
  const search: Search = { file, found: [] };
  if (text.includes(OPEN)) findComments(text, search);
  return search.found;
}

/** `text` without its HTML comments, whose line breaks stay. It warns of those that may hide a fence by accident. */
export function removeComments(text: string, file: SourceFile): { text: string; warnings: Problem[] } {
  const warnings: Problem[] = [];
  let kept = '';
  let from = 0;
  for (const [start, end] of commentsIn(text, file)) {
    kept += text.slice(from, start) + text.slice(start, end).replace(/[^\n]+/g, '');
    from = end;
    if (judge(text, start, end) !== 'unclear') continue;
    const whole = { text, start: startOf(file) };
    warnings.push({
      message: `This \`<!--\` starts a comment that ends at the \`-->\` on line ${positionAt(whole, end - 1).line}, so all that is between them is left out.`,
      fix: 'If it is prose, put it in backticks. If it is a comment, end it with `-->` on a line of its own.',
      at: positionAt(whole, start),
    });
  }
  return { text: kept + text.slice(from), warnings };
}

/** What the text from a `<!--` to a `-->` was meant as. One that hides no fence and no heading is always a comment. */
function judge(text: string, start: number, end: number): 'comment' | 'prose' | 'unclear' {
  const inner = text.slice(start + OPEN.length, end - CLOSE.length);
  const hidesFence = FENCE_LINE.test(inner);
  if (!hidesFence && !(HEADING_LINE.test(inner) && text.endsWith(CLOSE, end))) return 'comment';
  // Its `-->` was written for a later `<!--`.
  if (inner.lastIndexOf(OPEN) > inner.lastIndexOf(CLOSE)) return 'unclear';

  const startsLine = /^(?:[ \t>*+-]|\d+[.)])*$/.test(text.slice(text.lastIndexOf('\n', start) + 1, start));
  const endsLine = /^[ \t]*\n/.test(inner);
  const isAlone = /\n[ \t>]*(?:`{3,}|~{3,})?[ \t-]*$/.test(inner);
  const isLast = /^[ \t]*(?:<!--|\n|$)/.test(text.slice(end, text.indexOf('\n', end) + 1 || undefined));
  if (endsInFence(inner)) return startsLine ? 'unclear' : 'prose';
  // Markdown itself takes a `<!--` that starts its line for a comment, and never one that crosses a block from within a line.
  if (startsLine) return isAlone || isLast ? 'comment' : 'unclear';
  if (isAlone && isLast) return 'comment';
  return isAlone || isLast || endsLine ? 'unclear' : 'prose';
}

function endsInFence(text: string): boolean {
  let open: string | undefined;
  for (const [, marks = '', info = ''] of text.trimStart().matchAll(FENCE_MARKS)) {
    if (open === undefined) open = info.includes('`') ? undefined : marks;
    else if (marks.startsWith(open) && info.trim() === '') open = undefined;
  }
  return open !== undefined;
}

/** Takes a line that opens a comment, and every line up to the one where the last such comment ends. */
function commentRule(state: StateBlock, firstLine: number, _endLine: number, isLookahead: boolean): boolean {
  const { src, eMarks } = state;
  const { file, found } = state.env as Search;
  const endOf = (line: number): number => eMarks[line] ?? src.length;
  const lineStart = (state.bMarks[firstLine] ?? 0) + (state.tShift[firstLine] ?? 0);

  let line = firstLine;
  let reached = lineStart;
  let openings = openingsIn(src, lineStart, endOf(line));
  for (let next = openings.next(); !next.done; next = openings.next()) {
    const start = next.value;
    if (start < reached) continue;
    const end = start === lineStart ? endOfBlockComment(src, start, file) : endOfInlineComment(src, start);
    if (end === undefined) continue;
    if (isLookahead) return true;
    found.push([start, end]);
    reached = end;
    if (end <= endOf(line)) continue;
    while (end > endOf(line)) line++;
    openings = openingsIn(src, end, endOf(line));
  }
  if (reached === lineStart) return false;
  state.line = Math.min(line + 1, eMarks.length - 1);
  return true;
}

/** The offset of each `<!--` in part of a line, other than those escaped or in inline code. */
function* openingsIn(text: string, from: number, to: number): Generator<number> {
  const line = text.slice(from, to);
  if (!line.includes(OPEN)) return;
  const marks = [...line.matchAll(/\\<|`+|<!--/g)];
  const lastOfKind = new Map(marks.map((mark) => [mark[0], mark]));
  let codeDelimiter: string | undefined;
  for (const mark of marks) {
    const [kind] = mark;
    if (codeDelimiter !== undefined) codeDelimiter = kind === codeDelimiter ? undefined : codeDelimiter;
    else if (kind === OPEN) yield from + mark.index;
    else if (kind.startsWith('`') && lastOfKind.get(kind) !== mark) codeDelimiter = kind;
  }
}

/** In the middle of a line, `<!--` is mere prose unless the next mark after it is a `-->` that is meant for it. */
function endOfInlineComment(text: string, start: number): number | undefined {
  const mark = marksAfter(start).exec(text);
  const end = mark?.[0] === CLOSE ? mark.index + CLOSE.length : undefined;
  return end !== undefined && judge(text, start, end) !== 'prose' ? end : undefined;
}

/**
 * As in HTML, a comment ends at the first `-->`. But once it holds a fence, comments nest: the `-->` of a comment
 * in a template that was switched off neither switches the rest on, nor covers up a missing `-->`.
 */
function endOfBlockComment(text: string, start: number, file: SourceFile): number {
  const marks = marksAfter(start);
  let depth = 1;
  let holdsFence = false;
  let checked = start + OPEN.length;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    holdsFence ||= FENCE_LINE.test(text.slice(checked, mark.index));
    checked = mark.index;
    if (mark[0] === CLOSE) depth--;
    else if (holdsFence) depth++;
    if (depth === 0) return mark.index + CLOSE.length;
  }
  if (!holdsFence && !FENCE_LINE.test(text.slice(checked))) return text.length;
  throw new VengeanceError('UNCLOSED_COMMENT', {
    message: 'This HTML comment is never closed, so it hides the sections and fences after it.',
    fix: 'End it with `-->`.',
    at: positionAt({ text, start: startOf(file) }, start),
  });
}

function marksAfter(start: number): RegExp {
  const marks = /<!(?=--)|-->/g;
  // The dashes of `<!--` may also be those of `-->`: `<!-->` is a whole comment.
  marks.lastIndex = start + '<!'.length;
  return marks;
}
