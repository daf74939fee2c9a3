// The browser's code for streaming. Its tag follows the page, and the parts follow its tag, as `html/stream-format.ts`
// describes. It only moves nodes: binding, scripts and frames each watch the document, and so find what is new.

import { PART_ATTRIBUTE, PART_END, PART_START, SHOWN_EVENT } from '../html/stream-format.ts';
import { SHOW_COMMENT } from './constants.ts';

const own = document.currentScript as HTMLScriptElement;
const parent = own.parentNode as HTMLElement;

function commentOf(text: string): Comment | undefined {
  const iterator = document.createNodeIterator(document, SHOW_COMMENT);
  for (let node = iterator.nextNode(); node; node = iterator.nextNode())
    if (node.nodeValue === text) return node as Comment;
  return undefined;
}

function show(part: HTMLTemplateElement): void {
  const id = part.getAttribute(PART_ATTRIBUTE);
  const [start, end] = [commentOf(PART_START + id), commentOf(PART_END + id)];
  const [html, head, ...states] = part.content.children as unknown as [HTMLTemplateElement, HTMLTemplateElement];
  // A frame may have replaced the fallback by now.
  if (!start || !end) return;
  // Where the parser has added a `tbody`, the two comments have different parents, and the second is in the right one.
  const range = new Range();
  range.setStartBefore(start);
  range.setEndBefore(end);
  range.deleteContents();
  range.selectNode(end);
  document.head.append(head.content);
  // A template holds HTML elements, which would draw nothing within `svg` or `math`.
  end.replaceWith(
    end.parentNode instanceof HTMLElement ? html.content : range.createContextualFragment(html.innerHTML),
  );
  parent.append(...states);
}

new MutationObserver(() => {
  for (const ending of parent.querySelectorAll(`[${PART_ATTRIBUTE}=""]`)) {
    const part = parent.querySelector(`[${PART_ATTRIBUTE}]`) as HTMLTemplateElement;
    part.remove();
    ending.remove();
    show(part);
  }
}).observe(parent, { childList: true });

const announce = (): boolean => document.dispatchEvent(new Event(SHOWN_EVENT));
// The page's other scripts are `async`, so one may run later than this, and must be told too.
document.addEventListener('load', ({ target }) => target instanceof HTMLScriptElement && announce(), true);
announce();
