import type { Shape } from '../../flow/shape.ts';
import type { Template } from '../template.ts';
import type { Call } from '../tree.ts';
import type { Script } from './scripts.ts';

/** All that the analysis knows of a module by itself. */
export interface Source {
  readonly name: string;
  readonly template: Template;
  /** Its fences, if it has binding or a `shared` one. Otherwise they don't concern the template. */
  readonly scripts: readonly Script[];
  /** Whether it has a handler, a `bind:`, a `ref`, a setup fence or a use of `$store`. */
  readonly binds: boolean;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly shape: Shape | undefined;
  /** What becomes of an argument of this name. */
  routeOf(name: string): 'taken' | 'placed' | 'falls' | 'dropped';
}

/** A module, and where its calls lead at this moment. */
export interface Unit {
  readonly source: Source;
  /** One module, or with `is=` any number. Those that don't compile are left out. */
  callees(call: Call): readonly Unit[];
}

/** These units and all that they call, directly or not. */
export function reachedFrom(start: readonly Unit[], follows: (call: Call) => boolean = () => true): Set<Unit> {
  const reached = new Set(start);
  for (const unit of reached) {
    for (const call of unit.source.template.analysis.calls.filter(follows)) {
      for (const callee of unit.callees(call)) reached.add(callee);
    }
  }
  return reached;
}
