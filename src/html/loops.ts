/** What a live `each` visits: the items, and their keys unless those are the indexes. */
export function loopEntries(value: unknown): [items: unknown[], keys?: string[]] {
  const list = (value ?? []) as Iterable<unknown> & ArrayLike<unknown>;
  if (list[Symbol.iterator] || typeof list.length === 'number') return [Array.from(list)];
  return [Object.values(list), Object.keys(list)];
}
