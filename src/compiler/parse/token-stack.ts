import type { Token } from './pug-tree.ts';

/** What Pug's parser reads from. Its own stream moves the whole list for each token, which is quadratic. */
export class TokenStack {
  readonly #reversed: Token[];

  constructor(tokens: readonly Token[]) {
    this.#reversed = tokens.toReversed();
  }

  lookahead(index: number): Token {
    const token = this.#reversed.at(-1 - index);
    if (!token) throw new Error('The template ends too soon.');
    return token;
  }

  peek(): Token {
    return this.lookahead(0);
  }

  advance(): Token {
    const token = this.peek();
    this.#reversed.pop();
    return token;
  }

  defer(token: Token): void {
    this.#reversed.push(token);
  }
}
