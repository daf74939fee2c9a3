import type { DataSource } from '../../schema/data.ts';
import { KEYWORDS } from '../../schema/read/keywords.ts';
import { TYPES } from '../../schema/read/type-names.ts';
import { type DataWord, readData, wordsOf } from '../read/data.ts';
import type { SiteIndex } from '../site-index.ts';
import type { Completions } from '../types.ts';
import { offer, offerNames, plainItems } from './items.ts';
import { CARET, markedTexts, typedIn } from './marked.ts';

/** Types, models and keywords, in Attributes, a Model or `@locals`. */
export function completeData(source: DataSource, offset: number, index: SiteIndex): Completions | undefined {
  const startsLine = /(?:^|\n)[ \t]*[\w$]*$/.test(source.text.slice(0, offset));
  const atCaret = (words: readonly DataWord[]): string | undefined =>
    words.find(({ text }) => text.includes(CARET))?.text;
  // A word alone on its line would read as a type, where a keyword is far more likely.
  for (const text of markedTexts(source.text, offset, startsLine ? [': 0', ''] : [''])) {
    const data = readData({ ...source, text });
    if (!data.source.text.includes(CARET)) continue;
    const { types, keywords } = wordsOf(data);
    const [type, keyword] = [atCaret(types), atCaret(keywords)];
    if (keyword !== undefined) return offer(typedIn(keyword), plainItems(KEYWORDS.keys(), 'keyword'));
    if (type === undefined) return undefined;
    return offerNames(index, { kind: 'model', typed: typedIn(type), others: plainItems(TYPES, 'keyword') });
  }
  return undefined;
}
