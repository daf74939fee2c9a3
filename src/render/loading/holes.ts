// Start here to read this folder. Templates are synchronous. A call that must wait prints a placeholder and returns, so
// its siblings start in the same tick. The placeholder stands for a hole, which keeps where the call stood: its fragment,
// its frame, its callers and its indentation. When the data is there, the hole is rendered as if from that place, and
// may leave holes of its own. So a render is a tree:
//
//   page       "<h1>Shop</h1><!--…1--><!--…2-->"
//   ├ hole 1   m.shop.orders, rendered: "<ul><!--…3--></ul>"
//   │ └ hole 3 m.shop.price, still loading
//   └ hole 2   m.await with a fallback, which in a stream is a part of its own
//
// A part is complete when none of its holes is open. `assembly.ts` then joins its tree into one string, and `pending.ts`
// hands that on. Three rules make the result independent of the order in which the data comes:
//
// - A hole counts its ids by itself, from its place in the tree.
// - What changes the response, such as `m.head`, is put off as a step, and the steps run in the order of the page.
// - Holes with live modules in them share the state of their fragment, and so are rendered in the order that they opened.
//   An instance around such a hole ends as a step, since its slot content has yet to run.
//
// An `m.await` that may be replaced, by streaming or by its `error` slot, gets a fragment of its own instead, so that the
// state of content that fails is dropped with it. Within a frame, one that doesn't stream is a guest in the frame's state.

import { VengeanceError } from '../../diagnostics/error.ts';
import type { Fragment } from '../fragment.ts';
import { placeholder } from '../placeholder.ts';
import type { RenderState, Whereabouts } from '../state.ts';
import { chainOf, NO_FACTS } from './calls.ts';
import { logFailure, shownError, timedOut } from './failures.ts';
import { Hole, type Part, type Queue, type Task } from './hole.ts';
import { ignore } from './promises.ts';
import { RunningLoads } from './running-loads.ts';
import { holesMaking, prints, UndecidedFallbacks } from './slot-fallbacks.ts';

/** The holes of one render. */
export class Holes {
  readonly root: Hole;
  readonly loads = new RunningLoads();
  /** The parts whose fallbacks have gone out, and which have not followed them yet. */
  readonly announced = new Set<Part>();
  /** Those of them that are complete, in the order that they became so. */
  readonly arrived: Part[] = [];
  /** How many calls have left a hole. */
  opened = 0;
  /** What has ended the whole render. */
  failure: VengeanceError | undefined;
  /** Is called after each load that settles. */
  onProgress: () => void = ignore;
  readonly #state: RenderState;
  readonly #queues = new Map<Fragment, Queue>();
  /** What `advance` has to look at. */
  readonly #changed = { queues: new Set<Queue>(), parts: new Set<Part>() };
  readonly #undecided = new UndecidedFallbacks();
  #dormant: Hole[] = [];
  #current: Hole;
  #count = 0;

  constructor(state: RenderState) {
    this.#state = state;
    this.root = new Hole(0, undefined, newPart());
    this.#current = this.root;
  }

  /** Whether a call that was left out may hold a live module. */
  get skipsInstances(): boolean {
    return this.#dormant.some(({ place }) => place?.call?.facts.hasInstances || place?.call?.facts.hasSites);
  }

  /** Leaves a hole for a task that has started. If `loaded` is no promise, its content is rendered at once. */
  open(task: Task, loaded: unknown): string {
    let hole: Hole;
    try {
      hole = this.#add(task);
    } catch (thrown) {
      if (loaded instanceof Promise) loaded.catch(ignore);
      throw thrown;
    }
    if (loaded instanceof Promise) this.#wait(hole, loaded);
    else {
      try {
        this.#render(hole, () => task.render(loaded));
      } catch (thrown) {
        if (task.recover) this.#recover(hole, this.#explained(hole, thrown));
        else throw this.#dropping(hole, thrown);
      }
    }
    if (hole.part.hole === hole) this.#giveFallback(hole.part);
    return placeholder(hole.id);
  }

  /** Leaves a hole for a task that seems to be outside all that is sent. It starts only if that proves wrong. */
  putOff(task: Task): string {
    const hole = this.#add(task);
    this.#dormant.push(hole);
    return placeholder(hole.id);
  }

