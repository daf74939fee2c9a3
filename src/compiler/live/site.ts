import type { AnyNode, Identifier } from 'acorn';
import type { FlowNode } from '../../flow/graph.ts';
import type { Guard, SitePlan } from '../../flow/guards.ts';
import type { Attribute, Code, Fill, Node } from '../tree.ts';
import type { Parsed } from './code.ts';
import type { Listening } from './handlers.ts';

// The plan of a module, which is what the analysis finds. A site is a node of the template for which the browser has
// work to do: `button(on:click=$.n++)= $.n` is one element site, with a handler and live content. The server's emitter
// writes a marker for each site, and the browser's emitter writes a function. Both read the plan, and neither knows the
// other.

/** What the browser's code has in place of a node of an expression. */
export type Substitute =
  /** One of the site's values from the server. With `unless`, the code runs where that other value is false. */
  | { readonly value: number; readonly mayFail: boolean; readonly unless?: number }
  /** A loop variable or a derived value. */
  | { readonly variable: string }
  /** A member of `$`. */
  | { readonly argument: string }
  | { readonly parameter: string }
  /** A variable of a plain fence, which other code assigns to. */
  | { readonly scriptVariable: string }
  /** A test that the server has made already. */
  | { readonly passed: true }
  | { readonly rootElement: true };

export interface BrowserCode {
  readonly parsed: Parsed;
  readonly substitutes: ReadonlyMap<AnyNode, Substitute>;
  /** In a handler: the names that are `undefined` where there is no such local or global. */
  readonly mayLack?: readonly Identifier[];
}

export interface PlannedHandler extends Listening {
  readonly action: BrowserCode | undefined;
}

/** An attribute or an argument. Only `class` may have several values. */
export interface Named {
  readonly name: string;
  readonly values: readonly BrowserCode[];
}

/** One source of an element's attributes. */
export type Layer =
  | { readonly written: readonly Named[] }
  | { readonly data: BrowserCode }
  /** Those from the server, and then the live leftover arguments. */
  | { readonly sent: BrowserCode; readonly leftovers: readonly string[] };

export interface ControlBinding {
  readonly kind: 'value' | 'select' | 'checked' | 'group';
  /** Set for the plain `value` of a `select`, which picks an option as `bind:value` does, and writes nothing. */
  readonly isOneWay?: true;
  /** Whether it is an input whose type may be one of dates or times. */
  readonly mayHoldDate: boolean;
  /** Its value is what the server shows. */
  readonly directive: Attribute;
  readonly target: BrowserCode;
  /** For a group: the control's own value. */
  readonly choice: BrowserCode | undefined;
}

export interface ElementSite {
  readonly kind: 'element';
  /** In lower case. Empty where it is computed. */
  readonly tag: string;
  readonly attributes: readonly Named[];
  /** Set in place of `attributes` where spreads or leftovers have a part in a live one. */
  readonly merged:
    | { readonly names: readonly string[]; readonly layers: readonly Layer[]; readonly fallen?: Layer }
    | undefined;
  /** Its only child, where that is a live value. */
  readonly content: BrowserCode | undefined;
  /** Set where that child is what the user edits in a `contenteditable`. Only then may it be HTML. */
  readonly editable: 'text' | 'html' | undefined;
  /** The children of a `title` or a `textarea`: literal HTML, and values to escape. */
  readonly rawText: readonly (string | BrowserCode)[] | undefined;
  /** From `prop:`. */
  readonly properties: readonly Named[];
  readonly binding: ControlBinding | undefined;
  readonly handlers: readonly PlannedHandler[];
  readonly ref: string | undefined;
}

export interface PrintSite {
  readonly kind: 'print';
  readonly value: BrowserCode;
  readonly escaped: boolean;
}

interface Region {
  /** Whether it may hold rows that stand straight in a `table`, where the parser adds a `tbody`. */
  readonly mayBeInTable: boolean;
}

export interface BranchesSite extends Region {
  readonly kind: 'branches';
  /** Of a `case`. */
  readonly subject: BrowserCode | undefined;
  /** In order, each with the index of the body that it opens. `else` and `default` have no test. */
  readonly tests: readonly { readonly test: BrowserCode | undefined; readonly opens: number }[];
  readonly bodies: readonly (readonly Node[])[];
}

/** A name or a pattern, and the variable that each of its names becomes. */
export interface Declared {
  readonly pattern: BrowserCode;
  readonly variables: ReadonlyMap<string, string>;
}

export interface ListSite extends Region {
  readonly kind: 'list';
  readonly list: BrowserCode;
  readonly item: Declared;
  readonly index: string | undefined;
  readonly key: BrowserCode | undefined;
}

export interface DerivedSite {
  readonly kind: 'derived';
  readonly declared: Declared;
  readonly value: BrowserCode;
  /** The server's variable that says whether it may be truthy, and whether it may be falsy. */
  readonly truthiness: string;
}

export interface Argument extends Named {
  /**
   * `read` is a getter, and `bound` has a setter too. So has `forwarded`, for a leftover argument that the caller's own
   * caller binds. `copied` is for one that the module assigns to by itself.
   */
  readonly passing: 'read' | 'bound' | 'forwarded' | 'copied';
}

export interface CallSite {
  readonly kind: 'call';
  readonly arguments: readonly Argument[];
  /** Whether live values pass between the two instances, in either direction. */
  readonly connects: boolean;
  /** For a call that may lead back to itself: the slots of its module, in order. */
  readonly recursion: readonly string[] | undefined;
  /** The fills whose presence is live. */
  readonly liveFills: ReadonlySet<Fill>;
  readonly handlers: readonly PlannedHandler[];
  readonly ref: string | undefined;
  /** Whether the module calls `$expose`, so that `ref` names its instance and not its first element. */
  readonly exposes: boolean;
}

export interface OutletSite {
  readonly kind: 'outlet';
  readonly parameters: readonly Named[];
  readonly inRegion: boolean;
  /** For a module that is called recursively: the index of this slot. */
  readonly late: number | undefined;
  /** Where a fallback follows it: the variable that says whether the content has come to nothing. */
  readonly isEmpty: string | undefined;
}

export type SiteWork = ElementSite | PrintSite | BranchesSite | ListSite | DerivedSite | CallSite | OutletSite;

export type LiveSite<Kind extends SiteWork = SiteWork> = Kind & SitePlan & { readonly number: number };

/** A step of a `const` statement: a derived value, or a declaration that the server keeps to itself. */
export type DeclarationStep = { readonly site: LiveSite<DerivedSite> } | { readonly code: Code };

/** How a template comes alive, given what its caller passes. */
export interface Plan {
  readonly sites: readonly LiveSite[];
  readonly siteOf: ReadonlyMap<Node, LiveSite>;
  readonly declarations: ReadonlyMap<Node, readonly DeclarationStep[]>;
  /** A `slot` whose fallback comes and goes is an `if`. */
  readonly replacements: ReadonlyMap<Node, Node>;
  /** The code that must not run while a prototype is rendered. */
  readonly liveCode: ReadonlySet<Code>;
  /** The constant code in its regions, whose results are in the prototypes. */
  readonly regionCode: ReadonlySet<Code>;
  /** Rows that stand straight in a `table` get their `tbody` written out, before the first and after the last. */
  readonly opensBody: ReadonlySet<Node>;
  readonly closesBody: ReadonlySet<Node>;
  /** The flow node of `$` in the graph of what the browser reads. */
  readonly root: FlowNode;
  readonly copied: ReadonlySet<FlowNode>;
  readonly always: Guard;
}
