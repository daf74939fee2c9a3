// The one walk from a page to all the modules that it calls. It checks each call, and writes the link plan that
// `render/linker.ts` describes and ties. The engine has a planner for each page; a build has one for the whole site.

import { calleesOf, type Variant, variantsFrom } from '../../compiler/live/variants.ts';
import { type Mode, modeKey } from '../../compiler/server/mode.ts';
import type { Template } from '../../compiler/template.ts';
import { type Call, isAwait } from '../../compiler/tree.ts';
import { type CallStep, describe, type VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Outcome, unwrap } from '../../diagnostics/outcome.ts';
import type { Position } from '../../diagnostics/position.ts';
import type { PlannedCall, PlannedChoice, PlannedEntry, PlannedModule, PlannedTag } from '../../render/linker.ts';
import { NO_FACTS, type WaitingTag } from '../../render/loading/calls.ts';
import type { CompiledModule } from '../compiled/module.ts';
import type { CompiledTemplate } from '../compiled/template.ts';
import type { Context } from '../context.ts';
import { checkViewContent } from './check-kept-slots.ts';
import type { Edge, ModuleNode } from './graph.ts';
import type { Modes } from './modes.ts';
import { planCall, planOpenCall } from './plan-call.ts';
import { cannotStream, type Undecided, Waiting } from './waiting.ts';

/** What a page runs: a view with its calls, or a module alone. */
export type PageRoot = { readonly code: CompiledTemplate; readonly edges: readonly Edge[] } | ModuleNode;

/** What the plan is made for. */
export interface PlanOutput<Code> {
  codeOf(template: CompiledTemplate, mode: Mode, module?: CompiledModule): Code;
  /** Set for a build, which must plan now what `is=` may pick. It says how the error of an unfit choice is stored. */
  readonly storedError?: (error: VengeanceError) => PlannedChoice;
  /** Set for a build, which stores no source. */
  readonly storedPosition?: (at: Position) => Position;
}

/** A view, or a module as it was itself called. */
interface Caller {
  readonly node?: ModuleNode;
  readonly variant?: Variant | undefined;
  readonly mode: Mode;
  readonly template: Template;
  readonly edges: readonly Edge[];
  readonly undecided?: readonly Undecided[];
  readonly calls: PlannedTag[];
  /** The calls that led to it, innermost first. */
  readonly chain: () => CallStep[];
}

/** A module as one tag calls it. */
interface Callee {
  readonly node: ModuleNode;
  readonly variant: Variant | undefined;
  readonly undecided: readonly Undecided[];
}

export class LinkPlanner<Code> {
  readonly modules: PlannedModule<Code>[] = [];
  readonly #context: Context;
  readonly #output: PlanOutput<Code>;
  readonly #indexes = new Map<string, number>();
  /** A queue, since chains of modules can be too long for recursion. */
  #unplanned: Caller[] = [];
  #choicesDue: (() => void)[] = [];
  readonly #waiting = new Waiting();

  constructor(context: Context, output: PlanOutput<Code>) {
    this.#context = context;
    this.#output = output;
  }

