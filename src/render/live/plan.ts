import type { FlowNode } from '../../flow/graph.ts';
import type { Guard, SitePlan } from '../../flow/guards.ts';
import type { Shape } from '../../flow/shape.ts';

/** What a render must know of a module with binding. */
export interface LivePlan {
  readonly name: string;
  /** A hash that names the module's browser code. */
  readonly signature: string;
  readonly sites: readonly SitePlan[];
  /** For each site, the key of its function in the browser code. */
  readonly keys: readonly string[];
  /** The flow node of `$`. */
  readonly root: FlowNode;
  /** The flow nodes whose value is copied to another node. */
  readonly copied: ReadonlySet<FlowNode>;
  /** Guards the setup fence, which always runs. */
  readonly always: Guard;
  /** The live arguments. In the browser the calling instance supplies them, so they are not sent for this one. */
  readonly linked: ReadonlySet<string>;
  readonly defaults: Readonly<Record<string, unknown>>;
  /** The fields that its Attributes section declares. */
  readonly shape: Shape | undefined;
  /** Whether the browser may make many instances from one prototype, as in a list. */
  readonly isRepeated: boolean;
  /** Whether the browser calls `$id`. */
  readonly needsId: boolean;
  /** Whether the module has a server fence. */
  readonly loads?: boolean;
}

/** A function for each of a site's server expressions, which computes it. It is null where there are none. */
export type Evaluators = readonly (() => unknown)[] | null;
