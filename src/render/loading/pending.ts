import { laterPart } from '../../html/stream-format.ts';
import type { RenderState } from '../state.ts';
import { Assembly } from './assembly.ts';
import { chainOf } from './calls.ts';
import { logFailure } from './failures.ts';
import type { Hole, Part } from './hole.ts';
import { ignore } from './promises.ts';
import { abortError } from './scope.ts';

const BODY_END = '</body>';
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** How a page whose holes are all filled, or left for later, becomes what is sent. */
export interface Finishing {
  /** `isStreaming` says that parts will follow. */
  page(html: string, isStreaming: boolean): string;
  /** The tag that loads the browser's code for streaming. */
  readonly streamScript: string;
  readonly isEmail: boolean;
}

/**
 * A render that has to wait, as the chunks that it sends. The first is the page. In a stream, each later one holds the
 * parts that have arrived since. A chunk is made only when it is asked for.
 */
export class PendingPage {
  /** In milliseconds. */
  readonly timeout: number;
  /** Whether the last chunk has been given. */
  isDone = false;
  /** Each is told once of the first chunk, or of the failure that took its place. */
  readonly observers: ((outcome: { html: string } | { error: unknown }) => void)[] = [];
  readonly #state: RenderState;
  readonly #finishing: Finishing;
  readonly #assembly: Assembly;
  readonly #timer: ReturnType<typeof setTimeout> | undefined;
  /** What follows the last part. It is set once the page has gone out. */
  #ending: string | undefined;
  #cancelled: { readonly reason: unknown } | undefined;

  constructor(state: RenderState, finishing: Finishing, timeout: number) {
    this.timeout = timeout > LONGEST_TIMER ? Infinity : timeout;
    this.#state = state;
    this.#finishing = finishing;
    this.#assembly = new Assembly(state.holes, state.response);
    if (Number.isFinite(this.timeout)) this.#timer = setTimeout(() => state.holes.expire(timeout), timeout);
  }

  get isEmail(): boolean {
    return this.#finishing.isEmail;
  }

  /** The next chunk. Only the first can fail, unless the render is cancelled. */
  async next(): Promise<string> {
    const { holes } = this.#state;
    // A promise that has settled already is heard first, so its part stands in place, and its error has a status.
    await undefined;
    try {
      for (;;) {
        if (this.#cancelled) throw this.#cancelled.reason;
        if (holes.failure) throw holes.failure;
        const chunk = this.#ending === undefined ? this.#page() : this.#parts(this.#ending);
        if (this.isDone) this.#release();
        if (chunk !== undefined) {
          for (const observer of this.observers.splice(0)) observer({ html: chunk });
          return chunk;
        }
        await new Promise<void>((resolve) => {
          holes.onProgress = () => {
            // Node reports each further call of `resolve` in a tick of its own, which took a third of a page's time.
            holes.onProgress = ignore;
            resolve();
          };
        });
      }
    } catch (error) {
      if (!this.#cancelled) for (const observer of this.observers.splice(0)) observer({ error });
      this.cancel(error);
      throw error;
    }
  }

  /** Ends the render, for a reader that has gone. */
  cancel(reason: unknown): void {
    if (this.isDone || this.#cancelled) return;
    this.#cancelled = { reason };
    this.#state.scope.abort(reason);
    this.#release();
  }

  #release(): void {
    const { holes, scope } = this.#state;
    clearTimeout(this.#timer);
    holes.loads.abandonAll();
    this.#assembly.release();
    if (holes.loads.hasAbandoned) scope.abort(abortError('The page is complete, and no longer needs this.'));
    holes.onProgress();
  }

  #page(): string | undefined {
    const state = this.#state;
    const { root, announced } = state.holes;
    if (root.part.open > 0) return undefined;
    let html: string;
    try {
      html = this.#finishing.page(this.#assembly.of(root), announced.size > 0);
    } catch (thrown) {
      throw state.explain(thrown);
    }
    this.isDone = announced.size === 0;
    if (this.isDone) return html;
    const end = html.lastIndexOf(BODY_END);
    this.#ending = end < 0 ? '' : html.slice(end);
    return (end < 0 ? html : html.slice(0, end)) + this.#finishing.streamScript;
  }

  #parts(ending: string): string | undefined {
    const { arrived, announced } = this.#state.holes;
    let chunk = '';
    // A part that has failed since it arrived may be loading its `error` slot, and then arrives again.
    for (const part of arrived.splice(0)) if (part.open === 0 && announced.delete(part)) chunk += this.#part(part);
    this.isDone = announced.size === 0;
    return this.isDone ? chunk + ending : chunk || undefined;
  }

  #part(part: Part): string {
    const state = this.#state;
    const hole = part.hole as Hole;
    const before = state.holes.announced.size;
    try {
      const { html, head, states } = state.response.finishPart(this.#assembly.of(hole), state.locals);
      return laterPart(hole.id, html, head, states);
    } catch (thrown) {
      // Its data could not be sent. So its fallback stays, and the parts within it have no place to go to.
      logFailure(state.explain(thrown, chainOf(hole.place?.call)));
      state.response.dropUnsent();
      for (const inner of [...state.holes.announced].slice(before)) state.holes.drop(inner.hole as Hole);
      return '';
    }
  }
}
