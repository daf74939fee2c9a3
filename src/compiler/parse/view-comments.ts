import type { PugBlock, PugToken } from './pug-tree.ts';

const EMAIL = '@email';
const LOCALS = /^\s*@locals(?=\s|$)/;

/** A `//- @locals` comment of one file. */
export interface LocalsComment {
  readonly filename: string | undefined;
  readonly line: number;
  /** The comment's lines in full, with spaces in place of `//- @locals`, so that its fields keep their columns. */
  readonly text: string;
}

/** Collects the comments that say something of a view, `//- @email` and `//- @locals`, before Pug strips them. */
export class ViewComments {
  readonly locals: LocalsComment[] = [];
  /** The view's own file, and then those that it extends. */
  lineage: readonly (string | undefined)[] = [];
  readonly #emails = new Set<string | undefined>();

  /** An `include` does not count, so that a page can show a mail within it. */
  get isEmail(): boolean {
    return this.lineage.some((filename) => this.#emails.has(filename));
  }

  /** Takes each file's tokens while they still hold its comments. */
  noteTokens(tokens: readonly PugToken[], filename: string | undefined): void {
    for (const [index, token] of tokens.entries()) {
      if (token.type !== 'comment' || Object(token).buffer) continue;
      const text = commentText(tokens, index);
      if (text.trim() === EMAIL) this.#emails.add(filename);
      const { line } = token.loc.start;
      // A file that is included twice is read twice.
      if (LOCALS.test(text) && !this.locals.some((known) => known.filename === filename && known.line === line)) {
        this.locals.push({ filename, line, text: text.replace('@locals', (mark) => ' '.repeat(mark.length)) });
      }
    }
  }

  /** Takes the tree before it is linked. */
  noteTree(tree: PugBlock): void {
    this.lineage = lineageOf(tree);
  }
}

function lineageOf(tree: PugBlock): (string | undefined)[] {
  const first: { type: string; file?: { ast?: PugBlock } } | undefined = tree.nodes[0];
  return [tree.filename, ...(first?.type === 'Extends' && first.file?.ast ? lineageOf(first.file.ast) : [])];
}

/** What follows `//-` on its line, and the lines that are indented below it, each at its own line and column. */
function commentText(tokens: readonly PugToken[], index: number): string {
  const { val, loc } = tokens[index] as PugToken;
  const lines = [' '.repeat(loc.start.column - 1 + '//-'.length) + String(val ?? '')];
  if (tokens[index + 1]?.type === 'start-pipeless-text') {
    for (let next = index + 2; tokens[next] && tokens[next]?.type !== 'end-pipeless-text'; next++) {
      const {
        type,
        val: text,
        loc: { start },
      } = tokens[next] as PugToken;
      // Pug may be indented with tabs, and YAML may not.
      const spaced = String(text).replace(/^\s+/, (indent) => indent.replaceAll('\t', ' '));
      if (type === 'text') lines[start.line - loc.start.line] = ' '.repeat(start.column - 1) + spaced;
    }
  }
  return lines.join('\n');
}
