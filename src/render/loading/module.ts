import type { LoadedTemplate, ModuleLoader, TemplateFunction } from '../types.ts';

/** The function of a module with server fences: they run first, and the template then gets what they declare. */
export function loadingModule(loader: ModuleLoader, template: LoadedTemplate): TemplateFunction {
  return (state, calls, given, slots, attributes, leftovers) => {
    const args = { ...given };
    const loaded = loader.load(state, args, new AbortController());
    return template(state, calls, args, slots, attributes, leftovers, loaded);
  };
}
