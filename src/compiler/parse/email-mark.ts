import type { PugBlock, PugToken } from './pug-tree.ts';

const MARK = '@email';

/** Finds out whether a view is a mail: whether it, or a view that it extends, has the comment `//- @email`. */
export class EmailMarks {
  isEmail = false;
  readonly #marked = new Set<string | undefined>();

  /** Takes each file's tokens while they still hold its comments. */
  noteTokens(tokens: readonly PugToken[], filename: string | undefined): void {
    const isMark = (token: PugToken, index: number): boolean =>
      token.type === 'comment' && !Object(token).buffer && commentText(tokens, index) === MARK;
    if (tokens.some(isMark)) this.#marked.add(filename);
  }

  /** Takes the tree before it is linked. An `include` does not count, so that a page can show a mail within it. */
  noteTree(tree: PugBlock): void {
    const first: { type: string; file?: { ast?: PugBlock } } | undefined = tree.nodes[0];
    if (this.#marked.has(tree.filename)) this.isEmail = true;
    else if (first?.type === 'Extends' && first.file?.ast) this.noteTree(first.file.ast);
  }
}

/** What follows `//-` on its line, and the lines that are indented below it. */
function commentText(tokens: readonly PugToken[], index: number): string {
  let text = String(tokens[index]?.val ?? '');
  if (tokens[index + 1]?.type !== 'start-pipeless-text') return text.trim();
  for (let next = index + 2; tokens[next] && tokens[next]?.type !== 'end-pipeless-text'; next++) {
    text += `\n${tokens[next]?.val ?? ''}`;
  }
  return text.trim();
}
