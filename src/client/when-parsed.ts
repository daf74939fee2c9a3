import { SHOWN_EVENT } from '../html/stream-format.ts';
import { registry } from './registry.ts';

/** Calls `start` once the page is parsed. A streamed page counts as parsed before its parts come, and again after them. */
export function whenParsed(start: () => void): void {
  if (document.readyState !== 'loading' || registry.isShown) start();
  else for (const type of ['DOMContentLoaded', SHOWN_EVENT]) document.addEventListener(type, start);
}
