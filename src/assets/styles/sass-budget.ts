import v8 from 'node:v8';
import { VengeanceError } from '../../diagnostics/error.ts';
import { withinTime } from '../../files/time-limit.ts';

// A loop that prints rules without end fills the heap in less than a minute, and V8 then aborts the process. Nothing
// can look at the heap while Sass runs. So a long limit is given out in turns: after each, the heap's growth tells how
// long the next may be, and the compile starts again. Nearly every compile ends within its first turn.

/** The most that Sass has been seen to allocate, with room to spare. */
const MOST_BYTES_PER_MS = 150_000;
const FIRST_TURN_SHARE = 0.25;
const USABLE_HEAP_SHARE = 0.7;

/** Why a fence was stopped. `SassTimeouts` puts it into words. */
export class OutOfTime extends VengeanceError {
  readonly wasFillingHeap: boolean;

  constructor(wasFillingHeap: boolean) {
    super('STYLE_TIMEOUT', { message: 'Sass ran out of time.' });
    this.wasFillingHeap = wasFillingHeap;
  }
}

/** The time that is left for one fence. */
export class TimeBudget {
  #left: number;

  constructor(milliseconds: number) {
    this.#left = milliseconds;
  }

  /** `action` may be stopped and called again. */
  spend<T>(action: () => T): T {
    const { heap_size_limit: heapLimit, used_heap_size: usedBefore } = v8.getHeapStatistics();
    const room = (heapLimit - usedBefore) * USABLE_HEAP_SHARE;
    const surelySafe = room / MOST_BYTES_PER_MS;
    let turn = this.#left <= surelySafe ? this.#left : Math.min(surelySafe, this.#left * FIRST_TURN_SHARE);

    while (this.#left > 0) {
      const start = performance.now();
      const isLast = turn >= this.#left;
      try {
        return withinTime(Math.min(turn, this.#left), action);
      } catch (cause) {
        if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
      } finally {
        this.#left -= performance.now() - start;
      }
      if (isLast) break;
      const growth = Math.max(v8.getHeapStatistics().used_heap_size - usedBefore, 1);
      if (growth > room / 2) throw new OutOfTime(true);
      turn *= room / growth;
    }
    throw new OutOfTime(false);
  }
}
