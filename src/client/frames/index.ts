// Frames in the browser. A link or a form that aims at a frame becomes a `Visit` (`triggers.ts`), which is fetched with
// the frames' ids in a header (`visit.ts`). The answer is read (`answer.ts`), what the head lacks is added (`head.ts`),
// and each frame in the answer is morphed into its namesake on the page (`update.ts`, `morph.ts`).
//
// Whatever this code cannot do exactly as the browser would, it leaves to the browser.

import { pageRegistry } from '../registry.ts';
import { followHistory } from './history.ts';
import { page } from './page.ts';
import { loadSources } from './sources.ts';
import { listenForVisits } from './triggers.ts';
import { load, visit } from './visit.ts';

/** In dev a link's hash is of one page's part of the bundle, so another hash says nothing of a deploy. */
export function startFrames(isDev: boolean): void {
  const registry = pageRegistry();
  // An answer or a fragment may bring another bundle.
  if (registry.loadFrame) return;
  registry.loadFrame = load;
  page.isDev = isDev;
  page.nonce = document.currentScript?.nonce ?? '';
  listenForVisits();
  followHistory(visit);
  loadSources();
}
