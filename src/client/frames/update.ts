import { FRAME, HISTORY, REFRESH } from '../../html/frame-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { SCRIPTS } from './answer.ts';
import { keyOf, runnable } from './head.ts';
import { append, fill, type Values } from './morph.ts';
import { all, attribute, byId, CLOSED_DIALOG, FRAMES, has, INVALID, page } from './page.ts';
import type { Answer, Visit } from './types.ts';

/** For each frame on the page that an answer fills: its namesake there, or else all of a module's output. */
export type Contents = Map<HTMLElement, HTMLElement | DocumentFragment>;

const STATES = `script[${STATE_ATTRIBUTE}]`;

/** Shows an answer, and then sees to dialogs, focus and scroll, in that order, since each may move the next. */
export function update(visit: Visit, answer: Answer, contents: Contents, sent: Values): void {
  const { ids, form, appends, isAsked, isTyping, isRestoring } = visit;
  const { response } = answer;
  const frames = [...contents.keys()];
  const asked = ids.flatMap((id) => frames.filter((frame) => attribute(frame, 'id') === id));
  const focused = document.activeElement as HTMLElement;
  const withFocus = frames.filter((frame) => frame.contains(focused));
  // A frame within a dialog's own frame, such as a list of suggestions, has no say in whether that is open.
  const ofDialogs = frames.filter(
    (frame) =>
      (asked.includes(frame) || frame.contains(form ?? null)) &&
      (frame.matches('dialog') || frame.parentElement?.closest(`dialog,${FRAMES}`)?.matches('dialog')),
  );
  // This comes ahead of any change to the document, so that the new instances start with the new values.
  page.takeStore?.(answer);
  // The address comes before the HTML, since relative ones in that are resolved against it.
  if (!visit.keepsAddress && !appends && asked.some((frame) => has(frame, HISTORY))) page.record?.(visit, answer);
  fillAll(visit, answer, contents, sent, asked);

  // An element that the morph has moved is still there, but has lost the focus.
  if (!isShown(document.activeElement)) focus(focused);
  for (const frame of ofDialogs) {
    const dialog = frame.closest('dialog');
    if ([...frame.childNodes].some(isContent)) {
      if (dialog?.open === false && isAsked && !isRestoring) dialog.showModal();
    } else if (!isTyping) dialog?.close();
  }
  const inAsked = (selector: string): HTMLElement | undefined =>
    asked.flatMap((one) => all(selector, one)).find(isShown);
  if (form && !isTyping && (!response.ok || (visit.body && !response.redirected))) inAsked(INVALID)?.focus();
  if (focused !== document.body && !isShown(document.activeElement)) {
    const frame = [...withFocus, ...asked, ...frames].find(isShown);
    if (frame && !has(frame, 'tabindex')) frame.tabIndex = -1;
    focus(inAsked('[autofocus]') ?? frame);
  }

  if (isAsked && !form && !appends && !isRestoring) {
    const anchor = byId(visit.url.split('#')[1]);
    const top = asked[0]?.getBoundingClientRect().top as number;
    if (anchor || top < 0 || top >= innerHeight) (anchor ?? asked[0])?.scrollIntoView();
  }
}

/** Puts the new HTML in, with the states of its live modules, and runs its new scripts. */
function fillAll(
  visit: Visit,
  { response, parsed, output }: Answer,
  contents: Contents,
  sent: Values,
  asked: HTMLElement[],
): void {
  // A whole page also has states for what is outside the frames that are taken from it.
  const fresh = [...contents.values()];
  const isTaken = (node: Node, except?: Node): boolean => fresh.some((one) => one !== except && one.contains(node));
  const keys = all(FRAMES, output ?? parsed).map((frame) => isTaken(frame) && attribute(frame, FRAME));
  const scripts = new Map(all('script').map((script) => [script, keyOf(script)]));
  // Binding's core sees each new state element, and starts the instances ahead of it that carry its key.
  for (const state of all(STATES, output ?? parsed)) {
    const key = attribute(state, STATE_ATTRIBUTE);
    if (!keys.includes(key)) continue;
    for (const old of all(STATES)) if (attribute(old, STATE_ATTRIBUTE) === key) old.remove();
    document.body.append(state);
  }

  for (const [frame, namesake] of [...contents].filter(([, one]) => !isTaken(one, one))) {
    const seconds = namesake !== output && attribute(namesake as Element, REFRESH);
    if (seconds) frame.setAttribute(REFRESH, seconds);
    const content = parsed.createDocumentFragment();
    content.append(...namesake.childNodes);
    if (visit.appends && asked.includes(frame)) append(frame, content);
    else fill(frame, content, visit, sent, response.ok);
    for (const script of all(SCRIPTS, frame)) {
      if (scripts.get(script) !== keyOf(script)) script.replaceWith(runnable(script));
    }
  }
}

/** A live module that answers by itself brings its markers and its state, even if it prints nothing. */
function isContent(node: Node): unknown {
  return node instanceof Element ? !node.matches(STATES) : (node as Text).wholeText?.trim();
}

function isShown(element: Element | null): boolean | undefined {
  return element !== document.body && element?.isConnected && !element.closest(CLOSED_DIALOG);
}

function focus(element: HTMLElement | undefined): void {
  element?.focus({ preventScroll: true });
}