  /** Throws the first error among the modules that the page names, directly or not. */
  entry(root: PageRoot, { view, modules: mode }: Modes): PlannedEntry<Code> {
    const entry = this.#complete((): PlannedEntry<Code> => {
      if ('module' in root) {
        const callee = { node: root, variant: root.binding.root(root), undecided: [] };
        const module = this.#module(callee, mode, () => []);
        // A template's helper may hand its `attributes` to `renderModule`. A build spares itself that second function.
        if (!this.#output.storedError) this.#addFallthrough(module, callee, mode);
        const waits = this.#waiting.mayWait(root) && {
          module: this.#waiting.factsOfModules([root]),
          content: NO_FACTS,
        };
        return { ...planOpenCall(root.module, this.#context), module, ...(waits && { waits }) };
      }
      const calls: PlannedTag[] = [];
      const caller = { mode, template: root.code.template, edges: root.edges, calls, chain: () => [] };
      this.#unplanned.push(caller);
      return { view: this.#output.codeOf(root.code, { ...view, waiting: this.#waiting.modeOf(caller) }), calls };
    });
    for (const plan of this.#choicesDue) plan();
    this.#choicesDue = [];
    return entry;
  }

  /** All or nothing, so that the plan never holds a module with only some of its calls. */
  #complete<T>(start: () => T): T {
    const [moduleCount, choiceCount] = [this.modules.length, this.#choicesDue.length];
    try {
      const result = start();
      for (const caller of this.#unplanned) {
        for (const edge of caller.edges) caller.calls.push(this.#tag(edge, caller));
        for (const tag of caller.template.analysis.awaits)
          caller.calls.push({ awaits: this.#waitingTag('m.await', tag, [], caller) });
      }
      return result;
    } catch (error) {
      [this.modules.length, this.#choicesDue.length] = [moduleCount, choiceCount];
      for (const [key, index] of this.#indexes) if (index >= moduleCount) this.#indexes.delete(key);
      throw error;
    } finally {
      this.#unplanned = [];
    }
  }

  #tag({ call, candidates }: Edge, caller: Caller): PlannedTag {
    if ('name' in call.target) return this.#call(call, [...candidates.values()][0] as Outcome<ModuleNode>, caller);
    const { storedError } = this.#output;
    const choices: Record<string, PlannedChoice> = Object.create(null);
    for (const [name, callee] of candidates) {
      // The render adds the calls that are under way to an error's chain.
      const plan = (): PlannedCall => this.#complete(() => this.#call(call, callee, { ...caller, chain: () => [] }));
      choices[name] = plan;
      if (!storedError) continue;
      this.#choicesDue.push(() => {
        const planned = attempt(plan);
        choices[name] = planned.error ? storedError(planned.error) : planned.value;
      });
    }
    return { namespace: call.target.namespace, choices };
  }

  #call(call: Call, callee: Outcome<ModuleNode>, caller: Caller): PlannedCall {
    const name = 'name' in call.target ? `m.${call.target.name}` : `m.${call.target.namespace}(is=…)`;
    const chain = (): CallStep[] => [{ name, at: call.at }, ...caller.chain()];
    const found = attempt(() => {
      const node = unwrap(callee);
      const variant = node.binding.callee(caller.variant, call, node);
      const called = { node, variant, undecided: this.#waiting.undecidedIn(call, node, caller) };
      return { ...called, index: this.#module(called, caller.mode, chain) };
    });
    // An error with no position is about the name, and so belongs to the tag.
    if (found.error) throw found.error.within(found.error.filename ? chain() : caller.chain(), call.at);

    const { node, variant, index } = found.value;
    const planned = attempt((): PlannedCall => {
      // A tag that is its caller's root gets that caller's leftover arguments too.
      const isRoot = !!caller.node?.module.code.template.analysis.roots.has(call);
      const plan = planCall(call, node.module, isRoot, this.#context);
      const keepsSlots = !caller.node && !!variant && checkViewContent(call, variant, caller.edges);
      if (!plan.plain || isRoot || call.spreads.length > 0) this.#addFallthrough(index, found.value, caller.mode);
      const waits = this.#waiting.mayWait(node) && this.#waitingTag(`m.${node.module.name}`, call, [node], caller);
      return { ...plan, module: index, keepsSlots, ...(waits && { waits }) };
    });
    if (planned.error) throw planned.error.within(caller.chain());
    return planned.value;
  }

  #waitingTag(name: string, tag: Call, callees: readonly ModuleNode[], caller: Caller): WaitingTag {
    const at = this.#output.storedPosition?.(tag.at) ?? tag.at;
    const content = this.#waiting.factsOfContent(tag, caller, caller.variant?.plan);
    if (content.hasSites && isAwait(tag) && this.#context.settings.dev) cannotStream(tag).forEach(this.#context.warn);
    return { name, at, module: this.#waiting.factsOfModules(callees), content };
  }

  #module(callee: Callee, mode: Mode, chain: () => CallStep[]): number {
    const { node, variant, undecided } = callee;
    const key = `${node.module.id} ${modeKey(mode)} ${variant?.key} ${JSON.stringify(undecided)}`;
    const known = this.#indexes.get(key);
    if (known !== undefined) return known;
    if (variant?.error) throw variant.error;
    node.binding.checkPrivacy(node, variant, this.#context);
    for (const warning of variant?.warnings ?? []) this.#context.warn(describe(warning));

    const { taken, picked, ...rest } = node.module.argumentRules;
    const argumentRules = { ...rest, taken: taken && [...taken], picked: [...picked] };
    const calls: PlannedTag[] = [];
    const render = this.#codeOf(callee, mode);
    const nesting = variant && nestsPrototypes(variant) && { nestsPrototypes: true };
    const index = this.modules.push({ argumentRules, render, calls, ...nesting }) - 1;
    this.#indexes.set(key, index);
    this.#unplanned.push({ ...callee, mode, template: node.module.code.template, edges: node.edges, calls, chain });
    return index;
  }

  #addFallthrough(index: number, callee: Callee, mode: Mode): void {
    const planned = this.modules[index] as PlannedModule<Code>;
    if (planned.argumentRules.hasRoot) planned.fallthrough ??= this.#codeOf(callee, { ...mode, fallthrough: true });
  }

  #codeOf({ node: { module, binding, edges }, variant, undecided }: Callee, mode: Mode): Code {
    const waiting = this.#waiting.modeOf({ template: module.code.template, edges, undecided });
    return this.#output.codeOf(
      module.code,
      { ...mode, live: binding.modeOf(variant), calls: binding.callsOf(variant), waiting },
      module,
    );
  }
}

/** A row needs no such care, as it takes all its inner prototypes from its own. */
function nestsPrototypes(variant: Variant): boolean {
  const { inRegion, isRepeated } = variant.input;
  return inRegion && !isRepeated && variantsFrom(calleesOf(variant)).has(variant);
}
