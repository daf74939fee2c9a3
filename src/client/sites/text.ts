import { toText } from '../../html/escape.ts';
import { effect } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Marker, Scope } from '../core/types.ts';
import { parse } from './parse.ts';

/** The element that a marker follows. */
export function elementOf({ start }: Marker): Element {
  return start.previousElementSibling as Element;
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
  // Empty text has no node, and the parser splits long text.
  const [node = new Text(), ...rest] = nodesIn(mark) as Text[];
  for (const extra of rest) extra.remove();
  effect(() => {
    const text = toText(get() ?? '');
    // An empty node goes when a script calls `normalize()`.
    if (!node.parentNode) mark.start.after(node);
    if (node.data !== text) node.data = text;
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
export function html(mark: Marker, { surroundings }: Scope, get: () => unknown): void {
  let shown: string | undefined;
  effect(() => {
    const markup = toText(get() ?? '');
    if (markup === shown) return;
    const [part, ...old] = nodesIn(mark);
    const fresh = [...parse(markup, mark.end).childNodes];
    const isAdopted = shown === undefined && fresh.length === old.length;
    shown = markup;
    if (isAdopted && fresh.every((node, index) => node.isEqualNode(old[index] as Node))) return;
    for (const node of old) node.remove();
    part?.after(...fresh);
    surroundings.changed?.();
  });
}
