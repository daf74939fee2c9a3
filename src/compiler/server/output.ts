import { Stretch, type StretchPart } from './stretch.ts';

/** Longer sums nest too deeply for JavaScript parsers. */
const MOST_TERMS = 100;

/** Static markup, a choice of it, or the code of a value that is ready to be added to it. */
export type OutputPiece = StretchPart | { readonly value: string };

/** A term of a sum. It is plain if it is one fixed text, and has a `joint` if it is a marker for binding. */
interface Term {
  readonly code: string;
  readonly isPlain?: boolean;
  readonly joint?: string;
}

/** Generated code, with the markup that opens and closes it kept apart, so that a loop can join the two. */
export interface Unwrapped {
  readonly opening: readonly StretchPart[];
  readonly code: string;
  readonly closing: string;
}

/** The scratch variables of generated code. A function declares its own, as V8 keeps only those in registers. */
export const TEMPORARIES = 'v$value, v$text, v$outcome, v$other, v$classes';

/**
 * Builds the code of a function that appends to its HTML. As in Pug, that is the string `pug_html`, which a template's
 * own code may use too. Markup and values are held back until a statement comes between them, and then become one sum:
 * `text('<p>')`, `value('name')` and `text('</p>')` give `pug_html = pug_html + "<p>" + name + "</p>";`.
 */
export class Output {
  #code = '';
  #terms: Term[] = [];
  #stretch = new Stretch();
  /** The user's code may lack its `;`. */
  #unfinished = false;
  /** Within `unwrap`: whether nothing but markup has been written so far. */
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
    this.#addTerm({ code });
  }

  /** A marker for binding. `joint` names the `Joint` that makes one string of it and the markup around it. */
  marker(code: string, joint: string): void {
    this.#endStretch();
    this.#addTerm({ code, joint });
  }

  pieces(pieces: readonly OutputPiece[]): void {
    for (const piece of pieces) {
      if ('value' in piece) this.value(piece.value);
      else this.#extend(piece);
    }
  }

  /** Takes back the markup that was written last, unless it is too long to repeat or has a test that must run now. */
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

  /** Takes back the end of the text that was written last, from its last `start`. It is empty if there is none. */
  takeFrom(start: string): string {
    const { parts } = this.#stretch;
    const last = parts.at(-1);
    const at = last && 'text' in last ? last.text.lastIndexOf(start) : -1;
    if (!last || !('text' in last) || at < 0) return '';
    this.#stretch = new Stretch();
    for (const part of [...parts.slice(0, -1), { text: last.text.slice(0, at) }]) this.#stretch.add(part);
    return last.text.slice(at);
  }

  /** Runs `write` on this output, which must be empty, and gives the result with its two ends apart. */
  unwrap(write: () => void): Unwrapped {
    this.#awaitsOpening = true;
    write();
    const closing = this.takeText();
    const code = this.finish();
    return { opening: this.#opening, code, closing };
  }

  /** Adds code of our own, after all that is held back. */
  code(code: string): void {
    this.flush();
    this.#line(code);
  }

  /** Adds the user's code. No `;` goes ahead of it, since it may continue a statement, as `else` does. */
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

  /** An expression for the HTML that has been written so far. */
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
    else this.#addTerm({ code: stretch.code, isPlain: stretch.parts.every((part) => 'text' in part) });
  }

  #addTerm(term: Term): void {
    if (this.#terms.push(term) >= MOST_TERMS) this.#endSum();
  }

  #endSum(): void {
    if (this.#terms.length > 0) this.#line(`pug_html = pug_html + ${sumOf(this.#terms)};`);
    this.#terms = [];
  }

  #line(code: string): void {
    this.#code += `${this.#unfinished ? ';' : ''}${code}\n`;
    this.#unfinished = false;
  }
}

/** Each marker takes in the plain text after it, and the plain text or the marker before it. */
function sumOf(terms: readonly Term[]): string {
  const sum: Term[] = [];
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index] as Term;
    const before = term.joint && (sum.at(-1)?.isPlain || sum.at(-1)?.joint) ? sum.pop() : undefined;
    const after = term.joint && terms[index + 1]?.isPlain ? terms[++index] : undefined;
    if (!before && !after) sum.push(term);
    else sum.push({ ...term, code: `${term.joint}.of(${before?.code ?? '""'}, ${term.code}, ${after?.code ?? '""'})` });
  }
  return sum.map(({ code }) => code).join(' + ');
}
