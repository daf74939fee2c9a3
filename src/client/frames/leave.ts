// The two ways in which a visit ends the page: by a navigation, or by an answer that takes the page's place.
//
// The second keeps the window, and so the browser takes both pages' entries in the history for one document's. Each
// entry that we make has `state.vengeance`, which is `[pageId, entryId]`. Going to another page's entry reloads.

import { registry } from '../registry.ts';
import { isThisPage, page } from './page.ts';
import type { Answer, Visit } from './types.ts';

/** A navigation may end as a download, or be stopped, and no event tells of that. */
const LONGEST_LEAVING_MS = 10_000;

/** A form's POST counts as under way until the next page is there, or it could be sent again meanwhile. */
export async function navigate(url: string, { body }: Visit): Promise<undefined> {
  const isJump = url.includes('#') && isThisPage(url);
  location.assign(url);
  if (isJump) location.reload();
  if (!body) return;
  await new Promise((resolve) => {
    addEventListener('pageshow', resolve);
    setTimeout(resolve, LONGEST_LEAVING_MS);
  });
}

export function reloadForOtherPages(pageId: number): void {
  addEventListener('popstate', (event) => (event.state?.vengeance?.[0] ?? pageId) !== pageId && location.reload());
}

/** Makes no second request: that would send a POST twice, or lose a message that is shown once. */
export function showAsPage({ response, html }: Answer, body: Visit['body']): undefined {
  const pageId = Math.random();
  // The new page's bundle starts with a registry of its own, and the observers of the old one stand down.
  registry.isOver = true;
  delete (window as unknown as Record<symbol, unknown>)[Symbol.for('vengeance')];
  history.replaceState({ vengeance: [page.pageId], ...history.state }, '');
  history[!body && isThisPage(response.url) ? 'replaceState' : 'pushState']({ vengeance: [pageId] }, '', response.url);

  document.open();
  document.write(html);
  document.close();
  scrollTo(0, 0);
  // Opening has removed all listeners, and the new page may have no script of ours.
  reloadForOtherPages(pageId);
}
