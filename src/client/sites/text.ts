import { toText } from '../../html/escape.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { effect } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Marker, SiteScope } from '../core/types.ts';
import { parse } from './parse.ts';

/** The element that a marker follows. */
export function elementOf({ start }: Marker): Element {
  return start.previousElementSibling as Element;
}

/**
 * The same for an element that others like to decorate. Before the script starts, a password manager or another
 * extension may have put its icon after the element, and a library may have wrapped it.
 */
export function findElement(mark: Marker, tag: string): Element {
  for (let element: Element | null = elementOf(mark); element; element = element.previousElementSibling) {
    const found = element.matches(tag) ? element : element.querySelector(tag);
    if (found) return found;
  }
  return elementOf(mark);
}

/** Keeps an element's text up to date, where one live value is all its content. */
export function content(element: Element, get: () => unknown): void {
  effect(() => {
    const text = toText(get() ?? '');
    const node = element.firstChild;
    if (!(node instanceof Text) || node.nextSibling) element.textContent = text;
    else if (node.data !== text) node.data = text;
  });
}

/** Keeps a live value up to date that stands among other nodes, between two markers. */
export function text(mark: Marker, get: () => unknown): void {
  effect(() => {
    const text = toText(get() ?? '');
    // In a `contenteditable`, the user may have deleted the closing marker. What follows is then not the value's.
    if (!mark.end.parentNode) mark.start.after(mark.end);
    const nodes = nodesIn(mark);
    const [node] = nodes;
    if (node instanceof Text && !nodes[1]) {
      if (node.data !== text) node.data = text;
      return;
    }
    // Empty text has no node, the parser splits long text, and a translator puts elements in its place.
    for (const other of nodes) other.remove();
    mark.start.after(text);
  });
}

/**
 * The one value in a `contenteditable`. It has no markers, since the user would type beside them or delete them. What
 * shows the value already is left alone, and so is the caret when a handler copies the content to the data.
 */
export function editable(element: HTMLElement, get: () => unknown, isHtml: boolean): void {
  effect(() => {
    const text = toText(get() ?? '');
    if (isHtml) {
      if (element.innerHTML !== text) element.replaceChildren(...parse(text, element).childNodes);
      return;
    }
    // biome-ignore lint/performance/useDomNodeTextContent: a handler reads it to keep the line breaks.
    if (element.textContent !== text && element.innerText !== text) element.textContent = text;
  });
}

/** The content of a `title` or a `textarea`, where a comment can't stand. `get` gives it as HTML. */
export function rawText(element: Element, get: () => string): void {
  let shown: string | undefined;
  effect(() => {
    const html = get();
    if (html === shown) return;
    element.innerHTML = html;
    // What was typed before the script loaded stays, until the data changes.
    if (shown !== undefined && element instanceof HTMLTextAreaElement) element.value = element.defaultValue;
    shown = html;
  });
}

/** Keeps the HTML of a `!= value` up to date. */
export function html(mark: Marker, { surroundings }: SiteScope, get: () => unknown): void {
  let shown: string | undefined;
  effect(() => {
    const markup = toText(get() ?? '');
    if (markup === shown) return;
    const [part, ...old] = nodesIn(mark);
    const fresh = [...parse(markup, mark.end).childNodes];
    const isAdopted = shown === undefined && fresh.length === old.length;
    shown = markup;
    // Live HTML within it has started by now, and no longer equals what the server sent.
    const isLive = markup.includes(STATE_ATTRIBUTE);
    if (isAdopted && (isLive || fresh.every((node, index) => node.isEqualNode(old[index] as Node)))) return;
    for (const node of old) node.remove();
    part?.after(...fresh);
    surroundings.changed?.();
  });
}
