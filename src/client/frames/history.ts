// An entry of a `history` frame is only an address. Back and Forward fetch it again, so they never show stale data.

import { HISTORY } from '../../html/frame-format.ts';
import { all, page, withoutHash } from './page.ts';
import type { Answer, Visit } from './types.ts';

/** Where the page was scrolled to in each entry. */
const positions = new Map<unknown, [x: number, y: number]>();
let entry: unknown;
/** The address whose content is shown. */
let shown = '';
/** The form whose typing made the current entry. */
let typedIn: HTMLFormElement | undefined;

export function followHistory(visit: (asked: Visit) => Promise<boolean>): void {
  shown = withoutHash(location.href);
  entry = history.state?.vengeance;
  addEventListener('scroll', notePosition);
  addEventListener('popstate', async ({ state }) => {
    // An entry without our state is a jump to a `#`, or belongs to some other script.
    if (!state?.vengeance) return;
    const position = positions.get(state.vengeance);
    [entry, typedIn] = [state.vengeance, undefined];
    const frames = all(`[${HISTORY}]`);
    const url = withoutHash(location.href);
    if (url === shown) return;
    shown = url;
    if (!frames[0]) return location.reload();
    const isShown = await visit({ frames, url, trigger: frames[0], isRestoring: true });
    if (isShown && position) scrollTo(...position);
  });
}

function notePosition(): void {
  positions.set(entry, [scrollX, scrollY]);
}

/** Brings the address and the title in step with an answer. */
export function record(
  { url, body, form, isTyping, isRestoring }: Visit,
  { response, document: parsed }: Answer,
): void {
  if (parsed.querySelector('head>title')) document.title = parsed.title;
  // The address of a POST may have no page.
  if (body && !response.redirected) return;
  const next = response.url + (response.redirected ? '' : new URL(url).hash);
  const staysInEntry = isRestoring || next === location.href || (!!form && typedIn === form);
  const stateOf = (kept?: object): object => ({ ...kept, vengeance: entry, vengeanceOf: page.id });

  entry = history.state?.vengeance ?? Math.random();
  history.replaceState(stateOf(history.state), '', staysInEntry ? next : undefined);
  if (!staysInEntry) {
    notePosition();
    entry = Math.random();
    history.pushState(stateOf(), '', next);
  }
  shown = withoutHash(next);
  typedIn = isTyping && (!staysInEntry || typedIn === form) ? form : undefined;
}