  /** The holes that some HTML of the running template consists of, unless there is more to it. */
  holesMaking(html: string): Hole[] | undefined {
    return holesMaking(html, this.#current);
  }

  /** Leaves a hole for a slot's fallback. It is rendered only if `content` turns out to print nothing. */
  unless(content: readonly Hole[], render: () => string): string {
    const hole = new Hole(++this.#count, this.#current, this.#current.part);
    this.#current.add(hole);
    this.#state.fragment.live.noteHole();
    hole.place = this.#state.whereabouts(true);
    this.#undecided.add({ hole, content, render });
    return placeholder(hole.id);
  }

  /** Puts off some work on the response until all ahead of it is complete. */
  step(run: () => string, undo?: () => void): string {
    const id = ++this.#count;
    this.#current.add({ id, run, undo });
    return placeholder(id);
  }

  /** Renders all that can be rendered now. No template is running when this is called. */
  advance(): void {
    const { queues, parts } = this.#changed;
    while (!this.failure) {
      for (const queue of queues) {
        queues.delete(queue);
        this.#takeTurns(queue);
      }
      for (const part of parts) {
        parts.delete(part);
        if (!this.#undecided.isEmpty) this.#decide(part);
        if (part.open > 0 || !part.hole || part.hole.isDropped) continue;
        if (part.fallback) this.drop(part.fallback);
        if (part.isAnnounced) this.arrived.push(part);
      }
      if (queues.size === 0 && !this.#wake()) return;
    }
  }

  /** Fails each load that is still running, and any that an `error` slot then starts. */
  expire(milliseconds: number): void {
    const late = this.loads.list();
    const names = late.map(({ task }) => task?.name ?? '');
    const errorOf = (hole?: Hole): VengeanceError => timedOut(milliseconds, names, chainOf(hole?.place?.call));
    this.#state.scope.abort(errorOf(late[0]));
    while (!this.loads.isEmpty) {
      for (const hole of this.loads.list()) {
        if (!this.loads.abandon(hole)) continue;
        this.#fail(hole, errorOf(hole));
        this.advance();
      }
    }
    this.onProgress();
  }

  /** Takes a hole out of the page, with all that is in it. */
  drop(hole: Hole): void {
    if (hole.isDropped) return;
    hole.isDropped = true;
    this.#empty(hole);
    const { part } = hole;
    if (part.hole !== hole) return;
    this.announced.delete(part);
    // A fallback that has gone out stays on the page, and parts within it may still come.
    if (part.fallback && !part.isAnnounced) this.drop(part.fallback);
  }

  #add(task: Task): Hole {
    const state = this.#state;
    const { fragment, isInFrame } = state.response;
    if (fragment.isInRegion) throw waitsInRegion(task.name);
    const { hasInstances, hasSites, hasHead } = state.call?.facts ?? NO_FACTS;
    // Such content belongs with what is around it, and can be neither sent later nor dropped with its state.
    const isTied = hasSites || hasHead;
    const streams = !!task.fallback && !isTied;
    const hole = new Hole(++this.#count, this.#current, streams ? newPart() : this.#current.part);
    if (streams) hole.part.hole = hole;
    hole.task = task;
    this.opened++;
    this.#current.add(hole);
    state.response.holes = this;

    if (streams || (task.recover && !isTied)) {
      // The browser takes one state with each frame of an answer.
      const isGuest = !streams && isInFrame;
      hole.takesTurns = isGuest && hasInstances;
      this.#isolate(hole, state.whereabouts(), isGuest);
    } else {
      hole.takesTurns = hasInstances || isTied;
      if (hasHead) fragment.expectHead();
      if (hole.takesTurns) fragment.live.noteHole();
      hole.place = state.whereabouts(hole.takesTurns);
    }
    return hole;
  }

  #isolate(hole: Hole, place: Whereabouts, isGuest = false): void {
    hole.fragment = place.fragment.forPart(place.path, isGuest);
    hole.place = { ...place, fragment: hole.fragment };
  }

  /** Renders the fallback of a part that is not complete, unless it has one. Gives whether it did. */
  #giveFallback(part: Part): boolean {
    const { hole, fallback } = part;
    if (!hole?.parent || !hole.task?.fallback || part.open === 0 || part.isAnnounced) return false;
    if (fallback && !fallback.isDropped) return false;
    const place = hole.place as Whereabouts;
    part.fallback = new Hole(++this.#count, hole.parent, hole.parent.part);
    // The holes within the content count from 1.
    this.#isolate(part.fallback, { ...place, path: `${place.path}0_` });
    this.#render(part.fallback, hole.task.fallback);
    return true;
  }

  #wait(hole: Hole, loaded: unknown): void {
    hole.isOpen = true;
    hole.part.open++;
    if (hole.takesTurns) {
      const { host } = (hole.place as Whereabouts).fragment;
      hole.queue = this.#queues.get(host) ?? { holes: [], next: 0 };
      hole.queue.holes.push(hole);
      this.#queues.set(host, hole.queue);
    }
    if (loaded instanceof Promise) this.loads.add(hole, loaded, this.#settle);
    else this.#arrive(hole, loaded);
  }

  readonly #settle = (hole: Hole, isFulfilled: boolean, result: unknown): void => {
    this.loads.remove(hole);
    if (isFulfilled) this.#arrive(hole, result);
    else this.#fail(hole, this.#explained(hole, hole.task?.traced(result)));
    if (this.#changed.queues.size + this.#changed.parts.size + this.#dormant.length > 0) this.advance();
    this.onProgress();
  };

  #arrive(hole: Hole, value: unknown): void {
    if (!hole.queue) {
      this.#fill(hole, value);
      return;
    }
    hole.loaded = { value };
    this.#changed.queues.add(hole.queue);
  }

  #takeTurns(queue: Queue): void {
    for (let hole = queue.holes[queue.next]; hole && !this.failure; hole = queue.holes[++queue.next]) {
      if (hole.isOpen && !hole.loaded) return;
      if (hole.isOpen) this.#fill(hole, hole.loaded?.value);
    }
  }

  #fill(hole: Hole, value: unknown): void {
    const { task } = hole;
    hole.loaded = undefined;
    try {
      this.#render(hole, () => task?.render(value) ?? '');
      this.#markRendered(hole);
      // Only a failure, or a slot's fallback, looks at it again, and it holds the call's data.
      if (!task?.recover && !task?.hasFallback) hole.task = undefined;
    } catch (thrown) {
      this.#fail(hole, this.#explained(hole, thrown));
    }
  }

