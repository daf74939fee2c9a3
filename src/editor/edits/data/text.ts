import { indentUnit, lineStart } from '../text/indentation.ts';
import type { Span } from '../text/splice.ts';
import type { DataStyle } from './print.ts';
import { commentsOf, type DataLanguage, type Syntax, syntaxOf } from './syntax.ts';

/** The text of a pair that is being inserted into a mapping, with the comments that belong to it. */
export interface PairText {
  /** The comments on the lines above it. */
  readonly above: readonly string[];
  /** `key: value`, indented as if the key stood at the margin. */
  readonly body: string;
  /** The comment at the end of its last line, with the spaces before that. In block style it is part of `body`. */
  readonly after: string;
  /** Whether blank lines stood between the pairs where it came from. */
  readonly isSpaced?: boolean;
}

/** The text of a data fence, and what the splices need to know of it. */
export class DataText {
  readonly text: string;
  readonly language: DataLanguage;
  readonly unit: string;
  readonly comments: readonly Span[];
  /** Undefined if the fence holds no mapping yet. */
  readonly root: Syntax | undefined;

  constructor(text: string, language: DataLanguage) {
    this.text = text;
    this.language = language;
    this.unit = indentUnit(text);
    this.comments = commentsOf(text, language);
    const root = syntaxOf(text, language);
    this.root = root?.kind === 'mapping' ? root : undefined;
  }

  styleOf({ isBlock }: Syntax): DataStyle {
    return this.language === 'json' ? 'json' : isBlock ? 'block' : 'flow';
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  commentsIn({ start, end }: Span): Span[] {
    return this.comments.filter((comment) => comment.start >= start && comment.end <= end);
  }

  /** The comments right above what starts a line, with no blank line between. */
  commentsAbove(offset: number): Span[] {
    const column = this.columnOf(offset);
    const above: Span[] = [];
    let start = offset;
    for (const comment of this.commentsIn({ start: 0, end: offset }).reverse()) {
      const lead = this.text.slice(comment.start - this.columnOf(comment.start), comment.start);
      if (!/^[ \t]*\n[ \t]*$/.test(this.text.slice(comment.end, start)) || lead.trim() || lead.length > column) break;
      above.unshift(comment);
      start = comment.start;
    }
    return above;
  }

  columnOf(offset: number): number {
    return offset - lineStart(this.text, offset);
  }

  /** A span's text, with as much indentation taken from its further lines as its first has. */
  unindented(span: Span): string {
    return this.slice(span).replace(new RegExp(`\\n[ \\t]{0,${this.columnOf(span.start)}}`, 'g'), '\n');
  }
}
