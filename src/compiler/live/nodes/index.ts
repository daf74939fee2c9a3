import type { Head } from '../../tree.ts';
import { allNodes } from '../../walk.ts';
import type { PlanContext } from '../context.ts';
import { liveMarkup } from '../errors.ts';
import type { NodePlanners, Planner } from '../planner.ts';
import { caseOf, ifChain, whileLoop } from './branches.ts';
import { call } from './call.ts';
import { element, print } from './element.ts';
import { checkFills, checkFrame } from './frames.ts';
import { each } from './loops.ts';
import { mixin, mixinBlock, mixinCall } from './mixins.ts';
import { slot } from './slot.ts';
import { statement } from './statement.ts';

function head({ body }: Head, context: PlanContext, planner: Planner): void {
  if (context.inRegion) {
    const [at = planner.module.facts.template.start] = allNodes(body).flatMap(
      (node) => ('at' in node && node.at) || [],
    );
    throw liveMarkup(
      '`m.head` cannot stand under a live `if` or `each`.',
      'Move it to the top of a module that is always there.',
      at,
    );
  }
  planner.body(body, { ...context, inert: '`m.head`' });
}

export const planners: NodePlanners = {
  call(node, context, planner) {
    call(node, context, planner);
    checkFills(node, planner);
  },
  case: caseOf,
  comment: ({ body }, context, planner) => planner.body(body, { ...context, inert: 'a comment' }),
  doctype: () => {},
  each,
  eachOf: each,
  element(node, context, planner) {
    element(node, context, planner);
    checkFrame(node, context, planner);
  },
  group({ body }, context, planner) {
    for (const node of body) planner.node(node, context);
  },
  head,
  if: ifChain,
  mixin,
  mixinBlock,
  mixinCall,
  print,
  slot,
  statement,
  text: () => {},
  while: whileLoop,
};
