import { type Guard, Place } from '../../../flow/places.ts';
import type { Script } from '../scripts.ts';
import { Flows, type Graph } from './flows.ts';

/** Draws a module's fences into its graph, and gives the variables that they declare. */
export function fenceFlows(scripts: readonly Script[], graph: Graph, guard: Guard): Map<string, Place> {
  const declare = (some: readonly Script[]): [string, Place][] =>
    some.flatMap(({ declared }) => [...declared].map((name): [string, Place] => [name, new Place()]));
  const outer = new Map(declare(scripts.filter(({ fence }) => fence.role !== 'setup')));
  const inner = new Map([...outer, ...declare(scripts.filter(({ fence }) => fence.role === 'setup'))]);
  const provided = new Map([
    ['$', graph.root],
    ['$store', new Place()],
  ]);

  const all = scripts.map((script) => {
    const variable = (name: string): Place | undefined => {
      if (script.fence.role !== 'setup') return script.declared.has(name) ? outer.get(name) : undefined;
      return inner.get(name) ?? provided.get(name);
    };
    return new Flows(graph, script, { guard, writes: true, variable });
  });
  for (const flows of all) flows.value(flows.code.root);
  return inner;
}
