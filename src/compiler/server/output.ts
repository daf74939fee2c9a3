import { Stretch, type TextChoice } from './stretch.ts';

/** Longer sums nest too deeply for JavaScript parsers. */
const MOST_TERMS = 100;

/** Static markup, a choice of it, or the code of a value that is ready to be added to it. */
export type Piece = { readonly text: string } | TextChoice | { readonly value: string };

/** What generated code keeps a value in for a moment. A function that declares its own keeps them in registers. */
export const TEMPORARIES = 'v$value, v$text, v$outcome, v$classes';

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

  text(markup: string): void {
    this.#extend(markup);
  }

  choice(choice: TextChoice): void {
    this.#extend(choice);
  }

  value(code: string): void {
    this.#endStretch();
    this.#addTerm(code);
  }

  pieces(pieces: readonly Piece[]): void {
    for (const piece of pieces) {
      if ('text' in piece) this.text(piece.text);
      else if ('test' in piece) this.choice(piece);
      else this.value(piece.value);
    }
  }

  /** Takes back the static markup that was written last, if it is short enough to be written twice. */
  takeText(): string {
    const text = this.#stretch.repeatable;
    if (text) this.#stretch = new Stretch();
    return text;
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

  #extend(part: string | TextChoice): void {
    if (!this.#stretch.hasRoomFor(part)) this.#endStretch();
    this.#stretch.add(part);
  }

  #endStretch(): void {
    if (this.#stretch.isEmpty) return;
    this.#addTerm(this.#stretch.code);
    this.#stretch = new Stretch();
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
