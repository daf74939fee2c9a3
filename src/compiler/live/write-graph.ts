import { FlowNode, Need } from '../../flow/graph.ts';
import { UNGUARDED } from '../../flow/guards.ts';
import { BIND, ON } from '../../html/names.ts';
import type { Node } from '../tree.ts';
import { type Parsed, parsedExpression } from './code.ts';
import { FlowBuilder } from './flows/builder.ts';
import { fenceFlows } from './flows/fences.ts';
import { TemplateFlows, type Variables } from './flows/template.ts';
import { actionOf, runBinding, runHandler } from './handlers.ts';
import type { ModuleFacts } from './resolved-module.ts';

// The flow graph of a whole module, built before anything is known to be live. It follows values through loops, `-`
// lines, fences and handlers, and marks the members that browser code assigns to. Here it ties `todo` to the items of
// `$.todos`, and so learns that their `done` is written:
//
//   each todo in $.todos
//     li(on:click=todo.done = true)
//
// The planner later builds a second graph, of only the code that reaches the browser, to find what must be sent.

const graphs = new WeakMap<ModuleFacts, WriteGraph>();

export function writeGraphOf(facts: ModuleFacts): WriteGraph {
  const graph = graphs.get(facts) ?? new WriteGraph(facts);
  graphs.set(facts, graph);
  return graph;
}

/** Where all of a module's values go, live or not, and which of those flow nodes its browser code writes. */
class WriteGraph extends TemplateFlows {
  constructor({ template, scripts }: ModuleFacts) {
    super();
    const declared = fenceFlows(scripts, this.graph, UNGUARDED);
    this.body(template.body, new Map([['$', this.root], ['$store', new FlowNode()], ...declared]));
  }

  protected flows(code: Parsed, variables: Variables, writes = false): FlowBuilder {
    return new FlowBuilder(this.graph, code, { guard: UNGUARDED, writes, variable: (name) => variables.get(name) });
  }

  protected visit(node: Node, variables: Variables): undefined {
    if (node.kind !== 'call' && node.kind !== 'element') return;
    const event = this.calls.get(node)?.event ?? new FlowNode();
    for (const directive of node.directives) {
      const { name, value } = directive;
      if (name.startsWith(ON))
        runHandler(this.flows(actionOf(directive), new Map(variables).set('event', event), true), event);
      if (name.startsWith(BIND)) runBinding(this.flows(parsedExpression(value), variables, true), Need.nothing);
    }
  }
}
