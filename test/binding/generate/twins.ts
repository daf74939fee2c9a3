// Each template is written once and read in two ways: with binding, and as its static twin, which is the oracle.

export const either = (live, plain) => `«${live}¦${plain}»`;

const TWO_WAYS = /«(.*?)¦(.*?)»/gs;

export const liveText = (text) => text.replace(TWO_WAYS, '$1');

/** A use of `$store` makes a module live, so the twin reads the same object from an ordinary local. */
export const plainText = (text) => text.replace(TWO_WAYS, '$2').replaceAll('$store', 'store');

export const indented = (lines) => lines.map((line) => `  ${line}`);
