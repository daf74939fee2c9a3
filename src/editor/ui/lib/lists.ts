export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Those that hold every word of the query. The better that an item's name fits, the earlier it comes. */
export function search<Item extends { name: string; description: string }>(
  items: readonly Item[],
  query: string,
): Item[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const distance = ({ name, description }: Item, word: string): number => {
    const lower = name.toLowerCase();
    if (lower === word || lower.split(/[./ ]/).includes(word)) return 0;
    if (lower.includes(word)) return 1;
    return description.toLowerCase().includes(word) ? 3 : Infinity;
  };
  return items
    .map((item) => ({ item, rank: words.reduce((sum, word) => sum + distance(item, word), 0) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** Where an arrow, Home or End leads in a list that wraps round. */
export function stepFor(key: string, index: number, length: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowRight: index + 1,
    ArrowUp: Math.max(index, 0) - 1,
    ArrowLeft: Math.max(index, 0) - 1,
    Home: 0,
    End: -1,
  };
  const next = steps[key];
  return next === undefined || length === 0 ? undefined : (next + length) % length;
}

/** Moves the focus among the listener's `selector`s, and gives the one that got it. */
export function moveFocus(event: KeyboardEvent, selector: string): HTMLElement | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const items = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>(selector)];
  const next = stepFor(event.key, items.indexOf(event.target as HTMLElement), items.length);
  if (next === undefined) return undefined;
  event.preventDefault();
  items[next]?.focus();
  return items[next];
}
