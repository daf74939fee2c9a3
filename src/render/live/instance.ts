import { type Exit, type FlowNode, Need } from '../../flow/graph.ts';
import type { Guard, SentValue, ServerExpression, SitePlan } from '../../flow/guards.ts';
import { type CallContext, type Location, type Reach, Reaches } from '../../flow/reach.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import { FAILED, type PrototypeId, TAG, UNDEFINED } from '../../html/state-format.ts';
import type { Arguments } from '../types.ts';
import { ArgumentsShape, declaredObjects } from './declared.ts';
import { equalsJson, isContainer } from './encode.ts';
import { RowMemo } from './memo.ts';
import type { Origin } from './origin.ts';
import type { LivePage } from './page.ts';
import type { Evaluators, LivePlan } from './plan.ts';
import { ProjectedObject } from './projected-object.ts';
import { DefaultObject, type RecordDraft } from './records.ts';
import { Failure, SiteEvaluation } from './site-evaluation.ts';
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
//
// An instance in a shown row has a twin in the row's prototype (replay.ts), and shares the twin's notes. They hold what
// each site and `$` came to before, so a row whose server expressions give the same values only prints the same
// markers.

/**
 * Joins an instance to the module tag that passes it live values. The prototype of a recursion has many such callers.
 */
export interface Connection {
  readonly callers: { readonly instance: LiveInstance; readonly site: SitePlan }[];
  callee: LiveInstance | undefined;
  readonly isRecursive: boolean;
  /** For each live argument: whether server data lets it be falsy, and whether it lets it be truthy. */
  readonly argumentTruthiness: ReadonlyMap<string, readonly boolean[]> | undefined;
}

/** What a site came to for certain values of its server expressions. */
export interface SiteResult {
  readonly evaluation: SiteEvaluation;
  /** The values for the site's record. */
  readonly values: RecordDraft[];
  /** Whether each of the site's `branchGuards` is open. */
  readonly openBranches: readonly boolean[];
  readonly argumentTruthiness: Connection['argumentTruthiness'];
  /** Whether it also holds for a later time that the server expressions give the same values. */
  readonly isRepeatable: boolean;
  /** For a module tag: the connection that the rows share. */
  connection: Connection | undefined;
  /** The marker that the writer last made for it, and the prototypes in that marker's record. */
  marker: string | undefined;
  prototypes: readonly PrototypeId[] | undefined;
}

/** What the browser gets of `$`, for certain arguments. */
export interface DataResult {
  readonly names: readonly string[];
  /** The value of each argument, or `UNSENT`. */
  readonly values: readonly unknown[];
  readonly data: RecordDraft;
  /** The marker that the writer made for it. */
  marker: string | undefined;
}

/** Stands for the value of an argument that makes no difference to the data. */
const UNSENT = Symbol();

/** The truthiness of a value that may be falsy, and may be truthy. */
const EITHER: readonly boolean[] = [true, true];

/** What is noted while an instance renders. */
class Notes {
  readonly open = new Set<Guard>();
  readonly callees = new Map<SitePlan, Set<Connection>>();
  /** It is set when the instance ends, unless the instance takes part in a recursion. */
  summary: InstanceSummary | undefined;
  /** By the index of the site. */
  readonly sites: RowMemo<SiteResult>[] = [];
  /** The instances that have these notes from their twin. */
  rows: RowMemo<LiveInstance> | undefined;
}

export class LiveInstance implements CallContext {
  readonly plan: LivePlan;
  /** The `LiveWriter` that was made for it. */
  writer: object | undefined;
  readonly #page: LivePage;
  readonly #args: Arguments;
  readonly #shape: ArgumentsShape;
  readonly #shownDepth: number;
  readonly #connection: Connection | undefined;
  /** The twin has rendered every branch, so an instance that has one adds no guards and no callees. */
  readonly #hasTwin: boolean;
  readonly #notes: Notes;
  /** The results of the sites without server expressions, once they have been met twice. */
  readonly #constantSites: (SiteResult | undefined)[];
  #data: RowMemo<DataResult> | undefined;
  #knownContext: SummaryContext | false | undefined;
  #declared: Map<object, Shape> | undefined;

