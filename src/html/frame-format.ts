// What the server and the browser say to each other about frames. `m.frame#list(history)` prints:
//
//   <div id="list" data-vg-frame="f3k1" data-vg-history>…</div>
//
// The value is the key of the state element for the live modules within it. An answer is HTML too, so that the browser
// picks frames out of an answer and out of a whole page in one way: the tags for the head, the frames, and their states.

/** Of a request: the ids of the frames asked for, each percent-encoded, with spaces between. */
export const FRAME_HEADER = 'Vengeance-Frame';
/** Of a request: `page` where any redirect is to leave the page. */
export const REDIRECT_HEADER = 'Vengeance-Redirect';
/** Of a request: `append` where the answer's content will stand beside what the frames hold. */
export const SWAP_HEADER = 'Vengeance-Swap';
/** Of an answer: the address of a redirect that `fetch` could not have followed or shown. */
export const LOCATION_HEADER = 'Vengeance-Location';

export const FRAME = 'data-vg-frame';
export const ALWAYS = 'data-vg-always';
export const HISTORY = 'data-vg-history';
export const SOURCE = 'data-vg-src';
export const LAZY = 'data-vg-lazy';
export const REFRESH = 'data-vg-refresh';
/** Stands for `morph=false`. */
export const REPLACE = 'data-vg-replace';

/** On a `template` that holds the whole output of `renderModule` or `renderBlock`, which is then a frame's content. */
export const CONTENT = 'data-vg-content';
/** On the JSON element of an answer that holds `$store` alone. */
export const STORE = 'data-vg-store';

/** What users write on a link or a form to aim it at a frame. */
export const TARGET = 'data-frame';
export const NO_TARGET = 'none';
