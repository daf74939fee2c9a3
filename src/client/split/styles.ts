// Styles that come late must take their place in the cascade, which is by rank. A new part goes between the links that
// the page has. Where its place is within a chunk, it follows that chunk, and so do the chunk's later parts once more:
//
//   page: [1 4 9]    fragment: 4 6    then: [1 4 9] [6] [9]

import { PARTS, type RankedPart, writeParts } from '../../html/chunk-format.ts';
import { type ChunkTag, chunkTags, notLoaded, own, partsOf, report, seen, settled, tagFor } from './page.ts';

/** It resolves once all the links that were made here have settled. */
export let loading: Promise<unknown> | undefined;

/** A template may link the whole stylesheet, and it also stands in for a chunk that has failed. */
const hasWholeBundle = (): unknown => document.querySelector('link[href*="vengeance.css"]');

function linkFor(part: RankedPart): ChunkTag {
  const link = tagFor('link', `${part[1]}.css`);
  link.setAttribute(PARTS, writeParts([part]));
  loading = Promise.all([loading, settled(link).then(({ type }) => type === 'error' && replaceFailed(link))]);
  return link;
}

/** Adds those that the page lacks. */
export function addStyles(parts: readonly RankedPart[]): void {
  for (const part of parts) {
    const links = chunkTags('link').filter((link) => !link.media);
    if (hasWholeBundle() || links.flatMap(partsOf).some((one) => one[1] === part[1])) continue;
    const isLater = (one: RankedPart): boolean => one[0] > part[0];
    const last = links.filter((link) => !partsOf(link).every(isLater)).pop();
    if (last) {
      last.after(...[part, ...partsOf(last).filter(isLater)].map(linkFor));
      last.setAttribute(PARTS, writeParts(partsOf(last).filter((one) => !isLater(one))));
    } else (links[0] ?? own).before(linkFor(part));
  }
}

/**
 * An answer to a frame adds its own page's links to the end of the head, as Turbo and htmx may. Such a link would undo
 * the order, so it is switched off, and its parts are added in its place. Its `load` event waits for those. They are
 * added again if a script that merges heads removes them.
 */
export function takeOver(link: ChunkTag): void {
  const isNew = !seen.has(link);
  if (isNew) link.media = 'not all';
  if (link.media) addStyles(partsOf(link));
  if (!isNew) return;
  seen.add(link);
  for (const type of ['load', 'error']) {
    link.addEventListener(type, (event) => event.isTrusted && event.stopImmediatePropagation(), true);
  }
  Promise.resolve(loading).then(() => link.dispatchEvent(new Event('load')));
}

/** During a rolling deploy, a process of the other release has no such chunk. Its whole stylesheet is the next best. */
export function replaceFailed(link: ChunkTag): Promise<unknown> | undefined {
  report(notLoaded(link.href));
  if (hasWholeBundle()) return undefined;
  const whole = tagFor('link', '../vengeance.css');
  own.before(whole);
  return settled(whole);
}

/** Chromium gives a link an empty sheet even so. Across origins, it does not tell the status. */
export function hasFailed(link: ChunkTag): boolean {
  const [entry] = performance.getEntriesByName(link.href) as PerformanceResourceTiming[];
  return !link.sheet || (entry?.responseStatus as number) > 399;
}
