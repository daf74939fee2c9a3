import { DataPath, PathFinder } from '../../compiler/lint/data-paths.ts';
import { programsOf } from '../../compiler/lint/programs.ts';
import { MUTATORS } from '../../compiler/live/names.ts';
import type { CompiledModule } from '../../engine/compiled/module.ts';

type Root = '$' | '$store';

const known = new WeakMap<CompiledModule, Record<Root, readonly string[]>>();

/** The members of `$` and of `$store` that a module's handlers, bindings and setup fences change. */
export function stateOf(module: CompiledModule): Record<Root, readonly string[]> {
  let state = known.get(module);
  if (!state) {
    const roots = { $: new DataPath(), $store: new DataPath() };
    const setups = module.source.scripts.filter(({ role }) => role === 'setup');
    for (const program of module.binds ? programsOf(module.code.template, setups) : [])
      new PathFinder(program, new Map(Object.entries(roots)));
    state = { $: changedIn(roots.$), $store: changedIn(roots.$store) };
    known.set(module, state);
  }
  return state;
}

function changedIn(root: DataPath): string[] {
  const isChanged = ({ isWritten, members }: DataPath): boolean =>
    isWritten ||
    [...members].some(([name, { mentions }]) => MUTATORS.has(name) && mentions.some((one) => one.isCalled));
  return [...root.members].flatMap(([name, path]) => (isChanged(path) ? name : []));
}
