import type { Call, Target } from '../../compiler/tree.ts';
import type { VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Outcome } from '../../diagnostics/outcome.ts';
import { reachable } from '../../flow/reachable.ts';
import { withAddCommand } from '../../modules/dependencies.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { CompiledModule } from '../compiled/module.ts';
import type { ModuleStore } from '../compiled/modules.ts';
import { Binding } from './binding.ts';

/** A module, and where each of its calls leads. */
export interface ModuleNode {
  readonly module: CompiledModule;
  readonly edges: Edge[];
  /** Shared by the whole graph. */
  readonly binding: Binding;
}

/** What a tag may call, by the last part of each name: one module, or a whole namespace for `is=`. */
export type Candidates = ReadonlyMap<string, Outcome<ModuleNode>>;

export interface Edge {
  readonly call: Call;
  readonly candidates: Candidates;
}

/** Follows calls from module to module, at one moment. A module that fails is noted, and stops nothing. */
export class ModuleGraph {
  readonly #store: ModuleStore;
  readonly #inputs: Inputs;
  readonly #nodes = new Map<CompiledModule, ModuleNode>();
  readonly #namespaces = new Map<string, Candidates>();
  readonly #binding: Binding;
  readonly #unvisited: ModuleNode[] = [];

  constructor(store: ModuleStore, inputs: Inputs, binding = new Binding()) {
    this.#binding = binding;
    this.#store = store;
    this.#inputs = inputs;
  }

  /** What a view's tag, or a name passed to the API, leads to. All that lies beyond is followed too. */
  follow(target: Target | { readonly namespace: string }): Candidates {
    const candidates = this.#candidates(target, undefined);
    for (let node = this.#unvisited.pop(); node; node = this.#unvisited.pop()) {
      const { module, edges } = node;
      for (const call of module.code.template.analysis.calls) {
        edges.push({ call, candidates: this.#candidates(call.target, module) });
      }
    }
    return candidates;
  }

  #candidates(target: Target | { readonly namespace: string }, caller: CompiledModule | undefined): Candidates {
    if ('name' in target) return new Map([[baseOf(target.name), this.#node(target.name, caller)]]);

    const { namespace } = target;
    const isOwn = caller?.name.startsWith(`${namespace}.`);
    const known = isOwn ? undefined : this.#namespaces.get(namespace);
    if (known) return known;
    const all = this.#store
      .namesIn(namespace, this.#inputs)
      .map((name) => [baseOf(name), this.#node(name, caller)] as const);
    const candidates = new Map(all.filter(([, { error }]) => !error || !isNoModule(error)));
    if (!isOwn) this.#namespaces.set(namespace, candidates);
    return candidates;
  }

  #node(name: string, caller: CompiledModule | undefined): Outcome<ModuleNode> {
    return attempt(() => {
      const found = attempt(() =>
        this.#inputs.use(this.#store.module(this.#store.resolve(name, caller, this.#inputs))),
      );
      if (found.error) throw withAddCommand(found.error, name, caller?.source.file);
      const module = found.value;
      let node = this.#nodes.get(module);
      if (!node) {
        node = { module, edges: [], binding: this.#binding };
        this.#nodes.set(module, node);
        this.#unvisited.push(node);
      }
      return node;
    });
  }
}

/** Whether the file is a model or a README, and so no fault where a whole folder is taken. */
export function isNoModule({ code, filename }: VengeanceError): boolean {
  return code === 'NOT_A_MODULE' || (code === 'WRONG_KIND' && filename === undefined);
}

function baseOf(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

export function nodesOf(groups: Iterable<Candidates>): ModuleNode[] {
  return [...new Set(groups)].flatMap((group) => [...group.values()].flatMap((next) => (next.error ? [] : next.value)));
}

export function calleesOf({ edges }: { readonly edges: readonly Edge[] }): ModuleNode[] {
  return nodesOf(edges.map((edge) => edge.candidates));
}

/** These modules and all that they reach, nearest first. */
export function reach(start: readonly ModuleNode[]): ModuleNode[] {
  return [...reachable(start, calleesOf)];
}
