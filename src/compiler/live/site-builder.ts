import type { AnyNode } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { ANY, FlowNode, ITEM, Need } from '../../flow/graph.ts';
import { ALWAYS, type Condition, type Guard, type ServerExpression } from '../../flow/guards.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import type { Code } from '../tree.ts';
import { Classifier } from './classify.ts';
import { type Parsed, parsedExpression } from './code.ts';
import { Flows, type Graph, type Value } from './flows/flows.ts';
import { refuseMutation } from './mutations.ts';
import type { Scope } from './scope.ts';
import type { BrowserCode } from './site.ts';
import { Splitter } from './splitter.ts';
import { requireStrict } from './strict.ts';
import type { Way } from './truthiness.ts';

/** An expression, ready for the browser. */
export interface Split extends BrowserCode {
  readonly flows: Flows;
  /** When it may come out truthy, or falsy, as far as the server can tell. */
  may(be: boolean): Condition;
  ways(): Way[];
}

/** Gathers what one site needs from the server, while its code is split. */
export class SiteBuilder {
  readonly guard: Guard = { parent: undefined, condition: ALWAYS };
  readonly guards: Guard[] = [this.guard];
  readonly serverExpressions: ServerExpression[] = [];
  readonly argumentGuards = new Map<string, readonly Guard[]>();
  readonly #graph: Graph;
  #sent = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  addGuard(parent: Guard, condition: Condition): Guard {
    const guard = { parent, condition };
    this.guards.push(guard);
    return guard;
  }

  /** The guards that are open where a value may be falsy, and where it may be truthy. */
  truthinessOf({ may }: Split): Guard[] {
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
  expression(code: Code, scope: Scope, guard = this.guard): Split & { readonly value: Value } {
    const parsed = parsedExpression(code);
    const classifier = new Classifier(parsed, scope);
    if (classifier.changes()) refuseMutation(classifier);
    const split = this.split(parsed, scope, { guard, isAction: false });
    return { ...split, value: split.flows.value(parsed.root) };
  }

  /** The same, for a use that keeps nothing of the value. */
  used(code: Code, scope: Scope, need: Need = Need.whole, guard = this.guard): Split {
    const split = this.expression(code, scope, guard);
    split.flows.use(split.value, need);
    return split;
  }

  /** The value of a `class`. Of an object, only the truth of each member shows. */
  classes(code: Code, scope: Scope): Split {
    const split = this.expression(code, scope);
    const use = (node: AnyNode | null): void => {
      if (node?.type === 'ArrayExpression') node.elements.forEach(use);
      else if (node?.type === 'ObjectExpression' && node.properties.every(({ type }) => type === 'Property')) {
        for (const { children } of split.flows.value(node)) split.flows.use([...children.values()], Need.truth);
      } else if (node) useAsClasses(split.flows.value(node), split.flows, node);
    };
    use(split.parsed.root);
    return split;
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
   * The caller draws the flows. An action is a handler or the target of a `bind:`. Code that only
   * stands for something has `runs: false`.
   */
  split(
    parsed: Parsed,
    scope: Scope,
    { guard, isAction, runs = true }: { guard: Guard; isAction: boolean; runs?: boolean },
  ): Split {
    const splitter = new Splitter(new Classifier(parsed, scope), this, guard, isAction);
    const flows = new Flows(this.#graph, parsed, {
      guard,
      writes: false,
      variable: (name) => scope.get(name).flowNode,
      given: (node: AnyNode) => splitter.given.get(node),
      guardOf: (node: AnyNode) => splitter.guards.get(node),
    });
    if (runs) requireStrict({ parsed, substitutes: splitter.substitutes });
    const { substitutes, truthiness } = splitter;
    return {
      parsed,
      substitutes,
      flows,
      may: (be) => truthiness.may(parsed.root, be),
      ways: () => truthiness.ways(parsed.root),
    };
  }
}

/** Past this many lists within one another, an item is needed whole. */
const CLASS_LIST_DEPTH = 2;

function useAsClasses(value: Value, flows: Flows, node: AnyNode, depth = CLASS_LIST_DEPTH): void {
  for (const flowNode of value) flowNode.holdsClasses = true;
  flows.use(flows.member(value, ANY, node), Need.truth, node);
  const items = value.map((flowNode) => flowNode.child(ITEM));
  if (depth > 1) useAsClasses(items, flows, node, depth - 1);
  else flows.use(items, Need.whole, node);
}
