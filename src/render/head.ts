// A template writes `</head>` before the body has run, yet `m.head` in the body may still add to the head. So where
// that can happen, `close` leaves a placeholder, and `complete` fills it once the render is over. Output that never
// writes a head keeps the content of `m.head` in place, and is followed by its assets.

import { tagKey, tagsInHead, topLevelTags } from './top-level-tags.ts';

/** The asset tags of one render. */
export interface AssetTags {
  /** For the end of the head. `html` is the finished page, given where it may link the routes itself. */
  forHead(html?: string): string;
  /** For after output that has no head. */
  forFragment(html: string): string;
  /** Whether the script is inlined, and so may not be on the page yet when a fragment is parsed. */
  readonly bringsScript: boolean;
}

let secret: string | undefined;

/** Holds a place in the output. Data can't forge it, since it is random and never sent. */
function placeholder(kind: string): string {
  secret ??= crypto.randomUUID();
  return `<!--${secret}:${kind}-->`;
}

/** What all fragments of one response share: the head, and the assets that go into it. */
export class ResponseHead {
  isClosed = false;
  readonly #tags: AssetTags;
  readonly #isLate: boolean;
  /** From `m.head`: each tag as written, by its `tagKey`. */
  #added: Map<string, string> | undefined;

  /** `isLate` says that the head can be completed only after the render. Otherwise the output is never searched. */
  constructor(tags: AssetTags, isLate: boolean) {
    this.#tags = tags;
    this.#isLate = isLate;
  }

  /** All that `m.head` has given. */
  get added(): string {
    return [...(this.#added?.values() ?? [])].join('');
  }

  close(): string {
    if (this.isClosed) return '';
    this.isClosed = true;
    return this.#isLate ? placeholder('head') : this.#tags.forHead();
  }

  add(html: string): string {
    this.#added ??= new Map();
    let inPlace = '';
    for (const tag of topLevelTags(html)) {
      if (this.#added.has(tagKey(tag))) continue;
      this.#added.set(tagKey(tag), tag);
      inPlace += tag;
    }
    // Whether a head will follow is not known yet.
    return this.isClosed || inPlace === '' ? '' : placeholder('added') + inPlace + placeholder('added');
  }

  /** For frames that are sent by themselves: the tags for the head, each once, and their HTML without them. */
  static apart(html: string, added: string): { tags: string; html: string } {
    const tags = new Map(topLevelTags(added).map((tag) => [tagKey(tag), tag]));
    const pieces = added ? html.split(placeholder('added')) : [html];
    return { tags: [...tags.values()].join(''), html: pieces.filter((_piece, index) => index % 2 === 0).join('') };
  }

  complete(html: string): string {
    if (!this.#isLate) return this.isClosed ? html : html + this.#tags.forFragment(html);

    // Every second piece is content that was left in place for want of a head.
    const pieces = this.#added ? html.split(placeholder('added')) : [html];
    const mark = placeholder('head');
    const page = pieces.filter((_piece, index) => index % 2 === 0).join('');
    const end = page.indexOf(mark);
    if (end < 0) return pieces.join('').replaceAll(mark, '') + this.#tags.forFragment(html);

    const head = page.slice(0, end);
    const rest = page.slice(end).replaceAll(mark, '');
    let added = '';
    const present = new Set(this.#added ? tagsInHead(head).map(tagKey) : []);
    for (const [key, tag] of this.#added ?? []) if (!present.has(key)) added += tag;
    return head + added + this.#tags.forHead(head + added + rest) + rest;
  }
}
