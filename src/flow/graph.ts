import type { Position } from '../diagnostics/position.ts';
import type { Guard } from './guards.ts';

// The flow graph says where values go in the code that a module runs in the browser. Each variable, new object and
// member is a node. A node lists its members (`children`), the nodes that its value is copied to (`into`), and how much
// of the value the code needs there (`uses`). For `each row in $.rows` around `td= row.label`, it is:
//
//   $ --member--> rows --member--> * --into--> row --member--> label, whose whole value is used
//
// The compiler draws the graph, and walks it to learn what the browser may write. A render walks it beside the real
// data to learn what must be sent: here each row's `label`, and no other field. `reach.ts` does both walks.

/** The key of a member that could be any, as in `list[index]`. */
export const ANY = '*';

export const isIndex = (key: string): boolean => /^\d+$/.test(key);

/** Like `ANY`, but it matches only the items of a list, and no field of an object. */
export const ITEM = '[]';

/** How much of a value some code needs. Each level includes those before it. */
export const Need = {
  nothing: 0,
  /** Only whether it is truthy. */
  truth: 1,
  /** Whether it is truthy, and if it is not, its value. */
  falsy: 2,
  /** A primitive's value, an object's identity, a list's length. */
  surface: 3,
  /** An object's keys too. */
  keys: 4,
  whole: 5,
} as const;
export type Need = (typeof Need)[keyof typeof Need];

/** Where a value leaves its module: as a live argument, as a slot's parameter, or with `$emit`. */
export type Exit =
  /** `call` identifies the module tag. In a render it is the first guard of the tag's site. */
  | { readonly call: object; readonly argument: string }
  | { readonly slot: string; readonly parameter: string }
  | { readonly emitted: true };

/** Code that keeps only a part of a value or a fact about it, as `card.slice(-4)` does. */
export interface Cut {
  readonly code: string;
  /** What it cuts. With `text`, the same code on a list would be sent no more than it reads. */
  readonly of: 'scalar' | 'text';
}

/** A place where code needs some of a value. */
export interface Use {
  readonly need: Need;
  readonly guard: Guard;
  readonly at: Position;
  readonly cut?: Cut | undefined;
}

/** A variable, a new object, or a member of one of those. */
export class FlowNode {
  readonly parent: FlowNode | undefined;
  readonly key: string;
  readonly children = new Map<string, FlowNode>();
  readonly uses: Use[] = [];
  /** The flow nodes that its value is copied to. `isShared` marks a member of an object that other code may hold. */
  readonly into: { readonly flowNode: FlowNode; readonly guard: Guard; readonly isShared?: boolean }[] = [];
  exit: Exit | undefined;
  /** Whether code assigns to this member. */
  isWritten = false;
  /** Whether its value is handed to code that can't be seen, which may change anything in it. */
  escapes = false;
  /** Whether it is used as a `class`, which may as well be a text as have members. */
  holdsClasses?: true;

  /** Whether this member is a `length` or a method that is called, and so cannot be an item of a list. */
  isIntrinsic: boolean;
  /** The node that gets this one's value only when that is falsy, as the result of `a && b` gets `a`. */
  falsy: FlowNode | undefined;

  constructor(parent?: FlowNode, key = '') {
    this.parent = parent;
    this.key = key;
    this.isIntrinsic = key === 'length';
  }

  get root(): FlowNode {
    return this.parent?.root ?? this;
  }

  child(key: string): FlowNode {
    const child = this.children.get(key) ?? new FlowNode(this, key);
    this.children.set(key, child);
    return child;
  }

  whenFalsy(): FlowNode {
    this.falsy ??= new FlowNode();
    return this.falsy;
  }

  /** The children through which code may read a value that was stored under `key`. */
  readers(key: string): FlowNode[] {
    return key === ANY ? [...this.children.values()].filter((child) => !child.isIntrinsic) : this.matching(key);
  }

  /** The children that may stand for the member `key`: its own, and the wildcards that cover it. */
  matching(key: string): FlowNode[] {
    const keys = new Set([key, ANY, ...(key === ANY || isIndex(key) ? [ITEM] : [])]);
    return [...keys].flatMap((one) => this.children.get(one) ?? []);
  }
}

export function exitNode(exit: Exit): FlowNode {
  return Object.assign(new FlowNode(), { exit });
}
