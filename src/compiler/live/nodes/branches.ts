import { Need } from '../../../flow/graph.ts';
import { ALWAYS, allOf, anyOf, type Condition, type Guard } from '../../../flow/guards.ts';
import { type Body, type Case, type If, OWN_PREFIX, type While } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import { notLive } from '../errors.ts';
import { checkLiteralHtml } from '../literal-html.ts';
import { isLive } from '../liveness.ts';
import type { Planner } from '../planner.ts';
import type { BranchesSite } from '../site.ts';
import { mayHoldBareRows } from '../table-bodies.ts';
import { mayMatch } from '../truthiness.ts';

export function regionOf(context: PlanContext): PlanContext {
  return { ...context, inRegion: true, region: {} };
}

export function ifChain(node: If, context: PlanContext, planner: Planner): void {
  const live = node.branches.find(({ test }) => test && planner.classify(test, context).testChanges())?.test;
  if (!live) {
    for (const { body } of node.branches) planner.body(body, { ...context, isGuarded: true });
    return;
  }

  const builder = planner.builder(context);
  const branchGuards: Guard[] = [];
  let reached = builder.guard;
  const tests = node.branches.map(({ test }, opens) => {
    const partitioned = test && builder.used(test, context.scope, Need.truth, reached);
    const guardWhere = (condition: Condition): Guard => builder.addGuard(reached, condition);
    branchGuards.push(partitioned ? guardWhere(partitioned.may(true)) : reached);
    if (partitioned) reached = guardWhere(partitioned.may(false));
    return { test: partitioned, opens };
  });
  const bodies = node.branches.map(({ body }) => body);
  const work = { subject: undefined, tests, bodies, branchGuards, mayBeInTable: mayHoldBareRows(node, context) };
  planner.add(node, { kind: 'branches', ...work }, builder, live.at);
  for (const body of bodies) checkLiteralHtml(body, context.ancestors, live.at);
  // A test with a constant part may end a recursion as well as any.
  const isGuarded = context.isGuarded || builder.serverExpressions.some(({ code }) => !code.startsWith(OWN_PREFIX));
  for (const body of bodies) planner.body(body, { ...regionOf(context), isGuarded });
}

export function caseOf(node: Case, context: PlanContext, planner: Planner): void {
  const codes = [node.subject, ...node.branches.flatMap(({ test }) => test ?? [])];
  if (!codes.some((code) => isLive(planner.classify(code, context).liveness()))) {
    for (const { body } of node.branches) planner.body(body, { ...context, isGuarded: true });
    return;
  }

  const builder = planner.builder(context);
  const subject = builder.used(node.subject, context.scope, Need.surface);
  const subjects = subject.alternatives();
  // The browser tries the cases one by one, and may never get to one that throws.
  let reached = builder.addGuard(builder.guard, ALWAYS);
  let unmatched = ALWAYS;
  const bodies: Body[] = [];
  const matches = new Map<object, Condition>();
  const tests: BranchesSite['tests'] = node.branches.map(({ test, body }) => {
    const entry = { test: test && builder.used(test, context.scope, Need.surface, reached), opens: bodies.length };
    if (body) bodies.push(body.filter((child) => child.kind !== 'statement' || !/^break;?$/.test(child.code.trim())));
    if (!entry.test) return entry;
    const alternatives = entry.test.alternatives();
    const passes = mayMatch(subjects, alternatives, false);
    matches.set(entry, allOf([unmatched, mayMatch(subjects, alternatives, true)]));
    unmatched = allOf([unmatched, passes]);
    if (passes !== ALWAYS) reached = builder.addGuard(reached, passes);
    return entry;
  });
  // Cases at the end that fall through to nothing.
  if (tests.some(({ opens }) => opens === bodies.length)) bodies.push([]);
  const branchGuards = bodies.map((_body, index) => {
    const own = tests.filter(({ opens }) => opens === index);
    return builder.addGuard(builder.guard, anyOf(own.map((entry) => matches.get(entry) ?? unmatched)));
  });
  const work = { subject, tests, bodies, branchGuards, mayBeInTable: mayHoldBareRows(node, context) };
  planner.add(node, { kind: 'branches', ...work }, builder, node.subject.at);
  for (const body of bodies) checkLiteralHtml(body, context.ancestors, node.subject.at);
  for (const body of bodies) planner.body(body, regionOf(context));
}

export function whileLoop({ test, body }: While, context: PlanContext, planner: Planner): void {
  if (planner.classify(test, context).testChanges()) {
    throw notLive(
      'This `while`',
      'Loop with `each`, as in `each i in Array.from({ length: $.count }, (_, i) => i)`.',
      test.at,
    );
  }
  planner.body(body, { ...context, isGuarded: true });
}
