import { FRAME } from '../../html/frame-format.ts';

export const FRAMES = `[${FRAME}]`;

/** What holds for the whole page. `ended` aborts once an answer has taken the page's place. */
export const page = { id: Math.random(), isDev: false, nonce: '', ended: new AbortController() };

export function all<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

export function frameById(id: string, root: ParentNode = document): HTMLElement | undefined {
  return all(FRAMES, root).find((frame) => frame.id === id);
}

export function withoutHash(url: string): string {
  return url.split('#')[0] as string;
}

export function announce(frames: readonly Element[], type: 'load' | 'error', detail: object): void {
  for (const frame of frames) frame.dispatchEvent(new CustomEvent(`frame:${type}`, { bubbles: true, detail }));
}
