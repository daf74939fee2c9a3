import type { Marker, SiteScope } from '../core/types.ts';

/** The scope for a region whose rows may stand in a bare `table`. */
export function tableScope(mark: Marker, scope: SiteScope): SiteScope {
  const { surroundings } = scope;
  const changed = (): void => {
    settle(mark);
    surroundings.changed?.();
  };
  settle(mark);
  return { ...scope, surroundings: { ...surroundings, changed } };
}

/**
 * The parser wraps rows that stand straight in a `table` in a `tbody`, which separates the two comments of a range.
 * This brings them together again. Within one module the compiler writes the `tbody` itself, so this is needed only for
 * rows that reach a `table` through a slot.
 */
function settle({ start, end }: Marker): void {
  const table = start.parentNode;
  if (table?.nodeName !== 'TABLE') return;
  const nodes: ChildNode[] = [];
  for (let node: ChildNode | null = start; node && !node.contains(end); node = node.nextSibling) nodes.push(node);
  if (end.parentNode !== table) end.parentElement?.prepend(...nodes);
  else if (nodes.some((node) => node.nodeName === 'TR')) {
    table.insertBefore(document.createElement('tbody'), start).append(...nodes, end);
  }
}
