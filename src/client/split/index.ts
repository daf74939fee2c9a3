// The loader, which is the first script of every page where assets are split. It starts the page's own chunks, and
// watches for HTML that needs further parts. `html/chunk-format.ts` says how the server names those.

import { NEEDS_PREFIX, readParts } from '../../html/chunk-format.ts';
import { SHOW_COMMENT } from '../constants.ts';
import { keepComments } from '../keep-comments.ts';
import { registry } from '../registry.ts';
import { type ChunkTag, chunkTags, notLoaded, partsOf, report, seen, settled } from './page.ts';
import {
  fetchWanted,
  has,
  hasWholeBundle,
  holdStates,
  type Registration,
  register,
  startAfter,
  startIfReady,
  want,
} from './scripts.ts';
import { addStyles, hasFailed, loading, replaceFailed, takeOver } from './styles.ts';

/** Chunks push their parts here. The loader puts itself in the place of that list. */
const page = registry as typeof registry & { parts1?: Registration[] | { push(part: Registration): void } };
/** A script that is not deferred may fail before the loader runs, so that its event is missed. */
const pageLoaded = new Promise((resolve) => addEventListener('load', resolve));

/** A chunk may also load and bring nothing, as when an app answers every address with its home page. */
async function awaitChunk(script: ChunkTag, ...ends: Promise<unknown>[]): Promise<void> {
  seen.add(script);
  want(partsOf(script));
  await Promise.race([settled(script), ...ends]);
  if (partsOf(script).every(has)) return;
  report(notLoaded(script.src));
  fetchWanted(partsOf(script));
}

function note(roots: readonly Node[]): void {
  for (const root of roots) {
    const iterator = document.createNodeIterator(root, SHOW_COMMENT);
    for (let node = iterator.nextNode(); node; node = iterator.nextNode()) {
      if (!node.nodeValue?.startsWith(NEEDS_PREFIX)) continue;
      const [styles = [], scripts = [], runtime = []] = node.nodeValue.split(';').map(readParts);
      addStyles(styles);
      // Modules that the page has already came with all of the runtime that they need.
      if (scripts.every(has) || hasWholeBundle()) continue;
      fetchWanted([...runtime, ...scripts]);
      // A script may measure its elements.
      startAfter(loading);
    }
  }
  startIfReady();
  holdStates();
}

// An answer to a frame may bring another chunk with the loader in it.
const early = page.parts1 ?? [];
if (Array.isArray(early)) {
  keepComments();
  for (const link of chunkTags('link')) {
    seen.add(link);
    pageLoaded.then(() => link.isConnected && hasFailed(link) && replaceFailed(link));
  }
  for (const script of chunkTags('script')) awaitChunk(script, pageLoaded);
  // A morphing library may rewrite a comment in place.
  new MutationObserver((records) => {
    if (registry.isOver) return;
    if (records.some(({ target }) => target === document.head)) {
      for (const link of chunkTags('link')) takeOver(link);
      for (const script of chunkTags('script')) if (!seen.has(script)) awaitChunk(script);
    }
    note(records.flatMap(({ target, addedNodes }) => (target.nodeValue ? target : [...addedNodes])));
  }).observe(document, { childList: true, characterData: true, subtree: true });
  note([document]);
  page.parts1 = { push: register };
  early.map(register);
}
