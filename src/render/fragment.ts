import { PAGE_KEY } from '../html/state-format.ts';
import type { ResponseHead } from './head.ts';
import { LivePage } from './live/page.ts';
import type { PrivateFields } from './live/private-fields.ts';
import { stateElement } from './live/state-element.ts';
import type { Playback } from './live/tape.ts';
import type { Locals } from './types.ts';

/** What a fragment needs of its response. */
export interface FragmentOwner {
  readonly privateFields: PrivateFields;
  /** Runs `step` now, or gives a placeholder and runs it once `html`, and all ahead of that, is complete. */
  inOrder(html: string, step: (html: string) => string, undo?: () => void): string;
}

/**
 * A stretch of output with its own ids and its own live state. A page is one fragment, and each of its frames is
 * another. So is the block of `renderBlock`, and a part that streams. Only the state of what is sent is written, so no data from outside can leak.
 */
export class Fragment {
  readonly owner: FragmentOwner;
  /** Absent where the output is not sent, and so may change nothing in the response. */
  readonly #head: ResponseHead | undefined;
  /** Set for a frame, whose ids and key must be the same on its page and in every answer. */
  readonly #frameId: string | undefined;
  /** What `m.head` has given within a frame, which an answer brings along. */
  addedToHead = '';
  /** Set where a frame's content will stand beside earlier content, whose ids it must not repeat. */
  isAppended = false;
  /** Set where a module or a block answers for this frame. Its ids count from that, as they did on the page. */
  fills: string | undefined;
  /** Set for a part, which belongs to the fragment that it stands in for all but its live state. */
  #outer: { readonly fragment: Fragment; readonly path: string } | undefined;
  /** Set for a part whose state goes into the state element of that fragment. */
  #host: Fragment | undefined;
  /** The place of the hole that is being rendered, such as `2_1_`. A hole counts its instances and holes by itself. */
  #path = '';
  #holes = 0;
  #instances = 0;
  #randomId: string | undefined;
  #live: LivePage | undefined;
  /** The HTML of the last template that closed a body, and its two halves. */
  #ended: { readonly html: string; readonly body: string; readonly ending: string } | undefined;

  constructor(owner: FragmentOwner, head: ResponseHead | undefined, frameId?: string) {
    this.owner = owner;
    this.#head = head;
    this.#frameId = frameId;
  }

  forFrame(id: string): Fragment {
    return new Fragment(this.owner, this.#head, id);
  }

  forPart(path: string, isGuest: boolean): Fragment {
    const part = new Fragment(this.owner, this.#head, this.#frameId);
    part.#outer = { fragment: this.#outer?.fragment ?? this, path };
    part.#path = path;
    if (isGuest) {
      part.#host = this.host;
      part.isAppended = this.isAppended;
    }
    part.fills = this.fills;
    return part;
  }

  /** The fragment that writes its state. */
  get host(): Fragment {
    return this.#host ?? this;
  }

  get isGuest(): boolean {
    return this.#host !== undefined;
  }

  /** Is called for a part that is complete, and that nothing can replace any more. */
  joinHost(): void {
    if (this.#live) this.#host?.live.takeIn(this.#live);
  }

  /** The place of the next hole. */
  nextPath(): string {
    return `${this.#path}${++this.#holes}_`;
  }

  /** Renders the hole at this place. */
  atPath(path: string, render: () => string): string {
    const outer = { path: this.#path, holes: this.#holes, instances: this.#instances };
    this.#path = path;
    this.#holes = this.#instances = 0;
    try {
      return render();
    } finally {
      this.#path = outer.path;
      this.#holes = outer.holes;
      this.#instances = outer.instances;
    }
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

  /** Whether it is on a whole page, as far as is known by now. */
  get hasHead(): boolean {
    return !!this.#head && (this.#head.isClosed || this.#head.isExpected);
  }

  get isHeadClosed(): boolean {
    return !!this.#head?.isClosed;
  }

  /** Keys and ids depend on whether there is a head, and must not depend on when the module that writes it has loaded. */
  expectHead(): void {
    if (this.#head) this.#head.isExpected = true;
  }

  /** Whether a live `if` or `each` is around what is being rendered. */
  get isInRegion(): boolean {
    return !!this.#live?.pass.inRegion;
  }

  get live(): LivePage {
    this.#live ??= new LivePage(this.owner.privateFields, this.#host?.live);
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
    if (this.#host) return this.#host.stateKey;
    if (this.#outer) return `${this.#outer.fragment.stateKey}_${this.#outer.path}`;
    // A marker holds only letters and digits there.
    if (this.#frameId)
      return `f${this.#frameId.replace(/[^a-z\d]/g, (other) => `_${other.charCodeAt(0).toString(36)}_`)}`;
    return this.hasHead ? PAGE_KEY : this.#id;
  }

  get #id(): string {
    if (this.#outer) return this.#outer.fragment.#id;
    this.#randomId ??= Math.random().toString(36).slice(2, 12);
    return this.#randomId;
  }

  /** Called just before each `</head>` that a template writes. */
  closeHead(): string {
    return this.#head?.close() ?? '';
  }

  /** Takes the output of an `m.head`, and gives what to leave in its place. */
  addToHead(html: string): string {
    const left = this.owner.inOrder(html, (tags) => {
      if (this.#frameId) this.host.addedToHead += tags;
      return this.#head?.add(tags) ?? '';
    });
    // Nothing stays in place then, and a placeholder could end up in a live record, where none is filled.
    return this.isHeadClosed ? '' : left;
  }

  /**
   * The `$id` of one instance. A page counts, so that equal data gives equal bytes; a part can't know its page. The module
   * that prints a frame is the same instance in every answer, even in one that is appended.
   */
  idMaker(printsFrame = false): (name?: unknown) => string {
    const count = this.#path + ++this.#instances;
    const instance = this.isAppended && !printsFrame ? `${this.#id}-${count}` : count;
    let prefix: string | undefined;
    return (name) => {
      // It is decided at first use, since a layout module starts before the head that it writes.
      prefix ??= this.#idPrefix(instance);
      return name === undefined ? prefix : `${prefix}-${name}`;
    };
  }

  #idPrefix(instance: string): string {
    if (this.#frameId) return `${this.#frameId}-v${instance}`;
    if (this.hasHead) return `v${instance}`;
    return this.fills ? `${this.fills}-v${instance}` : `v${this.#id}-${instance}`;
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
