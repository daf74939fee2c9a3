import { SHOWN_EVENT } from '../html/stream-format.ts';

/** Calls `start` once the page is parsed. On a streamed page that is before its parts come, and it may be called again. */
export function whenParsed(start: () => void): void {
  if (document.readyState === 'loading')
    for (const type of ['DOMContentLoaded', SHOWN_EVENT]) document.addEventListener(type, start);
  else start();
}
