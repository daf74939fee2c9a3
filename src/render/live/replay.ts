// Constant code takes the same course in every row of a list. So what the row's prototype met on its way serves for
// each row, and the prototypes within it are rendered once.

/** What one prototype met at each site or module, in order. */
export type PrototypeLog = Map<object, unknown[]>;

export function note(log: PrototypeLog | undefined, where: object, met: unknown): void {
  const all = log?.get(where);
  if (all) all.push(met);
  else log?.set(where, [met]);
}

/** One row's way along a log. */
export class Replay {
  readonly #log: PrototypeLog;
  readonly #counts = new Map<object, number>();

  constructor(log: PrototypeLog) {
    this.#log = log;
  }

  /** Undefined where the row has left its prototype's course. */
  next<Met>(where: object): Met | undefined {
    const count = this.#counts.get(where) ?? 0;
    this.#counts.set(where, count + 1);
    return this.#log.get(where)?.[count] as Met | undefined;
  }
}
