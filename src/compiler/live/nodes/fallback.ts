import { presenceKey } from '../../../html/names.ts';
import type { Body, Call, Fill, Group, Node, Slot } from '../../tree.ts';
import { allNodes, bodiesOf, isControl, ofKind } from '../../walk.ts';
import type { CallerInput, PlanContext } from '../context.ts';
import { isConstant, LIVE } from '../liveness.ts';
import type { Planner } from '../planner.ts';
import type { ResolvedModule } from '../resolved-module.ts';

// A fallback shows where a slot's content prints nothing. With a live `if` or `each` in it, only the browser can tell.

/** The slots of a call whose content may come and go, where that can matter. The content is planned by now. */
export function vanishingSlots(node: Call, planner: Planner): CallerInput['vanishing'] {
  const modules = planner.module.callees(node);
  return node.fills
    .filter((fill) => modules.some((module) => mayFallBack(module, fill)))
    .filter(({ body }) => mayVanish(body, planner))
    .map(({ slot, optional }) => ({ slot, optional }));
}

/** Whether the slot has a fallback, or is passed on to a module that may have one. */
function mayFallBack({ facts }: ResolvedModule, { slot, optional }: Fill): boolean {
  const nodes = allNodes(facts.template.body);
  const forwarded = allNodes(ofKind(nodes, 'call'));
  return ofKind(nodes, 'slot').some(
    (it) => it.name === slot && ((optional && it.body.length > 0) || forwarded.includes(it)),
  );
}

function mayVanish(body: Body, planner: Planner): boolean {
  if (body.some(({ kind }) => kind === 'element')) return false;
  return body.some((node) => {
    if (node.kind === 'slot') {
      const name = `${node.name}`;
      const isLive =
        planner.input.vanishing.some(({ slot }) => slot === name) || planner.linked.includes(presenceKey(name));
      return isLive || mayVanish(node.body, planner);
    }
    // A live `- const` prints only markers, which must not count as content.
    if (planner.siteOf.has(node) || (node.kind === 'statement' && planner.declarations.has(node))) return true;
    // Mixins are planned last, so there is no telling yet.
    if (node.kind === 'mixinCall' || node.kind === 'mixinBlock') return !isConstant(planner.liveness);
    if (
      node.kind === 'call' &&
      planner.module.callees(node).some((module) => !isConstant(planner.callees.written(module)))
    )
      return true;
    return (isControl(node) || node.kind === 'call') && bodiesOf(node).some((inner) => mayVanish(inner, planner));
  });
}

/** The slot alone, and then its fallback under a live `if`. The slot gives the variable that this tests. */
export function withLiveFallback(node: Slot, { scope }: PlanContext): { group: Group; bare: Slot; variable: string } {
  const { at, body } = node;
  const variable = `v$isEmpty_${at.line}_${at.column}`;
  scope.declare(variable, { side: 'live', liveness: LIVE, substitute: { variable } });
  const bare = { ...node, body: [] };
  const fallback: Node = { kind: 'if', branches: [{ test: { code: variable, at }, body }] };
  return { group: { kind: 'group', body: [bare, fallback] }, bare, variable };
}
