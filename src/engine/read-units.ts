import type { Script } from '../compiler/live/scripts.ts';
import type { Unit } from '../compiler/reads/unit.ts';
import type { Template } from '../compiler/template.ts';
import { routeOf } from '../render/call-site.ts';
import { calleesOf, type Edge, type ModuleNode, reach } from './link/graph.ts';
import type { LinkedView } from './linked-view.ts';

/** A view or a module with all that it calls, as the tracking of reads takes it. */
export function readUnit(start: LinkedView | ModuleNode, validates: boolean): Unit {
  if ('module' in start) return unitsOf(reach([start]), validates).get(start) as Unit;
  return unitOf(start.code.template, start.edges, unitsOf(reach(calleesOf(start)), validates));
}

function unitsOf(nodes: readonly ModuleNode[], validates: boolean): Map<ModuleNode, Unit> {
  const units = new Map<ModuleNode, Unit>();
  for (const node of nodes) {
    const { code, defaults, declaration, models, argumentRules, parsedScripts } = node.module;
    const shared = parsedScripts.filter(({ fence }) => fence.role === 'shared');
    units.set(node, {
      ...unitOf(code.template, node.edges, units),
      defaults: { ...defaults, ...declaration?.defaults },
      declared: { shared: namesIn(shared), all: namesIn(parsedScripts) },
      checks: declaration && validates ? { rule: declaration.rule, models } : undefined,
      routeOf: (name) => routeOf(name, argumentRules),
    });
  }
  return units;
}

function namesIn(scripts: readonly Script[]): Set<string> {
  return new Set(scripts.flatMap(({ declared }) => [...declared]));
}

/** A module that does not compile is left out of its namespace: picking it would end the render. */
function unitOf(template: Template, edges: readonly Edge[], units: ReadonlyMap<ModuleNode, Unit>): Unit {
  const candidates = new Map(edges.map((edge) => [edge.call, [...edge.candidates]]));
  return {
    template,
    defaults: {},
    declared: { shared: new Set(), all: new Set() },
    checks: undefined,
    routeOf: () => 'dropped',
    callees: (call) =>
      new Map(
        candidates.get(call)?.flatMap(([base, next]) => (next.error ? [] : [[base, units.get(next.value) as Unit]])),
      ),
  };
}
