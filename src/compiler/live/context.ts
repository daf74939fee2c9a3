import type { Liveness } from './liveness.ts';
import type { Scope } from './scope.ts';

/** Where some markup stands, as far as that carries into the modules that it calls and the slots that it fills. */
export interface Placement {
  /** Whether a live `if` or `each` decides if it is there. */
  readonly inRegion: boolean;
  /** Whether the browser may make many copies of it, as of a row. */
  readonly isRepeated: boolean;
  /** The open elements that limit what it may hold, outermost first. The last is its parent, or empty if unknown. */
  readonly ancestors: readonly string[];
}

export const AT_TOP: Placement = { inRegion: false, isRepeated: false, ancestors: [''] };

export interface PlanContext extends Placement {
  readonly scope: Scope;
  /** Stands for the innermost region of this template. Only its identity counts. */
  readonly region: object | undefined;
  /** Whether a live `each` of this template is around it. */
  readonly inList: boolean;
  /** Whether a condition or a loop of the server's is around it, which may bring a recursion to an end. */
  readonly isGuarded: boolean;
  /** Whether an element around it is found by the marker after its end tag, and so must not be closed early. */
  readonly isMarked: boolean;
  /** Set within a `script`, a comment or anything else that can hold no marker. It names that thing for a message. */
  readonly inert: string | undefined;
}

/** All that a module's plan depends on in its caller. */
export interface CallerInput extends Placement {
  /**
   * Which parts of `$` the caller may change. An argument that is itself live is read from the caller in the browser.
   */
  readonly liveness: Liveness;
  /** The leftover arguments that the caller binds. A control that gets one through `&attributes` writes it back. */
  readonly bound: readonly string[];
  /** Whether one prototype of it serves every depth of a recursion. */
  readonly isRecursive: boolean;
  /** The slot parameters that it must pass live, by slot, as another module of the same `is=` does. */
  readonly liveParameters: ReadonlyMap<string, ReadonlySet<string>>;
  /** The slots whose content may come to nothing in the browser. If that is `optional`, their own fallback shows. */
  readonly vanishing: readonly { readonly slot: string; readonly optional: boolean }[];
}

/** All that the plan of slot content depends on in the `slot` that shows it. */
export interface Outlet extends Placement {
  /** Which of the slot's parameters may change. */
  readonly parameters: Liveness;
}
