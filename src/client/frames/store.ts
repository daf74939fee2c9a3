// The page may have changed `$store` itself. So a key takes the server's value only when that value is a new one.

import { STORE } from '../../html/frame-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import type { Core } from '../core/index.ts';
import { registry } from '../registry.ts';
import { all, page } from './page.ts';

/** What the server last sent for each key, as text. */
let last: Map<string, string> | undefined;

function textOf(value: unknown): string {
  return JSON.stringify([value], (_key, member) => (typeof member === 'bigint' ? `${member}n` : member));
}

export function followStore(): void {
  page.takeStore ??= async ({ parsed }) => {
    // Importing binding's core would put it into bundles that have no binding. Without it there is no store.
    if (!registry.core1) return;
    const { 5: store, 12: revive } = registry.core1 as Core;
    const entriesIn = (root: ParentNode): [key: string, value: unknown][] => {
      const [element] = all(`script[${STORE}],script[${STATE_ATTRIBUTE}]`, root);
      const state = { ...JSON.parse(element?.textContent ?? '{}'), made: [] };
      return Object.entries(revive(state.store, state) ?? {});
    };
    last ??= new Map(entriesIn(document).map(([key, value]) => [key, textOf(value)]));
    // Writing comes after the morph, so that the instances that it ends are gone before any effect can run on its HTML.
    for (const [key, value] of await entriesIn(parsed)) {
      const text = textOf(value);
      if (last.get(key) !== text) store[key] = value;
      last.set(key, text);
    }
  };
}
