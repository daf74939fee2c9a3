// Frames in the browser. A link or a form that aims at a frame becomes a `Visit` (`triggers.ts`), which is fetched with
// the frames' ids in a header (`visit.ts`). The answer is read (`answer.ts`), what the head lacks is added (`head.ts`),
// and each frame in the answer is morphed into its namesake on the page (`update.ts`, `morph.ts`).
//
// Whatever this code cannot do exactly as the browser would, it leaves to the browser.
//
// A bundle calls `startFrames`, and then those of the other exports that its templates need. An answer may bring
// another bundle, so each of them does nothing if it has been called on this page.

import { reloadForOtherPages } from './leave.ts';
import { page } from './page.ts';
import { listenForVisits } from './triggers.ts';
import { load, visit } from './visit.ts';

export { followLoader } from './head.ts';
export { followHistory } from './history.ts';
export { loadSources } from './sources.ts';
export { followStore } from './store.ts';

export function startFrames(): void {
  if ('visit' in (page as object)) return;
  page.visit = visit;
  page.load = load;
  listenForVisits();
  reloadForOtherPages(page.pageId);
}
