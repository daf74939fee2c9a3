import type { CompiledModule } from '../compiled/module.ts';
import { type ModuleNode, reach } from '../link/graph.ts';

/**
 * Those of `modules` that have `@layer` order statements, each after the ones that call it, and otherwise in the
 * order given. The first statement decides, so a layout's order then holds for all that it uses.
 */
export function inLayerOrder(modules: readonly CompiledModule[], uses: readonly ModuleNode[]): CompiledModule[] {
  const ordering = modules.filter(({ styles }) => styles.some(({ layerOrder }) => layerOrder));
  if (ordering.length < 2) return ordering;
  const nodes = new Map(reach(uses).map((node) => [node.module, node]));
  const reaches = ordering.map((module) => {
    const reached = reach([nodes.get(module) as ModuleNode]);
    return { module, reached: new Set(reached.map((node) => node.module)) };
  });
  // A caller reaches all that its dependency does, and more.
  reaches.sort((a, b) => b.reached.size - a.reached.size);
  const withCallers = (module: CompiledModule): CompiledModule[] =>
    reaches.filter(({ reached }) => reached.has(module)).map((caller) => caller.module);
  return [...new Set(ordering.flatMap(withCallers))];
}
