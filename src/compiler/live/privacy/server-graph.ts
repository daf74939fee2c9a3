import type { ArrayExpression, ArrowFunctionExpression, Property, SpreadElement } from 'acorn';
import { ANY, exitNode, FlowNode, Need } from '../../../flow/graph.ts';
import { UNGUARDED } from '../../../flow/guards.ts';
import { ALONE, Reaches } from '../../../flow/reach.ts';
import { reachable } from '../../../flow/reachable.ts';
import type { Shape } from '../../../flow/shape.ts';
import { bracketBalance, closingBrackets, tryExpression, tryProgram } from '../../javascript.ts';
import type { Attribute, Call, Code, Mixin, MixinCall, Node, Slot, Statement } from '../../tree.ts';
import { keyOf, type Parsed, parsedExpression, parsedProgram, textOf } from '../code.ts';
import { TemplateFlows, type Variables } from '../flows/template.ts';
import type { ResolvedModule } from '../resolved-module.ts';
import { declaredBy } from '../scripts.ts';
import type { Plan } from '../site.ts';
import { ServerFlowBuilder } from './server-flows.ts';

// The graph of where a module's values go on the server. A value leaves the server in two ways: the template prints it,
// or a server expression hands it to the browser's code, whose graph is the plan's. Here `pin` does both:
//
//   - const pin = $.user.pin
//   p(title=pin on:click=$.shown = pin)
//
// What is computed from a value, such as `pin.length`, is a new value, and no edge leads to it.

/** A `-` line whose brackets are still open, with the variables that its own have hidden. */
interface OpenStatement {
  readonly hidden: ReadonlyMap<string, FlowNode | undefined>;
  brackets: number;
}

export class ServerGraph extends TemplateFlows {
  /** The flow nodes whose value is printed. */
  readonly outputs = new Set<FlowNode>();
  /** The module's `attributes`. */
  readonly attributes = new FlowNode();
  /** The tags to which it hands its `attributes` on. */
  readonly forwarding: Call[] = [];
  /** What lands on its root element. */
  readonly leftover = new FlowNode();
  readonly #module: ResolvedModule;
  readonly #plan: Plan | undefined;
  /** By the name of a mixin, the flow node whose members are its arguments. */
  readonly #mixinArguments = new Map<unknown, FlowNode>();
  readonly #mixinAttributes = new Map<unknown, FlowNode>();
  readonly #store = new FlowNode();
  readonly #hoisted: Variables = new Map();
  /** By the variables of a body, its open statements, the innermost last. */
  readonly #open = new Map<Variables, OpenStatement[]>();
  readonly #builders: ServerFlowBuilder[] = [];

