import type { ArrowFunctionExpression } from 'acorn';
import { boundNames } from '../../analyze/scopes.ts';
import { parseExpression } from '../../javascript.ts';
import type { Mixin, MixinBlock, MixinCall } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import { notLive } from '../errors.ts';
import type { Planner } from '../planner.ts';
import { SERVER } from '../scope.ts';
import { hasLivePart } from './variables.ts';

export function mixin(node: Mixin, context: PlanContext, planner: Planner): void {
  if (planner.module.facts.template.analysis.unusedMixins.has(node)) return;
  if (hasLivePart(node.parameters, context.scope)) {
    throw notLive(
      "A default of this mixin's parameters",
      'Read the value in its body, or make it a module.',
      node.parameters.at,
    );
  }
  const { params } = parseExpression(`(${node.parameters.code}) => 0`) as ArrowFunctionExpression;
  const scope = context.scope.inner();
  for (const name of ['attributes', 'block', ...params.flatMap(boundNames).map((id) => id.name)])
    scope.declare(name, SERVER);
  planner.mixins.push({ node, context: { ...context, scope, isGuarded: true } });
}

export function mixinCall(node: MixinCall, context: PlanContext, planner: Planner): void {
  const codes = [
    { ...node.arguments, code: `[${node.arguments.code}]` },
    ...node.attributes.map(({ value }) => value),
    ...node.spreads,
    ...(typeof node.name === 'string' ? [] : [node.name]),
  ];
  if (codes.some((code) => planner.changes(code, context))) {
    throw notLive('This mixin call', 'Make the mixin a module, whose arguments may be live.', node.at);
  }
  mixinBlock(node, context, planner);
  if (node.body) planner.mixins.push({ node, context: { ...context, isGuarded: true } });
}

/** Which mixin leads to which is not followed: if one stands in a region, all are planned for it. */
export function mixinBlock(
  _node: MixinBlock | MixinCall,
  { inRegion, isRepeated }: PlanContext,
  planner: Planner,
): void {
  planner.mixinPlacement.inRegion ||= inRegion;
  planner.mixinPlacement.isRepeated ||= isRepeated;
}
