import { beforeSpaces, hang, indentAt, lineEnd, lineStart, startsLine } from '../text/indentation.ts';
import { insertAt, removeLines, type Span, splice } from '../text/splice.ts';
import type { Pair, Syntax } from './syntax.ts';
import type { DataText, PairText } from './text.ts';

/** The offset of the comma after a pair, if it has one. */
export function commaAfter(source: DataText, { end }: Span): number | undefined {
  let offset = end;
  for (;;) {
    while (/\s/.test(source.text.charAt(offset))) offset++;
    const comment = source.comments.find(({ start }) => start === offset);
    if (!comment) return source.text[offset] === ',' ? offset : undefined;
    offset = comment.end;
  }
}

/** What follows a pair on its line, but for its comma, if that is only comments. */
export function restOfLine(source: DataText, pair: Span): string | undefined {
  const line = { start: pair.end, end: lineEnd(source.text, pair.end) };
  const code = source
    .commentsIn(line)
    .reduce((rest, comment) => rest.replace(source.slice(comment), ''), source.slice(line));
  if (!/^\s*,?\s*$/.test(code)) return undefined;
  const comma = commaAfter(source, pair) ?? line.end;
  return source.text.slice(line.start, Math.min(comma, line.end)) + source.text.slice(comma + 1, line.end);
}

export function hasOwnLines(source: DataText, pair: Span): boolean {
  return startsLine(source.text, pair.start) && restOfLine(source, pair) !== undefined;
}

export function flowPairText(source: DataText, pair: Pair): PairText {
  const body = source.unindented(pair);
  if (!hasOwnLines(source, pair)) return { above: [], body, after: '' };
  const above = source.commentsAbove(pair.start).map((comment) => source.unindented(comment));
  return { above, body, after: restOfLine(source, pair) ?? '' };
}

export function removeFromFlow(source: DataText, mapping: Syntax, pair: Pair): string {
  const comma = commaAfter(source, pair);
  const isAlone = hasOwnLines(source, pair);
  const above = isAlone ? source.commentsAbove(pair.start) : [];
  const whole = { start: above[0]?.start ?? pair.start, end: isAlone ? lineEnd(source.text, pair.end) : pair.end };
  if (mapping.pairs.length === 1 && source.commentsIn(mapping).length === source.commentsIn(whole).length) {
    return splice(source.text, mapping, '{}');
  }
  const dropComma = (text: string, at: number | undefined): string =>
    at === undefined ? text : splice(text, { start: at, end: at + 1 });

  let text = isAlone && (comma ?? 0) < whole.end ? source.text : dropComma(source.text, comma);
  if (isAlone) text = removeLines(text, whole);
  else if (!startsLine(text, pair.start)) text = splice(text, { start: beforeSpaces(text, pair.start), end: pair.end });
  else text = splice(text, { start: pair.start, end: pair.end + text.slice(pair.end).search(/[^ \t]/) });
  const previous = mapping.pairs.at(-2);
  return comma === undefined && previous ? dropComma(text, commaAfter(source, previous)) : text;
}

/** Whether a mapping has a line for each pair, so that another can take one with its comments. */
export function isOpen(source: DataText, { pairs, start, end }: Syntax): boolean {
  return pairs.length === 0 ? lineEnd(source.text, start) < end : pairs.every((pair) => hasOwnLines(source, pair));
}

/** Gives each pair of a mapping a line. */
export function openUp(source: DataText, mapping: Syntax): string {
  const indent = indentAt(source.text, mapping.start);
  const breakBefore = (text: string, offset: number, margin: string): string =>
    startsLine(text, offset) ? text : splice(text, { start: beforeSpaces(text, offset), end: offset }, `\n${margin}`);
  return mapping.pairs.reduceRight(
    (text, { start }) => breakBefore(text, start, indent + source.unit),
    breakBefore(source.text, mapping.end - 1, indent),
  );
}

export function insertInFlow(source: DataText, mapping: Syntax, index: number, written: PairText): string {
  const { text } = source;
  const [previous, next] = [mapping.pairs[index - 1], mapping.pairs[index]];
  const closing = mapping.end - 1;
  if (!isOpen(source, mapping)) {
    if (next) return insertAt(text, next.start, `${written.body}, `);
    if (previous) return insertAt(text, previous.end, `, ${written.body}`);
    return splice(text, { start: beforeSpaces(text, closing), end: closing }, ` ${written.body} `);
  }
  const sibling = previous ?? next;
  const indent = sibling ? indentAt(text, sibling.start) : indentAt(text, mapping.start) + source.unit;
  const lacksComma = previous !== undefined && commaAfter(source, previous) === undefined;
  const comma = sibling && !lacksComma ? ',' : '';
  const lines = hang(['', ...written.above, written.body + comma + written.after].join('\n'), indent);
  if (!previous) {
    const below = next ? (source.commentsAbove(next.start)[0]?.start ?? next.start) : closing;
    return insertAt(text, lineStart(text, below) - 1, lines);
  }
  const added = insertAt(text, lineEnd(text, previous.end), lines);
  return lacksComma ? insertAt(added, previous.end, ',') : added;
}
