// A view always renders as a whole page, once, whether or not frames were asked for. Each frame is a fragment of its
// own, with its own ids and state, and its HTML is kept as it closes. Only at the end does the response choose between
// the page and those frames. So a value that can be read only once is safe, and an answer costs no more than the page.

import { VengeanceError } from '../diagnostics/error.ts';
import type { Fragment } from './fragment.ts';
import type { OutputFacts } from './loading/calls.ts';

/** What a template says of a frame. */
interface FrameSettings {
  readonly id: unknown;
  readonly tag: string;
  readonly isAlways?: boolean;
  readonly hasHistory?: boolean;
}

export interface RenderedFrame extends FrameSettings {
  readonly id: string;
  /** The key of its state element. */
  readonly key: string;
  readonly fragment: Fragment;
  readonly outer: Fragment;
  readonly parent: RenderedFrame | undefined;
  /** How many markers the instances around it had written when it opened. */
  readonly markersBefore: number;
  html: string;
}

/** What a browser has asked for. */
export interface FrameRequest {
  readonly ids: readonly string[];
  /** Whether it will add their content to what they hold. */
  readonly appends: boolean;
  /** Whether nothing around them is sent, once one is printed. A module or a block is sent whole. */
  readonly dropsRest: boolean;
}

const LONGEST_SHOWN = 80;

/** The frames of one response, in the order that they opened. */
export class Frames {
  readonly all: RenderedFrame[] = [];
  /** Those outside the block that is asked for. */
  readonly unsent: RenderedFrame[] = [];
  request: FrameRequest | undefined;
  readonly #ids = new Set<string>();
  readonly #response: { fragment: Fragment };
  innermost: RenderedFrame | undefined;

  constructor(response: { fragment: Fragment }) {
    this.#response = response;
  }

  open(settings: FrameSettings): RenderedFrame {
    const id = this.#checkedId(settings.id);
    const outer = this.#response.fragment;
    const fragment = outer.forFrame(id);
    fragment.isAppended = !!this.request?.appends && this.request.ids.includes(id);
    const { stateKey: key } = fragment;
    const frame = {
      ...settings,
      id,
      key,
      fragment,
      outer,
      parent: this.innermost,
      markersBefore: outer.markers,
      html: '',
    };
    const add = (): string => {
      (fragment.isSent ? this.all : this.unsent).push(frame);
      return '';
    };
    outer.owner.inOrder('', add, () => this.#ids.delete(id));
    this.innermost = frame;
    this.#response.fragment = fragment;
    return frame;
  }

  /** The compiler refuses what it can see of this. It cannot see what a mixin prints, or a slot with a computed name. */
  check({ outer, markersBefore }: RenderedFrame): void {
    if (outer.markers === markersBefore) return;
    throw new VengeanceError('FRAME_INVALID', {
      message: 'A handler, `bind:`, `ref` or live value of a module around this frame stands inside it.',
      fix: 'Give it a module of its own, and call that inside the frame, with arguments that are not live.',
    });
  }

  close(frame: RenderedFrame, html: string): string {
    frame.html = html;
    this.innermost = frame.parent;
    this.#response.fragment = frame.outer;
    // The page is then only searched for its title, which would copy this HTML a second time.
    const isSentAlone = !frame.parent && this.request?.dropsRest && this.request.ids.includes(frame.id);
    return isSentAlone ? '' : html;
  }

  /** Whether one of the frames that are asked for has been printed. */
  get hasAsked(): boolean {
    return !!this.request?.ids.some((id) => this.#ids.has(id));
  }

  /** Whether a call here that may print these frames is inside, or around, a frame that the answer may hold. */
  mayBeSent(printed: OutputFacts['frames']): boolean {
    const asked = this.request?.ids ?? [];
    for (let frame = this.innermost; frame; frame = frame.parent) {
      if (frame.isAlways || asked.includes(frame.id)) return true;
    }
    return printed.some(
      ({ text, isWhole, isAlways }) => isAlways || asked.some((id) => (isWhole ? id === text : id.startsWith(text))),
    );
  }

  /** Those asked for and those flagged `always`, less any within another. None, unless one that is asked for is there. */
  chosen(asked: readonly string[]): RenderedFrame[] {
    if (!this.all.some(({ id }) => asked.includes(id))) return [];
    const wanted = new Set(this.all.filter(({ id, isAlways }) => isAlways || asked.includes(id)));
    return [...wanted].filter(({ parent }) => !isWithin(parent, wanted));
  }

  #checkedId(given: unknown): string {
    const id = typeof given === 'string' || Number.isFinite(given) ? String(given) : '';
    const shown = JSON.stringify(id.slice(0, LONGEST_SHOWN));
    if (id === '' || /\s/.test(id)) {
      throw new VengeanceError('FRAME_INVALID', {
        message:
          id === ''
            ? "This frame's `id` is empty, or is no text."
            : `This frame's \`id\`, ${shown}, holds white space.`,
        fix: 'Give it one word, such as `"order-" + order.id`.',
      });
    }
    if (this.#ids.has(id)) {
      throw new VengeanceError('FRAME_INVALID', {
        message: `The page has a frame with the id ${shown} already.`,
        fix: 'Give each frame its own id. In a loop or a module, compute it: `m.frame(id="order-" + order.id)`.',
      });
    }
    this.#ids.add(id);
    return id;
  }
}

/** Whether `frame` is one of `frames`, or stands inside one. */
export function isWithin(frame: RenderedFrame | undefined, frames: ReadonlySet<RenderedFrame>): boolean {
  return !!frame && (frames.has(frame) || isWithin(frame.parent, frames));
}

/** Far more than any page aims at. The header is a visitor's text. */
const MOST_ASKED = 50;

/** The ids in the header `Vengeance-Frame`, or in the local `$frame`, which holds that header. */
export function frameIdsIn(header: unknown): string[] | undefined {
  const words = typeof header === 'string' ? header.match(/\S+/g) : null;
  return words?.slice(0, MOST_ASKED).map((word) => {
    try {
      return decodeURIComponent(word);
    } catch {
      return word;
    }
  });
}

/**
 * Stands beside `$frame` in Express's `res.locals`, and follows it into any copy. That `$frame` only informs the route,
 * so that locals which are handed on to `renderFile`, as for a PDF, give the whole page.
 */
export const OF_EXPRESS = Symbol.for('vengeance.ofExpress');
