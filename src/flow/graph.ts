import type { Position } from '../diagnostics/position.ts';
import type { Guard } from './guards.ts';

// Where values go in code that runs in the browser. The compiler draws this graph. It walks it to learn what may be
// written, and a render walks it beside the data to learn what must be sent.

/** The key that stands for every key. */
export const ANY = '*';

export const isIndex = (key: string): boolean => /^\d+$/.test(key);

/** Stands for every item of a list, and for no field of an object. */
export const ITEM = '[]';

/** How much of a value some code needs. Each is more than the one before. */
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

/** Where a value leaves its module. */
export type Exit =
  | { readonly call: object; readonly argument: string }
  | { readonly slot: string; readonly parameter: string }
  | { readonly emitted: true };

/** A variable, a new object, or a member of one of those. */
export class FlowNode {
  readonly parent: FlowNode | undefined;
  readonly key: string;
  readonly children = new Map<string, FlowNode>();
  readonly uses: { readonly need: Need; readonly guard: Guard; readonly at: Position }[] = [];
  /** The flow nodes that its value is copied to. One `isShared` if it is in an object that other code may hold too. */
  readonly into: { readonly flowNode: FlowNode; readonly guard: Guard; readonly isShared?: boolean }[] = [];
  exit: Exit | undefined;
  /** Whether code assigns to this member. */
  isWritten = false;
  /** Whether its value is handed to code that can't be seen, which may change anything in it. */
  escapes = false;
  /** Whether it is used as a `class`, which may as well be a text as have members. */
  holdsClasses?: true;

  /** Whether it is a method that is called, or a `length`. No item of a list is either. */
  isIntrinsic: boolean;
  /** Stands for its value where that is falsy. */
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

  /** The children that what was stored under `key` may be read from. */
  readers(key: string): FlowNode[] {
    return key === ANY ? [...this.children.values()].filter((child) => !child.isIntrinsic) : this.matching(key);
  }

  /** The children that the member `key` may be. */
  matching(key: string): FlowNode[] {
    const keys = new Set([key, ANY, ...(key === ANY || isIndex(key) ? [ITEM] : [])]);
    return [...keys].flatMap((one) => this.children.get(one) ?? []);
  }
}

export function exitNode(exit: Exit): FlowNode {
  return Object.assign(new FlowNode(), { exit });
}
