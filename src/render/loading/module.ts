import type { RenderState } from '../state.ts';
import type { LoadedTemplate, ModuleLoader, TemplateFunction } from '../types.ts';
import type { Task } from './hole.ts';

/** The function of a module with server fences: they run first, and the template then gets what they declare. */
export function loadingModule(loader: ModuleLoader, template: LoadedTemplate): TemplateFunction {
  return (state, calls, given, slots, attributes, leftovers) => {
    const args = { ...given };
    // A fence may fail while other templates run, so the trail of its error is kept apart from theirs.
    const own = state.forLoad();
    const task: Task = {
      name: loader.name,
      load: () => loader.load(own, args, state.scope),
      traced: (thrown) => traced(thrown, own, state, loader),
      render: (loaded) => template(state, calls, args, slots, attributes, leftovers, loaded),
    };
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

function traced(thrown: unknown, own: RenderState, state: RenderState, loader: ModuleLoader): unknown {
  if (!own.failure || own.failure.thrown !== thrown) own.trace(thrown, loader.at(), loader.name);
  state.failure = own.failure;
  return thrown;
}
