import type { Path } from './paths.ts';

// Each expression and variable has a cell: the set of values that it may ever hold. Reading the code once ties the
// cells together, and values then flow along the ties until nothing changes. So the order of statements and the
// number of turns of a loop make no difference.

/** A value of which nothing is known, but that any locals in it are counted whole already. */
export const UNKNOWN = Symbol('unknown');
/** A number, or the key of a loop. */
export const INDEX = Symbol('index');

/** A string stands for itself. `null` and `undefined` hold nothing, and so have no value here. */
export type Value = Path | Shape | Closure | Builtin | string | typeof UNKNOWN | typeof INDEX;

/** Bounds the time and memory that code with very many paths can take. */
const MOST_STEPS = 1_000_000;
/** Past this many calls, all further calls of one function or module are followed as one. */
const MOST_SEPARATE_CALLS = 500;

export class Flow {
  /** Whether clues are noted. Then a path that is counted whole is still followed. */
  readonly wantsClues: boolean;
  steps = 0;
  #tasks: (() => void)[] = [];
  #calls = 0;
  readonly #merged = new Map<object, Activation>();

  constructor(wantsClues: boolean) {
    this.wantsClues = wantsClues;
  }

  cell(...values: Value[]): Cell {
    const cell = new Cell(this);
    for (const value of values) cell.add(value);
    return cell;
  }

  union(...cells: Cell[]): Cell {
    const union = this.cell();
    for (const cell of cells) union.include(cell);
    return union;
  }

  list(...cells: Cell[]): Shape {
    const list = new Shape(this, 'list');
    for (const [index, cell] of cells.entries()) list.field(String(index)).include(cell);
    return list;
  }

  later(task: () => void): void {
    this.steps++;
    this.#tasks.push(task);
  }

  /** Lets all values flow. False if that takes too long. */
  settle(): boolean {
    while (this.#tasks.length > 0) {
      for (const task of this.#tasks.splice(0)) {
        if (this.steps > MOST_STEPS) return false;
        task();
      }
    }
    return true;
  }

  /** Each call is followed by itself, so that two callers' data don't mix. A recursive one joins the call under way. */
  activate(callee: object, caller: Activation | undefined, run: (activation: Activation) => void): Activation {
    for (let outer = caller; outer; outer = outer.caller) if (outer.callee === callee) return outer;
    const merged = this.#merged.get(callee);
    if (merged) return merged;
    const activation = { callee, caller, args: this.list(), self: this.cell(), result: this.cell() };
    if (++this.#calls > MOST_SEPARATE_CALLS) this.#merged.set(callee, activation);
    this.later(() => run(activation));
    return activation;
  }
}

/** One call of a function or a module. */
export interface Activation {
  readonly callee: object;
  readonly caller: Activation | undefined;
  readonly args: Shape;
  readonly self: Cell;
  readonly result: Cell;
}

export class Cell {
  readonly flow: Flow;
  readonly #values = new Set<Value>();
  readonly #listeners: ((value: Value) => void)[] = [];

  constructor(flow: Flow) {
    this.flow = flow;
    flow.steps++;
  }

  add(value: Value): void {
    if (this.#values.has(value)) return;
    this.#values.add(value);
    for (const listener of this.#listeners) this.flow.later(() => listener(value));
  }

  /** Tells of each value, those that arrive later too. */
  each(listener: (value: Value) => void): void {
    this.#listeners.push(listener);
    for (const value of this.#values) this.flow.later(() => listener(value));
  }

  include(other: Cell): void {
    other.each((value) => this.add(value));
  }

  /** A new cell, which `step` fills from each value of this one. */
  derive(step: (value: Value, result: Cell) => void): Cell {
    const result = this.flow.cell();
    this.each((value) => step(value, result));
    return result;
  }
}

/** An object or a list that a template makes. */
export class Shape {
  readonly kind: 'object' | 'list';
  /** What may be under any key. */
  readonly anywhere: Cell;
  readonly all: Cell;
  isUsed = false;
  isReleased = false;
  readonly #fields = new Map<string, Cell>();
  readonly #names: Cell;

  constructor(flow: Flow, kind: 'object' | 'list') {
    this.kind = kind;
    this.anywhere = flow.cell();
    this.all = flow.union(this.anywhere);
    this.#names = flow.cell();
  }

  field(name: string): Cell {
    let field = this.#fields.get(name);
    if (!field) {
      field = this.all.flow.cell();
      this.#fields.set(name, field);
      this.all.include(field);
      this.#names.add(name);
    }
    return field;
  }

  eachField(listener: (name: string, field: Cell) => void): void {
    this.#names.each((name) => listener(name as string, this.field(name as string)));
  }

  include(other: Shape): void {
    other.eachField((name, field) => this.field(name).include(field));
    this.anywhere.include(other.anywhere);
  }
}

/** A function that a template makes, with the variables around it. */
export class Closure {
  readonly enter: (caller: Activation | undefined) => Activation;
  isReleased = false;

  constructor(enter: (caller: Activation | undefined) => Activation) {
    this.enter = enter;
  }
}

/** One of JavaScript's own functions or objects. */
export class Builtin {
  readonly call: ((args: Shape, flow: Flow) => Cell) | undefined;
  readonly members: ReadonlyMap<string, Builtin>;

  constructor(call: Builtin['call'], members: Record<string, Builtin> = {}) {
    this.call = call;
    this.members = new Map(Object.entries(members));
  }
}