  constructor(module: ResolvedModule, plan: Plan | undefined) {
    super();
    this.#module = module;
    this.#plan = plan;
    const { body, start } = module.facts.template;
    this.body(body, this.#runFences().set('attributes', this.attributes));
    this.#print({ code: 'attributes', at: start }, new Map([['attributes', this.leftover]]), Need.whole);
    this.#printJson();
    this.#sendAssigned();
  }

  protected flows(code: Parsed, variables: Variables): ServerFlowBuilder {
    const variable = (name: string): FlowNode | undefined => variables.get(name) ?? this.#hoisted.get(name);
    const flows = new ServerFlowBuilder(this.graph, code, { guard: UNGUARDED, writes: false, variable });
    this.#builders.push(flows);
    return flows;
  }

  protected visit(node: Node, variables: Variables): Variables | undefined {
    this.#send(node, variables);
    if (node.kind === 'print') this.#print(node.value, variables, Need.surface);
    if (node.kind === 'element') {
      if (typeof node.name !== 'string') this.#print(node.name, variables, Need.surface);
      for (const attribute of node.attributes) this.#attribute(attribute, variables);
      for (const spread of node.spreads) this.#print(spread, variables, Need.whole);
    }
    if (node.kind === 'call') this.#leftovers(node, variables);
    if (node.kind === 'slot') this.#passToSlot(node, variables);
    if (node.kind === 'mixinCall') this.#callMixin(node, variables);
    if (node.kind === 'statement' && !node.complete) return this.#enterStatement(node, variables);
    if (node.kind === 'statement') this.#hoist(node, variables);
    return node.kind === 'mixin' ? this.#enterMixin(node, variables) : undefined;
  }

  /** Adds the flows of the server fences, and gives the variables that the template starts with. */
  #runFences(): Variables {
    const { server } = this.#module.facts;
    const variables: Variables = new Map([
      ['$', this.root],
      ['$store', this.#store],
    ]);
    for (const name of server?.declarations.keys() ?? []) variables.set(name, new FlowNode());
    const builders = (server?.scripts ?? []).map((script) => this.flows(script, variables));
    for (const flows of builders) flows.value(flows.code.root);
    return variables;
  }

  /** What the server's code puts into `$` and `$store` is what the browser finds there. */
  #sendAssigned(): void {
    const assignments = this.#builders.flatMap((flows) => flows.assignments);
    for (const { member, at } of assignments.filter(({ member }) => member.root === this.#store)) {
      // This is none of the outputs, since a render leaves the private fields out of an object in `$store`.
      const sent = new FlowNode();
      sent.uses.push({ need: Need.whole, guard: UNGUARDED, at });
      member.into.push({ flowNode: sent, guard: UNGUARDED });
    }
    if (!this.#plan) return;
    const argumentOf = ({ parent, key }: FlowNode): string[] =>
      parent === this.root && key !== ANY ? [key] : parent ? argumentOf(parent) : [];
    const stored = assignments.flatMap(({ member }) => argumentOf(member));
    for (const name of new Set([...(this.#module.facts.server?.assigned.keys() ?? []), ...stored]))
      this.root.child(name).into.push({ flowNode: this.#plan.root.child(name), guard: UNGUARDED });
  }

  /** Adds what the names of a `slot` don't tell: a slot that is computed, and parameters that are spread. */
  #passToSlot({ name, attributes, spreads }: Slot, variables: Variables): void {
    const slot = typeof name === 'string' ? name : ANY;
    for (const { name: parameter, value } of slot === ANY ? attributes : [])
      this.copy(value, variables, exitNode({ slot, parameter }));
    for (const spread of spreads.filter(({ code }) => tryExpression(code)))
      this.copy(spread, variables, exitNode({ slot, parameter: ANY }));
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

  /** An argument that a module doesn't take lands on an element. A spread gives each name that may matter. */
  #leftovers(call: Call, variables: Variables): void {
    const callees = this.#module.callees(call).map(({ facts }) => facts);
    for (const attribute of call.attributes) {
      if (callees.some((facts) => facts.routeOf(attribute.name) === 'falls')) this.#attribute(attribute, variables);
    }
    for (const spread of call.spreads.filter(({ code }) => tryExpression(code))) {
      if (variables.get(spread.code.trim()) === this.attributes) this.forwarding.push(call);
      const { properties = [] } = Object(tryExpression(spread.code));
      const names = new Set([
        ...callees.flatMap(({ template }) => [...template.analysis.arguments.names]),
        ...properties.flatMap((part: Property | SpreadElement) => (part.type === 'Property' ? keyOf(part) : [])),
        ...guardedNames(this.#module.facts.shape),
      ]);
      for (const argument of names)
        this.copy(spread, variables, exitNode({ call, argument }), (value) => value.map((it) => it.child(argument)));
    }
  }

  /** A `var` outlives the block that declares it. */
  #hoist({ code }: Statement, variables: Variables): void {
    const declarations = (tryProgram(code)?.body ?? []).filter((one) => Object(one).kind === 'var');
    for (const name of declarations.flatMap(declaredBy)) {
      const flowNode = this.#hoisted.get(name) ?? new FlowNode();
      this.#hoisted.set(name, flowNode);
      variables.get(name)?.into.push({ flowNode, guard: UNGUARDED });
    }
  }

  /**
   * `- users.forEach((user) => {` and `- for (const user of users)` are no whole statements. Such a line is completed,
   * and what it declares holds in its body, and below it until its brackets are closed.
   */
  #enterStatement(node: Statement, variables: Variables): Variables | undefined {
    const open = this.#open.get(variables) ?? [];
    this.#open.set(variables, open);
    const closing = closingBrackets(node.code);
    for (let closed = closing.length - bracketBalance(node.code); closed > 0; closed--) {
      const last = open.at(-1);
      if (!last || --last.brackets > 0) continue;
      open.pop();
      for (const [name, flowNode] of last.hidden) flowNode ? variables.set(name, flowNode) : variables.delete(name);
    }

    const declared = this.#complete({ ...node, code: `${node.code}\n{}${closing}` }, node.code.length, variables);
    if (!closing) return new Map([...variables, ...declared]);
    const hidden = new Map([...declared.keys()].map((name) => [name, variables.get(name)]));
    open.push({ hidden, brackets: closing.length });
    for (const [name, flowNode] of declared) variables.set(name, flowNode);
    return undefined;
  }

  /** Adds the flows of a completed statement, and gives the variables of its scopes that are open at `offset`. */
  #complete(source: Code, offset: number, variables: Variables): Variables {
    const declared: Variables = new Map();
    const program = tryProgram(source.code);
    if (!program) return declared;
    for (const name of program.body.flatMap(declaredBy)) variables.set(name, new FlowNode());
    const flows = this.flows(parsedProgram(source, program), variables);
    flows.value(program);
    for (const [name, scope] of flows.code.names) {
      if (scope && scope.end > offset) declared.set(name.name, flows.variable(name) as FlowNode);
    }
    return declared;
  }

  /** It takes the whole graph to tell whether a JSON text is printed, sent or passed to a module. */
  #printJson(): void {
    for (const flows of this.#builders) {
      for (const { value, text } of flows.jsonTexts) {
        const { need, leaves } = new Reaches().of({ context: ALONE, flowNode: text, shape: undefined });
        if (leaves || need > Need.falsy) this.outputs.add(flows.print(Need.whole, value));
      }
    }
  }

  #attributesOf({ name }: Mixin | MixinCall): FlowNode {
    const attributes = this.#mixinAttributes.get(name) ?? new FlowNode();
    this.#mixinAttributes.set(name, attributes);
    return attributes;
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
    const attributes = this.#attributesOf(node);
    for (const { name, value } of node.attributes) this.copy(value, variables, attributes.child(name));
    for (const spread of node.spreads.filter(({ code }) => tryExpression(code)))
      this.copy(spread, variables, attributes);
  }

  #enterMixin(node: Mixin, variables: Variables): Variables {
    const parsed = parsedExpression({ ...node.parameters, code: `(${node.parameters.code}) => 0` });
    const fields = (parsed.root as ArrowFunctionExpression).params.map((parameter, index) =>
      parameter.type === 'RestElement' ? textOf(parsed, parameter) : `${index}: ${textOf(parsed, parameter)}`,
    );
    const outer = new Map(variables).set('attributes', this.#attributesOf(node));
    return this.declaring({ ...node.parameters, code: `{ ${fields} }` }, this.#argumentsOf(node), outer);
  }
}

/** The names of the fields, at any depth, that are private or hold a private one. */
function guardedNames(root: Shape | undefined): string[] {
  const holdsPrivate = (shape: Shape | undefined): shape is Shape => !!shape?.hasPrivate;
  const below = (shape: Shape): Shape[] =>
    [ANY, ...(shape.declaredNames ?? [])].map((key) => shape.member(key)).filter(holdsPrivate);
  return [...reachable([root].filter(holdsPrivate), below)].flatMap((shape) =>
    [...(shape.declaredNames ?? [])].filter((name) => shape.isPrivate?.(name) || holdsPrivate(shape.member(name))),
  );
}
