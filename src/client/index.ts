import { FRAME } from '../html/frame-format.ts';
import * as core from './core/index.ts';
import { registry } from './registry.ts';

/** What the host page gets of an instance: its `$`, which holds only what was sent, and what its setup exposed. */
// biome-ignore lint/suspicious/noExplicitAny: the shape of a module's data is known to its caller alone.
export type Instance<Data = Record<string, any>, Exposed = Record<string, any>> = { readonly $: Data } & Exposed;

/**
 * The innermost instance that holds an element, if any does.
 *
 * @example
 * instance(document.querySelector('.counter')).$.count = 0;
 */
export const instance = core.instance as <Found extends Instance<object, object> = Instance>(
  element: Node,
) => Found | undefined;

/**
 * `$store`: one observable object for the whole page.
 *
 * @example
 * store.unread += 1;
 */
export const store: Instance['$'] = core.store;

/**
 * A frame of the page. `load` fills it from `url`, or again from where its content came, and gives whether that worked.
 *
 * @example
 * new EventSource('/orders/events').onmessage = () => frame('orders').load();
 */
export function frame(id: string): { load(url?: string): Promise<boolean> } {
  return {
    async load(url) {
      const frames = registry.frames1;
      if (frames && document.getElementById(id)?.hasAttribute(FRAME)) return frames.load(id, url);
      throw Error(`Vengeance: this page has no frame "${id}"`);
    },
  };
}