  #render(hole: Hole, render: () => string): void {
    const outer = this.#current;
    this.#current = hole;
    try {
      hole.html = this.#state.renderAt(hole.place as Whereabouts, render);
      hole.isRendered = true;
    } finally {
      this.#current = outer;
    }
  }

  #markRendered(hole: Hole): void {
    if (!hole.isOpen) return;
    hole.isOpen = false;
    if (--hole.part.open === 0) this.#changed.parts.add(hole.part);
    if (hole.queue) this.#changed.queues.add(hole.queue);
  }

  /** Settles the slots' fallbacks in a part, whenever nothing else in it is open. Their order is thus always the same. */
  #decide(part: Part): void {
    while (part.open === 0 && !this.failure) {
      const due = this.#undecided.takeDue(part);
      if (due.length === 0) return;
      for (const { hole, content, render } of due) {
        try {
          if (!hole.isDropped && !this.failure) this.#render(hole, prints(content) ? () => '' : render);
        } catch (thrown) {
          this.#fail(hole, this.#explained(hole, thrown));
        }
      }
    }
  }

  /** Starts the calls that were put off, if the page has turned out to lack what was asked for. Gives whether it did. */
  #wake(): boolean {
    const { response } = this.#state;
    if (this.root.part.open > 0 || this.#dormant.length === 0 || response.hasWhatIsAsked) return false;
    const dormant = this.#dormant;
    this.#dormant = [];
    response.needsAll = true;
    for (const hole of dormant) {
      if (hole.isDropped || this.failure) continue;
      try {
        this.#wait(hole, hole.task?.load());
      } catch (thrown) {
        this.#fail(hole, this.#explained(hole, hole.task?.traced(thrown)));
      }
    }
    return true;
  }

  /** Hands a failure to the nearest `error` slot. It can't pass a part whose fallback has gone out. */
  #fail(failed: Hole, failure: VengeanceError): void {
    let error = failure;
    for (let hole: Hole | undefined = failed; hole; hole = hole.parent) {
      try {
        if (hole.task?.recover && !hole.hasRecovered) {
          this.#recover(hole, error);
          // The slot may have to wait in a part that was complete, and that part's fallback in the one around it.
          for (let { part } = hole; this.#giveFallback(part); ) part = part.fallback?.part ?? part;
          return;
        }
      } catch (thrown) {
        error = this.#explained(hole, thrown);
      }
      if (hole.part.hole === hole && hole.part.isAnnounced) {
        logFailure(error);
        this.drop(hole);
        return;
      }
    }
    this.failure = error;
    this.loads.abandonAll();
    this.#state.scope.abort(error);
  }

  #recover(hole: Hole, error: VengeanceError): void {
    const place = hole.place as Whereabouts;
    logFailure(error);
    hole.hasRecovered = true;
    this.#empty(hole);
    if (hole.fragment) this.#isolate(hole, place, hole.fragment.isGuest);
    this.#render(hole, () => hole.task?.recover?.(shownError(error)) ?? '');
  }

  #empty(hole: Hole): void {
    this.loads.abandon(hole);
    this.#markRendered(hole);
    for (const child of hole.children ?? []) {
      if (child instanceof Hole) this.drop(child);
      else child.undo?.();
    }
    hole.children = undefined;
    hole.html = '';
  }

  #dropping(hole: Hole, thrown: unknown): unknown {
    this.drop(hole);
    return thrown;
  }

  #explained(hole: Hole, thrown: unknown): VengeanceError {
    return this.#state.explain(thrown, chainOf(hole.place?.call));
  }
}

function newPart(): Part {
  return { open: 0, hole: undefined, fallback: undefined, isAnnounced: false };
}

/** The compiler refuses what it can see of this. It cannot see what a mixin prints. */
export function waitsInRegion(name: string): VengeanceError {
  return new VengeanceError('AWAIT_INVALID', {
    message: `\`${name}\` has to wait, and stands under a live \`if\` or \`each\`, which the browser must be able to show at once.`,
    fix: 'Move it out. To hide it, give an element around it a live `hidden`.',
  });
}
