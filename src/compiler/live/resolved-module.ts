import { reachable } from '../../flow/reachable.ts';
import type { Shape } from '../../flow/shape.ts';
import type { ServerFences } from '../loader/fences.ts';
import type { Template } from '../template.ts';
import type { Call } from '../tree.ts';
import type { Script } from './scripts.ts';

/** What the analysis knows of a module by itself, whatever it calls. */
export interface ModuleFacts {
  readonly name: string;
  readonly template: Template;
  /** Its fences, if it has binding or a `shared` one. Otherwise they don't concern the template. */
  readonly scripts: readonly Script[];
  readonly server: ServerFences | undefined;
  /** Whether it has a handler, a `bind:`, a `ref`, a setup fence or a use of `$store`. */
  readonly binds: boolean;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly shape: Shape | undefined;
  /** What becomes of an argument of this name. */
  routeOf(name: string): 'taken' | 'placed' | 'falls' | 'dropped';
}

/** A module with its tags resolved to the modules that they call at this moment. */
export interface ResolvedModule {
  readonly facts: ModuleFacts;
  /** One module, or with `is=` any number. Those that don't compile are left out. */
  callees(call: Call): readonly ResolvedModule[];
}

/** These modules and all that they call, directly or not. */
export function reachedFrom(
  start: readonly ResolvedModule[],
  follows: (call: Call) => boolean = () => true,
): Set<ResolvedModule> {
  return reachable(start, (module) =>
    module.facts.template.analysis.calls.filter(follows).flatMap((call) => module.callees(call)),
  );
}
