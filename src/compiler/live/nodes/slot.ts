import { ANY, exitNode } from '../../../flow/graph.ts';
import { presenceKey } from '../../../html/names.ts';
import type { If, Slot } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import { notLive } from '../errors.ts';
import { CONSTANT, isLive, LIVE, type Liveness, memberOf, withMembers } from '../liveness.ts';
import { addOutlet, type Planner } from '../planner.ts';
import type { ResolvedModule } from '../resolved-module.ts';
import type { Named } from '../site.ts';
import { byName } from './attributes.ts';
import { withLiveFallback } from './fallback.ts';

/** The slots of a module, in the order that a recursive call sends their content. */
export function slotNames({ facts }: ResolvedModule): string[] {
  return [...facts.template.analysis.slots.keys()];
}

export function slot(node: Slot, context: PlanContext, planner: Planner): void {
  const { name, at } = node;
  if (node.body.length > 0 && planner.input.vanishing.some(({ slot, optional }) => optional && slot === name)) {
    const { group, bare, variable } = withLiveFallback(node, context);
    planner.replacements.set(node, group);
    outlet(bare, variable, context, planner);
    planner.node(group.body[1] as If, context);
    return;
  }
  if (typeof name === 'string' && node.body.length > 0 && planner.linked.includes(presenceKey(name))) {
    const filled = { test: { code: `$slots[${JSON.stringify(name)}]`, at }, body: [{ ...node, body: [] }] };
    const choice: If = { kind: 'if', branches: [filled, { test: undefined, body: node.body }] };
    planner.replacements.set(node, choice);
    planner.node(choice, context);
    return;
  }
  outlet(node, undefined, context, planner);
}

function outlet(node: Slot, isEmpty: string | undefined, context: PlanContext, planner: Planner): void {
  const { name, at } = node;
  const { isRecursive, liveParameters } = planner.input;
  if (typeof name !== 'string' && (isRecursive || planner.changes(name, context))) {
    throw notLive("This slot's name", 'Put each slot under a branch of an `if` or a `case`.', at);
  }
  if (node.spreads.some((spread) => isRecursive || planner.changes(spread, context))) {
    throw notLive('This spread', 'Pass the parameters by name.', at);
  }

  const key = typeof name === 'string' ? name : ANY;
  const known = planner.knownOutlets.get(key)?.parameters ?? CONSTANT;
  const builder = planner.builder(context);
  const parameters: Named[] = [];
  const members = [...byName(node.attributes)].map(([parameter, all]): [string, Liveness] => {
    const own = all.flatMap(({ value }) => planner.classify(value, context).liveness());
    // All of a slot's outlets must agree, as its content is compiled once.
    const isForced = isRecursive || isLive(memberOf(known, parameter)) || liveParameters.get(key)?.has(parameter);
    if (!isForced && !isLive(own)) return [parameter, own];
    if (key === ANY) throw notLive('A parameter of a slot with a computed name', 'Write the name out.', at);

    const values = all.map(({ value }) => {
      planner.liveCode.add(value);
      if (all.length > 1) return builder.classes(value, context.scope);
      const partitioned = builder.expression(value, context.scope);
      partitioned.flows.copy(partitioned.value, exitNode({ slot: key, parameter }));
      return partitioned;
    });
    parameters.push({ name: parameter, values });
    return [parameter, LIVE];
  });

  const { inRegion, isRepeated, ancestors } = context;
  addOutlet(planner.outlets, key, { inRegion, isRepeated, ancestors, parameters: withMembers(members) });
  const late = isRecursive ? slotNames(planner.module).indexOf(key) : undefined;
  planner.add(node, { kind: 'outlet', parameters, inRegion, late, isEmpty }, builder, at);
  planner.body(node.body, context);
}
