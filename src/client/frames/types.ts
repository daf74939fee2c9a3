/** One request for some frames. They are named by id, since an answer for a frame around one may replace its element. */
export interface Visit {
  readonly ids: readonly string[];
  readonly url: string;
  /** Set for a POST. */
  readonly body?: FormData | URLSearchParams | undefined;
  readonly form?: HTMLFormElement | undefined;
  /** Whether the visitor asked for it, with a link, a form, Back or Forward. */
  readonly isAsked?: boolean;
  /** Whether `data-submit` sent it. */
  readonly isTyping?: boolean;
  /** Whether Back or Forward asked for it. */
  readonly isRestoring?: boolean;
  /** Whether it leaves the page's address alone, even for a `history` frame. */
  readonly keepsAddress?: boolean;
  readonly appends?: boolean;
  /** Whether any redirect leaves the page. */
  readonly leavesOnRedirect?: boolean;
}

/** An HTML answer. */
export interface Answer {
  readonly response: Response;
  readonly html: string;
  readonly parsed: Document;
  /** The whole output of `renderModule` or `renderBlock`, if it is that. */
  readonly output: DocumentFragment | undefined;
}

/** The code for frames, as all bundles on a page share it. Each optional part is set by the first bundle to have it. */
export interface FramedPage {
  /** Marks the entries of the history that this page can show. */
  readonly pageId: number;
  nonce: string | undefined;
  visit: (asked: Visit) => Promise<boolean>;
  load: (id: string, url?: string) => Promise<boolean>;
  record?: (visit: Visit, answer: Answer) => void;
  takeStore?: (answer: Answer) => void;
  sources?: MutationObserver;
}

/** An `input`, a `textarea` or a `select`. Only the last has `options`. */
export type Control = HTMLInputElement & Pick<HTMLSelectElement, 'options' | 'selectedOptions'>;
