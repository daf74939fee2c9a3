import { VengeanceError } from '../../diagnostics/error.ts';
import { FENCE_SCOPE } from '../../html/names.ts';
import { callSite, type LinkedModule } from '../../render/call-site.ts';
import { choiceAmong } from '../../render/choice.ts';
import { keepingSlots } from '../../render/live/kept-slots.ts';
import { moduleRun, type Run, viewRun } from '../../render/page.ts';
import { runtime } from '../../render/runtime.ts';
import type { Callee, CallSite, TemplateFunction } from '../../render/types.ts';
import type { BuiltCall, BuiltCallee, BuiltFunction, BuiltModule, BuiltRun, Manifest, Programs } from './manifest.ts';
import { unpacked } from './unpack.ts';

/** Ties the built functions together, as far as the pages that are rendered need them. All checks are done. */
export class Linker {
  readonly #manifest: Manifest;
  readonly #programs: Programs;
  readonly #modules = new Map<number, LinkedModule>();
  readonly #graphs = new Map<number, unknown>();
  readonly #shared = new Map<number, object>();

  constructor(manifest: Manifest, programs: Programs) {
    this.#manifest = manifest;
    this.#programs = programs;
  }

  run(built: BuiltRun): Run {
    if ('module' in built) return moduleRun(this.#site({ ...built, isPlain: false, keepsSlots: false }));
    return viewRun(
      this.#function(built.view),
      built.calls.map((callee) => this.#callee(callee)),
    );
  }

  #callee(built: BuiltCallee): Callee {
    if (!('namespace' in built)) return this.#site(built);
    return choiceAmong(built.namespace, new Map(Object.entries(built.choices)), (choice) => {
      if ('code' in choice) throw new VengeanceError(choice.code, { message: choice.message });
      return this.#site(choice);
    });
  }

  #site({ module, isPlain, keepsSlots }: BuiltCall): CallSite {
    const site = callSite(this.#module(module), { plain: isPlain, check: undefined, dropped: () => {} });
    return keepsSlots ? keepingSlots(site) : site;
  }

  #module(index: number): LinkedModule {
    const known = this.#modules.get(index);
    if (known) return known;
    const { argumentRules, render, fallthrough = render, calls } = this.#manifest.modules[index] as BuiltModule;
    let withFallthrough: TemplateFunction | undefined;
    const linked = {
      argumentRules: {
        ...argumentRules,
        taken: argumentRules.taken && new Set(argumentRules.taken),
        picked: new Set(argumentRules.picked),
      },
      calls: [] as Callee[],
      render: this.#function(render),
      withFallthrough: () => (withFallthrough ??= this.#function(fallthrough)),
    };
    // Known before its calls are tied, as they may lead back to it.
    this.#modules.set(index, linked);
    for (const callee of calls) linked.calls.push(this.#callee(callee));
    return linked;
  }

  #function({ code, positions: graph, plan, shared }: BuiltFunction): TemplateFunction {
    // Positions are needed only for an error.
    const positions = new Proxy([], { get: (_none, index) => Object(this.#graph(graph))[index] });
    const make = this.#programs.functions[code] as Programs['functions'][number];
    return make(
      runtime,
      positions,
      plan === undefined ? plan : this.#graph(plan),
      shared === undefined ? shared : this.#sharedNames(shared),
    );
  }

  #graph(index: number): unknown {
    if (!this.#graphs.has(index)) this.#graphs.set(index, unpacked(this.#manifest.graphs[index] as string));
    return this.#graphs.get(index);
  }

  #sharedNames(index: number): object {
    const names = this.#shared.get(index) ?? {};
    if (this.#shared.has(index)) return names;
    for (const load of this.#programs.shared[index]?.() ?? []) {
      Object.defineProperties(names, Object.getOwnPropertyDescriptors(load()[FENCE_SCOPE] ?? {}));
    }
    this.#shared.set(index, names);
    return names;
  }
}
