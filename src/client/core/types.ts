import type { InstanceRecord, SiteRecord, State } from '../../html/state-format.ts';

export type Data = Record<string, unknown>;

/** A marker comment, with those within its range. */
export interface Mark {
  readonly start: Comment;
  /** The comment that closes a range. */
  end: Comment;
  /** A record's index. For a row or a branch, which one it is. */
  readonly id: number;
  readonly marks: Mark[];
}

/** One state element, read. */
export interface Table extends State {
  /** The `objects` that have been made so far. */
  readonly made: unknown[];
  /** The prototypes that have been parsed so far. */
  parsed?: Record<string, ParentNode>;
}

/** What a site can see. Loop variables and derived values are further members, each a function. */
export interface Scope {
  readonly table: Table;
  /** Undefined within an instance that could not start. */
  readonly sites?: Sites | undefined;
  /** The scope of the module tag that made this instance. Slot content runs in it. */
  readonly caller?: Scope;
  /** Ties the `$` of the instance that follows to its live arguments. */
  readonly connect?: (($: Data) => void) | undefined;
  readonly surroundings: Surroundings;
}

/** What follows the page's nesting, and not a template's. */
export interface Surroundings {
  /** Whether a live `if` or `each` decides when this goes. Otherwise it goes when it is taken off the page. */
  readonly inRegion?: boolean;
  /** The start of the nearest instance that no region owns. */
  readonly home?: Node;
  /** For markers that belong to no module: those of a view's slot content. */
  readonly sites?: Sites | undefined;
  /** Told when a region has made new nodes. */
  readonly changed?: (() => void) | undefined;
}

/** Brings one marker to life. A derived value gives the scope for the markers after it. */
export type Site = (mark: Mark, values: unknown[], scope: Scope) => Scope | undefined;
export type Sites = Record<string, Site>;

export interface Instance {
  readonly mark: Mark;
  readonly id: InstanceRecord[2];
  /** What the host page gets. */
  readonly face: { readonly $: Data } & Data;
  /** Called once its sites are alive. */
  ready?(): void;
}

/** A module's one browser function. */
export type Definition = ($: Data, instance: Instance) => Sites;

export type { SiteRecord };
