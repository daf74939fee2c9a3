import type { AnyNode, ArrayExpression, ArrowFunctionExpression } from 'acorn';
import { ANY, exitNode, FlowNode, ITEM, Need } from '../../../flow/graph.ts';
import { UNGUARDED } from '../../../flow/guards.ts';
import { tryExpression, tryProgram } from '../../javascript.ts';
import type { Attribute, Call, Code, Mixin, MixinCall, Node, Statement } from '../../tree.ts';
import { type Parsed, parsedExpression, textOf } from '../code.ts';
import { FlowBuilder, type FlowValue } from '../flows/builder.ts';
import { TemplateFlows, type Variables } from '../flows/template.ts';
import type { ResolvedModule } from '../resolved-module.ts';
import type { Plan } from '../site.ts';

// The graph of where a module's values go on the server. A value leaves the server in two ways: the template prints it,
// or a server expression hands it to the browser's code, whose graph is the plan's. Here `pin` does both:
//
//   - const pin = $.user.pin
//   p(title=pin on:click=$.shown = pin)
//
// What is computed from a value, such as `pin.length`, is a new value, and no edge leads to it.

/** Builds flows in which only a printed value counts as used, since the server may compute with anything. */
class ServerFlowBuilder extends FlowBuilder {
  override use(): void {}

  /** The browser's graph allows that a function gives back an item of its argument. Here its result is its own. */
  override copy(value: FlowValue, target: FlowNode): FlowNode {
    const known = value.filter(({ key }) => key !== ITEM);
    return super.copy(known, target);
  }

  override value(node: AnyNode): FlowValue {
    const parts = quotedParts(node, this.code);
    return parts ? parts.flatMap((part) => this.value(part)) : super.value(node);
  }

  /** The flow node to which this code's value is printed. */
  print(need: Need): FlowNode {
    const { root } = this.code;
    const isJson = root.type === 'CallExpression' && textOf(this.code, root.callee) === 'JSON.stringify';
    const json = isJson && root.arguments[0];
    const output = this.copy(this.value(json || root), new FlowNode());
    super.use([output], json ? Need.whole : need);
    return output;
  }
}

/** The values that an expression only puts into a text, as `a` in `"#" + a`. */
function quotedParts(node: AnyNode, code: Parsed): readonly AnyNode[] | undefined {
  if (node.type === 'TemplateLiteral') return node.expressions;
  if (node.type === 'CallExpression' && textOf(code, node.callee) === 'String') return node.arguments;
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  const sides = [node.left, node.right];
  return sides.some((side) => typeof Object(side).value === 'string' || quotedParts(side, code)) ? sides : undefined;
}

export class ServerGraph extends TemplateFlows {
  /** The flow nodes whose value is printed. */
  readonly outputs = new Set<FlowNode>();
  readonly #module: ResolvedModule;
  readonly #plan: Plan | undefined;
  /** By the name of a mixin, the flow node whose members are its arguments. */
  readonly #mixinArguments = new Map<unknown, FlowNode>();

  constructor(module: ResolvedModule, plan: Plan | undefined) {
    super();
    this.#module = module;
    this.#plan = plan;
    this.body(module.facts.template.body, new Map([['$', this.root]]));
  }

  protected flows(code: Parsed, variables: Variables): ServerFlowBuilder {
    const variable = (name: string): FlowNode | undefined => variables.get(name);
    return new ServerFlowBuilder(this.graph, code, { guard: UNGUARDED, writes: false, variable });
  }

  protected visit(node: Node, variables: Variables): Variables | undefined {
    this.#send(node, variables);
    if (node.kind === 'print') this.#print(node.value, variables, Need.surface);
    if (node.kind === 'element') {
      for (const attribute of node.attributes) this.#attribute(attribute, variables);
      for (const spread of node.spreads) this.#print(spread, variables, Need.whole);
    }
    if (node.kind === 'call') this.#leftovers(node, variables);
    if (node.kind === 'mixinCall') this.#callMixin(node, variables);
    if (node.kind === 'statement' && node.body) return this.#enterLoop(node, variables);
    return node.kind === 'mixin' ? this.#enterMixin(node, variables) : undefined;
  }

  #print(code: Code, variables: Variables, need: Need): void {
    if (tryExpression(code.code)) this.outputs.add(this.flows(parsedExpression(code), variables).print(need));
  }

  /** An object is printed as JSON, except that a class shows only the truth of its members. */
  #attribute({ name, value }: Attribute, variables: Variables): void {
    this.#print(value, variables, name === 'class' ? Need.surface : Need.whole);
  }

  #send(node: Node, variables: Variables): void {
    const derived = (this.#plan?.declarations.get(node) ?? []).flatMap((step) => ('site' in step ? step.site : []));
    for (const site of [this.#plan?.siteOf.get(node), ...derived]) {
      for (const expression of site?.serverExpressions ?? []) {
        if (expression.sent && tryExpression(expression.code))
          this.copy(expression, variables, expression.sent.flowNode);
      }
    }
  }

  /** An argument that a module doesn't take lands on an element. A spread gives each name that a module reads. */
  #leftovers(call: Call, variables: Variables): void {
    const callees = this.#module.callees(call).map(({ facts }) => facts);
    for (const attribute of call.attributes) {
      if (callees.some((facts) => facts.routeOf(attribute.name) === 'falls')) this.#attribute(attribute, variables);
    }
    for (const spread of call.spreads.filter(({ code }) => tryExpression(code))) {
      for (const argument of callees.flatMap(({ template }) => [...template.analysis.arguments.names]))
        this.copy(spread, variables, exitNode({ call, argument }), (value) => value.map((it) => it.child(argument)));
    }
  }

  /** `- for (const user of $.users)` with its body below it is no whole statement. */
  #enterLoop({ code, at }: Statement, variables: Variables): Variables | undefined {
    const [loop] = tryProgram(`${code}{}`)?.body ?? [];
    if (loop?.type !== 'ForOfStatement') return undefined;
    const part = ({ start, end }: AnyNode): Code => ({ code: code.slice(start, end), at });
    const pattern = loop.left.type === 'VariableDeclaration' ? loop.left.declarations[0]?.id : loop.left;
    const item = new FlowNode();
    this.copy(part(loop.right), variables, item, (lists) => lists.map((list) => list.child(ANY)));
    return pattern && this.declaring(part(pattern), item, variables);
  }

  #argumentsOf({ name }: Mixin | MixinCall): FlowNode {
    const args = this.#mixinArguments.get(name) ?? new FlowNode();
    this.#mixinArguments.set(name, args);
    return args;
  }

  #callMixin(node: MixinCall, variables: Variables): void {
    const flows = this.flows(parsedExpression({ ...node.arguments, code: `[${node.arguments.code}]` }), variables);
    for (const [index, argument] of (flows.code.root as ArrayExpression).elements.entries()) {
      if (argument) flows.copy(flows.value(argument), this.#argumentsOf(node).child(`${index}`));
    }
  }

  #enterMixin(node: Mixin, variables: Variables): Variables {
    const parsed = parsedExpression({ ...node.parameters, code: `(${node.parameters.code}) => 0` });
    const fields = (parsed.root as ArrowFunctionExpression).params.map((parameter, index) =>
      parameter.type === 'RestElement' ? textOf(parsed, parameter) : `${index}: ${textOf(parsed, parameter)}`,
    );
    return this.declaring({ ...node.parameters, code: `{ ${fields} }` }, this.#argumentsOf(node), variables);
  }
}
