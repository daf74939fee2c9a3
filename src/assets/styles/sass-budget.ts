import v8 from 'node:v8';
import { withinTime } from '../../files/time-limit.ts';
import { OutOfTime } from './timeouts.ts';

// A loop that prints rules without end fills the heap in less than a minute, and V8 then aborts the process. Nothing
// can look at the heap while Sass runs. So where the app's own Sass has a loop, the limit is given out in turns: after
// each, the heap's growth tells how long the next may be, and the compile starts again. Packages are trusted to end,
// so a framework on a busy machine has the whole limit in one piece.

/** The most that Sass has been seen to allocate, with room to spare. */
const MOST_BYTES_PER_MS = 150_000;
const FIRST_TURN_SHARE = 0.25;
const USABLE_HEAP_SHARE = 0.7;

/** The time that is left for one fence. */
export class TimeBudget {
  #left: number;
  #expectsLoop = false;
  #isRunning = false;

  constructor(milliseconds: number) {
    this.#left = milliseconds;
  }

  /** From here on, the time is given out in turns. Called within `spend`, this may throw to start the action again. */
  expectLoop(): void {
    const wasExpected = this.#expectsLoop;
    this.#expectsLoop = true;
    if (!wasExpected && this.#isRunning) throw new Error('The compile starts again, in turns.');
  }

  /** `action` may be stopped and called again. */
  spend<T>(action: () => T): T {
    if (!this.#expectsLoop) {
      try {
        const done = this.#turn(this.#left, action);
        if (done) return done.result;
      } catch (error) {
        if (!this.#expectsLoop) throw error;
      }
    }
    return this.#inTurns(action);
  }

  #inTurns<T>(action: () => T): T {
    const { heap_size_limit: heapLimit, used_heap_size: usedBefore } = v8.getHeapStatistics();
    const room = (heapLimit - usedBefore) * USABLE_HEAP_SHARE;
    const surelySafe = room / MOST_BYTES_PER_MS;
    let turn = this.#left <= surelySafe ? this.#left : Math.min(surelySafe, this.#left * FIRST_TURN_SHARE);
    for (;;) {
      const usageBefore = process.cpuUsage();
      const done = this.#turn(turn, action);
      if (done) return done.result;
      // A busy machine gave this turn only a share of a processor, and may give the next one all of it.
      const { user, system } = process.cpuUsage(usageBefore);
      const share = Math.min((user + system) / 1000 / turn, 1);
      const growth = Math.max(v8.getHeapStatistics().used_heap_size - usedBefore, 1) / share;
      if (growth > room / 2) throw new OutOfTime(true);
      turn *= room / growth;
    }
  }

  /** Gives nothing where the turn ends first, and throws where that leaves no time. */
  #turn<T>(milliseconds: number, action: () => T): { result: T } | undefined {
    const start = performance.now();
    const isLast = milliseconds >= this.#left;
    this.#isRunning = true;
    try {
      if (this.#left > 0) return { result: withinTime(Math.min(milliseconds, this.#left), action) };
    } catch (cause) {
      if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    } finally {
      this.#isRunning = false;
      this.#left -= performance.now() - start;
    }
    if (isLast) throw new OutOfTime(false);
    return undefined;
  }
}
