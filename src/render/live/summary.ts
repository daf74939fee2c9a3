import type { Exit, FlowNode } from '../../flow/graph.ts';
import type { Guard, SitePlan } from '../../flow/guards.ts';
import { type CallContext, type Location, Reaches } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import type { LivePlan } from './plan.ts';

// Working out what the browser's code can read (flow/reach.ts) is costly. The answer depends on no data, only on which
// guards were open in an instance and which instances it passed live values to. A summary holds just that, so equal
// instances share one summary and its reaches, across renders. A page that is rendered for admins and for guests has
// two summaries of a module that tests `user.isAdmin`, however many visitors come.

/** These bound the memory that is kept for one module. Past them, it is dropped and worked out again. */
const MOST_SUMMARIES = 64;
const MOST_REACHES = 5000;

/** All of an instance that decides what its code can read. It holds none of a render's data. */
export interface InstanceSummary {
  readonly plan: LivePlan;
  readonly shape: Shape;
  readonly open: ReadonlySet<Guard>;
  /** By the site of each module tag: the summaries of the instances that got live values from it. */
  readonly callees: ReadonlyMap<SitePlan, readonly InstanceSummary[]>;
}

const known = new WeakMap<LivePlan, Map<string, InstanceSummary>>();
const roots = new WeakMap<InstanceSummary, SummaryContext>();
const throughSites = new WeakMap<SitePlan, boolean>();
const numbers = new WeakMap<object, number>();
let count = 0;

/** A number that stands for an object in a key. */
function numberOf(thing: object): number {
  const known = numbers.get(thing);
  if (known === undefined) numbers.set(thing, count);
  return known ?? count++;
}

/** The first summary that was equal to this one, or that of a callee which serves as well. */
export function sharedSummary(summary: InstanceSummary): InstanceSummary {
  const { plan, shape, open, callees } = summary;
  for (const summaries of callees.values()) {
    const same = summaries.find((callee) => callee.plan === plan && standsFor(callee, summary));
    if (same) return same;
  }

  let key = `${numberOf(shape)}`;
  for (const guard of open) key += ` ${numberOf(guard)}`;
  for (const [site, summaries] of callees) key += `;${numberOf(site)}:${summaries.map(numberOf)}`;

  const ofPlan = known.get(plan) ?? new Map<string, InstanceSummary>();
  known.set(plan, ofPlan);
  if (!ofPlan.has(key)) {
    if (ofPlan.size === MOST_SUMMARIES) ofPlan.clear();
    ofPlan.set(key, summary);
  }
  return ofPlan.get(key) as InstanceSummary;
}

/**
 * A module that calls itself with `picked=$.picked` has a longer chain of callees at each level, and to walk each chain
 * would take quadratic time. Yet the level below does nothing with `picked` that this level does not, if the same
 * guards are open in both. So a run of such levels shares one summary and one context.
 */
function standsFor(callee: InstanceSummary, { plan, shape, open, callees }: InstanceSummary): boolean {
  if (callee.shape !== shape || callee.open.size !== open.size || callee.callees.size !== callees.size) return false;
  if (![...open].every((guard) => callee.open.has(guard))) return false;
  return [...callees].every(([site, own]) => {
    const below = callee.callees.get(site) ?? [];
    if (!own.every((summary) => summary === callee || below.includes(summary))) return false;
    return own.includes(callee) ? passesThrough(plan, site) : own.length === below.length;
  });
}

/** Whether a module tag passes nothing live but `name=$.name`, in a module whose slots hand nothing back. */
function passesThrough({ root, copied }: LivePlan, site: SitePlan): boolean {
  const known = throughSites.get(site);
  if (known !== undefined) return known;
  const result = [...copied].every((from) =>
    from.into.every(({ flowNode: { exit } }) => {
      if (!exit || 'emitted' in exit) return true;
      return 'call' in exit && (exit.call !== site.guards[0] || from === root.children.get(exit.argument));
    }),
  );
  throughSites.set(site, result);
  return result;
}

/** What a module declares of a live argument limits what it can ask of its caller's data. */
export function declaredAt({ root, linked, shape }: LivePlan, flowNode: FlowNode): Shape | undefined {
  return flowNode.parent === root && linked.has(flowNode.key) ? shape?.member(flowNode.key) : undefined;
}

/**
 * A summary together with the chain of calls that led to it, which says where its slots' parameters go. The contexts
 * form a tree, and share the root's `reaches`. An instance in a recursion has many callers, and fits in no tree, so it
 * has no summary: the `LiveInstance` itself is its call context, for one render.
 */
export class SummaryContext implements CallContext {
  readonly reaches: Reaches;
  readonly #summary: InstanceSummary;
  readonly #caller: { readonly context: SummaryContext; readonly site: SitePlan } | undefined;
  readonly #callees = new Map<SitePlan, WeakMap<InstanceSummary, SummaryContext>>();

  constructor(summary: InstanceSummary, caller?: { context: SummaryContext; site: SitePlan }) {
    this.reaches = caller?.context.reaches ?? new Reaches();
    this.#summary = summary;
    this.#caller = caller;
  }

  /** The root of a tree: the context of an instance that gets nothing live from a caller. */
  static alone(summary: InstanceSummary): SummaryContext {
    const before = roots.get(summary);
    const context = before && before.reaches.size < MOST_REACHES ? before : new SummaryContext(summary);
    roots.set(summary, context);
    return context;
  }

  callee(site: SitePlan, summary: InstanceSummary): SummaryContext {
    if (summary === this.#summary && passesThrough(summary.plan, site)) return this;
    const ofSite = this.#callees.get(site) ?? new WeakMap<InstanceSummary, SummaryContext>();
    const context = ofSite.get(summary) ?? new SummaryContext(summary, { context: this, site });
    this.#callees.set(site, ofSite.set(summary, context));
    return context;
  }

  isOpen(guard: Guard): boolean {
    return guard === this.#summary.plan.always || this.#summary.open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      const [site, summaries = []] = [...this.#summary.callees].find(([{ guards }]) => guards[0] === exit.call) ?? [];
      return summaries.map((to) => ({
        context: this.callee(site as SitePlan, to),
        flowNode: to.plan.root.child(exit.argument),
      }));
    }
    const flowNode = 'slot' in exit && this.#caller?.site.contents?.get(exit.slot)?.child(exit.parameter);
    return flowNode && this.#caller ? [{ context: this.#caller.context, flowNode }] : [];
  }

  shapeAt(flowNode: FlowNode): Shape | undefined {
    return declaredAt(this.#summary.plan, flowNode);
  }
}
