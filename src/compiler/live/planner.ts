import type { Problem } from '../../diagnostics/error.ts';
import { FlowNode } from '../../flow/graph.ts';
import { UNGUARDED } from '../../flow/guards.ts';
import { DEFAULT_SLOT, presenceKey } from '../../html/names.ts';
import type { Body, Call, Code, Mixin, MixinCall, Node } from '../tree.ts';
import { Classifier } from './classify.ts';
import { outerNames, parsedExpression, positionOf } from './code.ts';
import type { CallerInput, Outlet, Placement, PlanContext } from './context.ts';
import { liveMarkup } from './errors.ts';
import { FlowGraph } from './flows/builder.ts';
import { fenceFlows } from './flows/fences.ts';
import { withinLiteralTags } from './literal-html.ts';
import { CONSTANT, isLive, keysOf, LIVE, type Liveness, memberOf, withMembers } from './liveness.ts';
import { COMMON_GLOBALS } from './names.ts';
import { browserOnly } from './partitioner.ts';
import type { ResolvedModule } from './resolved-module.ts';
import { Scope, SERVER, type Variable } from './scope.ts';
import { checkLiveArguments } from './server-fences.ts';
import type { DeclarationStep, LiveSite, Plan, SiteWork } from './site.ts';
import { SiteBuilder } from './site-builder.ts';

// Walks one module's template for one kind of call, and collects its sites. `nodes/` has a function for each kind of
// node. Each asks whether the node's code may change in the browser (`classify.ts`). If so, it divides that code
// between the two sides with a `SiteBuilder`, and adds a site. Given that a handler writes `$.open`:
//
//   h2= $.title       is constant, and gets no site
//   if $.open         is a site, and its branch is a region
//     p= t('hint')    is constant: the server renders it into the branch's prototype
//
// The planner is itself the finished `Plan`, which both emitters read.

export interface PlannedCallee {
  readonly outlets: ReadonlyMap<string, Outlet>;
  readonly isLive: boolean;
  readonly writtenBack: ReadonlySet<string>;
}

/** What planning one module must ask about the others. */
export interface Callees {
  /** The parts of its `$` that a module writes, whoever calls it. */
  written(module: ResolvedModule): Liveness;
  /** Plans a module for this call, and gives its slots. */
  enter(call: Call, module: ResolvedModule, input: CallerInput): PlannedCallee;
}

export type NodePlanners = {
  readonly [Kind in Node['kind']]: (
    node: Extract<Node, { kind: Kind }>,
    context: PlanContext,
    planner: Planner,
  ) => void;
};

/** The state of planning one module for one input. */
export class Planner implements Plan {
  readonly sites: LiveSite[] = [];
  readonly siteOf = new Map<Node, LiveSite>();
  readonly declarations = new Map<Node, readonly DeclarationStep[]>();
  readonly replacements = new Map<Node, Node>();
  readonly liveCode = new Set<Code>();
  readonly regionCode = new Set<Code>();
  readonly opensBody = new Set<Node>();
  readonly closesBody = new Set<Node>();
  readonly constantMethods: Scope['constantMethods'] = new Map();
  readonly always = UNGUARDED;
  readonly root: FlowNode;
  readonly copied: ReadonlySet<FlowNode>;
  readonly outlets = new Map<string, Outlet>();
  /** Those of `input.bound` that have reached a control, or a module that writes them. */
  readonly writtenBack = new Set<string>();
  readonly warnings: Problem[] = [];
  /** Mixin bodies wait here, and are planned last, when all the places that call one are known. */
  readonly mixins: { node: Mixin | MixinCall; context: PlanContext }[] = [];
  mixinPlacement = { inRegion: false, isRepeated: false };

