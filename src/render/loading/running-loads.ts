import type { Hole } from './hole.ts';
import { Listener, type Settle } from './promises.ts';

/** The holes of one render whose data has not come. */
export class RunningLoads {
  /** Whether a load was still running when its result ceased to matter. */
  hasAbandoned = false;
  /** A list in no order, from which the last one takes the place of one that leaves. A Set was much slower. */
  readonly #holes: Hole[] = [];

  get isEmpty(): boolean {
    return this.#holes.length === 0;
  }

  /** In the order that they opened. */
  list(): Hole[] {
    return this.#holes.toSorted((a, b) => a.id - b.id);
  }

  /** `settle` must remove the hole. */
  add(hole: Hole, loaded: Promise<unknown>, settle: Settle<Hole>): void {
    hole.listener = new Listener(loaded, hole, settle);
    hole.loadingAt = this.#holes.push(hole) - 1;
  }

  remove(hole: Hole): void {
    const last = this.#holes.pop() as Hole;
    if (last !== hole) {
      this.#holes[hole.loadingAt] = last;
      last.loadingAt = hole.loadingAt;
    }
    hole.listener?.stop();
    hole.listener = undefined;
  }

  /** Stops waiting for a hole's data. Gives whether it was still loading. */
  abandon(hole: Hole): boolean {
    if (!hole.listener) return false;
    this.remove(hole);
    this.hasAbandoned = true;
    return true;
  }

  abandonAll(): void {
    for (const hole of [...this.#holes]) this.abandon(hole);
  }
}
