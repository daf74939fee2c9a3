import { parseExpression } from '../javascript.ts';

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
