import { type Exit, type FlowNode, Need } from '../../flow/graph.ts';
import type { Guard, SitePlan } from '../../flow/guards.ts';
import { type CallContext, type Location, type Reach, Reaches } from '../../flow/reach.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import { FAILED, TAG, UNDEFINED } from '../../html/state-format.ts';
import type { Arguments } from '../types.ts';
import { declaredObjects, shapeOfArguments } from './declared.ts';
import { equalsJson, isContainer } from './encode.ts';
import type { LivePage } from './page.ts';
import type { Evaluators, LivePlan } from './plan.ts';
import { type Origin, ProjectedObject } from './projection.ts';
import { DefaultObject, type RecordDraft } from './records.ts';
import { note } from './replay.ts';
import { SiteEvaluation } from './site-evaluation.ts';
import { declaredAt, type InstanceSummary, SummaryContext, sharedSummary } from './summary.ts';

// What an instance must send depends on which of its code the browser may run, and server data decides that. So while a
// module renders, its `LiveInstance` notes the guards that were open (flow/guards.ts), and the instances that it passed
// live values to. That makes it a call context, in which the module's flow graph can be walked (flow/reach.ts):
//
//   if $.open && user.isAdmin
//     m.ui.card(person=$.person)
//
// For an admin the guard is open and the card is connected, so the fields of `$.person` that the card reads are sent.
// For a guest neither is noted, and `$.person` is not sent at all.

/**
 * Joins an instance to the module tag that passes it live values. The prototype of a recursion has many such callers.
 */
export interface Connection {
  readonly callers: { readonly instance: LiveInstance; readonly site: SitePlan }[];
  callee?: LiveInstance;
  readonly isRecursive?: boolean;
  /** For each live argument: whether server data lets it be falsy, and whether it lets it be truthy. */
  readonly argumentTruthiness?: ReadonlyMap<string, readonly boolean[]>;
}

export class LiveInstance implements CallContext {
  readonly plan: LivePlan;
  readonly #page: LivePage;
  readonly #args: Arguments;
  readonly #defaulted: readonly string[];
  readonly #shape: Shape;
  readonly #shownDepth: number;
  readonly #connection: Connection | undefined;
  /**
   * The same instance in the row's prototype. That has rendered every branch, so its guards and callees serve for both.
   */
  readonly #twin: LiveInstance | undefined;
  readonly #open: Set<Guard>;
  readonly #callees: Map<SitePlan, Set<Connection>>;
  /** It is set when the instance ends, unless the instance takes part in a recursion. */
  #summary: InstanceSummary | undefined;
  #declared: Map<object, Shape> | undefined;

