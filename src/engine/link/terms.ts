import type { Variant } from '../../compiler/live/variants.ts';
import type { Call } from '../../compiler/tree.ts';
import type { CallPlan } from '../../render/call-site.ts';
import type { Context } from '../context.ts';
import { checkViewContent } from './check-kept-slots.ts';
import type { ModuleNode } from './graph.ts';
import { planCall } from './plan-call.ts';

/** A module as it was itself called. A view has neither. */
export interface Caller {
  readonly node?: ModuleNode | undefined;
  readonly variant?: Variant | undefined;
}

export interface Terms {
  readonly plan: CallPlan;
  /** Whether the tag is its caller's root, and so gets that one's leftovers too. */
  readonly isRoot: boolean;
  /** Whether a view's content stands in a live region, where it is kept while its branch is closed. */
  readonly keepsSlots: boolean;
}

/** Checks a call, and says how it is to be made. The engine ties it by these terms, and a build writes them down. */
export function termsOf(call: Call, callee: ModuleNode, caller: Caller, context: Context): Terms {
  const isRoot = !!caller.node?.module.code.template.analysis.roots.has(call);
  const plan = planCall(call, callee.module, isRoot, context);
  const fromView = caller.node ? undefined : callee.binding.root(callee);
  return { plan, isRoot, keepsSlots: !!fromView && checkViewContent(call, fromView) };
}
