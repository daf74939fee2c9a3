import { type CallStep, messageOf, VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Fragment } from './fragment.ts';
import type { AssetTags } from './head.ts';
import type { Entering } from './live/page.ts';
import { type ActiveCall, NO_FACTS } from './loading/calls.ts';
import { Holes } from './loading/holes.ts';
import { AbortScope } from './loading/scope.ts';
import { type Cursor, ResponseState } from './response.ts';
import type { Locals } from './types.ts';

const MAX_NESTED_CALLS = 500;

/** An error on its way out, with the functions that it has left, innermost first, and where each of them was. */
interface Failure {
  readonly thrown: unknown;
  readonly trail: { name: string; at: Position }[];
}

/** What a response is started from. */
export interface ResponsePlan {
  readonly hasLateHead: boolean;
  readonly block: { readonly name: string } | undefined;
}

/** All that a hole needs to be rendered later as if from where its call stood. */
export class Whereabouts implements Cursor {
  readonly fragment: Fragment;
  readonly frame: Cursor['frame'];
  readonly openBlocks: number;
  /** Its place among the holes of its fragment. */
  readonly path: string;
  readonly call: ActiveCall | undefined;
  readonly depth: number;
  readonly indentation: readonly string[] | undefined;
  /** Set where it shares the live state of its fragment. */
  readonly entering: Entering | undefined;

  constructor(place: Whereabouts) {
    this.fragment = place.fragment;
    this.frame = place.frame;
    this.openBlocks = place.openBlocks;
    this.path = place.path;
    this.call = place.call;
    this.depth = place.depth;
    this.indentation = place.indentation;
    this.entering = place.entering;
  }
}

/** All that one render knows. Nothing of a render is kept anywhere else, so none can see another's data. */
export class RenderState {
  readonly locals: Locals;
  /** Each module clears it as it starts: an earlier error was then caught, and the same value may be thrown again. */
  failure: Failure | undefined;
  /** The innermost call under way of those that may lead to a hole. */
  call: ActiveCall | undefined;
  /** Whether an `m.await` with a fallback may follow the page. */
  isStreamed = false;
  readonly #plan: ResponsePlan;
  readonly #tags: AssetTags;
  #response: ResponseState | undefined;
  #indentation: string[] | undefined;
  #depth = 0;
  #holes: Holes | undefined;
  #scope: AbortScope | undefined;

  constructor(locals: Locals, plan: ResponsePlan, tags: AssetTags) {
    this.locals = locals;
    this.#plan = plan;
    this.#tags = tags;
  }

  /** It is made when first needed, since that takes as long as two calls of a small module, and plain markup needs none. */
  get response(): ResponseState {
    this.#response ??= new ResponseState(this.#tags, this.#plan.hasLateHead, this.#plan.block?.name);
    return this.#response;
  }

  /** Whether the templates have written only markup: no head, frame or live state. */
  get isPlain(): boolean {
    return this.#response === undefined;
  }

  /** For `pretty`: the indentation of each call that is under way. */
  get indentation(): string[] {
    this.#indentation ??= [];
    return this.#indentation;
  }

  get fragment(): Fragment {
    return this.response.fragment;
  }

  get holes(): Holes {
    this.#holes ??= new Holes(this);
    return this.#holes;
  }

  get hasHoles(): boolean {
    return this.#holes !== undefined;
  }

  get scope(): AbortScope {
    this.#scope ??= new AbortScope();
    return this.#scope;
  }

