import { ANY, exitNode, FlowNode, Need } from '../../flow/graph.ts';
import { UNGUARDED } from '../../flow/guards.ts';
import { BIND, ON } from '../../html/names.ts';
import { tryProgram } from '../javascript.ts';
import { type Attribute, type Body, type Call, type Code, type Node, SLOT_PARAMETERS } from '../tree.ts';
import { bodiesOf } from '../walk.ts';
import { type Parsed, parsedExpression, parsedProgram } from './code.ts';
import { FlowBuilder, FlowGraph, type FlowValue } from './flows/builder.ts';
import { fenceFlows } from './flows/fences.ts';
import { actionOf, runBinding, runHandler } from './handlers.ts';
import type { ModuleFacts } from './resolved-module.ts';
import { declaredBy } from './scripts.ts';

// The flow graph of a whole module, built before anything is known to be live. It follows values through loops, `-`
// lines, fences and handlers, and marks the members that browser code assigns to. Here it ties `todo` to the items of
// `$.todos`, and so learns that their `done` is written:
//
//   each todo in $.todos
//     li(on:click=todo.done = true)
//
// The planner later builds a second graph, of only the code that reaches the browser, to find what must be sent.

/** Where all of a module's values go, live or not, and which of those flow nodes its browser code writes. */
export interface WriteGraph {
  readonly root: FlowNode;
  /**
   * For each module tag, the flow nodes that receive what the module hands back: its slots' parameters, and its events.
   */
  readonly calls: ReadonlyMap<object, { readonly parameters: ReadonlyMap<string, FlowNode>; readonly event: FlowNode }>;
}

type Variables = Map<string, FlowNode>;

const graphs = new WeakMap<ModuleFacts, WriteGraph>();

export function writeGraphOf(facts: ModuleFacts): WriteGraph {
  const graph = graphs.get(facts) ?? new WriteGraphBuilder(facts);
  graphs.set(facts, graph);
  return graph;
}

class WriteGraphBuilder implements WriteGraph {
  readonly calls = new Map<object, { parameters: Map<string, FlowNode>; event: FlowNode }>();
  readonly #graph = new FlowGraph(true);
  readonly root = this.#graph.root;

  constructor({ template, scripts }: ModuleFacts) {
    const declared = fenceFlows(scripts, this.#graph, UNGUARDED);
    this.#body(template.body, new Map([['$', this.root], ['$store', new FlowNode()], ...declared]));
  }

  #flows(code: Parsed, variables: Variables, writes = false): FlowBuilder {
    return new FlowBuilder(this.#graph, code, { guard: UNGUARDED, writes, variable: (name) => variables.get(name) });
  }

  #copy(code: Code, variables: Variables, target: FlowNode, select = (value: FlowValue): FlowValue => value): void {
    const flows = this.#flows(parsedExpression(code), variables);
    flows.copy(select(flows.value(flows.code.root)), target);
  }

  #body(body: Body, outer: Variables): void {
    const variables = new Map(outer);
    const visit = (node: Node): void =>
      node.kind === 'group' ? node.body.forEach(visit) : this.#node(node, variables);
    body.forEach(visit);
  }

  #node(node: Node, variables: Variables): void {
    if (node.kind === 'call') {
      this.#call(node, variables);
      return;
    }
    let inner = variables;
    if (node.kind === 'statement') this.#statement(node, variables);
    if (node.kind === 'element') this.#directives(node.directives, variables, new FlowNode());
    if (node.kind === 'slot' && typeof node.name === 'string') {
      for (const { name, value } of node.attributes)
        this.#copy(value, variables, exitNode({ slot: node.name, parameter: name }));
    }
    if (node.kind === 'each' || node.kind === 'eachOf') {
      const item = new FlowNode();
      this.#copy(node.list, variables, item, (lists) => lists.map((list) => list.child(ANY)));
      inner = new Map(variables).set('v$item', item);
      this.#statement({ ...node.item, code: `const ${node.item.code} = v$item` }, inner);
    }
    for (const body of bodiesOf(node)) this.#body(body, inner);
  }

  #statement(source: Code, variables: Variables): void {
    const program = tryProgram(source.code);
    if (!program) return;
    for (const name of program.body.flatMap(declaredBy)) variables.set(name, new FlowNode());
    this.#flows(parsedProgram(source, program), variables).value(program);
  }

  #directives(directives: readonly Attribute[], variables: Variables, event: FlowNode): void {
    for (const directive of directives) {
      const { name, value } = directive;
      if (name.startsWith(ON))
        runHandler(this.#flows(actionOf(directive), new Map(variables).set('event', event), true), event);
      if (name.startsWith(BIND)) runBinding(this.#flows(parsedExpression(value), variables, true), Need.nothing);
    }
  }

  #call(call: Call, variables: Variables): void {
    const back = { parameters: new Map(call.fills.map(({ slot }) => [slot, new FlowNode()])), event: new FlowNode() };
    this.calls.set(call, back);
    this.#directives(call.directives, variables, back.event);
    for (const { name, value } of call.attributes) this.#copy(value, variables, exitNode({ call, argument: name }));
    for (const { slot, body } of call.fills) {
      this.#body(body, new Map(variables).set(SLOT_PARAMETERS, back.parameters.get(slot) as FlowNode));
    }
  }
}
