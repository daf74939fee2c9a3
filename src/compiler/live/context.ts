import type { Liveness } from './liveness.ts';
import type { Scope } from './scope.ts';

/** Where some markup stands, as far as that carries into the modules that it calls and the slots that it fills. */
export interface Situation {
  /** Whether a live `if` or `each` decides if it is there. */
  readonly inRegion: boolean;
  /** Whether the browser may make many of it. */
  readonly isRepeated: boolean;
  /** The open elements that limit what it may hold, outermost first. The last is its parent, or empty if unknown. */
  readonly ancestors: readonly string[];
}

export const AT_TOP: Situation = { inRegion: false, isRepeated: false, ancestors: [''] };

export interface Context extends Situation {
  readonly scope: Scope;
  /** The innermost region of this template. */
  readonly region: object | undefined;
  /** Whether a live `each` of this template is around it. */
  readonly inList: boolean;
  /** Whether a condition or a loop of the server's is around it, which may bring a recursion to an end. */
  readonly isGuarded: boolean;
  /** Whether an element around it is found by the marker after its end tag, and so must not be closed early. */
  readonly isMarked: boolean;
  /** Set where no marker can stand: says where that is. */
  readonly inert: string | undefined;
}

/** What a caller brings to a module. */
export interface Input extends Situation {
  /** Of `$`. Arguments that are live themselves come from the caller in the browser. */
  readonly liveness: Liveness;
  /** Whether one prototype of it serves every depth of a recursion. */
  readonly isRecursive: boolean;
  /** The slot parameters that it must pass live, by slot, as another module of the same `is=` does. */
  readonly liveParameters: ReadonlyMap<string, ReadonlySet<string>>;
  /** The slots whose content may come to nothing in the browser. If that is `optional`, their own fallback shows. */
  readonly vanishing: readonly { readonly slot: string; readonly optional: boolean }[];
}

/** What a module's `slot` brings to the content that fills it. */
export interface Outlet extends Situation {
  /** Of the object of its parameters. */
  readonly parameters: Liveness;
}
