import type { Position } from '../diagnostics/position.ts';
import { PAGE_KEY } from '../html/state-format.ts';
import { LivePage } from './live/page.ts';
import { stateElement, withElementMarkers } from './live/state-element.ts';
import { tagKey, tagsInHead, topLevelTags } from './top-level-tags.ts';
import type { Locals } from './types.ts';

/** The asset tags of one render. */
export interface AssetTags {
  /** For the end of the head. `html` is the finished page, given where it may link the routes itself. */
  forHead(html?: string): string;
  /** For after output that has no head. */
  forFragment(html: string): string;
  /** Whether the script is inlined, and so may not be on the page yet when a fragment is parsed. */
  readonly bringsScript: boolean;
}

export interface DocumentPlan {
  /** Whether the head can be completed only after the render. Otherwise the output is never searched or cut. */
  readonly lateHead: boolean;
  /** Set where only a named block's output is wanted. `at` is the view's start. */
  readonly block: { readonly name: string; readonly at: Position } | undefined;
}

let secret: string | undefined;

/** Holds a place in the output. Data can't forge it, since it is random and never sent. */
function placeholder(kind: string): string {
  secret ??= crypto.randomUUID();
  return `<!--${secret}:${kind}-->`;
}

/** The page that one render is writing: its head, its ids, and the block that was asked for. */
export class Document {
  readonly #tags: AssetTags;
  readonly #plan: DocumentPlan;
  #hasHead = false;
  /** From `m.head`: each tag as written, by its `tagKey`. */
  #added: Map<string, string> | undefined;
  #instances = 0;
  #fragmentId: string | undefined;
  #openBlocks = 0;
  #block: string | undefined;
  #live: LivePage | undefined;
  /** For the output around the block that was asked for. None of its data is sent. */
  #discardedLive: LivePage | undefined;

  constructor(tags: AssetTags, plan: DocumentPlan) {
    this.#tags = tags;
    this.#plan = plan;
  }

  get #isDiscarded(): boolean {
    return this.#plan.block !== undefined && this.#openBlocks === 0;
  }

  get hasHead(): boolean {
    return this.#hasHead;
  }

  get live(): LivePage {
    const live = (this.#isDiscarded ? this.#discardedLive : this.#live) ?? new LivePage();
    if (this.#isDiscarded) this.#discardedLive = live;
    else this.#live = live;
    return live;
  }

  /** Whether a prototype is being rendered, in which live arguments are missing. */
  get isBlank(): boolean {
    return !!(this.#isDiscarded ? this.#discardedLive : this.#live)?.pass.isBlank;
  }

  /** Ties markers to their state element. */
  get stateKey(): string {
    return this.#hasHead ? PAGE_KEY : this.#randomId;
  }

  get #randomId(): string {
    this.#fragmentId ??= Math.random().toString(36).slice(2, 12);
    return this.#fragmentId;
  }

  /** Called just before each `</head>` that a template writes. */
  closeHead(): string {
    if (this.#hasHead || this.#isDiscarded) return '';
    this.#hasHead = true;
    return this.#plan.lateHead ? placeholder('head') : this.#tags.forHead();
  }

  /** Takes the output of an `m.head`, and gives what to leave in its place. */
  addToHead(html: string): string {
    if (this.#isDiscarded) return '';
    this.#added ??= new Map();
    let inPlace = '';
    for (const tag of topLevelTags(html)) {
      if (this.#added.has(tagKey(tag))) continue;
      this.#added.set(tagKey(tag), tag);
      inPlace += tag;
    }
    // Whether a head will follow is not known yet.
    return this.#hasHead || inPlace === '' ? '' : placeholder('added') + inPlace + placeholder('added');
  }

  /** The `$id` of one instance. Pages count, so that equal data gives equal bytes; a fragment can't know its page. */
  idMaker(): (name?: unknown) => string {
    const instance = ++this.#instances;
    let prefix: string | undefined;
    return (name) => {
      // Decided at first use, since a layout module starts before the head that it writes.
      prefix ??= `v${this.#hasHead ? '' : `${this.#randomId}-`}${instance}`;
      return name === undefined ? prefix : `${prefix}-${name}`;
    };
  }

  enterBlock(name: string): void {
    if (name === this.#plan.block?.name) this.#openBlocks++;
  }

  leaveBlock(name: string, html: string): string {
    if (name === this.#plan.block?.name && --this.#openBlocks === 0) this.#block = (this.#block ?? '') + html;
    return html;
  }

  /** The output of the block that was asked for, if it ran. */
  get block(): string | undefined {
    return this.#block;
  }

  finish(rendered: string, locals: Locals): string {
    const html = this.#live ? this.#withState(rendered, this.#live, locals) : rendered;
    if (!this.#plan.lateHead) return this.#hasHead ? html : html + this.#tags.forFragment(html);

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

  #withState(html: string, live: LivePage, locals: Locals): string {
    const json = live.state(locals.$store);
    if (json === undefined) return html;
    const element = stateElement(json, this.stateKey, locals.cspNonce);
    if (!this.#hasHead) return (this.#tags.bringsScript ? withElementMarkers(html, this.stateKey) : html) + element;
    const end = html.lastIndexOf('</body>');
    return end < 0 ? html + element : html.slice(0, end) + element + html.slice(end);
  }
}
