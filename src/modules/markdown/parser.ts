import type { MarkdownIt, StateBlock, Token } from 'markdown-it';
import { lazy } from '../../files/lazy.ts';

const markdownIt = lazy<typeof import('markdown-it').default>('markdown-it');

const DEEPEST_NESTING = 40;

/** Gives the block tokens of a text. `env` reaches added rules as `state.env`. */
export type BlockParser = (text: string, env?: Record<string, unknown>) => Token[];

/** CommonMark's block structure, made when first used. Inline Markdown is never parsed: no code stands in it. */
export function blockParser(extend?: (markdown: MarkdownIt) => void): BlockParser {
  let markdown: MarkdownIt | undefined;
  return (text, env = {}) => {
    markdown ??= create(extend);
    const tokens: Token[] = [];
    markdown.block.parse(text, markdown, env, tokens);
    return tokens;
  };
}

function create(extend?: (markdown: MarkdownIt) => void): MarkdownIt {
  // With HTML on, a fence straight after `<details>` would vanish into the HTML block.
  const markdown = new (markdownIt())('commonmark', { html: false, maxNesting: DEEPEST_NESTING * 2 });
  markdown.disable('reference');
  markdown.block.ruler.before('blockquote', 'too_deep', skipTooDeep);
  markdown.block.ruler.before('blockquote', 'end_of_quote', endQuote, { alt: ['blockquote'] });
  extend?.(markdown);
  return markdown;
}

/** At its own limit of nesting, markdown-it drops the rest of the file. This rule steps in first, and drops one line. */
function skipTooDeep(state: StateBlock, line: number): boolean {
  if (state.level < DEEPEST_NESTING) return false;
  state.line = line + 1;
  return true;
}

/** A quote ends at its first line with no `>`. Looking further for a lazy continuation takes quadratic time. */
function endQuote(_state: StateBlock, _line: number, _endLine: number, isLookahead: boolean): boolean {
  return isLookahead;
}
