import type { AnyNode } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { ANY, FlowNode, ITEM, Need } from '../../flow/graph.ts';
import { ALWAYS, type Condition, type Guard, type ServerExpression } from '../../flow/guards.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import type { Code } from '../tree.ts';
import { Classifier } from './classify.ts';
import { type Parsed, parsedExpression } from './code.ts';
import type { PlanContext } from './context.ts';
import { FlowBuilder, type FlowGraph, type FlowValue } from './flows/builder.ts';
import { refuseMutation } from './mutations.ts';
import { Partitioner } from './partitioner.ts';
import type { Planner } from './planner.ts';
import type { Scope } from './scope.ts';
import type { BrowserCode } from './site.ts';
import { requireStrict } from './strict.ts';
import type { Alternative } from './truthiness.ts';

/** An expression that has been divided between the server and the browser. */
export interface PartitionedCode extends BrowserCode {
  readonly flows: FlowBuilder;
  /** The condition under which it may be truthy, or falsy if `be` is false, as far as the server can tell. */
  may(be: boolean): Condition;
  alternatives(): Alternative[];
}

/** Collects the server expressions and the guards of one site, while its code is partitioned. */
export class SiteBuilder {
  readonly guard: Guard = { parent: undefined, condition: ALWAYS };
  readonly guards: Guard[] = [this.guard];
  readonly serverExpressions: ServerExpression[] = [];
  readonly argumentGuards = new Map<string, readonly Guard[]>();
  /** Where in the template the site stands. */
  readonly context: PlanContext;
  readonly planner: Planner;
  readonly #graph: FlowGraph;
  #sent = 0;

  constructor(context: PlanContext, planner: Planner, graph: FlowGraph) {
    this.context = context;
    this.planner = planner;
    this.#graph = graph;
  }

  addGuard(parent: Guard, condition: Condition): Guard {
    const guard = { parent, condition };
    this.guards.push(guard);
    return guard;
  }

  /** The guards that are open where a value may be falsy, and where it may be truthy. */
  truthinessOf({ may }: PartitionedCode): Guard[] {
    return [false, true].map((be) => this.addGuard(this.guard, may(be)));
  }

  addServerExpression(code: string, at: Position, guard: Guard): number {
    return this.serverExpressions.push({ code, at, guard }) - 1;
  }

  send(serverExpression: number, mayFail: boolean, shape: Shape | undefined): NonNullable<ServerExpression['sent']> {
    const sent = { index: this.#sent++, flowNode: new FlowNode(), shape, mayFail, need: Need.whole };
    (this.serverExpressions[serverExpression] as ServerExpression).sent = sent;
    return sent;
  }

  /** An expression of the template, and the flow nodes that its value may come from. */
  expression(code: Code, scope: Scope, guard = this.guard): PartitionedCode & { readonly value: FlowValue } {
    const parsed = parsedExpression(code);
    const classifier = new Classifier(parsed, scope);
    if (classifier.changes()) refuseMutation(classifier);
    const partitioned = this.partition(parsed, scope, { guard, isAction: false });
    return { ...partitioned, value: partitioned.flows.value(parsed.root) };
  }

  /**
   * An expression whose value is consumed on the spot, as a printed one is. `need` says how much of the value that
   * takes.
   */
  used(code: Code, scope: Scope, need: Need = Need.whole, guard = this.guard): PartitionedCode {
    const partitioned = this.expression(code, scope, guard);
    partitioned.flows.use(partitioned.value, need);
    return partitioned;
  }

  /** The value of a `class`. Of an object, only the truth of each member shows. */
  classes(code: Code, scope: Scope): PartitionedCode {
    const partitioned = this.expression(code, scope);
    const use = (node: AnyNode | null): void => {
      if (node?.type === 'ArrayExpression') node.elements.forEach(use);
      else if (node?.type === 'ObjectExpression' && node.properties.every(({ type }) => type === 'Property')) {
        for (const { children } of partitioned.flows.value(node))
          partitioned.flows.use([...children.values()], Need.truth);
      } else if (node) useAsClasses(partitioned.flows.value(node), partitioned.flows, node);
    };
    use(partitioned.parsed.root);
    return partitioned;
  }

  /** Server code whose result is on the page anyway, and so may be sent whole. */
  printed(code: Code): BrowserCode {
    const parsed = parsedExpression(code);
    const sent = this.send(this.addServerExpression(code.code, code.at, this.guard), false, PUBLIC);
    const { index, flowNode } = Object.assign(sent, { isPrinted: true });
    flowNode.uses.push({ need: Need.whole, guard: this.guard, at: code.at });
    return { parsed, substitutes: new Map([[parsed.root, { value: index, mayFail: false }]]) };
  }

  /**
   * Partitions some code, and leaves it to the caller to add its flows. `isAction` is for a handler. `runs` is false
   * for code that is only analysed, and never reaches the bundle.
   */
  partition(
    parsed: Parsed,
    scope: Scope,
    { guard, isAction, runs = true }: { guard: Guard; isAction: boolean; runs?: boolean },
  ): PartitionedCode {
    const partitioner = new Partitioner(new Classifier(parsed, scope), this, guard, isAction);
    const flows = new FlowBuilder(this.#graph, parsed, {
      guard,
      writes: false,
      variable: (name) => scope.get(name).flowNode,
      given: (node: AnyNode) => partitioner.given.get(node),
      guardOf: (node: AnyNode) => partitioner.guards.get(node),
    });
    if (runs) requireStrict({ parsed, substitutes: partitioner.substitutes });
    const { substitutes, truthiness } = partitioner;
    return {
      parsed,
      substitutes,
      flows,
      may: (be) => truthiness.may(parsed.root, be),
      alternatives: () => truthiness.alternatives(parsed.root),
    };
  }
}

/** Past this many lists within one another, an item is needed whole. */
const CLASS_LIST_DEPTH = 2;

function useAsClasses(value: FlowValue, flows: FlowBuilder, node: AnyNode, depth = CLASS_LIST_DEPTH): void {
  for (const flowNode of value) flowNode.holdsClasses = true;
  flows.use(flows.member(value, ANY, node), Need.truth, node);
  const items = value.map((flowNode) => flowNode.child(ITEM));
  if (depth > 1) useAsClasses(items, flows, node, depth - 1);
  else flows.use(items, Need.whole, node);
}
