/*
 * What is being typed seldom parses: `m.ui.card(size="`. So a word is put in at the caret, and then the quote and the
 * brackets that may be open are closed, in one way after another, until the real parser takes the text. Where that word
 * has landed in the tree says what is being written.
 */

/** It passes for a tag, a class, an attribute, a variable and a YAML key. */
export const CARET = '__caret__';

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '`': '`' };

/** The text with `CARET` at this offset, as it might be once it is finished. The likeliest comes first. */
export function markedTexts(text: string, offset: number, endings: readonly string[] = ['']): Set<string> {
  const [before, after] = [text.slice(0, offset), text.slice(offset)];
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const quotes = ['', ...['"', "'"].filter((quote) => line.includes(quote))];
  const open = unclosedIn(before);
  const closings = [0, 1, 2, 3, open.length].flatMap((count) =>
    quotes.flatMap((quote) => endings.map((ending) => quote + ending + open.slice(0, count))),
  );
  const rests = [after, after.replace(/^.*/, ''), ''];
  return new Set(rests.flatMap((rest) => closings.map((closing) => before + CARET + closing + rest)));
}

/** Innermost first. It is only a guess, since a bracket may stand in text. */
function unclosedIn(text: string): string {
  const open: string[] = [];
  for (const character of text) {
    if (character === open[0]) open.shift();
    else if (character in CLOSERS) open.unshift(CLOSERS[character] as string);
  }
  return open.join('');
}

/** What stands before the caret in a word that holds it. */
export function typedIn(word: string): string {
  return word.slice(0, word.indexOf(CARET));
}
