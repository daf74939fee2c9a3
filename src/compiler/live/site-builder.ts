import type { AnyNode } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { ALWAYS, type Condition, type Gate, type Probe } from '../../flow/gates.ts';
import { ANY, ITEM, Need, Place } from '../../flow/places.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import type { Code } from '../tree.ts';
import { Classifier } from './classify.ts';
import { type Parsed, parsedExpression } from './code.ts';
import { Flows, type Graph, type Value } from './flows/flows.ts';
import { refuseMutation } from './mutations.ts';
import type { Way } from './outlook.ts';
import type { Scope } from './scope.ts';
import type { BrowserCode } from './site.ts';
import { Splitter } from './splitter.ts';
import { requireStrict } from './strict.ts';

/** An expression, ready for the browser. */
export interface Split extends BrowserCode {
  readonly flows: Flows;
  /** When it may come out truthy, or falsy, as far as the server can tell. */
  may(be: boolean): Condition;
  ways(): Way[];
}

/** Gathers what one site needs from the server, while its code is split. */
export class SiteBuilder {
  readonly gate: Gate = { parent: undefined, condition: ALWAYS };
  readonly gates: Gate[] = [this.gate];
  readonly probes: Probe[] = [];
  readonly argumentGates = new Map<string, readonly Gate[]>();
  readonly #graph: Graph;
  #sent = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  addGate(parent: Gate, condition: Condition): Gate {
    const gate = { parent, condition };
    this.gates.push(gate);
    return gate;
  }

  /** The gates that are open where a value may be falsy, and where it may be truthy. */
  outlookOf({ may }: Split): Gate[] {
    return [false, true].map((be) => this.addGate(this.gate, may(be)));
  }

  addProbe(code: string, at: Position, gate: Gate): number {
    return this.probes.push({ code, at, gate }) - 1;
  }

  send(probe: number, mayFail: boolean, shape: Shape | undefined): NonNullable<Probe['sent']> {
    const sent = { index: this.#sent++, place: new Place(), shape, mayFail, need: Need.whole };
    (this.probes[probe] as Probe).sent = sent;
    return sent;
  }

  /** An expression of the template, and the places that its value may come from. */
  expression(code: Code, scope: Scope, gate = this.gate): Split & { readonly value: Value } {
    const parsed = parsedExpression(code);
    const classifier = new Classifier(parsed, scope);
    if (classifier.changes()) refuseMutation(classifier);
    const split = this.split(parsed, scope, { gate, isAction: false });
    return { ...split, value: split.flows.value(parsed.root) };
  }

  /** The same, for a use that keeps nothing of the value. */
  used(code: Code, scope: Scope, need: Need = Need.whole, gate = this.gate): Split {
    const split = this.expression(code, scope, gate);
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
    const sent = this.send(this.addProbe(code.code, code.at, this.gate), false, PUBLIC);
    const { index, place } = Object.assign(sent, { isPrinted: true });
    place.uses.push({ need: Need.whole, guard: this.gate, at: code.at });
    return { parsed, substitutes: new Map([[parsed.root, { value: index, mayFail: false }]]) };
  }

  /**
   * The caller draws the flows. An action is a handler or the target of a `bind:`. Code that only
   * stands for something has `runs: false`.
   */
  split(
    parsed: Parsed,
    scope: Scope,
    { gate, isAction, runs = true }: { gate: Gate; isAction: boolean; runs?: boolean },
  ): Split {
    const splitter = new Splitter(new Classifier(parsed, scope), this, gate, isAction);
    const flows = new Flows(this.#graph, parsed, {
      guard: gate,
      writes: false,
      variable: (name) => scope.get(name).place,
      given: (node: AnyNode) => splitter.given.get(node),
      guardOf: (node: AnyNode) => splitter.gates.get(node),
    });
    if (runs) requireStrict({ parsed, substitutes: splitter.substitutes });
    const { substitutes, outlook } = splitter;
    return {
      parsed,
      substitutes,
      flows,
      may: (be) => outlook.may(parsed.root, be),
      ways: () => outlook.ways(parsed.root),
    };
  }
}

/** Past this many lists within one another, an item is needed whole. */
const CLASS_LIST_DEPTH = 2;

function useAsClasses(value: Value, flows: Flows, node: AnyNode, depth = CLASS_LIST_DEPTH): void {
  for (const place of value) place.holdsClasses = true;
  flows.use(flows.member(value, ANY, node), Need.truth, node);
  const items = value.map((place) => place.child(ITEM));
  if (depth > 1) useAsClasses(items, flows, node, depth - 1);
  else flows.use(items, Need.whole, node);
}
