import { findModule, listNamespace } from '../../modules/find.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import { MemoTable } from './memo-table.ts';
import type { ModelStore } from './models.ts';
import { type CompiledModule, moduleMemo } from './module.ts';
import { idText, type ModuleId } from './module-id.ts';

/** The modules of one site. Each is compiled once, however many views use it. */
export class ModuleStore {
  readonly #context: Context;
  readonly #models: ModelStore;
  readonly #modules = new MemoTable<CompiledModule>();

  constructor(context: Context, models: ModelStore) {
    this.#context = context;
    this.#models = models;
  }

  module(id: ModuleId): Memo<CompiledModule> {
    return this.#modules.get(idText(id), () => moduleMemo(id, this.#context, this.#models));
  }

  /** What `name` means within `caller`. Its own name is the module that it hides, or else itself. */
  resolve(name: string, caller: ModuleId | undefined, inputs: Inputs): ModuleId {
    if (caller?.name !== name) return { name, hiddenBy: 0 };
    const hiddenBy = caller.hiddenBy + 1;
    if (findModule(name, inputs.use(this.#context.roots), inputs, hiddenBy)) return { name, hiddenBy };
    // The last one recurses through the theme, so that every level is wrapped alike.
    return { name, hiddenBy: 0 };
  }

  namesIn(namespace: string, inputs: Inputs): string[] {
    return listNamespace(namespace, inputs.use(this.#context.roots), inputs);
  }
}
