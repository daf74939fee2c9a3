import { Stretch, type StretchPart } from './stretch.ts';

/** Longer sums nest too deeply for JavaScript parsers. */
const MOST_TERMS = 100;

/** Static markup, a choice of it, or the code of a value that is ready to be added to it. */
export type Piece = StretchPart | { readonly value: string };

/** Generated code, apart from the markup at its two ends. */
export interface Unwrapped {
  readonly opening: readonly StretchPart[];
  readonly code: string;
  readonly closing: string;
}

/** What generated code keeps a value in for a moment. A function that declares its own keeps them in registers. */
export const TEMPORARIES = 'v$value, v$text, v$outcome, v$other, v$classes';

/**
 * The seam through which generated code writes: nothing else knows that output is a string called `pug_html`.
 * Markup and values that follow each other become one statement.
 */
export class Output {
  #code = '';
  #terms: string[] = [];
  #stretch = new Stretch();
  /** The user's code may lack its `;`. */
  #unfinished = false;
  #awaitsOpening = false;
  #opening: readonly StretchPart[] = [];

  text(markup: string): void {
    this.#extend({ text: markup });
  }

  choice(choice: StretchPart): void {
    this.#extend(choice);
  }

  value(code: string): void {
    this.#endStretch();
    this.#addTerm(code);
  }

  pieces(pieces: readonly Piece[]): void {
    for (const piece of pieces) {
      if ('value' in piece) this.value(piece.value);
      else this.#extend(piece);
    }
  }

  /** Takes back the markup that was written last, if it can be written later, and twice. */
  takeMarkup(): readonly StretchPart[] {
    if (!this.#stretch.isMovable) return [];
    const { parts } = this.#stretch;
    this.#stretch = new Stretch();
    return parts;
  }

  /** The same, if that markup holds no choice. */
  takeText(): string {
    const [part, other] = this.#stretch.parts;
    return part && 'text' in part && !other && this.takeMarkup().length > 0 ? part.text : '';
  }

  /** For a new output: all that `write` generates in it, for a caller that joins its ends to other markup. */
  unwrap(write: () => void): Unwrapped {
    this.#awaitsOpening = true;
    write();
    const closing = this.takeText();
    const code = this.finish();
    return { opening: this.#opening, code, closing };
  }

  /** Generated code. */
  code(code: string): void {
    this.flush();
    this.#line(code);
  }

  /** The user's code, which may go on from what stands before it. */
  userCode(code: string): void {
    this.flush();
    this.#code += `${code}\n`;
    this.#unfinished = true;
  }

  /** Starts an empty output for the function being generated. */
  declare(): void {
    this.code('var pug_html = "";');
  }

  /** Sets the output aside in the variable `name`, and starts an empty one. */
  divert(name: string): void {
    this.code(`var ${name} = pug_html; pug_html = "";`);
  }

  /** Takes up the output that was set aside, and adds the value of `addition`, which may use `current`. */
  resume(name: string, addition = '""'): void {
    this.code(`pug_html = ${name} + ${addition};`);
  }

  /** Drops what has been written since `divert`. */
  discard(): void {
    this.code('pug_html = "";');
  }

  /** The code of all that has been written so far. */
  get current(): string {
    return 'pug_html';
  }

  flush(): void {
    this.#endStretch();
    this.#endSum();
  }

  finish(): string {
    this.code('');
    return this.#code;
  }

  #extend(part: StretchPart): void {
    if (!this.#stretch.hasRoomFor(part)) this.#endStretch();
    this.#stretch.add(part);
  }

  #endStretch(): void {
    const stretch = this.#stretch;
    const isOpening = this.#awaitsOpening;
    this.#awaitsOpening = false;
    if (stretch.parts.length === 0) return;
    this.#stretch = new Stretch();
    if (isOpening) this.#opening = stretch.parts;
    else this.#addTerm(stretch.code);
  }

  #addTerm(code: string): void {
    if (this.#terms.push(code) >= MOST_TERMS) this.#endSum();
  }

  #endSum(): void {
    if (this.#terms.length > 0) this.#line(`pug_html = pug_html + ${this.#terms.join(' + ')};`);
    this.#terms = [];
  }

  #line(code: string): void {
    this.#code += `${this.#unfinished ? ';' : ''}${code}\n`;
    this.#unfinished = false;
  }
}
