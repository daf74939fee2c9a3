import { FlowNode } from '../../../flow/graph.ts';
import type { Guard } from '../../../flow/guards.ts';
import type { Script } from '../scripts.ts';
import { FlowBuilder, type FlowGraph } from './builder.ts';

/** Adds the flows of a module's fences to its graph, and gives the variables that they declare. */
export function fenceFlows(scripts: readonly Script[], graph: FlowGraph, guard: Guard): Map<string, FlowNode> {
  const declare = (some: readonly Script[]): [string, FlowNode][] =>
    some.flatMap(({ declared }) => [...declared].map((name): [string, FlowNode] => [name, new FlowNode()]));
  const outer = new Map(declare(scripts.filter(({ fence }) => fence.role !== 'setup')));
  const inner = new Map([...outer, ...declare(scripts.filter(({ fence }) => fence.role === 'setup'))]);
  const provided = new Map([
    ['$', graph.root],
    ['$store', new FlowNode()],
  ]);

  const all = scripts.map((script) => {
    const variable = (name: string): FlowNode | undefined => {
      if (script.fence.role !== 'setup') return script.declared.has(name) ? outer.get(name) : undefined;
      return inner.get(name) ?? provided.get(name);
    };
    return new FlowBuilder(graph, script, { guard, writes: true, variable });
  });
  for (const flows of all) flows.value(flows.code.root);
  return inner;
}
