// The page may have changed `$store` itself. So a key takes the server's value only when that value is a new one.

import { STORE } from '../../html/frame-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { revive } from '../core/revive.ts';
import type { Data } from '../core/types.ts';
import type { Answer } from './types.ts';

/** What the server last sent for each key, as text. */
let last: Map<string, string> | undefined;

/** Binding's core makes it, on a page that has any. */
const pageStore = (): Data | undefined => (window as { Vengeance?: { store: Data } }).Vengeance?.store;

function storeIn(root: ParentNode): Data {
  const element = root.querySelector(`script[${STORE}]`) ?? root.querySelector(`script[${STATE_ATTRIBUTE}]`);
  const state = { ...JSON.parse(element?.textContent ?? '{}'), made: [] };
  return (revive(state.store, state) as Data | undefined) ?? {};
}

function textOf(value: unknown): string {
  return JSON.stringify([value], (_key, member) => (typeof member === 'bigint' ? `${member}n` : member));
}

export function takeStore(answer: Answer): void {
  last ??= new Map(Object.entries(storeIn(document)).map(([key, value]) => [key, textOf(value)]));
  const store = pageStore();
  for (const [key, value] of Object.entries(storeIn(answer.document))) {
    if (store && last.get(key) !== textOf(value)) store[key] = value;
    last.set(key, textOf(value));
  }
}

export function clearStore(): void {
  const store = pageStore() ?? {};
  for (const key of Object.keys(store)) delete store[key];
}
