import type { FlowNode } from '../../flow/graph.ts';
import type { Guard, Inputs } from '../../flow/guards.ts';
import type { Shape } from '../../flow/shape.ts';

/** What a render must know of a module with binding. */
export interface LivePlan {
  readonly name: string;
  /** Names its browser code. */
  readonly signature: string;
  readonly sites: readonly Inputs[];
  /** The key of each site's browser function. */
  readonly keys: readonly string[];
  /** The flow node of `$`. */
  readonly root: FlowNode;
  /** The flow nodes whose value may come to be in a second one. */
  readonly copied: ReadonlySet<FlowNode>;
  /** Guards the setup fence, which always runs. */
  readonly always: Guard;
  /** The arguments that the browser gets from the caller, and so not from the server. */
  readonly linked: ReadonlySet<string>;
  readonly defaults: Readonly<Record<string, unknown>>;
  /** From its Attributes. */
  readonly shape: Shape | undefined;
  /** Whether the browser may make many of it from one piece of HTML. */
  readonly isRepeated: boolean;
  readonly needsId: boolean;
}

/** Computes each of a site's server expressions. */
export type Evaluators = readonly (() => unknown)[];
