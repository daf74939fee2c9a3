import { ANY, exitNode, FlowNode } from '../../../flow/graph.ts';
import { DEFAULT_SLOT } from '../../../html/names.ts';
import { tryProgram } from '../../javascript.ts';
import { type Body, type Call, type Code, isAwait, type Node, SLOT_PARAMETERS } from '../../tree.ts';
import { bodiesOf } from '../../walk.ts';
import { type Parsed, parsedExpression, parsedProgram } from '../code.ts';
import { declaredBy } from '../scripts.ts';
import { type FlowBuilder, FlowGraph, type FlowValue } from './builder.ts';

export type Variables = Map<string, FlowNode>;

/** The flow nodes that receive what a module hands back to its tag: its slots' parameters, and its events. */
interface HandedBack {
  readonly parameters: ReadonlyMap<string, FlowNode>;
  readonly event: FlowNode;
}

/**
 * Follows a template's values, live or not, through its loops and `-` lines, and out to the modules that it calls and
 * the slots that it has. A subclass adds what each node does with them.
 */
export abstract class TemplateFlows {
  protected readonly graph = new FlowGraph(true);
  readonly root = this.graph.root;
  readonly calls = new Map<object, HandedBack>();

  protected abstract flows(code: Parsed, variables: Variables): FlowBuilder;

  /** Adds a node's own flows. It may give the variables of the node's bodies. */
  protected abstract visit(node: Node, variables: Variables): Variables | undefined;

  protected copy(code: Code, variables: Variables, target: FlowNode, select = (value: FlowValue) => value): void {
    const flows = this.flows(parsedExpression(code), variables);
    flows.copy(select(flows.value(flows.code.root)), target);
  }

  protected body(body: Body, outer: Variables): void {
    const variables = new Map(outer);
    const visit = (node: Node): void =>
      node.kind === 'group' ? node.body.forEach(visit) : this.#node(node, variables);
    body.forEach(visit);
  }

  /** The variables within a loop or a mixin, whose `pattern` is given the value of `source`. */
  protected declaring(pattern: Code, source: FlowNode, outer: Variables): Variables {
    const variables = new Map(outer).set('v$item', source);
    this.#statement({ ...pattern, code: `const ${pattern.code} = v$item` }, variables);
    return variables;
  }

  #node(node: Node, variables: Variables): void {
    if (node.kind === 'call') {
      this.#call(node, variables);
      return;
    }
    if (node.kind === 'statement') this.#statement(node, variables);
    let inner = this.visit(node, variables) ?? variables;
    if (node.kind === 'slot' && typeof node.name === 'string') {
      for (const { name, value } of node.attributes)
        this.copy(value, variables, exitNode({ slot: node.name, parameter: name }));
    }
    if (node.kind === 'each' || node.kind === 'eachOf') {
      const item = new FlowNode();
      this.copy(node.list, variables, item, (lists) => lists.map((list) => list.child(ANY)));
      inner = this.declaring(node.item, item, variables);
    }
    for (const body of bodiesOf(node)) this.body(body, inner);
  }

  #statement(source: Code, variables: Variables): void {
    const program = tryProgram(source.code);
    if (!program) return;
    for (const name of program.body.flatMap(declaredBy)) variables.set(name, new FlowNode());
    this.flows(parsedProgram(source, program), variables).value(program);
  }

  #call(call: Call, variables: Variables): void {
    const back = { parameters: new Map(call.fills.map(({ slot }) => [slot, new FlowNode()])), event: new FlowNode() };
    this.calls.set(call, back);
    this.visit(call, variables);
    for (const { name, value } of call.attributes) this.copy(value, variables, exitNode({ call, argument: name }));
    const awaited = isAwait(call) && back.parameters.get(DEFAULT_SLOT)?.child('value');
    if (awaited) for (const { value } of call.attributes) this.copy(value, variables, awaited);
    for (const { slot, body } of call.fills) {
      this.body(body, new Map(variables).set(SLOT_PARAMETERS, back.parameters.get(slot) as FlowNode));
    }
  }
}
