import { bomOf, usualEnding, withPlainEndings } from '../../text/endings.ts';
import { lineStart } from '../../text/indentation.ts';
import type { Span } from '../../text/splice.ts';

export interface Splice extends Span {
  readonly text: string;
}

/** A file's text as Pug reads it, and the way back to the text as it was saved. */
export class PugSource {
  readonly saved: string;
  /** No BOM, and each line ends in `\n`, the last too. All offsets are into this. */
  readonly text: string;

  constructor(saved: string) {
    this.saved = saved;
    const text = withPlainEndings(saved.slice(bomOf(saved).length));
    this.text = text === '' || text.endsWith('\n') ? text : `${text}\n`;
  }

  get ending(): string {
    return usualEnding(this.saved);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  lineStart(offset: number): number {
    return lineStart(this.text, offset);
  }

  /** Where the `\n` of this line is. */
  lineEnd(offset: number): number {
    return this.text.indexOf('\n', offset);
  }

  /** The whole lines that a range touches. */
  lines({ start, end }: Span): Span {
    return { start: this.lineStart(start), end: this.lineEnd(end) + 1 };
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), this.lineEnd(offset)))?.[0] ?? '';
  }

  /** The saved text with these changes, which must not overlap. New lines end as most of the file's do. */
  with(splices: readonly Splice[]): string {
    const { ending } = this;
    const lacksEnding = this.text !== '' && !/[\r\n]$/.test(this.saved);
    const saved = lacksEnding ? this.saved + ending : this.saved;

    let from = bomOf(saved).length;
    let result = saved.slice(0, from);
    let offset = 0;
    const passTo = (target: number): string => {
      const start = from;
      for (; offset < target; offset++) from += saved.startsWith('\r\n', from) ? 2 : 1;
      return saved.slice(start, from);
    };
    for (const { start, end, text } of inOrder(splices)) {
      result += passTo(start) + text.replaceAll('\n', ending);
      passTo(end);
    }
    result += saved.slice(from);
    // Pug takes spaces on a last line for indentation, unless a line ending follows them.
    return lacksEnding && !/[\r\n][ \t]+[\r\n]+$/.test(result) ? result.replace(/(?:\r\n|[\r\n])$/, '') : result;
  }
}

function inOrder(splices: readonly Splice[]): Splice[] {
  return splices.toSorted((one, other) => one.start - other.start || one.end - other.end);
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

export function replacement({ start, end }: Span, text: string): Splice {
  return { start, end, text };
}

/** Where the text of one of the splices starts once all are made. */
export function startAfter(splices: readonly Splice[], splice: Splice): number {
  const ordered = inOrder(splices);
  const earlier = ordered.slice(0, ordered.indexOf(splice));
  return earlier.reduce((offset, { start, end, text }) => offset + text.length - (end - start), splice.start);
}
