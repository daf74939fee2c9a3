import { attempt } from '../../diagnostics/outcome.ts';
import { findModule, listNamespace } from '../../modules/find.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import { MemoTable } from './memo-table.ts';
import type { ModelStore } from './models.ts';
import { type CompiledModule, moduleMemo } from './module.ts';
import type { ModuleId } from './module-id.ts';

/** The modules of one site. Each is compiled once, however many views use it. */
export class ModuleStore {
  readonly #context: Context;
  readonly #models: ModelStore;
  readonly #modules = new MemoTable<CompiledModule>();
  readonly #listed = new Map<string, string[]>();

  constructor(context: Context, models: ModelStore) {
    this.#context = context;
    this.#models = models;
  }

  module(id: ModuleId): Memo<CompiledModule> {
    // Not by its id: a name from a request could spell that of a hidden module.
    return this.#modules.get(`${id.hiddenBy} ${id.name}`, () => moduleMemo(id, this.#context, this.#models));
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
    const onDisk = listNamespace(namespace, inputs.use(this.#context.roots), inputs);
    if (this.#context.settings.dev) return onDisk;
    // A module that has vanished stays for as long as it has a last good version.
    const isKept = (name: string): boolean => !attempt(() => this.module({ name, hiddenBy: 0 }).get()).error;
    const names = [...new Set([...onDisk, ...(this.#listed.get(namespace) ?? []).filter(isKept)])].sort();
    this.#listed.set(namespace, names);
    return names;
  }
}
