import { type Body, isAwait, type Node } from '../tree.ts';
import { allNodes, bodiesOf, isBlank, isControl } from '../walk.ts';
import type { Placement } from './context.ts';
import type { Planner } from './planner.ts';
import type { ResolvedModule } from './resolved-module.ts';

/**
 * The HTML parser wraps rows that stand straight in a `table` in a `tbody`, which would separate a pair of markers
 * around them. This finds such runs of rows, so that the server writes the `tbody` itself, outside the markers.
 */
export function markTableBodies(body: Body, planner: Planner): void {
  if (body.some((node) => node.kind === 'statement' && !node.complete && !node.body)) return;
  let run: Node[] = [];
  const close = (): void => {
    const [first, last] = [run[0], run.at(-1)];
    const hasRange = allNodes(run).some(
      (node) => node.kind === 'call' || (node.kind !== 'element' && planner.siteOf.has(node)),
    );
    if (first && last && hasRange && planner.sites.length > 0) {
      planner.opensBody.add(first);
      planner.closesBody.add(last);
    }
    run = [];
  };

  for (const node of body.filter((child) => !isBlank(child))) {
    if (isRows(node, planner.module, new Set())) run.push(node);
    else {
      close();
      if (isControl(node)) for (const inner of bodiesOf(node)) markTableBodies(inner, planner);
    }
  }
  close();
}

/** Whether a region may stand in a `table` and give it rows. What it gets from elsewhere could be anything. */
export function mayHoldBareRows(region: Node, { ancestors }: Placement): boolean {
  const parent = ancestors.at(-1);
  const mayBeRow = (node: Node): boolean => {
    if (node.kind === 'element') return typeof node.name !== 'string' || ['tr', 'td', 'th', 'col'].includes(node.name);
    if (node.kind === 'statement' && node.body) return node.body.some(mayBeRow);
    if (node.kind === 'print') return !node.escaped;
    if (node.kind === 'text') return node.value.includes('<');
    return isControl(node) ? bodiesOf(node).flat().some(mayBeRow) : !isBlank(node) && node.kind !== 'statement';
  };
  return parent === 'table' || (!parent && mayBeRow(region));
}

function isRows(node: Node, module: ResolvedModule, seen: Set<ResolvedModule>): boolean {
  if (node.kind === 'element') return node.name === 'tr';
  if (node.kind !== 'call' || isAwait(node))
    return (
      isBlank(node) ||
      ((isControl(node) || isAwait(node)) &&
        bodiesOf(node)
          .flat()
          .every((it) => isRows(it, module, seen)))
    );
  const unseen = module.callees(node).filter((callee) => !seen.has(callee));
  return unseen.every((callee) =>
    callee.facts.template.body.every((it) => isRows(it, callee, new Set(seen).add(callee))),
  );
}
