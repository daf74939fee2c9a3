// A row of a list runs the same code as the list's prototype did, and only live values differ. So the prototype keeps a
// log of the regions and the instances that it meets, and each row replays that log. When a row comes to its live `if`,
// it finds the prototypes of the branches there, and need not render them again. When it starts a module, it finds the
// instance that the prototype started at that point, its twin, whose guards and summary serve for it too.

/** What one prototype met, in order, by the plan of the site or of the module. */
export type PrototypeLog = Map<object, unknown[]>;

export function note(log: PrototypeLog | undefined, where: object, met: unknown): void {
  const all = log?.get(where);
  if (all) all.push(met);
  else log?.set(where, [met]);
}

/** How far one row has got in its prototype's log. */
export class Replay {
  readonly #log: PrototypeLog;
  readonly #counts = new Map<object, number>();

  constructor(log: PrototypeLog) {
    this.#log = log;
  }

  /** What the prototype met the same time that it came to `where`. It is undefined if it came there less often. */
  next<Met>(where: object): Met | undefined {
    const count = this.#counts.get(where) ?? 0;
    this.#counts.set(where, count + 1);
    return this.#log.get(where)?.[count] as Met | undefined;
  }
}