  /** The defaults have not been filled into `args` yet. */
  constructor(plan: LivePlan, page: LivePage, args: Arguments) {
    this.plan = plan;
    this.#page = page;
    this.#args = args;
    this.#defaulted = Object.keys(plan.defaults).filter((name) => args[name] === undefined);
    this.#shape = shapeOfArguments(plan, this.#defaulted);
    this.#shownDepth = page.pass.shownDepth;
    this.#connection = page.nextConnection;
    if (page.nextConnection) page.nextConnection.callee = this;
    page.nextConnection = undefined;

    const twin = page.pass.replay?.next<LiveInstance>(plan);
    note(page.pass.log, plan, this);
    this.#twin = twin;
    if (this.#shownDepth === 0 || page.pass.isBlank) page.instances.push(this);
    this.#open = twin ? twin.#open : new Set();
    this.#callees = twin ? twin.#callees : new Map();
  }

  isOpen(guard: Guard): boolean {
    return guard === this.plan.always || this.#open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      const [, connections = []] = [...this.#callees].find(([{ guards }]) => guards[0] === exit.call) ?? [];
      return [...connections].flatMap(({ callee }) =>
        callee ? { context: callee, flowNode: callee.plan.root.child(exit.argument) } : [],
      );
    }
    if (!('slot' in exit)) return [];
    return (this.#connection?.callers ?? []).flatMap(({ instance, site }) => {
      const flowNode = site.contents?.get(exit.slot)?.child(exit.parameter);
      return flowNode ? { context: instance, flowNode } : [];
    });
  }

  shapeAt(flowNode: FlowNode): Shape | undefined {
    return declaredAt(this.plan, flowNode);
  }

  /** Whether a live argument may be falsy, and whether it may be truthy. A falsy one may give way to its default. */
  truthinessOf(name: string): boolean[] {
    const [mayBeFalsy = true, mayBeTruthy = true] = this.#connection?.argumentTruthiness?.get(name) ?? [];
    return [mayBeFalsy, mayBeTruthy || (mayBeFalsy && !!this.plan.defaults[name])];
  }

  /**
   * Notes that a module tag passes live values. In a shown row or branch, the prototype has noted the callee already.
   */
  connect(site: SitePlan, connection: Connection): void {
    connection.callers.push({ instance: this, site });
    if (this.#twin || this.#page.pass.shownDepth > this.#shownDepth) return;
    this.#callees.set(site, (this.#callees.get(site) ?? new Set()).add(connection));
  }

  /** Opens the guards that server data allows, and gives the site's values. */
  evaluate(site: SitePlan, evaluators: Evaluators): { evaluation: SiteEvaluation; values: RecordDraft[] } {
    const evaluation = new SiteEvaluation(site, evaluators);
    if (!this.#twin) for (const guard of site.guards) if (evaluation.isOpen(guard)) this.#open.add(guard);

    const values: RecordDraft[] = [];
    for (const [index, { sent, code, at }] of site.serverExpressions.entries()) {
      if (!sent) continue;
      const result = sent.need === Need.nothing ? undefined : evaluation.result(index);
      if (result && 'error' in result && !sent.mayFail) throw result.error;
      if (!result || 'error' in result) {
        values[sent.index] = TAG + (result ? FAILED : UNDEFINED);
        continue;
      }
      const origin = this.#origin(code, at);
      const given = sent.isPrinted ? this.#page.firstEqual(result.value) : result.value;
      const reachIn = (reaches: Reaches): Reach => this.#reach(sent.flowNode, sent.shape, reaches);
      const isUndecided = sent.leaves && sent.need < Need.whole && !isContainer(given);
      const value = isUndecided
        ? this.#page.defer(sent, given, reachIn, origin)
        : this.#page.projection.surface(given, sent.need, origin);
      if (value instanceof ProjectedObject) this.#page.request(value, reachIn, origin);
      values[sent.index] = value;
    }
    return { evaluation, values };
  }

  /** What the browser gets of `$`, once all of the instance's sites have been rendered. */
  data(args: Arguments): RecordDraft {
    const { root, linked, defaults } = this.plan;
    const { projection } = this.#page;
    this.#summary = this.#twin ? this.#twin.#summary : this.#findSummary();
    const data: Record<string, RecordDraft> = {};
    // Of a live argument, the browser needs only what to fall back on.
    const own = { ...args };
    for (const name of linked) own[name] = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
    // Each instance has its own copy of a default. Naming the original makes equal prototypes one record.
    for (const name of this.#page.pass.isBlank ? this.#defaulted : []) {
      if (equalsJson(own[name], defaults[name]) && !projection.hasPartOf(own[name])) own[name] = defaults[name];
    }

    // Most rows have only live arguments, and so nothing to send. Their prototype has been through the checks below.
    if (this.#shownDepth > 0 && Object.values(own).every((value) => value === undefined)) return data;

    // The caller is still rendering, so this reach ignores it. A value that may get there is decided at the end.
    const alone = this.#summary && SummaryContext.alone(this.#summary);
    const reach = (alone?.reaches ?? new Reaches()).of({ context: alone ?? this, flowNode: root, shape: this.#shape });
    for (const [name, member] of projection.members(own, reach, this.#origin('$', reach.at))) {
      const isUndecided = member.leaves && member.need < Need.surface;
      if ((member.need === Need.nothing && !isUndecided) || own[name] === undefined) continue;
      const isDefault = this.#defaulted.includes(name) || linked.has(name);
      const origin = this.#origin(`$.${name}`, member.at, isDefault);
      const reachIn = (reaches: Reaches): Reach => this.#reach(root, this.#shape, reaches).member(name);
      const value =
        isUndecided && !isContainer(own[name])
          ? this.#page.defer(root.children.get(name) ?? root, own[name], reachIn, origin)
          : projection.surface(own[name], isUndecided ? Need.surface : member.need, origin);
      data[name] = isDefault && value instanceof ProjectedObject ? new DefaultObject(value) : value;
      if (value instanceof ProjectedObject) this.#page.request(value, reachIn, origin);
    }
    return data;
  }

  /** At the end of the render: where each value that its code copies may get to. */
  copies(reaches: Reaches): Reach[] {
    return Array.from(this.plan.copied, (flowNode) => this.#reach(flowNode, undefined, reaches));
  }

  #findSummary(): InstanceSummary | undefined {
    const callees = new Map<SitePlan, InstanceSummary[]>();
    for (const [site, connections] of this.#callees) {
      const summaries = new Set(Array.from(connections, ({ callee }) => (callee ? callee.#summary : undefined)));
      if (summaries.has(undefined)) return undefined;
      callees.set(site, [...summaries] as InstanceSummary[]);
    }
    if (this.#connection?.isRecursive) return undefined;
    return sharedSummary({ plan: this.plan, shape: this.#shape, open: this.#open, callees });
  }

  /** The reach of one of its flow nodes, at the end of the render. `ofPage` serves where there is no summary. */
  #reach(flowNode: FlowNode, shape: Shape | undefined, ofPage: Reaches): Reach {
    const context = this.#context();
    return (context?.reaches ?? ofPage).of({ context: context ?? this, flowNode, shape });
  }

  #context(): SummaryContext | undefined {
    const caller = this.#connection?.callers[0];
    if (!this.#summary) return undefined;
    return caller
      ? caller.instance.#context()?.callee(caller.site, this.#summary)
      : this.#page.contextOf(this.#summary);
  }

  #origin(path: string, at: Origin['at'], isPublic = false): Origin {
    return { path, at, shapeOf: (object) => (isPublic ? PUBLIC : this.#shapeOf(object)) };
  }

  /** The declared shape of an object. One that was passed down keeps the shape that a caller declared for it. */
  #shapeOf(object: object): Shape | undefined {
    const caller = this.#connection?.callers[0]?.instance;
    return this.#declaredObjects().get(object) ?? (caller ? caller.#shapeOf(object) : undefined);
  }

  #declaredObjects(): Map<object, Shape> {
    if (this.#declared) return this.#declared;
    const names = [...(this.plan.shape?.names(this.#args) ?? []), ...this.#defaulted];
    this.#declared = declaredObjects(this.#args, this.#shape, names);
    return this.#declared;
  }
}
