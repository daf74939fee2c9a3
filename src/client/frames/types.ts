/** One request for some frames. */
export interface Visit {
  readonly frames: readonly HTMLElement[];
  readonly url: string;
  /** Set for a POST. */
  readonly body?: FormData | URLSearchParams | undefined;
  /** The link, or the form's submitter or the form. Absent for a load that the visitor did not ask for. */
  readonly trigger?: Element | undefined;
  readonly form?: HTMLFormElement | undefined;
  /** Whether `data-submit` sent it. */
  readonly isTyping?: boolean | undefined;
  /** Whether Back or Forward asked for it. */
  readonly isRestoring?: boolean;
  readonly appends?: boolean;
  /** Whether any redirect leaves the page. */
  readonly leavesOnRedirect?: boolean;
}

/** An HTML answer. */
export interface Answer {
  readonly response: Response;
  readonly html: string;
  readonly document: Document;
  /** The nonce of its own policy. */
  readonly nonce: string | undefined;
}

/** An `input`, a `textarea` or a `select`. Only the last has `options`. */
export type Control = HTMLInputElement & Pick<HTMLSelectElement, 'options' | 'selectedOptions'>;
