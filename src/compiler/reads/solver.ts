import type { Builtin, Closure } from './callables.ts';
import type { Path } from './paths.ts';

// A points-to analysis. Each expression and variable has a cell: the set of values that it may ever hold. Reading the
// code once ties the cells together, and values then flow along the ties until no cell grows. After `a = user; a =
// guest; b = a`, the cells of `a` and `b` both hold the paths `user` and `guest`. So the order of statements and the
// number of turns of a loop make no difference.

/** A value of which nothing is known. Any locals within it have been counted as wholly read already. */
export const UNKNOWN = Symbol('unknown');
/** A number, or the key of a loop. */
export const INDEX = Symbol('index');

/** A string stands for itself. `null` and `undefined` hold nothing, and so have no value here. */
export type AbstractValue = Path | AbstractObject | Closure | Builtin | string | typeof UNKNOWN | typeof INDEX;

/** Bounds the time and memory that code with very many paths can take. */
const MOST_STEPS = 1_000_000;
/** Past this many calls, all further calls of one function or module are followed as one. */
const MOST_SEPARATE_CALLS = 500;

export class Solver {
  /** Whether clues are noted for sample data. If so, a path that has escaped is still followed. */
  readonly wantsClues: boolean;
  steps = 0;
  #tasks: (() => void)[] = [];
  #calls = 0;
  readonly #merged = new Map<object, Activation>();

  constructor(wantsClues: boolean) {
    this.wantsClues = wantsClues;
  }

  cell(...values: AbstractValue[]): Cell {
    const cell = new Cell(this);
    for (const value of values) cell.add(value);
    return cell;
  }

  union(...cells: Cell[]): Cell {
    const union = this.cell();
    for (const cell of cells) union.include(cell);
    return union;
  }

  list(...cells: Cell[]): AbstractObject {
    const list = new AbstractObject(this, 'list');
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

  /**
   * Starts a call. Each is analysed apart, so that two callers' data don't mix. A recursive one joins the call under
   * way.
   */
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
  readonly args: AbstractObject;
  readonly self: Cell;
  readonly result: Cell;
}

export class Cell {
  readonly solver: Solver;
  readonly #values = new Set<AbstractValue>();
  readonly #listeners: ((value: AbstractValue) => void)[] = [];

  constructor(solver: Solver) {
    this.solver = solver;
    solver.steps++;
  }

  add(value: AbstractValue): void {
    if (this.#values.has(value)) return;
    this.#values.add(value);
    for (const listener of this.#listeners) this.solver.later(() => listener(value));
  }

  /** Calls `listener` with each value that the cell has, or gets later. */
  each(listener: (value: AbstractValue) => void): void {
    this.#listeners.push(listener);
    for (const value of this.#values) this.solver.later(() => listener(value));
  }

  include(other: Cell): void {
    other.each((value) => this.add(value));
  }

  /** A new cell, which `step` fills from each value of this one. */
  derive(step: (value: AbstractValue, result: Cell) => void): Cell {
    const result = this.solver.cell();
    this.each((value) => step(value, result));
    return result;
  }
}

/** An object or a list that a template makes. */
export class AbstractObject {
  readonly kind: 'object' | 'list';
  /** The values that were stored under a key which is not known, and so may be under any. */
  readonly anywhere: Cell;
  readonly all: Cell;
  isUsed = false;
  hasEscaped = false;
  readonly #fields = new Map<string, Cell>();
  readonly #names: Cell;

  constructor(solver: Solver, kind: 'object' | 'list') {
    this.kind = kind;
    this.anywhere = solver.cell();
    this.all = solver.union(this.anywhere);
    this.#names = solver.cell();
  }

  field(name: string): Cell {
    let field = this.#fields.get(name);
    if (!field) {
      field = this.all.solver.cell();
      this.#fields.set(name, field);
      this.all.include(field);
      this.#names.add(name);
    }
    return field;
  }

  eachField(listener: (name: string, field: Cell) => void): void {
    this.#names.each((name) => listener(name as string, this.field(name as string)));
  }

  include(other: AbstractObject): void {
    other.eachField((name, field) => this.field(name).include(field));
    this.anywhere.include(other.anywhere);
  }
}
