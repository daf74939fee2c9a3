import { PAGE_KEY } from '../html/state-format.ts';
import type { ResponseHead } from './head.ts';
import { LivePage } from './live/page.ts';
import { stateElement, withElementMarkers } from './live/state-element.ts';
import type { Locals } from './types.ts';

/**
 * A stretch of output with its own ids and its own live state. A whole page is one fragment. `renderBlock` makes two:
 * the block, and all that is around it. Only the block is finished and sent, so no data from outside it can leak.
 */
export class Fragment {
  /** Absent where the output is not sent, and so may change nothing in the response. */
  readonly #head: ResponseHead | undefined;
  #instances = 0;
  #randomId: string | undefined;
  #live: LivePage | undefined;
  /** The HTML of the last template that closed a body, and its two halves. */
  #ended: { readonly html: string; readonly body: string; readonly ending: string } | undefined;

  constructor(head: ResponseHead | undefined) {
    this.#head = head;
  }

  get hasHead(): boolean {
    return !!this.#head?.isClosed;
  }

  get live(): LivePage {
    this.#live ??= new LivePage();
    return this.#live;
  }

  /** Whether a prototype is being rendered, in which live arguments are missing. */
  get isBlank(): boolean {
    return !!this.#live?.pass.isBlank;
  }

  /** Ties markers to their state element. */
  get stateKey(): string {
    return this.hasHead ? PAGE_KEY : this.#id;
  }

  get #id(): string {
    this.#randomId ??= Math.random().toString(36).slice(2, 12);
    return this.#randomId;
  }

  /** Called just before each `</head>` that a template writes. */
  closeHead(): string {
    return this.#head?.close() ?? '';
  }

  /** Takes the output of an `m.head`, and gives what to leave in its place. */
  addToHead(html: string): string {
    return this.#head?.add(html) ?? '';
  }

  /** The `$id` of one instance. A page counts, so that equal data gives equal bytes; a part can't know its page. */
  idMaker(): (name?: unknown) => string {
    const instance = ++this.#instances;
    let prefix: string | undefined;
    return (name) => {
      // It is decided at first use, since a layout module starts before the head that it writes.
      prefix ??= `v${this.hasHead ? '' : `${this.#id}-`}${instance}`;
      return name === undefined ? prefix : `${prefix}-${name}`;
    };
  }

  /**
   * Joins a template's HTML to its `ending`, which starts with `</body>`. To search a page makes V8 copy it into one
   * piece, which it would have to do again once the state is put in. With the halves at hand, a page is copied once.
   */
  withEnding(body: string, ending: string): string {
    const html = body + ending;
    if (this.#live) this.#ended = { html, body, ending };
    return html;
  }

  /** Its HTML with the state element, if anything in it is live. */
  withState(html: string, locals: Locals, bringsScript: boolean): string {
    const json = this.#live?.state(locals.$store);
    if (json === undefined) return html;
    const element = stateElement(json, this.stateKey, locals.cspNonce);
    if (!this.hasHead) return (bringsScript ? withElementMarkers(html, this.stateKey) : html) + element;
    if (html === this.#ended?.html) return this.#ended.body + element + this.#ended.ending;
    const end = html.lastIndexOf('</body>');
    return end < 0 ? html + element : html.slice(0, end) + element + html.slice(end);
  }
}
