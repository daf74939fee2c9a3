// What a streamed page says to the browser's code for it. A part that is not ready leaves its fallback between two
// comments, which may stand anywhere, even between the rows of a table:
//
//   <!--vg(7--><p>Loading…</p><!--vg)7-->
//
// The page stops ahead of `</body>`, with the script that reads the rest. Each part then follows in a `template`, with
// its tags for the head and its state. An empty `template` after it says that the parser has read all of that:
//
//   <template data-vg-part="7"><template><p>42</p></template><template>…</template><script …></script></template>
//   <template data-vg-part></template>

export const PART_START = 'vg(';
export const PART_END = 'vg)';
export const PART_ATTRIBUTE = 'data-vg-part';
/** Is sent to the document when all of a streamed page is there but its parts. Scripts then need not wait for those. */
export const SHOWN_EVENT = 'vg:shown';

export function partStart(id: number): string {
  return `<!--${PART_START}${id}-->`;
}

export function partEnd(id: number): string {
  return `<!--${PART_END}${id}-->`;
}

export function laterPart(id: number, html: string, head: string, states: string): string {
  const content = `<template>${html}</template><template>${head}</template>${states}`;
  return `<template ${PART_ATTRIBUTE}="${id}">${content}</template><template ${PART_ATTRIBUTE}></template>`;
}
