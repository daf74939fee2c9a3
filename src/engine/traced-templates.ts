import type { Script } from '../compiler/live/scripts.ts';
import type { TracedTemplate } from '../compiler/reads/traced-template.ts';
import type { Template } from '../compiler/template.ts';
import { routeOf } from '../render/call-site.ts';
import { calleesOf, type Edge, type ModuleNode, reach } from './link/graph.ts';
import type { LinkedView } from './linked-view.ts';

/** A view or a module with all that it calls, as the tracking of reads takes it. */
export function tracedTemplate(start: LinkedView | ModuleNode, validates: boolean): TracedTemplate {
  if ('module' in start) return tracedModules(reach([start]), validates).get(start) as TracedTemplate;
  return withCallees(start.code.template, start.edges, tracedModules(reach(calleesOf(start)), validates));
}

function tracedModules(nodes: readonly ModuleNode[], validates: boolean): Map<ModuleNode, TracedTemplate> {
  const traced = new Map<ModuleNode, TracedTemplate>();
  for (const node of nodes) {
    const { code, defaults, declaration, models, argumentRules, parsedScripts, server } = node.module;
    const shared = parsedScripts.filter(({ fence }) => fence.role === 'shared');
    traced.set(node, {
      ...withCallees(code.template, node.edges, traced),
      defaults: { ...defaults, ...declaration?.defaults },
      declared: { shared: namesIn(shared), all: namesIn(parsedScripts) },
      server: server?.fences,
      checks: declaration && validates ? { rule: declaration.rule, models } : undefined,
      routeOf: (name) => routeOf(name, argumentRules),
    });
  }
  return traced;
}

function namesIn(scripts: readonly Script[]): Set<string> {
  return new Set(scripts.flatMap(({ declared }) => [...declared]));
}

/** A module that does not compile is left out of its namespace: picking it would end the render. */
function withCallees(
  template: Template,
  edges: readonly Edge[],
  traced: ReadonlyMap<ModuleNode, TracedTemplate>,
): TracedTemplate {
  const candidates = new Map(edges.map((edge) => [edge.call, [...edge.candidates]]));
  return {
    template,
    defaults: {},
    declared: { shared: new Set(), all: new Set() },
    checks: undefined,
    routeOf: () => 'dropped',
    callees: (call) =>
      new Map(
        candidates
          .get(call)
          ?.flatMap(([base, next]) => (next.error ? [] : [[base, traced.get(next.value) as TracedTemplate]])),
      ),
  };
}
