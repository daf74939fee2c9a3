import { type Excerpt, type Position, type SourceFile, sourceFile } from '../../diagnostics/position.ts';
import type { Code } from '../tree.ts';
import type { PugLocation } from './pug-tree.ts';
import { ViewComments } from './view-comments.ts';

/** The body of a `//- @locals` comment, and how its file comes to be a part of the view. */
export interface LocalsSource extends Excerpt {
  readonly from: 'view' | 'layout' | 'include';
}

/** The files that one template is made of. Turns Pug's lines and columns into positions in them. */
export class Sources {
  readonly entry: Excerpt;
  readonly comments: ViewComments;
  readonly #files = new Map<string, SourceFile>();
  readonly #lines = new Map<SourceFile, string[]>();

  constructor(entry: Excerpt, comments = new ViewComments()) {
    this.comments = comments;
    this.entry = entry;
  }

  add(filename: string, text: string): void {
    if (filename !== this.entry.start.file.filename) this.#files.set(filename, sourceFile(filename, text));
  }

  position({ filename, line, column }: PugLocation): Position {
    const { start } = this.entry;
    const included = filename === undefined ? undefined : this.#files.get(filename);
    if (included) return { file: included, line: line || 1, column: column || 1 };
    // The lexer is told the entry's first line, but not how far its fence is indented.
    return { file: start.file, line: line || start.line, column: (column || 1) + start.column - 1 };
  }

  /** Code within a node. Pug notes only where the node starts; `skip` characters of it come before the code. */
  code(code: string, node: PugLocation, skip = 0): Code {
    const at = this.position(node);
    const [firstLine = ''] = code.split('\n', 1);
    const text = this.line(at.file, at.line);
    const found = text.indexOf(firstLine, at.column - 1 + skip);
    // An attribute's value may start on the line after its `=`.
    const below = found < 0 && text.trimEnd().endsWith('=') ? this.line(at.file, at.line + 1).indexOf(firstLine) : -1;
    if (below >= 0) return { code, at: { ...at, line: at.line + 1, column: below + 1 } };
    return { code, at: found < 0 ? at : { ...at, column: found + 1 } };
  }

  /** The view's own come first, then those of its layouts from the nearest, then those of its includes. */
  localsComments(): LocalsSource[] {
    const { locals, lineage } = this.comments;
    const files = new Set([...lineage, ...locals.map(({ filename }) => filename)]);
    return [...files].flatMap((file, index) => {
      const from = index === 0 ? 'view' : index < lineage.length ? 'layout' : 'include';
      const own = locals.filter(({ filename }) => filename === file);
      return own.map(({ text, ...place }): LocalsSource => ({ text, start: this.position(place), from }));
    });
  }

  line(file: SourceFile, number: number): string {
    let lines = this.#lines.get(file);
    if (!lines) {
      lines = file.text.split('\n');
      this.#lines.set(file, lines);
    }
    return lines[number - 1] ?? '';
  }
}