  readonly module: ResolvedModule;
  readonly input: CallerInput;
  /** Which parts of `$` may change: those that the caller passes live, and those that the module writes. */
  readonly liveness: Liveness;
  readonly callees: Callees;
  /** The slots as the previous round of planning found them. It is empty in the first round. */
  readonly knownOutlets: ReadonlyMap<string, Outlet>;
  /** The names that the server's code may declare, beyond those that its scopes show. */
  readonly serverNames = new Set<string>();
  readonly #graph = new FlowGraph(false);
  readonly #planners: NodePlanners;
  readonly #scriptFlowNodes: ReadonlyMap<string, FlowNode>;
  readonly #inLiteralTags = new Set<Node>();
  readonly #store = new FlowNode();

  constructor(
    given: Pick<Planner, 'module' | 'input' | 'liveness' | 'callees' | 'knownOutlets'>,
    planners: NodePlanners,
  ) {
    this.module = given.module;
    this.input = given.input;
    this.liveness = given.liveness;
    this.callees = given.callees;
    this.knownOutlets = given.knownOutlets;
    this.root = this.#graph.root;
    this.copied = this.#graph.copied;
    this.#planners = planners;
    this.#scriptFlowNodes = fenceFlows(given.module.facts.scripts, this.#graph, this.always);
  }

