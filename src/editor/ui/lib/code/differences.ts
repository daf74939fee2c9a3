export interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** Small replacements that turn one text into the other, so that a caret between two of them stays where it is. */
export function differences(before: string, after: string, offset = 0): Replacement[] {
  if (before === after) return [];
  const most = Math.min(before.length, after.length);
  let start = 0;
  while (start < most && before[start] === after[start]) start++;
  let end = 0;
  while (end < most - start && before.at(-1 - end) === after.at(-1 - end)) end++;

  const removed = before.slice(start, before.length - end);
  const insert = after.slice(start, after.length - end);
  const from = offset + start;
  const anchor = sharedLine(removed, insert);
  if (!anchor) return [{ from, to: from + removed.length, insert }];

  const [inRemoved, inInserted] = [removed.indexOf(anchor), insert.indexOf(anchor)];
  return [
    ...differences(removed.slice(0, inRemoved), insert.slice(0, inInserted), from),
    ...differences(removed.slice(inRemoved), insert.slice(inInserted), from + inRemoved),
  ];
}

/** The middle one of the whole lines that each text has exactly once, with its line breaks. */
function sharedLine(one: string, other: string): string | undefined {
  const inOther = singleLines(other);
  const shared = [...singleLines(one)].filter((line) => inOther.has(line));
  return shared.length > 0 ? `\n${shared[shared.length >> 1]}\n` : undefined;
}

function singleLines(text: string): Set<string> {
  const counts = new Map<string, number>();
  for (const line of text.split('\n').slice(1, -1)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return new Set([...counts].filter(([, count]) => count === 1).map(([line]) => line));
}
