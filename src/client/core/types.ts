import type { InstanceRecord, SiteRecord, State } from '../../html/state-format.ts';

export type Data = Record<string, unknown>;

/** A marker comment, with the markers within its range. */
export interface Marker {
  readonly start: Comment;
  /** The comment that closes a range. */
  end: Comment;
  /** The index of its record. For a row or a branch, the index of the body that it shows. */
  readonly id: number;
  readonly marks: Marker[];
}

/** The content of one state element, with what has been made from it. */
export interface ParsedState extends State {
  /** The `objects` that have been made so far. */
  readonly made: unknown[];
  /** The prototypes that have been parsed so far. */
  parsed?: Record<string, ParentNode>;
}

/** What a site can see. Each loop variable and derived value is one more member: a function that gives its value. */
export interface SiteScope {
  readonly table: ParsedState;
  /** The site functions of the module at hand. Undefined within an instance that could not start. */
  readonly sites?: SiteFunctions | undefined;
  /** The scope of the module tag that made this instance. Slot content runs in it. */
  readonly caller?: SiteScope;
  /** Ties the `$` of the instance that follows to its live arguments. */
  readonly connect?: (($: Data) => void) | undefined;
  readonly surroundings: Surroundings;
}

/**
 * The part of a scope that follows the nesting of the page. Slot content takes its variables from the module that wrote
 * it, but takes this from the place where it is shown.
 */
export interface Surroundings {
  /** Whether a live `if` or `each` decides when this goes. Otherwise it goes when it is taken off the page. */
  readonly inRegion?: boolean;
  /** The start of the nearest instance that no region owns. */
  readonly home?: Node;
  /** The site functions for markers that belong to no module: those of a view's slot content. */
  readonly sites?: SiteFunctions | undefined;
  /** Called after a region within has added or removed nodes. */
  readonly changed?: (() => void) | undefined;
}

/** Brings one marker to life. The site of a derived value returns the scope for the markers after it. */
export type SiteFunction = (mark: Marker, values: unknown[], scope: SiteScope) => SiteScope | undefined;
export type SiteFunctions = Record<string, SiteFunction>;

export interface AdoptedInstance {
  readonly mark: Marker;
  readonly id: InstanceRecord[2];
  /** What `instance(element)` gives to the page's own scripts. */
  readonly face: { readonly $: Data } & Data;
  /** Called once its sites are alive. */
  ready?(): void;
}

/** A module's one browser function. It runs once for each instance, and gives its site functions by key. */
export type ModuleFunction = ($: Data, instance: AdoptedInstance) => SiteFunctions;

export type { SiteRecord };
