import type { AnyNode, Identifier } from 'acorn';
import type { Call } from '../tree.ts';
import { type Activation, type Cell, type Flow, UNKNOWN } from './flow.ts';
import type { Script } from './script.ts';

/** One call of a view or a module, as its code sees it. */
export interface Instance {
  readonly flow: Flow;
  readonly script: Script;
  /** Objects that hold the content of its slots, by name. */
  readonly fills: Cell;
  /** The variable of a name that the template does not declare. */
  free(name: string): Cell;
  /** The local that a free name starts as, if it does. Asking counts as reading it. */
  local(name: Identifier): Cell;
  /** For code that can see any variable. */
  readEverything(): void;
  /** `given` holds objects of arguments, and `choice` the value of `is=`. */
  callModule(call: Call, choice: Cell, given: Cell, fills: Cell, caller: Activation): void;
}

/** Expressions hold statements and statements hold expressions, so each reaches the other through the frame. */
export interface Readers {
  evaluate(node: AnyNode, frame: Frame): Cell;
  run(node: AnyNode, frame: Frame): void;
}

/** The variables of one call of a function, or of the template itself. */
export class Frame {
  readonly flow: Flow;
  readonly instance: Instance;
  readonly node: AnyNode;
  readonly activation: Activation;
  readonly #readers: Readers;
  readonly #outer: Frame | undefined;
  readonly #variables = new Map<AnyNode, Map<string, Cell>>();

  constructor(instance: Instance, readers: Readers, node: AnyNode, activation: Activation, outer?: Frame) {
    this.flow = instance.flow;
    this.instance = instance;
    this.node = node;
    this.activation = activation;
    this.#readers = readers;
    this.#outer = outer;
  }

  inner(node: AnyNode, activation: Activation): Frame {
    return new Frame(this.instance, this.#readers, node, activation, this);
  }

  evaluate(node: AnyNode | null | undefined): Cell {
    return node ? this.#readers.evaluate(node, this) : this.flow.cell();
  }

  run(node: AnyNode | null | undefined): void {
    if (node) this.#readers.run(node, this);
  }

  /** The frame that has the `this` and `arguments` of this one. At the top there is none. */
  get owner(): Frame | undefined {
    if (!this.#outer) return undefined;
    return this.node.type === 'ArrowFunctionExpression' ? this.#outer.owner : this;
  }

  get self(): Cell {
    return this.owner?.activation.self ?? this.flow.cell(UNKNOWN);
  }

  variable(name: Identifier): Cell {
    const scope = this.instance.script.scopes.get(name);
    return scope ? this.declared(name.name, scope) : this.instance.free(name.name);
  }

  declared(name: string, scope: AnyNode = this.node): Cell {
    const isOutside = scope.start < this.node.start || scope.end > this.node.end;
    if (isOutside && this.#outer) return this.#outer.declared(name, scope);
    const variables = this.#variables.get(scope) ?? new Map<string, Cell>();
    const variable = variables.get(name) ?? this.flow.cell();
    this.#variables.set(scope, variables.set(name, variable));
    return variable;
  }
}
