import type { FileId, Json } from './files.ts';

/** A node's indexes from the top of its template, as in `0.2.1`. It outlasts edits that move no node. */
export type NodeId = string;

/** A literal is data, and is written so that it stays data. An expression is JavaScript. */
export type WrittenValue = { readonly literal: Json } | { readonly expression: string };

/** `pug` is text with `#{…}`, `#[…]` or HTML in it, as written. */
export type Content = { readonly literal: string } | { readonly expression: string } | { readonly pug: string };

export type NodeKind =
  | 'element'
  | 'module'
  | 'slot'
  | 'text'
  | 'code'
  | 'if'
  | 'else'
  | 'each'
  | 'while'
  | 'case'
  | 'when'
  | 'mixin'
  | 'mixinCall'
  | 'block'
  | 'extends'
  | 'include'
  | 'doctype'
  | 'comment'
  | 'filter'
  | 'other';

export interface NodeAttribute {
  /** As written: `href`, `bind:value`, `on:click.prevent`, `let:row`. */
  readonly name: string;
  readonly value: WrittenValue;
}

/** A node as one file has it: nothing is included, inherited or run. */
export interface TemplateNode {
  readonly id: NodeId;
  readonly kind: NodeKind;
  /** The name of its tag, module, slot, mixin or block; the path of an include; else its keyword, such as `else if`. */
  readonly name: string;
  readonly line: number;
  readonly column: number;
  /** The last line of all that it holds. */
  readonly endLine: number;
  /** Its own source, without its children. */
  readonly source: string;
  /** From `.a.b` and `#c`. */
  readonly classes: readonly string[];
  readonly htmlId?: string | undefined;
  readonly attributes: readonly NodeAttribute[];
  /** Of a text node, or the text that is all of a tag's content. In that case it is not among the children. */
  readonly content?: Content | undefined;
  /** What follows the keyword of a condition, a loop or a line of code, as in `item in items`. */
  readonly code?: string | undefined;
  /** For a child of a module tag: the slot that it fills. */
  readonly fills?: string | undefined;
  /** What loops, `let:`, mixins and code declare around it. `of` is the list that a loop's variable comes from. */
  readonly variables: readonly { readonly name: string; readonly of?: string | undefined }[];
  readonly takesChildren: boolean;
  /** The file of a module, an include or a layout. The server fills it in. */
  readonly leadsTo?: FileId | undefined;
  readonly children: readonly TemplateNode[];
}

/**
 * Where a node goes. `inside` is after the last child, and of the whole template if there is no `node`. `slot` names a
 * module's slot; beside a sibling, a node takes that sibling's. `block` is a layout's block, which is added if need be.
 */
export interface InsertionPoint {
  readonly where: 'before' | 'after' | 'inside';
  readonly node?: NodeId | undefined;
  readonly slot?: string | undefined;
  readonly block?: string | undefined;
  /** Whether the layout has content of its own in that block, which is to stay. The server fills it in. */
  readonly appends?: boolean | undefined;
}

export interface NewNode {
  readonly kind: 'element' | 'module' | 'slot' | 'text' | 'if' | 'each';
  readonly name?: string | undefined;
  readonly attributes?: readonly NodeAttribute[] | undefined;
  readonly content?: Content | undefined;
  readonly code?: string | undefined;
  readonly children?: readonly NewNode[] | undefined;
}

/** As much of a node as tells which elements it prints. Both a `TemplateNode` and a `NewNode` are one. */
export interface Markup extends Omit<NewNode, 'kind' | 'children'> {
  readonly kind: NodeKind;
  readonly fills?: string | undefined;
  readonly children?: readonly Markup[] | undefined;
}

/** A node, and its siblings as far as `last`. */
export interface Selection {
  readonly node: NodeId;
  readonly last?: NodeId | undefined;
}

/** `null` removes. */
export type TemplateEdit =
  | { readonly type: 'insert'; readonly place: InsertionPoint; readonly node: NewNode }
  | (Selection & { readonly type: 'move'; readonly place: InsertionPoint })
  | (Selection & { readonly type: 'duplicate' })
  | { readonly type: 'remove'; readonly node: NodeId }
  | (Selection & { readonly type: 'wrap'; readonly wrapper: NewNode })
  | { readonly type: 'setContent'; readonly node: NodeId; readonly content: Content | null }
  | { readonly type: 'setAttribute'; readonly node: NodeId; readonly name: string; readonly value: WrittenValue | null }
  | { readonly type: 'renameAttribute'; readonly node: NodeId; readonly name: string; readonly to: string }
  | { readonly type: 'setClasses'; readonly node: NodeId; readonly classes: readonly string[] }
  | { readonly type: 'setTag'; readonly node: NodeId; readonly name: string }
  | { readonly type: 'setCode'; readonly node: NodeId; readonly code: string };

/** Moves a selection into the new module `name`. What it reads becomes its arguments. */
export interface ExtractEdit extends Selection {
  readonly type: 'extract';
  readonly name: string;
}
