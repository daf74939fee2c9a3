import { lazy } from '../../files/lazy.ts';
import { parseExpression } from '../javascript.ts';
import type { PugToken } from './pug-tree.ts';

interface Lexer {
  input: string;
  incrementColumn(count: number): void;
}

/** What we add to Pug's lexer: today's JavaScript in expressions, and `!doctype`. */
export const lexerPlugin = {
  isExpression(_lexer: Lexer, code: string): boolean {
    parseExpression(code);
    return true;
  },

  doctype(lexer: Lexer): boolean {
    if (lexer.input[0] === '!' && /^!doctype\b/i.test(lexer.input)) {
      lexer.input = `doctype${lexer.input.slice('!doctype'.length)}`;
      lexer.incrementColumn(1);
    }
    // Pug's own rule reads the rest.
    return false;
  },
};

export interface TokenSource {
  readonly tokens: PugToken[];
  getTokens(): PugToken[];
}

export const pugLexer = lazy<{ Lexer: new (source: string, options: object) => TokenSource }>('pug-lexer');

type Rules = Record<string, ((...given: unknown[]) => unknown) | undefined>;

/** Does what Pug's method of this name does. That one builds two arrays for each rule that it tries on each token. */
function callLexerFunction(this: Rules & { plugins: Rules[] }, rule: string, ...given: unknown[]): unknown {
  for (const plugin of this.plugins) if (plugin[rule]?.(this, ...given)) return true;
  return this[rule]?.(...given);
}

/** Pug reports a bracket that is never closed at the end of the file. This moves that to where it opens. */
export function tokensOf(lexer: TokenSource): PugToken[] {
  try {
    return Object.assign(lexer, { callLexerFunction }).getTokens();
  } catch (thrown) {
    const error = Object(thrown);
    const reached = lexer.tokens.at(-1)?.loc.end;
    const ranOut = error.code === 'PUG:NO_END_BRACKET' && error.msg.startsWith('The end of the string');
    throw ranOut && reached ? Object.assign(error, { line: reached.line, column: reached.column }) : thrown;
  }
}
