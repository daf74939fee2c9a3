import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../protocol/files.ts';
import { hang, indentAt, lineEnd, lineStart } from '../text/indentation.ts';
import { splice } from '../text/splice.ts';
import { commaAfter, hasOwnLines, restOfLine } from './flow.ts';
import { inline, itemText } from './print.ts';
import type { Syntax } from './syntax.ts';
import type { DataText } from './text.ts';

/** An item's lines, with the comments above it, cut where its comma goes. */
interface Written {
  readonly head: string;
  readonly tail: string;
}

/**
 * Changes a list that has a line for each item. The items that stay keep their lines and their comments. Undefined for
 * any other value.
 */
export function replaceItems(source: DataText, list: Syntax, value: Json, old: Json | undefined): string | undefined {
  const { text } = source;
  const [first, last] = [list.items[0], list.items.at(-1)];
  if (!first || !last || !Array.isArray(value) || !Array.isArray(old) || value.length === 0) return undefined;
  if (!list.isBlock && !list.items.every((item) => hasOwnLines(source, item))) return undefined;

  const top = list.isBlock ? list.start : first.start;
  const indent = indentAt(text, top);
  const start = lineStart(text, source.commentsAbove(top)[0]?.start ?? top);
  let end = start - 1;
  const unused = list.items.map((item, index) => {
    const head = text.slice(end + 1, item.end);
    end = lineEnd(text, item.end);
    const tail = list.isBlock ? text.slice(item.end, end) : (restOfLine(source, item) ?? '');
    return { value: old[index], head, tail };
  });
  const written = value.map((item): Written => {
    const index = unused.findIndex((one) => isDeepStrictEqual(one.value, item));
    const [kept] = index < 0 ? [] : unused.splice(index, 1);
    const fresh = list.isBlock ? itemText(item, source.unit) : inline(item, source.styleOf(list));
    return kept ?? { head: indent + hang(fresh, indent), tail: '' };
  });
  const commas = list.isBlock ? 0 : written.length - (commaAfter(source, last) === undefined ? 1 : 0);
  const lines = written.map(({ head, tail }, index) => head + (index < commas ? ',' : '') + tail);
  return splice(text, { start, end }, lines.join('\n'));
}
