import * as core from './core/index.ts';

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
