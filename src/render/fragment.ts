import { PAGE_KEY } from '../html/state-format.ts';
import type { ResponseHead } from './head.ts';
import { LivePage } from './live/page.ts';
import { stateElement } from './live/state-element.ts';
import type { Playback } from './live/tape.ts';
import type { Locals } from './types.ts';

/**
 * A stretch of output with its own ids and its own live state. A page is one fragment, and each of its frames is
 * another. So is the block of `renderBlock`. Only the state of what is sent is written, so no data from outside can leak.
 */
export class Fragment {
  /** Absent where the output is not sent, and so may change nothing in the response. */
  readonly #head: ResponseHead | undefined;
  /** Set for a frame, whose ids and key must be the same on its page and in every answer. */
  readonly #frameId: string | undefined;
  /** What `m.head` has given within a frame, which an answer brings along. */
  addedToHead = '';
  /** Set where a frame's content will stand beside earlier content, whose ids it must not repeat. */
  isAppended = false;
  #instances = 0;
  #randomId: string | undefined;
  #live: LivePage | undefined;
  /** The HTML of the last template that closed a body, and its two halves. */
  #ended: { readonly html: string; readonly body: string; readonly ending: string } | undefined;

  constructor(head: ResponseHead | undefined, frameId?: string) {
    this.#head = head;
    this.#frameId = frameId;
  }

  forFrame(id: string): Fragment {
    return new Fragment(this.#head, id);
  }

  get isSent(): boolean {
    return !!this.#head;
  }

  get hasInstances(): boolean {
    return !!this.#live?.hasInstances;
  }

  get markers(): number {
    return this.#live?.markers ?? 0;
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

  /** Within a live branch: what its calls of server functions go through. */
  get playback(): Playback | undefined {
    return this.#live?.pass.playback;
  }

  /** Ties markers to their state element. */
  get stateKey(): string {
    // A marker holds only letters and digits there.
    if (this.#frameId)
      return `f${this.#frameId.replace(/[^a-z\d]/g, (other) => `_${other.charCodeAt(0).toString(36)}_`)}`;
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
    if (this.#frameId) this.addedToHead += html;
    return this.#head?.add(html) ?? '';
  }

  /**
   * The `$id` of one instance. A page counts, so that equal data gives equal bytes; a part can't know its page. The module
   * that prints a frame is the same instance in every answer, even in one that is appended.
   */
  idMaker(printsFrame = false): (name?: unknown) => string {
    const instance = this.isAppended && !printsFrame ? `${this.#id}-${++this.#instances}` : ++this.#instances;
    let prefix: string | undefined;
    return (name) => {
      // It is decided at first use, since a layout module starts before the head that it writes.
      prefix ??= this.#frameId ? `${this.#frameId}-v${instance}` : `v${this.hasHead ? '' : `${this.#id}-`}${instance}`;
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

  /** Its state element, if anything in it is live. */
  state(locals: Locals): string {
    return this.#live?.hasInstances
      ? stateElement(this.#live.state(locals.$store), this.stateKey, locals.cspNonce)
      : '';
  }

  /** Its HTML with these elements at the end of its body. */
  endingWith(html: string, element: string): string {
    if (!this.hasHead) return html + element;
    if (html === this.#ended?.html) return this.#ended.body + element + this.#ended.ending;
    const end = html.lastIndexOf('</body>');
    return end < 0 ? html + element : html.slice(0, end) + element + html.slice(end);
  }
}
