import { compareNames } from '../../files/order.ts';
import type { CompiledModule } from '../compiled/module.ts';
import { calleesOf, type ModuleNode, reach } from './graph.ts';

interface Visit {
  readonly node: ModuleNode;
  readonly index: number;
  readonly callees: ModuleNode[];
  /** The earliest open visit that it leads back to. */
  earliest: number;
  isOpen: boolean;
}

/** A hidden module comes ahead of its theme. */
function byName({ module: a }: ModuleNode, { module: b }: ModuleNode): number {
  return compareNames(a.name, b.name) || b.hiddenBy - a.hiddenBy;
}

/**
 * The modules that `start` reaches, in the order of their assets: dependencies first, then by name, in cycles too.
 * This is Tarjan's search for cycles, with a stack of its own since chains of modules can be long.
 */
export function inAssetOrder(start: readonly ModuleNode[]): CompiledModule[] {
  const ordered: CompiledModule[] = [];
  const visits = new Map<ModuleNode, Visit>();
  const open: Visit[] = [];
  const trail: Visit[] = [];
  const enter = (node: ModuleNode): void => {
    const callees = calleesOf(node).sort(byName).reverse();
    const visit = { node, index: visits.size, callees, earliest: visits.size, isOpen: true };
    visits.set(node, visit);
    open.push(visit);
    trail.push(visit);
  };

  for (const root of reach(start).sort(byName)) {
    if (!visits.has(root)) enter(root);
    for (let visit = trail.at(-1); visit; visit = trail.at(-1)) {
      const callee = visit.callees.at(-1);
      const seen = callee && visits.get(callee);
      if (callee && !seen) {
        enter(callee);
      } else if (seen) {
        if (seen.isOpen) visit.earliest = Math.min(visit.earliest, seen.earliest);
        visit.callees.pop();
      } else {
        trail.pop();
        if (visit.earliest < visit.index) continue;
        const cycle = open.splice(open.lastIndexOf(visit));
        for (const member of cycle) member.isOpen = false;
        const members = cycle.map(({ node }) => node).sort(byName);
        for (const { module } of members) ordered.push(module);
      }
    }
  }
  return ordered;
}
