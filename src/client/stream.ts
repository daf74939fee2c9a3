// The browser's code for streaming. Its tag follows the page, and the parts follow its tag, as `html/stream-format.ts`
// describes. It only moves nodes: binding, scripts and frames each watch the document, and so find what is new.

import { PART_ATTRIBUTE, PART_END, PART_START, SHOWN_EVENT } from '../html/stream-format.ts';
import { SHOW_COMMENT } from './constants.ts';

/** The scripts that a whole page runs in their order, and ahead of its modules. Each sends `load` or `error`. */
const AWAITED = 'script[src]:not([async],[nomodule]):is(:not([type]),[type$=javascript],[type=module])';

const own = document.currentScript as HTMLScriptElement;
const parent = own.parentNode as HTMLElement;

function commentOf(text: string): Comment | undefined {
  const iterator = document.createNodeIterator(document, SHOW_COMMENT);
  for (let node = iterator.nextNode(); node; node = iterator.nextNode())
    if (node.nodeValue === text) return node as Comment;
  return undefined;
}

/** The browser hides the nonce of a tag that is on the page. */
const keyOf = (tag: Element): string => tag.outerHTML.replace(/ nonce=".*?"/, '');

async function show(part: HTMLTemplateElement): Promise<void> {
  const [html, head, ...states] = part.content.children as unknown as [HTMLTemplateElement, HTMLTemplateElement];
  for (const tag of [...head.content.children]) {
    // An answer to a frame may have brought it.
    if ([...document.head.children].some((other) => keyOf(other) === keyOf(tag))) continue;
    document.head.append(tag);
    if (!tag.matches(AWAITED)) continue;
    await new Promise((resolve) => {
      for (const type of ['load', 'error']) tag.addEventListener(type, resolve);
    });
  }

  const id = part.getAttribute(PART_ATTRIBUTE);
  const [start, end] = [commentOf(PART_START + id), commentOf(PART_END + id)];
  // A frame may have replaced the fallback by now.
  if (!start || !end) return;
  // On a page with no `body` tag, the parser leaves a comment that comes first ahead of all, even of the head.
  for (const mark of [end, start]) if (mark.parentNode === document) document.body?.prepend(mark);
  // Where the parser has added a `tbody` for the fallback, the second comment is in that, which is right only for rows.
  const isInTable = start.parentNode instanceof HTMLTableElement;
  const place = isInTable && html.content.firstElementChild?.matches(':not(tr)') ? start : end;
  const range = new Range();
  range.setStartAfter(start);
  range.setEndBefore(end);
  range.deleteContents();
  range.selectNode(place);
  // A template holds HTML elements, which would draw nothing within `svg` or `math`, and rows without a `tbody`.
  const fits = place.parentNode instanceof HTMLElement && !(place.parentNode instanceof HTMLTableElement);
  place.before(fits ? html.content : range.createContextualFragment(html.innerHTML));
  start.remove();
  const added = end.parentNode as Element;
  end.remove();
  if (place === start && added.matches('tbody:empty')) added.remove();
  parent.append(...states);
}

/** Parts keep their order, since the server sends a tag only with the first part that needs it. */
let shown = Promise.resolve();
new MutationObserver(() => {
  for (const ending of parent.querySelectorAll(`[${PART_ATTRIBUTE}=""]`)) {
    const part = parent.querySelector(`[${PART_ATTRIBUTE}]`) as HTMLTemplateElement;
    part.remove();
    ending.remove();
    shown = shown.then(() => show(part)).catch(window.reportError);
  }
}).observe(parent, { childList: true });

const announce = (): boolean => document.dispatchEvent(new Event(SHOWN_EVENT));
// The page's other scripts are `async`, so one may run later than this, and must be told too.
document.addEventListener('load', ({ target }) => target instanceof HTMLScriptElement && announce(), true);
announce();
// An inline script, as an answer or a fragment brings, sends no `load`. It has run by the time that it is seen here.
const inlineScripts = (): Element[] => [...document.scripts].filter(({ src, type }) => !src && !type);
const told = new WeakSet(inlineScripts());
const arrivals = new MutationObserver(() => {
  const fresh = inlineScripts().filter((script) => !told.has(script));
  for (const script of fresh) told.add(script);
  if (fresh[0]) announce();
});
arrivals.observe(document, { childList: true, subtree: true });
document.addEventListener('DOMContentLoaded', () => arrivals.disconnect());
