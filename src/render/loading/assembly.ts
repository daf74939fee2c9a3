import { partEnd, partStart } from '../../html/stream-format.ts';
import { withPlaceholdersFilled } from '../placeholder.ts';
import type { ResponseState } from '../response.ts';
import { Hole } from './hole.ts';
import type { Holes } from './holes.ts';

/** Joins complete holes into HTML, and runs their steps in the order of the page. */
export class Assembly {
  readonly #holes: Holes;
  readonly #response: ResponseState;
  /** By id. */
  #texts: string[] = [];

  constructor(holes: Holes, response: ResponseState) {
    this.#holes = holes;
    this.#response = response;
    response.filled = (html) => this.#filled(html);
  }

  /** The HTML of a complete part's hole. A part within it that is not complete leaves its fallback. */
  of(hole: Hole): string {
    this.#texts = [];
    return this.#joined(hole);
  }

  /** Lets go of the texts, which a finished render would otherwise take with it into V8's old generation. */
  release(): void {
    this.#texts = [];
  }

  #joined(hole: Hole): string {
    const { children, html, fragment } = hole;
    if (hole.isDropped) return '';
    if (fragment && !fragment.isGuest) this.#response.addPart(fragment);
    // What has been sent is not kept while the rest of a stream loads.
    hole.html = '';
    hole.children = undefined;
    if (children) {
      for (const child of children) this.#texts[child.id] = child instanceof Hole ? this.#inPlace(child) : child.run();
    }
    // A step may have ended one of its instances.
    fragment?.joinHost();
    return children ? this.#filled(html) : html;
  }

  #inPlace(hole: Hole): string {
    const { part } = hole;
    if (part.hole !== hole || part.open === 0 || !part.fallback) return this.#joined(hole);
    part.isAnnounced = true;
    this.#holes.announced.add(part);
    return partStart(hole.id) + this.#joined(part.fallback) + partEnd(hole.id);
  }

  #filled(html: string): string {
    return withPlaceholdersFilled(html, (id) => this.#texts[id] ?? '');
  }
}
