import type { Position } from '../diagnostics/position.ts';
import type { FlowNode, Need } from './graph.ts';
import type { Shape } from './shape.ts';

// A live expression may have parts that only the server can compute. These are its server expressions. Their values are
// sent, but only if the browser can get to them, and a guard says when it can:
//
//   if $.open && user.isAdmin
//     p= $.open ? secret : ''
//
// Here `user.isAdmin` and `secret` are server expressions, and the branch has the guard "`user.isAdmin` is truthy". For
// any other visitor that guard is closed: the branch gets no prototype, `secret` is never computed, and the uses and
// copies that the flow graph has under the guard do not count.

/** A test of a site's server expressions, which are named by their index. */
export type Condition =
  /** Holds if the truthiness of the value is `is`. With `equals`, it tests `===` between the two values instead. */
  | { readonly serverExpression: number; readonly equals?: number; readonly is: boolean }
  | { readonly all: readonly Condition[] }
  | { readonly any: readonly Condition[] };

export const ALWAYS: Condition = { all: [] };
export const NEVER: Condition = { any: [] };

export function allOf(parts: readonly Condition[]): Condition {
  const all = parts.filter((part) => part !== ALWAYS);
  return all.includes(NEVER) ? NEVER : all.length > 1 ? { all } : (all[0] ?? ALWAYS);
}

export function anyOf(parts: readonly Condition[]): Condition {
  const any = parts.filter((part) => part !== NEVER);
  return any.includes(ALWAYS) ? ALWAYS : any.length > 1 ? { any } : (any[0] ?? NEVER);
}

/** Protects a branch, or a part of an expression. It is open if its condition holds and its parent is open. */
export interface Guard {
  readonly parent: Guard | undefined;
  readonly condition: Condition;
}

/** For code that no server data can rule out. */
export const UNGUARDED: Guard = { parent: undefined, condition: ALWAYS };

/** A part of a live expression that only the server can compute. */
export interface ServerExpression {
  readonly code: string;
  readonly at: Position;
  readonly guard: Guard;
  /** Absent if the value only decides a guard, and stays on the server. */
  sent?: SentValue;
}

/** How the value of a server expression goes to the browser. */
export interface SentValue {
  /** Its position among the site's values. */
  readonly index: number;
  readonly flowNode: FlowNode;
  /** Its fields, where the expression is an object or a list that the template writes out. */
  readonly shape: Shape | undefined;
  /** Whether the browser may never ask for it, so that an error counts only when it does. */
  readonly mayFail: boolean;
  /** The most that this module's code needs of it, with every guard open. */
  need: Need;
  /** Whether it may go to another module, which may need less. */
  leaves?: boolean;
  /**
   * Whether it holds only texts that are on the page anyway. Its identity then means nothing, and equal ones are one.
   */
  isPrinted?: boolean;
}

/** What the server evaluates each time that it renders a site. The first guard covers the whole site. */
export interface SitePlan {
  readonly guards: readonly Guard[];
  readonly serverExpressions: readonly ServerExpression[];
  /** For a module call: by slot, the node in which the slot's content gets its parameters. */
  readonly contents?: ReadonlyMap<string, FlowNode>;
  /** For each live argument of a call, two guards: one is open if it may be falsy, and one if it may be truthy. */
  readonly argumentGuards?: ReadonlyMap<string, readonly Guard[]>;
  /** The guard of each branch, or of a list's row. A derived value has two, as an argument has. */
  readonly branchGuards?: readonly Guard[];
}
