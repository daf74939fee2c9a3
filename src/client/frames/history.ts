// An entry of a `history` frame is only an address. Back and Forward fetch it again, so they never show stale data.
// `leave.ts` says what an entry's state holds.

import { HISTORY } from '../../html/frame-format.ts';
import { all, attribute, isThisPage, page } from './page.ts';

export function followHistory(): void {
  if (page.record) return;
  /** Where the page was scrolled to in each entry. */
  const positions = new Map<unknown, [x: number, y: number]>();
  let entry: unknown = history.state?.vengeance?.[1];
  /** The address whose content is shown. */
  let shown = location.href;
  /** The form whose typing made the current entry. */
  let typedIn: HTMLFormElement | undefined;
  const notePosition = (): unknown => positions.set(entry, [scrollX, scrollY]);

  addEventListener('scroll', notePosition);
  addEventListener('popstate', async ({ state }) => {
    // Any other entry is a jump to a `#`, or belongs to another page or script.
    if (state?.vengeance?.[0] !== page.pageId) return;
    entry = state.vengeance[1];
    typedIn = undefined;
    if (isThisPage(shown)) return;
    shown = location.href;
    const position = positions.get(entry);
    const ids = all(`[${HISTORY}]`).map((frame) => attribute(frame, 'id') as string);
    if (!ids[0]) location.reload();
    else if ((await page.visit({ ids, url: shown, isAsked: true, isRestoring: true })) && position) {
      scrollTo(...position);
    }
  });

  page.record = ({ url, body, form, isTyping, isRestoring }, { response, parsed }) => {
    if (parsed.title) document.title = parsed.title;
    // The address of a POST may have no page.
    if (body && !response.redirected) return;
    shown = response.url + (response.redirected ? '' : new URL(url, shown).hash);
    const continuesTyping = form && typedIn === form;
    const staysInEntry = isRestoring || continuesTyping || shown === location.href;

    entry = history.state?.vengeance?.[1] ?? Math.random();
    history.replaceState({ ...history.state, vengeance: [page.pageId, entry] }, '', staysInEntry ? shown : undefined);
    if (!staysInEntry) {
      notePosition();
      entry = Math.random();
      history.pushState({ vengeance: [page.pageId, entry] }, '', shown);
    }
    notePosition();
    typedIn = isTyping && (continuesTyping || !staysInEntry) ? form : undefined;
  };
}
