import { isConstant, memberOf } from '../../compiler/live/liveness.ts';
import { frameInRegion } from '../../compiler/live/nodes/frames.ts';
import { refuseLoadingInRegion } from '../../compiler/live/server-fences.ts';
import type { Variant } from '../../compiler/live/variants.ts';
import type { Body, Call } from '../../compiler/tree.ts';
import { allNodes, ofKind } from '../../compiler/walk.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { ANY } from '../../flow/graph.ts';
import { choicesOf } from './choices.ts';
import type { Edge } from './graph.ts';

/**
 * A view has no browser code, so its slot content is rendered once, and can follow nothing.
 * Gives whether any of it stands in a live region.
 */
export function checkViewContent({ fills }: Call, { module, outlets }: Variant, edges: readonly Edge[]): boolean {
  return fills
    .map(({ slot, parameters, body, at }) => {
      const outlet = outlets.get(slot) ?? outlets.get(ANY);
      if (!outlet) return false;
      const frame = outlet.inRegion && ofKind(allNodes(body), 'element').find((element) => element.frame);
      if (frame) throw frameInRegion(frame.at);
      if (outlet.inRegion) checkCallsInRegion(body, edges);
      const taken = parameters.find(({ name }) => outlet.inRegion || !isConstant(memberOf(outlet.parameters, name)));
      if (!outlet.isRepeated && !taken) return outlet.inRegion;
      const where = outlet.isRepeated
        ? 'stands under a live `each`'
        : `${outlet.inRegion ? 'stands in a live region, and ' : 'is live, and '}passes \`${taken?.name}\``;
      throw new VengeanceError('LIVE_MARKUP', {
        message: `The slot "${slot}" of \`m.${module.facts.name}\` ${where}, but a view's content is rendered only once.`,
        fix: 'Move this module tag, with its content, into a module of its own, and call that from the view.',
        at: taken?.at ?? at,
      });
    })
    .includes(true);
}

function checkCallsInRegion(body: Body, edges: readonly Edge[]): void {
  const calls = new Set(ofKind(allNodes(body), 'call'));
  for (const call of calls) refuseLoadingInRegion(call, []);
  for (const edge of edges.filter(({ call }) => calls.has(call))) {
    const nodes = choicesOf(edge).flatMap((choice) => (choice.error ? [] : choice.value));
    nodes[0]?.binding.checkInRegion(edge.call, nodes);
  }
}
