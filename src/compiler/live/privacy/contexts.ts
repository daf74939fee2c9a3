import { ANY, type Exit, type FlowNode } from '../../../flow/graph.ts';
import type { CallContext, Location } from '../../../flow/reach.ts';
import { reachable } from '../../../flow/reachable.ts';
import { PUBLIC, type Shape } from '../../../flow/shape.ts';
import type { Call } from '../../tree.ts';
import type { ResolvedModule } from '../resolved-module.ts';
import type { Variant } from '../variants.ts';
import { ServerGraph } from './server-graph.ts';

const graphs = new WeakMap<ResolvedModule | Variant, ServerGraph>();

/**
 * A module together with the calls that led to it, with every guard open. It spans both of the module's graphs, the
 * server's and the browser's, so one walk finds all that may become of a value.
 */
export class WholeContext implements CallContext {
  readonly #module: ResolvedModule;
  readonly #variant: Variant | undefined;
  readonly #parent: WholeContext | undefined;
  readonly #callers: { context: WholeContext; call: Call }[] = [];
  readonly #callees = new Map<Call, WholeContext[]>();
  #server: ServerGraph | undefined;

  constructor(module: ResolvedModule, variant: Variant | undefined, parent?: WholeContext) {
    this.#module = module;
    this.#variant = variant;
    this.#parent = parent;
  }

  /** The flow node of `$` in each graph. */
  get roots(): FlowNode[] {
    return [this.#graph.root, ...(this.#variant?.plan ? [this.#variant.plan.root] : [])];
  }

  get #graph(): ServerGraph {
    const key = this.#variant ?? this.#module;
    this.#server ??= graphs.get(key) ?? new ServerGraph(this.#module, this.#variant?.plan);
    graphs.set(key, this.#server);
    return this.#server;
  }

  isOpen(): boolean {
    return true;
  }

  /** Printing leaves no field out. */
  shapeAt(flowNode: FlowNode): Shape | undefined {
    if (this.#server?.outputs.has(flowNode)) return PUBLIC;
    const isArgument = flowNode.parent && flowNode.parent === this.#variant?.plan?.root;
    return isArgument ? this.#module.facts.shape?.member(flowNode.key) : undefined;
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      // The server's graph names a tag by its node, and the browser's by its site.
      const sites = [...(this.#variant?.plan?.siteOf ?? [])];
      const [node] = sites.find(([, site]) => site.guards[0] === exit.call) ?? [];
      return this.#calleesOf((node ?? exit.call) as Call).flatMap((context) => [
        ...(node ? context.roots.slice(1) : context.roots).map((root) => ({
          context,
          flowNode: root.child(exit.argument),
        })),
        ...(node ? [] : context.#placesOf(exit.argument, new Set())),
      ]);
    }
    if (!('slot' in exit)) return [];
    // `ANY` stands for a slot whose name is computed, and for all the parameters of a spread together.
    return this.#callers.flatMap(({ context, call }) => {
      const onServer = context.#graph.calls.get(call)?.parameters ?? [];
      const inBrowser = context.#variant?.plan?.siteOf.get(call)?.contents ?? [];
      return [...onServer, ...inBrowser]
        .filter(([slot]) => exit.slot === ANY || slot === exit.slot)
        .map(([, node]) => ({ context, flowNode: exit.parameter === ANY ? node : node.child(exit.parameter) }));
    });
  }

  /** Each module with a private field among this one and those that may hand it data, as their slots' parameters. */
  declarers(): Map<WholeContext, Shape> {
    const found = new Map<WholeContext, Shape>();
    const giving = (context: WholeContext): WholeContext[] =>
      callsTakingParameters(context.#module)
        .flatMap((call) => context.#calleesOf(call))
        .filter((callee) => mayGivePrivate(callee.#module));
    for (const context of reachable<WholeContext>([this], giving)) {
      const { shape } = context.#module.facts;
      if (shape?.hasPrivate) found.set(context, shape);
    }
    return found;
  }

  /** Where an argument goes that this module takes as one of its `attributes`, and may hand on as such. */
  #placesOf(name: string, passed: Set<WholeContext>): Location[] {
    if (this.#module.facts.routeOf(name) !== 'placed' || passed.has(this)) return [];
    passed.add(this);
    const { attributes, forwarding } = this.#graph;
    const further = forwarding
      .flatMap((call) => this.#calleesOf(call))
      .flatMap((context) =>
        context.#module.facts.routeOf(name) === 'falls'
          ? { context, flowNode: context.#graph.leftover }
          : context.#placesOf(name, passed),
      );
    return [{ context: this, flowNode: attributes.child(name) }, ...further];
  }

  #calleesOf(call: Call): WholeContext[] {
    let callees = this.#callees.get(call);
    if (!callees) {
      callees = this.#module.callees(call).map((module) => {
        const variant = this.#variant?.callees.get(call)?.get(module);
        return this.#above(module, variant) ?? new WholeContext(module, variant, this);
      });
      for (const callee of callees) callee.#callers.push({ context: this, call });
      this.#callees.set(call, callees);
    }
    return callees;
  }

  /** A recursive call joins the context that is under way, so that the walk ends. */
  #above(module: ResolvedModule, variant: Variant | undefined): WholeContext | undefined {
    if (this.#module === module && this.#variant === variant) return this;
    return this.#parent ? this.#parent.#above(module, variant) : undefined;
  }
}

function callsTakingParameters({ facts }: ResolvedModule): Call[] {
  return facts.template.analysis.calls.filter(({ fills }) => fills.some(({ parameters }) => parameters.length > 0));
}

/** A module has a context for each way that leads to it, so only the ways that may matter are followed. */
function mayGivePrivate(module: ResolvedModule): boolean {
  const giving = (one: ResolvedModule): ResolvedModule[] =>
    callsTakingParameters(one).flatMap((call) => one.callees(call));
  return [...reachable([module], giving)].some(({ facts }) => facts.shape?.hasPrivate);
}
