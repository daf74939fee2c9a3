/** As much of CSS, Sass, Less and Stylus as it takes to find the files that they name. */
export interface StyleToken {
  /** A `url` is the inside of `url()` with no quotes. A `word` may start with `@`. */
  readonly kind: 'string' | 'url' | 'word' | 'sign';
  readonly text: string;
  readonly offset: number;
}

const WORD = /@?[\w.-]+/y;
/** Anything else in `url()` is an expression, such as `$dir + '/a.png'`. */
const PLAIN_URL = /\(\s*((?:#\{[^{}]*\}|\\.|[^\s"'()$\\#]|#(?!\{))*)\s*\)/y;

export function* styleTokens(text: string, hasLineComments: boolean): Generator<StyleToken> {
  const match = (pattern: RegExp, offset: number): RegExpExecArray | null =>
    Object.assign(pattern, { lastIndex: offset }).exec(text);
  const after = (mark: string, from: number): number => {
    const found = text.indexOf(mark, from);
    return found < 0 ? text.length : found + mark.length;
  };
  for (let offset = 0, end = 1; offset < text.length; offset = end, end++) {
    const character = text.charAt(offset);
    const word = match(WORD, offset)?.[0];
    if (text.startsWith('/*', offset)) end = after('*/', offset + 2);
    else if (hasLineComments && text.startsWith('//', offset)) end = after('\n', offset);
    else if (character === '"' || character === "'") {
      end = closingQuote(text, offset) + 1;
      yield { kind: 'string', text: text.slice(offset + 1, end - 1), offset };
    } else if (word) {
      const url = word.toLowerCase() === 'url' ? match(PLAIN_URL, offset + word.length) : null;
      end = offset + word.length + (url?.[0].length ?? 0);
      yield { kind: url ? 'url' : 'word', text: url?.[1] ?? word, offset };
    } else if (character === '\\') end++;
    else if (character.trim() !== '') yield { kind: 'sign', text: character, offset };
  }
}

/** Quotes inside `#{…}` do not end a string. A line's end does. */
function closingQuote(text: string, start: number): number {
  let depth = 0;
  for (let offset = start + 1; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '\n' || (character === text[start] && depth === 0)) return offset;
    if (character === '\\') offset++;
    else if (text.startsWith('#{', offset)) depth++;
    else if (character === '}' && depth > 0) depth--;
  }
  return text.length;
}
