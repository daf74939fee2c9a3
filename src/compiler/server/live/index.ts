import type { Call, Each, Element, Node, Print, Slot } from '../../tree.ts';
import type { Emitter, Visitors } from '../emitter.ts';
import { visitors } from '../visitors/index.ts';
import { liveCall, liveOutlet } from './composition.ts';
import { liveElement, livePrint } from './element.ts';
import { declarations, liveBranches, liveList } from './regions.ts';
import { planOf } from './writing.ts';

// A module with binding is compiled like any other, except at its sites: the nodes for which the browser has work.
// There the code calls the instance's `LiveWriter` (render/live/writer.ts), which gives a marker to print. In outline,
// `p(title=$.note)` becomes:
//
//   "<p" + attribute("title", v$live.isBlank ? void 0 : $.note) + "></p>" + v$live.point(0, null)
//
// The 0 is the site's index in the plan, and a list in place of `null` would hold its server expressions. The same
// code renders prototypes, the HTML that the browser copies for a new row or branch. `isBlank` is true then, and no
// live code runs. The body of a row or a branch is a function, so that the writer can run it both ways.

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

export const liveVisitors = Object.fromEntries(
  Object.keys(visitors).map((kind) => [kind, visit]),
) as unknown as Visitors;
