import type { AbstractObject, Activation, Cell, Solver } from './solver.ts';

/** A function that a template makes, with the variables around it. */
export class Closure {
  readonly enter: (caller: Activation | undefined) => Activation;
  hasEscaped = false;

  constructor(enter: (caller: Activation | undefined) => Activation) {
    this.enter = enter;
  }
}

/** One of JavaScript's own functions or objects. */
export class Builtin {
  readonly call: ((args: AbstractObject, solver: Solver) => Cell) | undefined;
  readonly members: ReadonlyMap<string, Builtin>;

  constructor(call: Builtin['call'], members: Record<string, Builtin> = {}) {
    this.call = call;
    this.members = new Map(Object.entries(members));
  }
}
