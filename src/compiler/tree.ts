import type { Position } from '../diagnostics/position.ts';

// The template tree: Pug's linked tree with true positions, and with module calls and slots as nodes of their own.
// Analysis and code generation both read it, and neither changes it.

/** JavaScript as written, and where it starts. */
export interface Code {
  readonly code: string;
  readonly at: Position;
  /** Set where the parser has put code around the user's, as in `!(a)` for `unless a`. This part starts at `at`. */
  readonly written?: string | undefined;
  /** Where a flag has replaced a test, that test, put together from the user's own code. */
  readonly standsFor?: readonly (string | Code)[] | undefined;
}

export interface Attribute {
  readonly name: string;
  readonly value: Code;
  /** False for `!=`. */
  readonly escaped: boolean;
  /** Written with no value, which means `true`. */
  readonly isBare?: boolean;
  readonly at: Position;
}

/** What stands in the brackets of a tag, and in its `&attributes(...)`. */
export interface Attributed {
  readonly attributes: readonly Attribute[];
  readonly spreads: readonly Code[];
  readonly at: Position;
}

/** `on:`, `bind:`, `ref` and `key` on a tag in a module. They are not printed, and are not among its attributes. */
export interface Directed {
  readonly directives: readonly Attribute[];
}

export type Body = readonly Node[];

export interface TextNode {
  readonly kind: 'text';
  readonly value: string;
  readonly at?: Position | undefined;
}

/** `= value`, `!= value`, and their forms within text. */
export interface Print {
  readonly kind: 'print';
  readonly value: Code;
  readonly escaped: boolean;
  readonly inline: boolean;
}

/** `- code`. It may be a part of a statement only, such as `for (...) {`; a body is set in braces after it. */
export interface Statement extends Code {
  readonly kind: 'statement';
  readonly body?: Body | undefined;
  /** Whether the code parses by itself. */
  readonly complete: boolean;
  readonly inline: boolean;
}

export interface Element extends Attributed, Directed {
  readonly kind: 'element';
  readonly name: string | Code;
  readonly body: Body;
  /** Set for `m.frame`. */
  readonly frame?: { readonly id: Code } | undefined;
  /** Written with a trailing `/`. */
  readonly selfClosing: boolean;
  readonly inline: boolean;
}

export interface Comment {
  readonly kind: 'comment';
  readonly value: string;
  readonly body?: Body | undefined;
}

export interface Doctype {
  readonly kind: 'doctype';
  readonly value: string;
}

export interface If {
  readonly kind: 'if';
  /** An `else` is a last branch with no test. */
  readonly branches: readonly { readonly test: Code | undefined; readonly body: Body }[];
}

export interface Case {
  readonly kind: 'case';
  readonly subject: Code;
  /** `default` has no test. A branch with no body falls through to the next. */
  readonly branches: readonly { readonly test: Code | undefined; readonly body: Body | undefined }[];
}

export interface Each {
  readonly kind: 'each';
  readonly item: Code;
  readonly key: Code | undefined;
  readonly list: Code;
  readonly body: Body;
  readonly otherwise: Body | undefined;
}

export interface EachOf {
  readonly kind: 'eachOf';
  readonly item: Code;
  readonly list: Code;
  readonly body: Body;
}

export interface While {
  readonly kind: 'while';
  readonly test: Code;
  readonly body: Body;
}

export interface Mixin {
  readonly kind: 'mixin';
  readonly name: string;
  readonly parameters: Code;
  readonly body: Body;
}

export interface MixinCall extends Attributed {
  readonly kind: 'mixinCall';
  readonly name: string | Code;
  readonly arguments: Code;
  readonly body: Body | undefined;
}

export interface MixinBlock {
  readonly kind: 'mixinBlock';
}

/** Nodes that stand together with no scope of their own: an include's content, or a named `block`. */
export interface Group {
  readonly kind: 'group';
  readonly blockName?: string | undefined;
  /** Of a named block, and of an include where sources are marked. */
  readonly at?: Position | undefined;
  readonly body: Body;
}

/** What a module tag names: one module, or a namespace to pick from with `is=`. */
export type Target = { readonly name: string } | { readonly namespace: string; readonly is: Code };

/** `m.await` is a call with this target. No module has the name, since it lacks a namespace. */
export const AWAIT_TARGET = { name: 'await' } as const;

export function isAwait(node: Node): boolean {
  return node.kind === 'call' && node.target === AWAIT_TARGET;
}

export interface Call extends Attributed, Directed {
  readonly kind: 'call';
  readonly target: Target;
  readonly fills: readonly Fill[];
  /** For an `m.await` whose value is computed: the local that a preview, which waits for nothing, takes in its place. */
  readonly sampledAs?: string | undefined;
}

/** All that a call gives to one slot. */
export interface Fill {
  readonly slot: string;
  readonly body: Body;
  /** The slot parameters that its `let:` attributes take. */
  readonly parameters: readonly { readonly name: string; readonly at: Position }[];
  /** Whether the slot counts as filled, where that is known only at the call. */
  readonly when: Code | undefined;
  /** Whether it may print nothing at all, so that the slot shows its fallback. */
  readonly optional: boolean;
  readonly at: Position;
}

/** A `slot` in a module. Its attributes are the slot's parameters, and its body the fallback. */
export interface Slot extends Attributed {
  readonly kind: 'slot';
  readonly name: string | Code;
  readonly body: Body;
}

/** `m.head`. */
export interface Head {
  readonly kind: 'head';
  readonly body: Body;
}

export type Node =
  | TextNode
  | Print
  | Statement
  | Element
  | Comment
  | Doctype
  | If
  | Case
  | Each
  | EachOf
  | While
  | Mixin
  | MixinCall
  | MixinBlock
  | Group
  | Call
  | Slot
  | Head;

export type TemplateKind = 'view' | 'module';

/** Starts every name that we put into a template's JavaScript. */
export const OWN_PREFIX = 'v$';

/** Holds a slot's parameters, within its fill. */
export const SLOT_PARAMETERS = 'v$parameters';
