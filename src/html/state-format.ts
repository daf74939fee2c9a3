// What the server writes for binding, and the browser reads: comments in the HTML, and one JSON element.
// The short constants come first, as only then does a minifier write their values in place of their names.

/** Starts each comment. One of the four kinds follows, and then a number. */
export const MARK_PREFIX = 'vg';
export const KIND_AT = 2;
/** Opens a range, and names its record. The outermost range adds a space and the key of its state. */
export const OPEN = '[';
export const CLOSE = ']';
/** Follows an element, or stands for a derived value, and names its record. */
export const POINT = '.';
/** Starts a row or a branch within a range, and says which. */
export const PART = '|';

/** The key of the site that holds a view's slot content within a branch. */
export const KEPT = 'k';

/** The key of a whole page. A fragment's is random, as it may be put within another. */
export const PAGE_KEY = 'p';

/** Starts a string that stands for something JSON can't hold. One of the letters below follows. */
export const TAG = '~';
export const DATE = 'd';
/** An index into `objects`. */
export const OBJECT = 'o';
/** `NaN`, an infinity or `-0`. */
export const NUMBER = 'n';
export const BIGINT = 'b';
export const UNDEFINED = 'u';
/** A value whose computing threw on the server. */
export const FAILED = 'x';

/** Marks the JSON element, and holds its key. */
export const STATE_ATTRIBUTE = 'data-vg-state';
export const STATE_TYPE = 'application/json';

export function marker(kind: string, text: number | string = ''): string {
  return `<!--${MARK_PREFIX}${kind}${text}-->`;
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** The index of a record that holds HTML, or null where the server could not, or must not, render it. */
export type PrototypeId = number | null;

/** One run of a site: the key of its function, its values from the server, and the HTML that it can make. */
export type SiteRecord = [key: string, values?: Json[], prototypes?: PrototypeId[]];

/** One instance: the index of its module, its `$`, and the prefix of its ids. */
export type InstanceRecord = [module: number, data: Json, id?: string];

export interface State {
  /** The signature changes with the module, and with all that it calls. */
  modules: [name: string, signature: string][];
  records: (SiteRecord | InstanceRecord | string)[];
  /** Those that keep their identity, wherever they are named. */
  objects: Json[];
  store?: Json;
}
