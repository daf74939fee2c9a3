// A minifier writes a constant's value in place of its name only if its file imports nothing.

/** alien-signals' flags. */
export const MUTABLE = 1;
export const WATCHING = 2;
export const RUNNING = 4;
export const DIRTY = 16;
export const PENDING = 32;

export const MOST_RUNS_PER_BATCH = 100;

/** Ends the first marker of an instance that is running. See `core/page.ts`. */
export const STAMP = '.';

/** Of `NodeFilter`. */
export const SHOW_ELEMENT = 1;
export const SHOW_COMMENT = 128;

/** `Node.DOCUMENT_POSITION_FOLLOWING`. */
export const FOLLOWING = 4;

/** Stands for an object's set of keys, and for all of an array. */
export const WHOLE = 0;

/** The index of the body that an `each` shows for its `else`. */
export const OTHERWISE = 1;
