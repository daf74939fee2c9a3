import type { Mark, Scope } from '../core/types.ts';

/** The scope for a region whose rows may stand in a bare `table`. */
export function tableScope(mark: Mark, scope: Scope): Scope {
  const { surroundings } = scope;
  const changed = (): void => {
    settle(mark);
    surroundings.changed?.();
  };
  settle(mark);
  return { ...scope, surroundings: { ...surroundings, changed } };
}

/**
 * The parser puts rows into a `tbody` that no template wrote, and so parts a range's comments. Within one module the
 * compiler writes it out. This is for rows that reach a bare `table` through a slot.
 */
function settle({ start, end }: Mark): void {
  const table = start.parentNode;
  if (table?.nodeName !== 'TABLE') return;
  const nodes: ChildNode[] = [];
  for (let node: ChildNode | null = start; node && !node.contains(end); node = node.nextSibling) nodes.push(node);
  if (end.parentNode !== table) end.parentElement?.prepend(...nodes);
  else if (nodes.some((node) => node.nodeName === 'TR')) {
    table.insertBefore(document.createElement('tbody'), start).append(...nodes, end);
  }
}