  /** Whether the call that is starting can have a share in what is sent. An answer for frames needs few of them. */
  get needsCall(): boolean {
    return (this.isPlain && !this.#plan.block) || this.response.needs(this.call?.facts ?? NO_FACTS);
  }

  /** What a server fence runs with. It has the locals, and nothing that a load which never ends could keep alive. */
  forLoad(): RenderState {
    return new RenderState(this.locals, this.#plan, this.#tags);
  }

  /** Where a hole that opens now stands. */
  whereabouts(sharesLiveState = false): Whereabouts {
    const { fragment, frame, openBlocks } = this.response.cursor;
    const path = fragment.nextPath();
    const entering = sharesLiveState ? fragment.live.entering : undefined;
    const indentation = this.#indentation?.slice();
    const { call } = this;
    return new Whereabouts({ fragment, frame, openBlocks, path, entering, call, depth: this.#depth, indentation });
  }

  renderAt(place: Whereabouts, render: () => string): string {
    const { response, call } = this;
    const { fragment, path, entering } = place;
    const { cursor } = response;
    const depth = this.#depth;
    // Slot content holds on to the array itself.
    const indentation = this.#indentation?.splice(0, Infinity, ...(place.indentation ?? []));
    response.cursor = place;
    this.call = place.call;
    this.#depth = place.depth;
    try {
      return fragment.atPath(path, entering ? () => fragment.live.resuming(entering, render) : render);
    } finally {
      response.cursor = cursor;
      this.call = call;
      this.#depth = depth;
      this.#indentation?.splice(0, Infinity, ...(indentation ?? []));
    }
  }

  /** Tells the loads that are running that the render has failed. */
  abandon(reason: unknown): void {
    this.#holes?.loads.abandonAll();
    this.#scope?.abort(reason);
  }

  enter(): void {
    if (this.#depth === MAX_NESTED_CALLS) throw tooDeep();
    this.#depth++;
    this.failure = undefined;
  }

  leave(): void {
    this.#depth--;
  }

  /** Notes an error on its way out, and leaves it as it is: a template may yet catch it. */
  trace(thrown: unknown, at: Position, name: string): unknown {
    if (!this.failure || this.failure.thrown !== thrown) this.failure = { thrown, trail: [] };
    this.failure.trail.push({ name, at });
    return thrown;
  }

  /** What ended the render, as an error with its position and chain of calls. `outer` leads to the hole that it was in. */
  explain(thrown: unknown, outer: readonly CallStep[] = []): VengeanceError {
    const trail = this.failure && this.failure.thrown === thrown ? this.failure.trail : [];
    // What has no trail, such as the rejection of a promise, is reported at the tag that waited for it.
    const at = trail[0]?.at ?? outer[0]?.at;
    const chain = trail.slice(1).map((caller, index) => ({ name: trail[index]?.name ?? '', at: caller.at }));
    chain.push(...outer.slice(trail.length > 0 ? 0 : 1));
    const error =
      thrown instanceof VengeanceError
        ? thrown.within(chain, at)
        : new VengeanceError('TEMPLATE_THREW', {
            // JavaScript quotes the code that failed, which for `let:` is ours.
            message: messageOf(thrown).replace('v$parameters.', ''),
            fix: misspeltHelper(thrown, this.locals) ?? fixFor(thrown),
            at,
            chain,
            cause: thrown,
          });

    const { status, statusCode } = Object(thrown);
    if (status !== undefined) error.status = status;
    if (statusCode !== undefined) error.statusCode = statusCode;
    return error;
  }
}

function tooDeep(): VengeanceError {
  return new VengeanceError('TOO_DEEP', {
    message: `Module calls are nested past the limit of ${MAX_NESTED_CALLS}.`,
    fix: 'Give the recursion an end, and see that its data has no cycle.',
  });
}

function misspeltHelper(thrown: unknown, locals: Locals): string | undefined {
  const name = thrown instanceof TypeError && /^([\w$]+) is not a function$/.exec(thrown.message)?.[1];
  if (!name || name in locals) return undefined;
  // A getter may have effects, so none is read.
  const isHelper = (key: string): boolean => typeof Object.getOwnPropertyDescriptor(locals, key)?.value === 'function';
  return didYouMean(name, Object.keys(locals).filter(isHelper));
}

function fixFor(thrown: unknown): string {
  return thrown instanceof TypeError && /undefined|null|not a function|not iterable/.test(thrown.message)
    ? 'Pass the missing value, or allow for it with `?.` or an `if`.'
    : 'Correct this code or the data that it is given. What it threw is in `cause`.';
}
