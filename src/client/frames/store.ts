// The page may have changed `$store` itself. So a key takes the server's value only when that value is a new one.

import { STORE } from '../../html/frame-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { revive } from '../core/revive.ts';
import type { Data } from '../core/types.ts';
import { all, page } from './page.ts';

/** What the server last sent for each key, as text. */
let last: Map<string, string> | undefined;

function entriesIn(root: ParentNode): [key: string, value: unknown][] {
  const [element] = all(`script[${STORE}],script[${STATE_ATTRIBUTE}]`, root);
  const state = { ...JSON.parse(element?.textContent ?? '{}'), made: [] };
  return Object.entries(revive(state.store, state) ?? {});
}

function textOf(value: unknown): string {
  return JSON.stringify([value], (_key, member) => (typeof member === 'bigint' ? `${member}n` : member));
}

export function followStore(): void {
  page.takeStore ??= ({ parsed }) => {
    last ??= new Map(entriesIn(document).map(([key, value]) => [key, textOf(value)]));
    // Binding's core makes it, on a page that has any.
    const store = (window as { Vengeance?: { store: Data } }).Vengeance?.store;
    for (const [key, value] of entriesIn(parsed)) {
      const text = textOf(value);
      if (store && last.get(key) !== text) store[key] = value;
      last.set(key, text);
    }
  };
}
