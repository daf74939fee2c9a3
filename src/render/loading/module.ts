import type { Shape } from '../../flow/shape.ts';
import type { RenderState } from '../state.ts';
import type { Arguments, LoadedTemplate, ModuleLoader, TemplateFunction } from '../types.ts';
import type { Task } from './hole.ts';

/** The function of a module with server fences: they run first, and the template then gets what they declare. */
export function loadingModule(loader: ModuleLoader, template: LoadedTemplate): TemplateFunction {
  return (state, calls, given, slots, attributes, leftovers, privateShape) => {
    const render = privateShape ? declaringLoaded(template, privateShape) : template;
    const task = new ModuleTask(loader, render, state, calls, { ...given }, slots, attributes, leftovers);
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

/** A fence may have set arguments, and their private fields count as those of the caller's do. */
function declaringLoaded(template: LoadedTemplate, shape: Shape): LoadedTemplate {
  return (state, calls, args, ...rest) => {
    state.response.privateFields.declare(args, shape);
    return template(state, calls, args, ...rest);
  };
}

type Call = Parameters<TemplateFunction>;

/** One call. A page may hold thousands, and closures for each took more memory than the rest. */
class ModuleTask implements Task {
  readonly #loader: ModuleLoader;
  readonly #template: LoadedTemplate;
  readonly #state: RenderState;
  readonly #calls: Call[1];
  readonly #given: Arguments;
  readonly #slots: Call[3];
  readonly #attributes: Call[4];
  readonly #leftovers: Call[5];
  /** A fence may fail while other templates run, so the trail of its error is kept apart from theirs. */
  readonly #own: RenderState;

  constructor(
    loader: ModuleLoader,
    template: LoadedTemplate,
    state: RenderState,
    calls: Call[1],
    given: Arguments,
    slots: Call[3],
    attributes: Call[4],
    leftovers: Call[5],
  ) {
    this.#loader = loader;
    this.#template = template;
    this.#state = state;
    this.#calls = calls;
    this.#given = given;
    this.#slots = slots;
    this.#attributes = attributes;
    this.#leftovers = leftovers;
    this.#own = state.forLoad();
  }

  get name(): string {
    return this.#loader.name;
  }

  load(): unknown {
    return this.#loader.load(this.#own, this.#given, this.#state.scope);
  }

  render(loaded: unknown): string {
    return this.#template(
      this.#state,
      this.#calls,
      this.#given,
      this.#slots,
      this.#attributes,
      this.#leftovers,
      loaded,
    );
  }

  traced(thrown: unknown): unknown {
    const own = this.#own;
    if (!own.failure || own.failure.thrown !== thrown) own.trace(thrown, this.#loader.at(), this.name);
    this.#state.failure = own.failure;
    return thrown;
  }
}
