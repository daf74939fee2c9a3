import { lexerPlugin, pugLexer, type TokenSource, tokensOf } from '../../../../compiler/parse/lexer-plugin.ts';
import type { PugToken } from '../../../../compiler/parse/pug-tree.ts';
import { attempt } from '../../../../diagnostics/outcome.ts';
import type { Span } from '../../text/splice.ts';

export interface LexerToken extends PugToken {
  readonly name?: string;
  readonly mode?: string;
  readonly key?: string | null;
  readonly code?: string;
  readonly args?: string | null;
  readonly buffer?: boolean;
  readonly mustEscape?: boolean;
}

/**
 * The text that one rule of Pug's lexer consumed, and the tokens that it made. Pug's columns drift in places, but how
 * much it consumed is exact.
 */
export interface LexerStep extends Span {
  readonly first: LexerToken;
  readonly tokens: readonly LexerToken[];
}

interface Lexer extends TokenSource {
  readonly input: string;
  readonly interpolated: boolean;
}

/** `text` has no BOM and no `\r`. Throws Pug's own errors, after `onStep` has been told where the failing step starts. */
export function stepsOf(text: string, onStep?: (offset: number) => void): LexerStep[] {
  const marks: { offset: number; count: number }[] = [];
  const marker = {
    advance({ interpolated, input, tokens }: Lexer): boolean {
      if (interpolated) return false;
      marks.push({ offset: text.length - input.length, count: tokens.length });
      onStep?.(text.length - input.length);
      return false;
    },
  };
  const all: LexerToken[] = tokensOf(new (pugLexer().Lexer)(text, { plugins: [marker, lexerPlugin] }));
  return marks.flatMap(({ offset, count }, index) => {
    const next = marks[index + 1];
    const tokens = all.slice(count, next?.count);
    return tokens[0] ? { start: offset, end: next?.offset ?? text.length, first: tokens[0], tokens } : [];
  });
}

/** The tokens of a piece of Pug, or none if it is not Pug. */
export function tryTokens(text: string): LexerToken[] {
  return attempt(() => stepsOf(text)).value?.flatMap(({ tokens }) => tokens) ?? [];
}
