import { PARTS, type RankedPart, readParts } from '../../html/chunk-format.ts';

export type ChunkTag = HTMLLinkElement & HTMLScriptElement;

/** The tag that brought the loader. A script can learn that only while it first runs. */
export const own = document.currentScript as HTMLScriptElement;

/** The tags that the loader has dealt with, or made. */
export const seen = new WeakSet<Element>();

/** Those anywhere but in the head belong to a whole page that was inserted as text, and so will never load. */
export function chunkTags(name: 'link' | 'script'): ChunkTag[] {
  return [...document.head.querySelectorAll<ChunkTag>(`${name}[${PARTS}]`)];
}

export function partsOf(tag: Element): RankedPart[] {
  return readParts(tag.getAttribute(PARTS));
}

/** A tag for a file in the loader's folder. It has the page's nonce, which a fragment's own request could not know. */
export function tagFor(name: 'link' | 'script', file: string): ChunkTag {
  const tag = document.createElement(name) as ChunkTag;
  // Each kind of tag ignores the other's properties.
  tag.href = tag.src = new URL(file, own.src).href;
  tag.rel = 'stylesheet';
  tag.nonce = own.nonce as string;
  seen.add(tag);
  return tag;
}

export function settled(tag: ChunkTag): Promise<Event> {
  return new Promise((resolve) => {
    for (const type of ['load', 'error']) tag.addEventListener(type, resolve);
  });
}

export function notLoaded(url: string): Error {
  return Error(`Vengeance: ${url} did not load`);
}

/** The error reaches the console and `window.onerror` as if it were uncaught. */
export function report(error: unknown): void {
  (window.reportError ?? console.error)(error);
}
