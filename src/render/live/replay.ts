// A row of a list runs the same code as the list's prototype did, and only live values differ. So the prototype keeps a
// log of the regions and the instances that it meets, and each row replays that log. When a row comes to its live `if`,
// it finds the prototypes of the branches there, and need not render them again. When it starts a module, it finds the
// instance that the prototype started at that point, its twin, whose guards and summary serve for it too.

/** What one prototype met, in order. `where` is the plan of a site or of a module, or a module's function. */
export type PrototypeLog = { readonly where: object; readonly met: unknown }[];

/** How far one row has got in its prototype's log. */
export class Replay {
  readonly #log: PrototypeLog;
  #position = 0;
  /** The rest of the log, once the row has left the prototype's course, as it does by leaving out a slot's content. */
  #rest: Map<object, unknown[]> | undefined;

  constructor(log: PrototypeLog) {
    this.#log = log;
  }

  /** Starts the next row. */
  rewind(): void {
    this.#position = 0;
    this.#rest = undefined;
  }

  /** What the prototype met the same time that it came to `where`. It is undefined if it came there less often. */
  next<Met>(where: object): Met | undefined {
    const entry = this.#log[this.#position];
    if (!this.#rest && entry?.where === where) {
      this.#position++;
      return entry.met as Met;
    }
    this.#rest ??= byPlace(this.#log.slice(this.#position));
    return this.#rest.get(where)?.pop() as Met | undefined;
  }
}

/** Each list is in reverse, so that the next entry is its last. */
function byPlace(log: PrototypeLog): Map<object, unknown[]> {
  const places = new Map<object, unknown[]>();
  for (const { where, met } of log.reverse()) {
    if (!places.get(where)?.push(met)) places.set(where, [met]);
  }
  return places;
}
