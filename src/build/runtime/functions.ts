import type { Shape } from '../../flow/shape.ts';
import { FENCE_SCOPE } from '../../html/names.ts';
import { declaringPrivateFields } from '../../render/live/private-fields.ts';
import { runtime } from '../../render/runtime.ts';
import type { TemplateFunction } from '../../render/types.ts';
import type { BuiltFunction, Manifest, Programs } from './manifest.ts';
import { unpacked } from './unpack.ts';

/** Makes a template's function from what the build stored of it, when a page first needs it. */
export class FunctionLoader {
  readonly #manifest: Manifest;
  readonly #programs: Programs;
  readonly #graphs = new Map<number, unknown>();
  readonly #shared = new Map<number, object>();

  constructor(manifest: Manifest, programs: Programs) {
    this.#manifest = manifest;
    this.#programs = programs;
  }

  load({ code, positions: graph, plan, privateShape, shared, server }: BuiltFunction): TemplateFunction {
    // Positions are needed only for an error.
    const positions = new Proxy([], { get: (_none, index) => Object(this.#graph(graph))[index] });
    const make = this.#programs.functions[code] as Programs['functions'][number];
    const render = make(
      runtime,
      positions,
      plan === undefined ? plan : this.#graph(plan),
      shared === undefined ? shared : this.#sharedNames(shared),
      server === undefined ? server : this.#programs.servers[server],
    );
    return privateShape === undefined ? render : declaringPrivateFields(render, this.#graph(privateShape) as Shape);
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
