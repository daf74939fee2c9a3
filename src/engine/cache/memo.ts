import type { ErrorCode } from '../../diagnostics/catalogue/index.ts';
import type { VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Outcome, unwrap } from '../../diagnostics/outcome.ts';
import type { Clock } from './clock.ts';
import { Inputs, type Versioned } from './inputs.ts';

/** Failures that can pass with no file changing. */
const PASSING = new Set<ErrorCode>(['FILE_UNREADABLE', 'BUNDLER_FAILED', 'STYLE_TIMEOUT']);

/** A value computed from files and other memos, and computed again when one of them changes. An error is kept too. */
export class Memo<T> implements Versioned<T> {
  readonly #clock: Clock;
  readonly #compute: (inputs: Inputs) => T;
  readonly #onKept: ((error: VengeanceError) => void) | undefined;
  #inputs: Inputs | undefined;
  #outcome: Outcome<T> | undefined;
  #failure: VengeanceError | undefined;
  #checkedIn = -1;
  #sampledIn = -1;
  #version = 0;

  /** With `onKept`, a failure leaves the last good value in place, and is reported there. */
  constructor(clock: Clock, compute: (inputs: Inputs) => T, onKept?: (error: VengeanceError) => void) {
    this.#clock = clock;
    this.#compute = compute;
    this.#onKept = onKept;
  }

  get(): T {
    this.refresh();
    return unwrap(this.#outcome as Outcome<T>);
  }

  /** As `get`, but a round checks at most `count` inputs, in turn. With more, a change may show some rounds later. */
  sample(count: number): T {
    const { round } = this.#clock;
    if (this.#checkedIn !== round && this.#sampledIn !== round) {
      if (!this.#inputs?.sampleIsCurrent(count)) this.#run();
      this.#sampledIn = round;
    }
    return unwrap(this.#outcome as Outcome<T>);
  }

  /** Why the latest computation failed, even if an older value is still served. */
  get failure(): VengeanceError | undefined {
    this.refresh();
    return this.#failure;
  }

  refresh(): number {
    if (this.#checkedIn !== this.#clock.round) {
      if (!this.#inputs?.areCurrent()) this.#run();
      this.#checkedIn = this.#clock.round;
    }
    return this.#version;
  }

  #run(): void {
    const inputs = new Inputs(this.#clock);
    const outcome = attempt(() => this.#compute(inputs));
    this.#inputs = inputs;
    this.#failure = outcome.error;
    if (outcome.error && PASSING.has(outcome.error.code)) inputs.expire();

    const before = this.#outcome;
    if (before && !before.error) {
      if (outcome.error && this.#onKept) {
        this.#onKept(outcome.error);
        return;
      }
      if (!outcome.error && outcome.value === before.value) return;
    }
    this.#outcome = outcome;
    this.#version++;
  }
}
