import type { Call, Each, Element, Node, Print, Slot } from '../../tree.ts';
import type { Emitter, Visitors } from '../emitter.ts';
import { visitors } from '../visitors/index.ts';
import { liveCall, liveOutlet } from './composition.ts';
import { liveElement, livePrint } from './element.ts';
import { declarations, liveBranches, liveList } from './regions.ts';
import { planOf } from './writing.ts';

function visit(written: Node, e: Emitter): void {
  const plan = planOf(e);
  const node = plan.replacements.get(written) ?? written;
  const site = plan.siteOf.get(node);
  const steps = plan.declarations.get(node);
  if (plan.opensBody.has(written)) e.out.text('<tbody>');

  if (steps) declarations(steps, e);
  else if (!site || (site.kind === 'outlet' && e.inRawText)) (visitors[node.kind] as typeof visit)(node, e);
  else if (site.kind === 'element') liveElement(node as Element, site, e);
  else if (site.kind === 'print') livePrint(node as Print, site, e);
  else if (site.kind === 'branches') liveBranches(site, e);
  else if (site.kind === 'list') liveList(node as Each, site, e);
  else if (site.kind === 'call') liveCall(node as Call, site, e);
  else if (site.kind === 'outlet') liveOutlet(node as Slot, site, e);

  if (plan.closesBody.has(written)) e.out.text('</tbody>');
}

/** For a module with binding: its sites get their markers, and all else is written as ever. */
export const liveVisitors = Object.fromEntries(
  Object.keys(visitors).map((kind) => [kind, visit]),
) as unknown as Visitors;
