import type { Variant } from '../../compiler/live/variants.ts';
import type { Mode } from '../../compiler/server/mode.ts';
import type { CallStep } from '../../diagnostics/error.ts';
import { attempt, type Outcome, unwrap } from '../../diagnostics/outcome.ts';
import { callSite, type LinkedModule } from '../../render/call-site.ts';
import { choiceAmong } from '../../render/choice.ts';
import { keepingSlots } from '../../render/live/kept-slots.ts';
import type { Callee, CallSite, Choice } from '../../render/types.ts';
import type { Context } from '../context.ts';
import type { Edge, ModuleNode } from './graph.ts';
import { planOpenCall } from './plan-call.ts';
import { type Caller, termsOf } from './terms.ts';

interface Waiting extends Caller {
  readonly edges: readonly Edge[];
  readonly calls: Callee[];
  /** The calls that led to it, innermost first. */
  readonly chain: () => CallStep[];
}

/** Ties the functions of one page together, in one output mode. What `is=` may pick is tied when it is picked. */
export class Program {
  readonly #mode: Mode;
  readonly #context: Context;
  #linked = new Map<ModuleNode | Variant, LinkedModule>();
  #waiting: Waiting[] = [];

  constructor(mode: Mode, context: Context) {
    this.#mode = mode;
    this.#context = context;
  }

  /** What a view's tags lead to. Throws the first error among the modules that it names, directly or not. */
  callsOf(edges: readonly Edge[]): Callee[] {
    return this.#complete(() => {
      const calls: Callee[] = [];
      this.#waiting.push({ edges, calls, chain: () => [] });
      return calls;
    });
  }

  /** A module that code calls by name. */
  entry(node: ModuleNode): CallSite {
    return this.#complete(() =>
      callSite(
        this.#link(node, node.binding.root(node), () => []),
        planOpenCall(node.module, this.#context),
      ),
    );
  }

  /** All or nothing, so that a module that is half tied is never called. */
  #complete<T>(start: () => T): T {
    const before = new Map(this.#linked);
    try {
      const result = start();
      for (const caller of this.#waiting)
        for (const edge of caller.edges) caller.calls.push(this.#callee(edge, caller));
      return result;
    } catch (error) {
      this.#linked = before;
      throw error;
    } finally {
      this.#waiting = [];
    }
  }

  #callee(edge: Edge, caller: Waiting): Callee {
    const { call, candidates } = edge;
    if ('namespace' in call.target) return this.#choice(edge, call.target.namespace, caller);
    const [target] = candidates.values();
    return this.#site(edge, target as Outcome<ModuleNode>, caller, caller.chain);
  }

  #site({ call }: Edge, target: Outcome<ModuleNode>, caller: Waiting, outer: () => CallStep[]): CallSite {
    const name = 'name' in call.target ? `m.${call.target.name}` : `m.${call.target.namespace}(is=…)`;
    const chain = (): CallStep[] => [{ name, at: call.at }, ...outer()];
    const linked = attempt(() => {
      const node = unwrap(target);
      return this.#link(node, node.binding.callee(caller.variant, call, node), chain);
    });
    // An error with no position is about the name, and so belongs to the tag.
    if (linked.error) throw linked.error.within(linked.error.filename ? chain() : outer(), call.at);

    const terms = attempt(() => termsOf(call, unwrap(target), caller, this.#context));
    if (terms.error) throw terms.error.within(outer());
    const site = callSite(linked.value, terms.value.plan);
    return terms.value.keepsSlots ? keepingSlots(site) : site;
  }

  #link(node: ModuleNode, variant: Variant | undefined, chain: () => CallStep[]): LinkedModule {
    const known = this.#linked.get(variant ?? node);
    if (known) return known;
    if (variant?.error) throw variant.error;
    const mode = { ...this.#mode, live: node.binding.modeOf(variant) };
    const { code, argumentRules } = node.module;
    const calls: Callee[] = [];
    let fallthrough: LinkedModule['render'] | undefined;
    const withFallthrough = (): LinkedModule['render'] => (fallthrough ??= code.in({ ...mode, fallthrough: true }));
    const linked = { argumentRules, calls, render: code.in(mode), withFallthrough };
    this.#linked.set(variant ?? node, linked);
    this.#waiting.push({ edges: node.edges, calls, node, variant, chain });
    return linked;
  }

  #choice(edge: Edge, namespace: string, caller: Waiting): Choice {
    // The render adds the calls that are under way.
    const tie = (target: Outcome<ModuleNode>): CallSite =>
      this.#complete(() => this.#site(edge, target, caller, () => []));
    return choiceAmong(namespace, edge.candidates, tie);
  }
}
