// What the language service gives is plain data, so that it can go to another process or to a browser.

/** Lines and columns count from 1. Columns count UTF-16 code units, in a text without its BOM. */
export interface Caret {
  readonly line: number;
  readonly column: number;
}

/** A stretch of one line. */
export interface TextRange extends Caret {
  readonly file: string;
  readonly length: number;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code?: string | undefined;
  /** Without position, code frame and fix. */
  readonly message: string;
  readonly fix?: string | undefined;
  /** What the text in `range` was probably meant to be. */
  readonly replacement?: string | undefined;
  /** Absent where no file is at fault, as for an option. */
  readonly range?: TextRange | undefined;
}

export interface Completion {
  /** What is shown, and what takes the place of the word at the caret. */
  readonly label: string;
  readonly kind: 'module' | 'model' | 'field' | 'slot' | 'value' | 'variable' | 'keyword' | 'event';
  /** A few words beside the label, such as a type. */
  readonly detail?: string | undefined;
  /** Markdown. */
  readonly documentation?: string | undefined;
}

export interface Completions {
  /** The best come first. */
  readonly items: readonly Completion[];
  /** How many characters before the caret an item replaces. */
  readonly typed: number;
  /** Whether some were left out, so that further typing must ask again. */
  readonly isCut?: boolean;
}

export interface Hover {
  readonly markdown: string;
  readonly range: TextRange;
}

/** What a rename would do. Nothing has been written. */
export interface Renaming {
  /** Each file under its old path. Both texts have `\n` between lines, and no BOM. */
  readonly texts: readonly { readonly file: string; readonly before: string; readonly after: string }[];
  /** To be made after the texts have been changed. */
  readonly moves: readonly { readonly from: string; readonly to: string }[];
}
