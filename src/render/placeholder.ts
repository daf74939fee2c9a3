const END = '-->';
let start: string | undefined;

/** A UUID comes as a tree of short strings, which each page would have to walk. `join` gives one flat string. */
function opening(): string {
  start ??= ['<!--', crypto.randomUUID(), ':'].join('');
  return start;
}

/** Holds a place in the output. Data can't forge it, since it is random and never sent. */
export function placeholder(kind: string | number): string {
  return opening() + kind + END;
}

/** Replaces each placeholder whose kind is a number. A regular expression would take a fifth of a page's time. */
export function withPlaceholdersFilled(html: string, textOf: (id: number) => string): string {
  const mark = opening();
  let filled = '';
  let from = 0;
  for (let at = html.indexOf(mark); at >= 0; ) {
    const end = html.indexOf(END, at + mark.length);
    if (end < 0) break;
    const id = Number(html.slice(at + mark.length, end));
    if (!Number.isNaN(id)) {
      filled += html.slice(from, at) + textOf(id);
      from = end + END.length;
    }
    at = html.indexOf(mark, end + END.length);
  }
  return filled + html.slice(from);
}
