const END = '-->';
const ZERO = '0'.charCodeAt(0);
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
    let end = at + mark.length;
    let id = 0;
    for (let digit = html.charCodeAt(end) - ZERO; digit >= 0 && digit <= 9; digit = html.charCodeAt(++end) - ZERO)
      id = id * 10 + digit;
    if (end > at + mark.length) {
      filled += html.slice(from, at) + textOf(id);
      from = end + END.length;
    }
    at = html.indexOf(mark, end);
  }
  return filled + html.slice(from);
}
