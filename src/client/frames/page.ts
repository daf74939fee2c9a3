import { FRAME } from '../../html/frame-format.ts';
import { registry } from '../registry.ts';
import type { FramedPage } from './types.ts';

export const IS_DEV = process.env.NODE_ENV !== 'production';
export const FRAMES = `[${FRAME}]`;
export const CONTROLS = 'input,select,textarea';
export const INVALID = '[aria-invalid]:not([aria-invalid=false])';
export const CLOSED_DIALOG = 'dialog:not([open])';

registry.frames1 ??= {
  pageId: history.state?.vengeance?.[0] ?? Math.random(),
  nonce: document.currentScript?.nonce,
} as FramedPage;
export const page = registry.frames1;

export function all<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

/** Always read so, since a control named `id` or `action` hides its form's property of that name. */
export function attribute(element: Element | null | undefined, name: string): string | null | undefined {
  return element?.getAttribute(name);
}

export function has(element: Element | null | undefined, name: string): boolean | undefined {
  return element?.hasAttribute(name);
}

export function byId(id: string | null | undefined, root?: ParentNode): HTMLElement | undefined {
  return id ? all(`#${CSS.escape(id)}`, root)[0] : undefined;
}

export function frameById(id: string, root?: ParentNode): HTMLElement | undefined {
  return all(FRAMES, root).find((frame) => attribute(frame, 'id') === id);
}

export function isThisPage(url: string): boolean {
  return url.split('#')[0] === location.href.split('#')[0];
}
