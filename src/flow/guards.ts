import type { Position } from '../diagnostics/position.ts';
import type { FlowNode, Need } from './graph.ts';
import type { Shape } from './shape.ts';

/** What can be said of a test from its server-side parts alone. */
export type Condition =
  /** Whether a server expression is truthy, or with `equals` whether it is the same as that other one. */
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

/** A part of a site's code, or a branch. Where its condition fails, none of it is computed or sent. */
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
  /** Absent where it only decides a guard. */
  sent?: Sent;
}

export interface Sent {
  /** Its position among the site's values. */
  readonly index: number;
  readonly flowNode: FlowNode;
  /** Of an object that the template itself writes out. */
  readonly shape: Shape | undefined;
  /** Whether the browser may never ask for it, so that an error counts only when it does. */
  readonly mayFail: boolean;
  /** The most that any code needs of it. */
  need: Need;
  /** Whether it may go to another module, which may need less. */
  leaves?: boolean;
  /** Whether it is a record of texts that are on the page anyway, so that equal ones can stand for each other. */
  isPrinted?: boolean;
}

/** What the server does each time that it passes a site. The first guard is the site's own. */
export interface Inputs {
  readonly guards: readonly Guard[];
  readonly serverExpressions: readonly ServerExpression[];
  /** Where the content of each slot gets its parameters, if this is a module call. */
  readonly contents?: ReadonlyMap<string, FlowNode>;
  /** For each live argument of a call: whether it may be falsy, and truthy. */
  readonly argumentGuards?: ReadonlyMap<string, readonly Guard[]>;
  /** The guard of each branch, or of a list's row. For a derived value: whether it may be falsy, and truthy. */
  readonly branchGuards?: readonly Guard[];
}
