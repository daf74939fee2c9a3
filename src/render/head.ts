// A template writes `</head>` before the body has run, yet `m.head` in the body may still add to the head. So where
// that can happen, `close` leaves a placeholder, and `complete` fills it once the render is over. Output that never
// writes a head keeps the content of `m.head` in place, and is followed by its assets.

import { placeholder } from './placeholder.ts';
import { tagKey, tagsInHead, topLevelTags } from './top-level-tags.ts';

/** The asset tags of one render. */
export interface AssetTags {
  /**
   * For the end of the head. `html` is the finished page, given where it may link the routes itself. If it `isStreaming`,
   * scripts must not wait for the end of the document.
   */
  forHead(html?: string, isStreaming?: boolean): string;
  /** For after output that has no head. */
  forFragment(html: string): string;
  /** The tag for the browser's code for streaming. It is there for a page that may stream. */
  readonly forStream?: string | undefined;
  /** Whether the script is inlined, and so may not be on the page yet when a fragment is parsed. */
  readonly bringsScript: boolean;
}

/** What all fragments of one response share: the head, and the assets that go into it. */
export class ResponseHead {
  isClosed = false;
  /** Whether a call that is still loading may write it. */
  isExpected = false;
  readonly #tags: AssetTags;
  readonly #isLate: boolean;
  /** From `m.head`: each tag as written, by its `tagKey`. */
  #added: Map<string, string> | undefined;
  /** In a stream: the keys of the tags that the head had when it was sent, and how many of `#added` have gone out. */
  #sent: { readonly keys: ReadonlySet<string>; count: number } | undefined;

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

  complete(html: string, isStreaming = false): string {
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
    const present = new Set(this.#added || isStreaming ? tagsInHead(head).map(tagKey) : []);
    if (isStreaming) this.#sent = { keys: present, count: this.#added?.size ?? 0 };
    for (const [key, tag] of this.#added ?? []) if (!present.has(key)) added += tag;
    return head + added + this.#tags.forHead(head + added + rest, isStreaming) + rest;
  }

  /** For a part that follows its page: the tags that the head still lacks, and its HTML. */
  completePart(html: string): { head: string; html: string } {
    const sent = this.#sent;
    if (!sent || !this.#added) return { head: '', html: html.replaceAll(placeholder('added'), '') };
    const lacking = [...this.#added].slice(sent.count).filter(([key]) => !sent.keys.has(key));
    sent.count = this.#added.size;
    return { head: lacking.map(([, tag]) => tag).join(''), html };
  }
}
