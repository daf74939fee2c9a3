// Constant code takes the same course in every row of a list. So what the row's prototype met on its way serves for
// each row, and the prototypes within it are rendered once.

/** What one prototype met at each site or module, in order. */
export type Trace = Map<object, unknown[]>;

export function note(trace: Trace | undefined, where: object, met: unknown): void {
  const all = trace?.get(where);
  if (all) all.push(met);
  else trace?.set(where, [met]);
}

/** One row's way along a trace. */
export class Replay {
  readonly #trace: Trace;
  readonly #counts = new Map<object, number>();

  constructor(trace: Trace) {
    this.#trace = trace;
  }

  /** Undefined where the row has left its prototype's course. */
  next<Met>(where: object): Met | undefined {
    const count = this.#counts.get(where) ?? 0;
    this.#counts.set(where, count + 1);
    return this.#trace.get(where)?.[count] as Met | undefined;
  }
}