  run(): this {
    checkLiveArguments(this);
    const { inRegion, isRepeated, ancestors } = this.input;
    const scope = new Scope((name) => this.#freeName(name), this.constantMethods);
    const top = {
      scope,
      inRegion,
      isRepeated,
      ancestors,
      region: undefined,
      inList: false,
      isGuarded: false,
      isMarked: false,
      inert: undefined,
    };
    this.body(this.module.facts.template.body, top);
    for (const { node, context } of this.mixins)
      this.body(node.body, { ...context, ...this.mixinPlacement, ancestors: [''] });
    return this;
  }

  body(body: Body | undefined, context: PlanContext): void {
    const inner = { ...context, scope: context.scope.inner() };
    for (const node of withinLiteralTags(body ?? [])) this.#inLiteralTags.add(node);
    for (const node of body ?? []) this.node(node, inner);
  }

  node(node: Node, outer: PlanContext): void {
    const context = this.#inLiteralTags.has(node) ? { ...outer, inert: 'a tag that is written as HTML' } : outer;
    (this.#planners[node.kind] as (node: Node, context: PlanContext, planner: Planner) => void)(node, context, this);
  }

  /**
   * Classifies an expression of the template. The server renders it too, so it may use no name that only the browser
   * has.
   */
  classify(code: Code, { scope, inRegion }: PlanContext): Classifier {
    const classifier = new Classifier(parsedExpression(code), scope);
    const found = outerNames(classifier.code, classifier.code.root).find(
      (name) => classifier.variable(name)?.side === 'browser',
    );
    if (found) throw browserOnly(found.name, positionOf(classifier.code, found));
    if (inRegion && !classifier.changes()) this.regionCode.add(code);
    return classifier;
  }

  changes(code: Code, context: PlanContext): boolean {
    return this.classify(code, context).changes();
  }

  builder(context: PlanContext): SiteBuilder {
    return new SiteBuilder(context, this, this.#graph);
  }

  add<Kind extends SiteWork>(
    node: Node | undefined,
    work: Kind & Partial<LiveSite>,
    builder: SiteBuilder,
    at: Code['at'],
  ): LiveSite<Kind> {
    const { context, guards, serverExpressions } = builder;
    if (context.inert && work.kind !== 'outlet') {
      const fix =
        'Write it as a Pug element, move the live part out of it, or set it from an `$effect` in a setup fence.';
      throw liveMarkup(`Nothing within ${context.inert} can be live.`, fix, at);
    }
    const site = { ...work, guards, serverExpressions, number: this.sites.length };
    this.sites.push(site);
    if (node) this.siteOf.set(node, site);
    return site;
  }

  /** The arguments that the browser gets from the caller. */
  get linked(): string[] {
    const { liveness } = this.input;
    return keysOf(liveness).filter((name) => isLive(memberOf(liveness, name)));
  }

  /** The live arguments that the module doesn't take by name. */
  leftovers(...routes: string[]): string[] {
    return this.linked.filter(
      (name) => !name.startsWith(presenceKey('')) && routes.includes(this.module.facts.routeOf(name)),
    );
  }

  #freeName(name: string): Variable {
    const declaration = this.module.facts.server?.declarations.get(name);
    if (declaration) return { ...SERVER, declaration };
    // Only handlers see a plain fence, so in the template its name is still a local's.
    const scripts = this.module.facts.scripts.filter(
      ({ declared, fence }) => declared.has(name) && fence.role !== 'plain',
    );
    const script = scripts.find(({ fence }) => fence.role === 'setup') ?? scripts[0];
    if (script) {
      const own = { liveness: CONSTANT, flowNode: this.#scriptFlowNodes.get(name) as FlowNode };
      return script.fence.role === 'setup'
        ? { ...own, side: 'browser' }
        : { ...own, side: 'common', substitute: { scriptVariable: name } };
    }
    const argument = (key: string): ReturnType<NonNullable<Variable['member']>> => ({
      substitute: { argument: key },
      flowNode: this.root.child(key),
    });
    const present = this.linked
      .filter((key) => key.startsWith(presenceKey('')))
      .map((key) => key.slice(presenceKey('').length));

    switch (name) {
      case '$':
        return {
          side: 'state',
          liveness: this.liveness,
          flowNode: this.root,
          truthinessOf: (key) => this.#truthinessOf(key),
        };
      case '$store':
        return { side: 'state', liveness: LIVE, flowNode: this.#store };
      case '$id':
        return this.input.isRepeated ? { side: 'live', liveness: LIVE } : SERVER;
      case '$el':
      case '$refs':
      case '$emit':
        return { side: 'browser', liveness: CONSTANT };
      case 'attributes':
        return partlyLive(this.leftovers('placed', 'falls', 'dropped'), argument);
      case '$slots':
        return partlyLive(present, (slot) => argument(presenceKey(slot)));
      case 'block':
        return present.includes(DEFAULT_SLOT)
          ? { side: 'live', liveness: LIVE, ...argument(presenceKey(DEFAULT_SLOT)) }
          : SERVER;
    }
    if (name.startsWith('v$') || name === 'locals' || this.serverNames.has(name)) return SERVER;
    return { side: COMMON_GLOBALS.has(name) ? 'common' : 'unknown', liveness: CONSTANT };
  }

  #truthinessOf(argument: string): string | undefined {
    const isCallers = this.linked.includes(argument) && !isLive(memberOf(this.callees.written(this.module), argument));
    return isCallers ? `v$live.truthinessOf(${JSON.stringify(argument)})` : undefined;
  }

  /** The flow node of a name that a plain fence declares. */
  scriptFlowNode(name: string): FlowNode | undefined {
    return this.#scriptFlowNodes.get(name);
  }
}

function partlyLive(names: readonly string[], member: NonNullable<Variable['member']>): Variable {
  return names.length === 0
    ? SERVER
    : { side: 'server', liveness: withMembers(names.map((name) => [name, LIVE])), member };
}

/** The placement that covers both of two, for markup that may stand in either. */
export function joined(one: Placement, other: Placement): Placement {
  return {
    inRegion: one.inRegion || other.inRegion,
    isRepeated: one.isRepeated || other.isRepeated,
    ancestors: `${one.ancestors}` === `${other.ancestors}` ? one.ancestors : [''],
  };
}

/** A slot that has several outlets must suit them all. */
export function addOutlet(outlets: Map<string, Outlet>, name: string, outlet: Outlet): void {
  const before = outlets.get(name);
  outlets.set(
    name,
    before ? { ...joined(before, outlet), parameters: [...before.parameters, ...outlet.parameters] } : outlet,
  );
}
