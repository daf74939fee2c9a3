import { ALWAYS, CONTENT, FRAME, HISTORY } from '../../html/frame-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { runnable } from './head.ts';
import { record } from './history.ts';
import { fill, type Values } from './morph.ts';
import { all, FRAMES, frameById } from './page.ts';
import { takeStore } from './store.ts';
import type { Answer, Visit } from './types.ts';

/** For each frame on the page that an answer fills: the node that holds its new children. */
export type Contents = Map<HTMLElement, HTMLElement | DocumentFragment>;

export function contentsOf({ document: parsed }: Answer, asked: readonly HTMLElement[]): Contents {
  const output = parsed.querySelector<HTMLTemplateElement>(`template[${CONTENT}]`)?.content;
  const contents: Contents = new Map();
  for (const fresh of all(FRAMES, output ?? parsed)) {
    const frame = frameById(fresh.id);
    const isWanted = frame && (asked.includes(frame) || fresh.hasAttribute(ALWAYS));
    if (isWanted) contents.set(frame, fresh);
  }
  if (output && !asked.some((frame) => contents.has(frame))) return new Map([[asked[0] as HTMLElement, output]]);
  return contents;
}

export function update(visit: Visit, answer: Answer, contents: Contents, sent: Values | undefined): void {
  const { trigger, form, appends, isTyping, isRestoring } = visit;
  const asked = visit.frames.filter((frame) => contents.has(frame));
  const hadFocus = document.activeElement !== document.body;
  // The address comes first, since relative ones in the new HTML are resolved against it.
  if (trigger && !appends && asked.some((frame) => frame.hasAttribute(HISTORY))) record(visit, answer);

  takeStore(answer);
  const states = statesOf(answer, contents);
  const scripts = new Set(document.scripts);
  const filled = [...contents.values()];
  for (const [frame, content] of contents) {
    if (filled.some((other) => other !== content && other.contains(content))) continue;
    fill(frame, content, { visit, sent, isOk: answer.response.ok, appends: !!appends && asked.includes(frame) });
  }
  for (const script of [...document.scripts]) {
    if (!scripts.has(script) && !script.type.endsWith('json')) script.replaceWith(runnable(script, answer));
  }
  // Binding's core sees each new state element, and starts the instances that carry its key.
  for (const state of states) {
    for (const old of all(`[${STATE_ATTRIBUTE}]`)) if (keyOf(old) === keyOf(state)) old.remove();
    document.body.append(state);
  }

  for (const frame of contents.keys()) {
    const dialog = frame.closest('dialog');
    if (!frame.children[0] && !frame.textContent?.trim()) dialog?.close();
    else if (dialog && !dialog.open && trigger && !isRestoring && asked.includes(frame)) dialog.showModal();
  }
  const hasFailed = form && !isTyping && (!answer.response.ok || (visit.body && !answer.response.redirected));
  const invalid = hasFailed && asked.flatMap((frame) => all('[aria-invalid]:not([aria-invalid=false])', frame))[0];
  if (invalid) invalid.focus();
  else if (hadFocus && !isShown(document.activeElement)) focusFrame([...asked, ...contents.keys()].find(isShown));
  if (trigger && !form && !appends && !isRestoring) bringIntoView(asked[0], visit.url);
}

const keyOf = (state: Element): string | null => state.getAttribute(STATE_ATTRIBUTE);

/** A whole page also has states for what is outside the frames that are taken from it. */
function statesOf({ document: parsed }: Answer, contents: Contents): HTMLElement[] {
  const fresh = [...contents.values()];
  const keys = fresh
    .flatMap((content) => [content, ...all(FRAMES, content)])
    .map((one) => (one as Element).getAttribute?.(FRAME));
  const output = parsed.querySelector<HTMLTemplateElement>(`template[${CONTENT}]`)?.content;
  const isWhole = output && fresh.includes(output);
  return all(`script[${STATE_ATTRIBUTE}]`, output ?? parsed)
    .filter((state) => isWhole || keys.includes(keyOf(state)))
    .map((state) => state.parentNode?.removeChild(state) as HTMLElement);
}

function isShown(element: Element | null): boolean {
  return !!element && element !== document.body && element.isConnected && !element.closest('dialog:not([open])');
}

function focusFrame(frame: HTMLElement | undefined): void {
  if (frame && !frame.hasAttribute('tabindex')) frame.tabIndex = -1;
  frame?.focus({ preventScroll: true });
}

function bringIntoView(frame: HTMLElement | undefined, url: string): void {
  const anchor = document.getElementById(url.split('#')[1] ?? '');
  const top = frame?.getBoundingClientRect().top ?? 0;
  if (anchor || top < 0 || top >= innerHeight) (anchor ?? frame)?.scrollIntoView();
}
