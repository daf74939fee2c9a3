import type { RenderState } from '../state.ts';
import type { Arguments, LoadedTemplate, ModuleLoader, TemplateFunction } from '../types.ts';
import type { Task } from './hole.ts';

/** The function of a module with server fences: they run first, and the template then gets what they declare. */
export function loadingModule(loader: ModuleLoader, template: LoadedTemplate): TemplateFunction {
  return (state, calls, given, slots, attributes, leftovers) => {
    const task = new ModuleTask(loader, template, [state, calls, { ...given }, slots, attributes, leftovers]);
    if (!state.needsCall) return state.holes.putOff(task);
    let loaded: unknown;
    try {
      loaded = task.load();
    } catch (thrown) {
      throw task.traced(thrown);
    }
    return loaded instanceof Promise ? state.holes.open(task, loaded) : task.render(loaded);
  };
}

/** One call. It is a class, since a page may hold thousands, and closures for each took more memory than the rest. */
class ModuleTask implements Task {
  readonly #loader: ModuleLoader;
  readonly #template: LoadedTemplate;
  readonly #call: Parameters<TemplateFunction>;
  /** A fence may fail while other templates run, so the trail of its error is kept apart from theirs. */
  readonly #own: RenderState;

  constructor(loader: ModuleLoader, template: LoadedTemplate, call: Parameters<TemplateFunction>) {
    this.#loader = loader;
    this.#template = template;
    this.#call = call;
    this.#own = call[0].forLoad();
  }

  get name(): string {
    return this.#loader.name;
  }

  load(): unknown {
    return this.#loader.load(this.#own, this.#call[2] as Arguments, this.#call[0].scope);
  }

  render(loaded: unknown): string {
    const call = this.#call;
    return this.#template(call[0], call[1], call[2] as Arguments, call[3], call[4], call[5], loaded);
  }

  traced(thrown: unknown): unknown {
    const own = this.#own;
    if (!own.failure || own.failure.thrown !== thrown) own.trace(thrown, this.#loader.at(), this.name);
    this.#call[0].failure = own.failure;
    return thrown;
  }
}
