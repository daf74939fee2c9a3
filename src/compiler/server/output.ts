/** Longer sums nest too deeply for JavaScript parsers. */
const MOST_TERMS = 100;

/** Static markup, or the code of a value that is ready to be added to it. */
export type Piece = { readonly text: string } | { readonly value: string };

/**
 * The seam through which generated code writes: nothing else knows that output is a string called `pug_html`.
 * Markup and values that follow each other become one statement.
 */
export class Output {
  #code = '';
  #terms: string[] = [];
  #text = '';
  /** The user's code may lack its `;`. */
  #unfinished = false;

  text(markup: string): void {
    this.#text += markup;
  }

  value(code: string): void {
    this.#endText();
    if (this.#terms.push(code) >= MOST_TERMS) this.flush();
  }

  pieces(pieces: readonly Piece[]): void {
    for (const piece of pieces) {
      if ('text' in piece) this.text(piece.text);
      else this.value(piece.value);
    }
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
    this.#endText();
    if (this.#terms.length === 0) return;
    this.#line(`pug_html = pug_html + ${this.#terms.join(' + ')};`);
    this.#terms = [];
  }

  finish(): string {
    this.code('');
    return this.#code;
  }

  #endText(): void {
    if (this.#text !== '') this.#terms.push(JSON.stringify(this.#text));
    this.#text = '';
  }

  #line(code: string): void {
    this.#code += `${this.#unfinished ? ';' : ''}${code}\n`;
    this.#unfinished = false;
  }
}
