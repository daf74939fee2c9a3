import type { AnyNode, Identifier } from 'acorn';
import type { Call } from '../tree.ts';
import type { ResolvedScript } from './resolved-script.ts';
import { type Activation, type Cell, type Solver, UNKNOWN } from './solver.ts';

/** One call of a view or a module, as its code sees it. */
export interface TemplateCall {
  readonly solver: Solver;
  readonly script: ResolvedScript;
  /** Objects that hold the content of its slots, by name. */
  readonly fills: Cell;
  /** The variable of a name that the template does not declare. */
  free(name: string): Cell;
  /** The local that a free name starts as, if it does. Asking counts as reading it. */
  local(name: Identifier): Cell;
  /** Counts all locals as read, for code such as `eval` that can see any variable. */
  readEverything(): void;
  /** `given` holds objects of arguments, and `choice` the value of `is=`. */
  callModule(call: Call, choice: Cell, given: Cell, fills: Cell, caller: Activation): void;
}

/** Expressions hold statements and statements hold expressions, so each reaches the other through the frame. */
export interface Readers {
  evaluate(node: AnyNode, frame: StackFrame): Cell;
  run(node: AnyNode, frame: StackFrame): void;
}

/** The variables of one call of a function, or of the template itself. */
export class StackFrame {
  readonly solver: Solver;
  readonly templateCall: TemplateCall;
  readonly node: AnyNode;
  readonly activation: Activation;
  readonly #readers: Readers;
  readonly #outer: StackFrame | undefined;
  readonly #variables = new Map<AnyNode, Map<string, Cell>>();

  constructor(templateCall: TemplateCall, readers: Readers, node: AnyNode, activation: Activation, outer?: StackFrame) {
    this.solver = templateCall.solver;
    this.templateCall = templateCall;
    this.node = node;
    this.activation = activation;
    this.#readers = readers;
    this.#outer = outer;
  }

  inner(node: AnyNode, activation: Activation): StackFrame {
    return new StackFrame(this.templateCall, this.#readers, node, activation, this);
  }

  evaluate(node: AnyNode | null | undefined): Cell {
    return node ? this.#readers.evaluate(node, this) : this.solver.cell();
  }

  run(node: AnyNode | null | undefined): void {
    if (node) this.#readers.run(node, this);
  }

  /** The frame that has the `this` and `arguments` of this one. At the top there is none. */
  get owner(): StackFrame | undefined {
    if (!this.#outer) return undefined;
    return this.node.type === 'ArrowFunctionExpression' ? this.#outer.owner : this;
  }

  get self(): Cell {
    return this.owner?.activation.self ?? this.solver.cell(UNKNOWN);
  }

  variable(name: Identifier): Cell {
    const scope = this.templateCall.script.scopes.get(name);
    return scope ? this.declared(name.name, scope) : this.templateCall.free(name.name);
  }

  declared(name: string, scope: AnyNode = this.node): Cell {
    const isOutside = scope.start < this.node.start || scope.end > this.node.end;
    if (isOutside && this.#outer) return this.#outer.declared(name, scope);
    const variables = this.#variables.get(scope) ?? new Map<string, Cell>();
    const variable = variables.get(name) ?? this.solver.cell();
    this.#variables.set(scope, variables.set(name, variable));
    return variable;
  }
}