  private constructor(plan: LivePlan, page: LivePage, args: Arguments, twinNotes: Notes | undefined) {
    const { pass } = page;
    this.plan = plan;
    this.#page = page;
    this.#args = args;
    this.#shape = ArgumentsShape.of(plan, args);
    this.#shownDepth = pass.shownDepth;
    this.#connection = page.nextConnection;
    if (this.#connection) this.#connection.callee = this;

    this.#constantSites = new Array(plan.sites.length);
    this.#hasTwin = twinNotes !== undefined;
    this.#notes = twinNotes ?? new Notes();
    pass.log?.push({ where: plan, met: this.#notes });
    if (pass.shownDepth === 0 || pass.isBlank) page.instances.push(this);
    if (!twinNotes) return;
    twinNotes.rows ??= new RowMemo();
    twinNotes.rows.add(this);
  }

  /** The instance for a call that starts now. The defaults have not been filled into `args` yet. */
  static start(plan: LivePlan, page: LivePage, args: Arguments): LiveInstance {
    const twinNotes = page.pass.replay?.next<Notes>(plan);
    const instance = twinNotes?.rows?.find(LiveInstance.#serves, args) ?? new LiveInstance(plan, page, args, twinNotes);
    page.nextConnection = undefined;
    return instance;
  }

  /** An instance with a twin notes nothing of its own, so that of an earlier row serves again for an equal call. */
  static #serves(instance: LiveInstance, args: Arguments): boolean {
    return instance.#connection === instance.#page.nextConnection && instance.#shape.fits(args);
  }

  isOpen(guard: Guard): boolean {
    return guard === this.plan.always || this.#notes.open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      const [, connections = []] = [...this.#notes.callees].find(([{ guards }]) => guards[0] === exit.call) ?? [];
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
  truthinessOf(name: string): readonly boolean[] {
    const given = this.#connection?.argumentTruthiness?.get(name) ?? EITHER;
    return given[0] && !given[1] && this.plan.defaults[name] ? EITHER : given;
  }

  /** The connection of a module tag that passes live values. */
  connect(index: number, result: SiteResult, isRecursive = false): Connection {
    // Where a prototype has noted the callee, only the way back to the caller is needed, and any row's will do.
    const isShared = !isRecursive && this.#isCovered;
    if (isShared && result.connection) return result.connection;
    const connection = { callers: [], callee: undefined, isRecursive, argumentTruthiness: result.argumentTruthiness };
    this.join(index, connection);
    if (isShared) result.connection = connection;
    return connection;
  }

  /** Adds a module tag to the callers of a connection. */
  join(index: number, connection: Connection): void {
    const site = this.plan.sites[index] as SitePlan;
    connection.callers.push({ instance: this, site });
    if (!this.#isCovered) this.#notes.callees.set(site, (this.#notes.callees.get(site) ?? new Set()).add(connection));
  }

  /** Runs a site's server expressions, and opens the guards that their values allow. */
  evaluate(index: number, evaluators: Evaluators): SiteResult {
    return this.#constantSites[index] ?? this.#evaluate(index, evaluators);
  }

  #evaluate(index: number, evaluators: Evaluators): SiteResult {
    this.#notes.sites[index] ??= new RowMemo();
    const memo = this.#notes.sites[index];
    const site = this.plan.sites[index] as SitePlan;
    const evaluation = new SiteEvaluation(site, evaluators);
    const known = memo.find(isRepeatedBy, evaluation);
    if (!evaluators) this.#constantSites[index] = known;
    if (known) return known;
    const result = this.#resultOf(site, evaluation);
    return result.isRepeatable ? memo.add(result) : result;
  }

  /** What the browser gets of `$`, once all of the instance's sites have been rendered. */
  data(args: Arguments): Pick<DataResult, 'data' | 'marker'> {
    if (!this.#hasTwin) {
      this.#notes.summary = this.#findSummary();
      return { data: this.#projectArguments(args), marker: undefined };
    }
    this.#data ??= new RowMemo();
    return this.#data.find(hasSameData, args) ?? this.#remember(this.#projectArguments(args), args, this.#data);
  }

  /** At the end of the render: where each value that its code copies may get to. */
  copies(reaches: Reaches): Reach[] {
    return Array.from(this.plan.copied, (flowNode) => this.#reach(flowNode, undefined, reaches));
  }

  /** Whether a prototype has already rendered the code that is running now. */
  get #isCovered(): boolean {
    return this.#hasTwin || this.#page.pass.shownDepth > this.#shownDepth;
  }

  #remember(data: Record<string, RecordDraft>, args: Arguments, memo: RowMemo<DataResult>): DataResult {
    const { linked } = this.plan;
    const names = Object.keys(args);
    const isUnsent = (name: string): boolean =>
      linked.has(name) || (args[name] !== undefined && !Object.hasOwn(data, name));
    const values = names.map((name) => (isUnsent(name) ? UNSENT : args[name]));
    const result = { names, values, data, marker: undefined };
    return names.some((name, index) => isSnapshot(data[name], values[index])) ? result : memo.add(result);
  }

  #resultOf(site: SitePlan, evaluation: SiteEvaluation): SiteResult {
    const isOpen = (guard: Guard): boolean => evaluation.isOpen(guard);
    for (const guard of site.guards) if (isOpen(guard) && !this.#hasTwin) this.#notes.open.add(guard);

    const values: RecordDraft[] = [];
    let isRepeatable = true;
    for (const [index, expression] of site.serverExpressions.entries()) {
      const { sent } = expression;
      if (!sent) continue;
      const result = sent.need === Need.nothing ? undefined : evaluation.result(index);
      if (!result) values[sent.index] = TAG + UNDEFINED;
      else if (result.value instanceof Failure) {
        if (!sent.mayFail) throw result.value.error;
        values[sent.index] = TAG + FAILED;
      } else {
        values[sent.index] = this.#projectValue(result.value, sent, expression);
        isRepeatable &&= !!sent.isPrinted || !isSnapshot(values[sent.index], result.value);
      }
    }
    const { branchGuards = [], argumentGuards } = site;
    const argumentTruthiness =
      argumentGuards && new Map(Array.from(argumentGuards, ([name, guards]) => [name, guards.map(isOpen)]));
    const openBranches = branchGuards.map(isOpen);
    return {
      evaluation,
      values,
      openBranches,
      argumentTruthiness,
      isRepeatable,
      connection: undefined,
      marker: undefined,
      prototypes: undefined,
    };
  }

  #projectValue(computed: unknown, sent: SentValue, { code, at }: ServerExpression): RecordDraft {
    const origin = this.#origin(code, at);
    const given = sent.isPrinted ? this.#page.firstEqual(computed) : computed;
    const reachIn = (reaches: Reaches): Reach => this.#reach(sent.flowNode, sent.shape, reaches);
    const isUndecided = sent.leaves && sent.need < Need.whole && !isContainer(given);
    if (isUndecided) return this.#page.defer(sent, given, reachIn, origin);
    const value = this.#page.projection.surface(given, sent.need, origin);
    if (value instanceof ProjectedObject) this.#page.request(value, reachIn, origin);
    return value;
  }

  #projectArguments(args: Arguments): Record<string, RecordDraft> {
    const { root, linked, defaults } = this.plan;
    const { projection } = this.#page;
    const { defaulted } = this.#shape;
    const data: Record<string, RecordDraft> = {};
    // Of a live argument, the browser needs only what to fall back on.
    const own = { ...args };
    for (const name of linked) own[name] = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
    // Each instance has its own copy of a default. Naming the original makes equal prototypes one record.
    for (const name of this.#page.pass.isBlank ? defaulted : []) {
      if (equalsJson(own[name], defaults[name]) && !projection.hasPartOf(own[name])) own[name] = defaults[name];
    }

    // Most rows have only live arguments, and so nothing to send. Their prototype has been through the checks below.
    if (this.#shownDepth > 0 && Object.values(own).every((value) => value === undefined)) return data;

    // The caller is still rendering, so this reach ignores it. A value that may get there is decided at the end.
    const alone = this.#notes.summary && SummaryContext.alone(this.#notes.summary);
    const reach = (alone?.reaches ?? new Reaches()).of({ context: alone ?? this, flowNode: root, shape: this.#shape });
    for (const { key: name, reach: member, need } of projection.fieldsOf(own, reach, this.#origin('$', reach.at))) {
      const isUndecided = member.leaves && need < Need.surface;
      if ((need === Need.nothing && !isUndecided) || own[name] === undefined) continue;
      const isDefault = defaulted.includes(name) || linked.has(name);
      const origin = this.#origin(`$.${name}`, member.at, isDefault);
      const reachIn = (reaches: Reaches): Reach => this.#reach(root, this.#shape, reaches).member(name);
      const value =
        isUndecided && !isContainer(own[name])
          ? this.#page.defer(root.children.get(name) ?? root, own[name], reachIn, origin)
          : projection.surface(own[name], isUndecided ? Need.surface : need, origin);
      data[name] = isDefault && value instanceof ProjectedObject ? new DefaultObject(value) : value;
      if (value instanceof ProjectedObject) this.#page.request(value, reachIn, origin);
    }
    return data;
  }

  #findSummary(): InstanceSummary | undefined {
    const callees = new Map<SitePlan, InstanceSummary[]>();
    for (const [site, connections] of this.#notes.callees) {
      const summaries = new Set(Array.from(connections, ({ callee }) => (callee ? callee.#notes.summary : undefined)));
      if (summaries.has(undefined)) return undefined;
      callees.set(site, [...summaries] as InstanceSummary[]);
    }
    if (this.#connection?.isRecursive) return undefined;
    return sharedSummary({ plan: this.plan, shape: this.#shape, open: this.#notes.open, callees });
  }

  /** The reach of one of its flow nodes, at the end of the render. `ofPage` serves where there is no summary. */
  #reach(flowNode: FlowNode, shape: Shape | undefined, ofPage: Reaches): Reach {
    const context = this.#context();
    return (context?.reaches ?? ofPage).of({ context: context ?? this, flowNode, shape });
  }

  #context(): SummaryContext | undefined {
    const caller = this.#connection?.callers[0];
    const { summary } = this.#notes;
    if (!summary) return undefined;
    // It is looked up once, as each level of a deep tree would otherwise climb to the top.
    this.#knownContext ??=
      (caller ? caller.instance.#context()?.callee(caller.site, summary) : this.#page.contextOf(summary)) ?? false;
    return this.#knownContext || undefined;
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
    const names = [...(this.plan.shape?.names(this.#args) ?? []), ...this.#shape.defaulted];
    this.#declared = declaredObjects(this.#args, this.#shape, names);
    // Server fences get the defaults before the instance starts, and may put other data into them.
    for (const [name, json] of Object.entries(this.plan.loads ? this.plan.defaults : {})) {
      if (this.plan.shape?.member(name) || !equalsJson(this.#args[name], json)) continue;
      for (const [object, shape] of declaredObjects(this.#args, PUBLIC, [name])) {
        if (!this.#declared.has(object)) this.#declared.set(object, shape);
      }
    }
    return this.#declared;
  }
}

function isRepeatedBy(known: SiteResult, evaluation: SiteEvaluation): boolean {
  return evaluation.repeats(known.evaluation);
}

/** Whether an object, such as a Date, was copied at once. A template may change it before it comes to it again. */
function isSnapshot(draft: RecordDraft, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return typeof draft === 'string' || (draft instanceof ProjectedObject && draft.source !== value);
}

function hasSameData({ names, values }: DataResult, args: Arguments): boolean {
  let index = 0;
  for (const name in args) {
    if (name !== names[index]) return false;
    const value = values[index++];
    if (value !== UNSENT && !Object.is(value, args[name])) return false;
  }
  return index === names.length;
}
