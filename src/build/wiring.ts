import { exportsSource } from '../assets/scripts/bundle.ts';
import type { Variant } from '../compiler/live/variants.ts';
import { type Mode, modeKey } from '../compiler/server/mode.ts';
import type { Call } from '../compiler/tree.ts';
import { headlineOf } from '../diagnostics/headline.ts';
import { attempt, type Outcome, unwrap } from '../diagnostics/outcome.ts';
import type { CompiledModule } from '../engine/compiled/module.ts';
import type { CompiledTemplate } from '../engine/compiled/template.ts';
import type { Context } from '../engine/context.ts';
import type { Edge, ModuleNode } from '../engine/link/graph.ts';
import { type Caller, termsOf } from '../engine/link/terms.ts';
import type { Page } from '../engine/page.ts';
import type { LivePlan } from '../render/live/plan.ts';
import type { FileNames } from './file-names.ts';
import { packed } from './pack.ts';
import type { BuiltCall, BuiltCallee, BuiltFunction, BuiltModule, BuiltRun } from './runtime/manifest.ts';
import type { FunctionSource } from './strict.ts';
import { Table } from './tables.ts';

interface CallerInMode extends Caller {
  readonly mode: Mode;
}

/**
 * Writes down what the engine's `Program` would tie together. It has a walk of its own, as it must do now all that the
 * engine leaves until a render needs it: each choice of `is=`, and each function that takes leftovers.
 */
export class Wiring {
  readonly functions: FunctionSource[] = [];
  readonly graphs = new Table();
  /** The code of each module's shared fences. */
  readonly shared: string[] = [];
  readonly modules: BuiltModule[] = [];
  readonly #codes = new Table();
  readonly #known = new Map<string, number>();
  readonly #sharedOf = new Map<CompiledModule, number>();
  readonly #context: Context;
  readonly #names: FileNames;

  constructor(context: Context, names: FileNames) {
    this.#context = context;
    this.#names = names;
  }

  run(page: Page, isPretty: boolean): BuiltRun {
    const { start } = page;
    const { view, modules: mode } = page.modes(isPretty);
    if (!('code' in start)) return { module: this.#module(start, start.binding.root(start), mode) };
    return { view: this.#function(start.code, view), calls: start.edges.map((edge) => this.#callee(edge, { mode })) };
  }

  #callee({ call, candidates }: Edge, caller: CallerInMode): BuiltCallee {
    if ('name' in call.target) return this.#site(call, [...candidates.values()][0] as Outcome<ModuleNode>, caller);
    const choices = Array.from(candidates, ([base, target]) => {
      const site = attempt(() => this.#site(call, target, caller));
      // The first line only, as the code frame would be source.
      return [
        base,
        site.error
          ? { code: site.error.code, message: this.#names.within(headlineOf(site.error.message)) }
          : site.value,
      ];
    });
    return { namespace: call.target.namespace, choices: Object.fromEntries(choices) };
  }

  #site(call: Call, target: Outcome<ModuleNode>, caller: CallerInMode): BuiltCall {
    const node = unwrap(target);
    const { plan, isRoot, keepsSlots } = termsOf(call, node, caller, this.#context);
    const variant = node.binding.callee(caller.variant, call, node);
    const module = this.#module(node, variant, caller.mode);

    const built = this.modules[module] as BuiltModule;
    if (node.module.argumentRules.hasRoot && (!plan.plain || isRoot || call.spreads.length > 0)) {
      built.fallthrough ??= this.#moduleFunction(node, variant, { ...caller.mode, fallthrough: true });
    }
    return { module, isPlain: plan.plain, keepsSlots };
  }

  #module(node: ModuleNode, variant: Variant | undefined, mode: Mode): number {
    const key = JSON.stringify([node.module.id, variant?.key, modeKey(mode)]);
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    if (variant?.error) throw variant.error;

    const { taken, picked, ...rest } = node.module.argumentRules;
    const argumentRules = { ...rest, ...(taken && { taken: [...taken] }), picked: [...picked] };
    const calls: BuiltCallee[] = [];
    const index = this.modules.push({ argumentRules, render: this.#moduleFunction(node, variant, mode), calls }) - 1;
    this.#known.set(key, index);
    for (const edge of node.edges) calls.push(this.#callee(edge, { node, variant, mode }));
    return index;
  }

  #moduleFunction({ module, binding }: ModuleNode, variant: Variant | undefined, mode: Mode): BuiltFunction {
    const live = binding.modeOf(variant);
    return {
      ...this.#function(module.code, { ...mode, live }),
      ...(live && { plan: this.#graph(forRender(live.forRender)) }),
      ...(module.scripts?.shared.length && { shared: this.#sharedFences(module) }),
    };
  }

  #function(template: CompiledTemplate, mode: Mode): BuiltFunction {
    const { code: body, positions } = template.generate(mode);
    const { filename } = template.template.start.file;
    // A view's own path is in its code, as the value of `filename`.
    const portable = body.replaceAll(JSON.stringify(filename), () => JSON.stringify(this.#names.of(filename)));
    const code = this.#codes.add(portable);
    this.functions[code] ??= {
      code: `function (v$runtime, v$positions, v$plan, v$shared) {\n${portable}\n}`,
      at: template.template.start,
    };
    return { code, positions: this.#graph(positions) };
  }

  #graph(root: object): number {
    return this.graphs.add(packed(root, (filename) => this.#names.of(filename)));
  }

  #sharedFences(module: CompiledModule): number {
    const { scripts } = module;
    const index =
      this.#sharedOf.get(module) ?? this.shared.push(scripts ? exportsSource(scripts, scripts.shared, true) : '') - 1;
    this.#sharedOf.set(module, index);
    return index;
  }
}

/** A site also holds its trees, which only the emitters read. */
function forRender(plan: LivePlan): LivePlan {
  const sites = plan.sites.map(({ guards, serverExpressions, contents, argumentGuards, branchGuards }) => ({
    argumentGuards,
    guards,
    serverExpressions,
    contents,
    branchGuards,
  }));
  return { ...plan, sites: sites as LivePlan['sites'] };
}
