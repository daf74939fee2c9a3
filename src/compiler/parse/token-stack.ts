import type { PugToken } from './pug-tree.ts';

/** What Pug's parser reads from. Its own stream moves the whole list for each token, which is quadratic. */
export class TokenStack {
  readonly #reversed: PugToken[];

  constructor(tokens: readonly PugToken[]) {
    this.#reversed = tokens.toReversed();
  }

  lookahead(index: number): PugToken {
    const token = this.#reversed.at(-1 - index);
    if (!token) throw new Error('The template ends too soon.');
    return token;
  }

  peek(): PugToken {
    return this.lookahead(0);
  }

  advance(): PugToken {
    const token = this.peek();
    this.#reversed.pop();
    return token;
  }

  defer(token: PugToken): void {
    this.#reversed.push(token);
  }
}
