import type { Json } from '../../protocol/files.ts';
import { hang, indentAt, lineEnd, lineStart } from '../text/indentation.ts';
import { insertAt, removeLines, type Span, splice } from '../text/splice.ts';
import { blockText, inline } from './print.ts';
import type { Pair, Syntax } from './syntax.ts';
import type { DataText, PairText } from './text.ts';

/** The lines of a pair: from the comments above it to those indented under it. */
export function extentOf(source: DataText, pair: Span): Span {
  const { text } = source;
  let end = lineEnd(text, pair.end);
  for (const comment of source.commentsIn({ start: end, end: text.length })) {
    const isUnder = source.columnOf(comment.start) > source.columnOf(pair.start);
    if (!isUnder || text.slice(end, comment.start).trim() !== '') break;
    end = comment.end;
  }
  return { start: source.commentsAbove(pair.start)[0]?.start ?? pair.start, end };
}

function isSpaced(source: DataText, { pairs }: Syntax): boolean {
  const extents = pairs.map((pair) => extentOf(source, pair));
  const gaps = extents.slice(1).map(({ start }, at) => source.text.slice(extents[at]?.end, start));
  return gaps.length > 0 && gaps.every((between) => /\n[ \t]*\n/.test(between));
}

export function blockPairText(source: DataText, mapping: Syntax, pair: Pair): PairText {
  const above = source.commentsAbove(pair.start).map((comment) => source.slice(comment));
  const body = source.unindented({ start: pair.start, end: extentOf(source, pair).end });
  return { above, body, after: '', isSpaced: isSpaced(source, mapping) };
}

export function removeFromBlock(source: DataText, pair: Pair): string {
  return removeLines(source.text, extentOf(source, pair));
}

export function insertInBlock(source: DataText, mapping: Syntax, index: number, written: PairText): string {
  const { text } = source;
  const { pairs, start } = mapping;
  const indent = indentAt(text, start);
  const lines = indent + hang(linesOf(written), indent);
  const extents = pairs.map((pair) => extentOf(source, pair));
  const gap = (pairs.length === 1 ? written.isSpaced : isSpaced(source, mapping)) ? '\n\n' : '\n';
  const previous = extents[index - 1];
  if (previous) return insertAt(text, previous.end, gap + lines);
  return insertAt(text, lineStart(text, extents[0]?.start ?? start), lines + gap);
}

export function linesOf({ above, body, after }: PairText): string {
  return [...above, body + after].join('\n');
}

/** Gives a pair of a block mapping another value. The comment on the line of its key stays there. */
export function replaceInBlock(source: DataText, pair: Pair, value: Json): string {
  const { text, unit } = source;
  const below = blockText(value, unit);
  if (pair.value.kind === 'scalar' && pair.value.start > lineEnd(text, pair.start)) {
    const written = below ?? inline(value, 'block', text[pair.value.start]);
    return splice(text, pair.value, hang(written, indentAt(text, pair.value.start)));
  }
  const isInline = pair.value.start < pair.end && pair.end <= lineEnd(text, pair.start);
  if (!isInline || (below !== undefined && pair.value.kind === 'scalar')) {
    return below === undefined
      ? rewritePair(source, pair, ` ${inline(value, 'block')}`, '')
      : putBelow(source, pair, below);
  }
  return splice(text, pair.value, inline(value, 'block', text[pair.value.start]));
}

/** Replaces a pair's value with lines under its key. */
export function putBelow(source: DataText, pair: Pair, lines: string): string {
  return rewritePair(source, pair, '', hang(`\n${lines}`, indentAt(source.text, pair.start) + source.unit));
}

function rewritePair(source: DataText, pair: Pair, beside: string, below: string): string {
  const { text } = source;
  const start = text.indexOf(':', pair.keyEnd) + 1;
  const [comment] = source.commentsIn({ start, end: lineEnd(text, start) });
  const remark = comment ? (/[ \t]*$/.exec(text.slice(start, comment.start))?.[0] ?? '') + source.slice(comment) : '';
  return splice(text, { start, end: lineEnd(text, pair.end) }, beside + remark + below);
}
