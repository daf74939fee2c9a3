// The types of the tree that `holes.ts` grows and `assembly.ts` reads.
//
// What a waiting call keeps, if it leads to the rest of the render, is made with `new`. V8 puts the objects of a literal
// straight into its old generation once a few of them have outlived a collection. There they keep a whole render alive
// after its end, which makes a page of loading modules a fifth slower.

import type { Fragment } from '../fragment.ts';
import type { Whereabouts } from '../state.ts';
import type { Listener } from './promises.ts';

/** A call that may have to wait: a module with server fences, or an `m.await`. */
export interface Task {
  readonly name: string;
  /** Starts the work, and gives its result or a promise of it. */
  load(): unknown;
  /** Notes in the render's state where the work failed, and gives back what was thrown. */
  traced(thrown: unknown): unknown;
  render(loaded: unknown): string;
  /** Whether it is an `m.await` with that slot. */
  readonly hasFallback?: boolean;
  /** Renders that slot. It is set only in a stream. */
  readonly fallback?: (() => string) | undefined;
  /** Renders the `error` slot. */
  readonly recover?: ((error: unknown) => string) | undefined;
}

/** Work on the response that must be done in the order of the page, whatever order the holes are filled in. */
export interface Step {
  readonly id: number;
  /** Gives the HTML for its placeholder. All that precedes it, and so all that it encloses, is complete by then. */
  run(): string;
  /** Is called if its hole is dropped. */
  readonly undo: (() => void) | undefined;
}

/** What is sent in one piece: the page, or the content of an `m.await` that streams. */
export interface Part {
  /** How many of its holes have not been rendered. */
  open: number;
  /** It is absent for the page. */
  hole: Hole | undefined;
  fallback: Hole | undefined;
  /** Whether its fallback has gone out. */
  isAnnounced: boolean;
}

/** Holes that write to one fragment's live state. They take turns, so that its records are always in one order. */
export interface Queue {
  readonly holes: Hole[];
  next: number;
}

export class Hole {
  readonly id: number;
  readonly parent: Hole | undefined;
  readonly part: Part;
  /** Where its call stood. It is absent for the page itself. */
  place: Whereabouts | undefined;
  task: Task | undefined;
  /** What its render has left to do, in order. */
  children: (Hole | Step)[] | undefined;
  /** Its output, with a placeholder for each child. */
  html = '';
  /** Set where it has live state of its own, which is sent or dropped with it. */
  fragment: Fragment | undefined;
  /** Whether its part counts it. */
  isOpen = false;
  isRendered = false;
  isDropped = false;
  hasRecovered = false;
  /** Set while it loads. */
  listener: Listener<Hole> | undefined;
  /** Its index among the holes that are loading. */
  loadingAt = 0;
  /** Set once it has loaded, until it is rendered. */
  loaded: { readonly value: unknown } | undefined;
  takesTurns = false;
  queue: Queue | undefined;

  constructor(id: number, parent: Hole | undefined, part: Part) {
    this.id = id;
    this.parent = parent;
    this.part = part;
  }

  add(child: Hole | Step): void {
    this.children ??= [];
    this.children.push(child);
  }
}
