import type { ErrorCode } from '../../diagnostics/catalogue/index.ts';
import type { VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Outcome, unwrap } from '../../diagnostics/outcome.ts';
import { isOutage } from '../../files/disk.ts';
import type { Clock } from './clock.ts';
import { Inputs, type Versioned } from './inputs.ts';
import type { Notes, Noting } from './kept-warnings.ts';

/** Failures that can pass with no file changing. */
const PASSING = new Set<ErrorCode>(['FILE_UNREADABLE', 'BUNDLER_FAILED', 'STYLE_TIMEOUT']);

/** What a memo's last run left. */
interface Result<T> {
  readonly outcome: Outcome<T>;
  /** Why that run failed, even if the outcome is an older value. */
  readonly failure: VengeanceError | undefined;
}

/** A value computed from files and other memos, and computed again when one of them changes. An error is kept too. */
export class Memo<T> implements Versioned<T>, Noting {
  readonly #clock: Clock;
  readonly #compute: (inputs: Inputs) => T;
  readonly #onKept: ((error: VengeanceError) => void) | undefined;
  #inputs: Inputs | undefined;
  #result: Result<T> | undefined;
  #notes: Notes | undefined;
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
    return unwrap((this.#held() ?? this.#latest()).outcome);
  }

  /** As `get`, but a round checks at most `count` inputs, in turn. With more, a change may show some rounds later. */
  sample(count: number): T {
    const { round } = this.#clock;
    const held = this.#held();
    if (!held && this.#checkedIn !== round && this.#sampledIn !== round) {
      if (!this.#inputs?.sampleIsCurrent(count)) this.#run();
      this.#sampledIn = round;
    }
    return unwrap((held ?? (this.#result as Result<T>)).outcome);
  }

  /** Why the latest computation failed, even if an older value is still served. */
  get failure(): VengeanceError | undefined {
    return (this.#held() ?? this.#latest()).failure;
  }

  notes(): Notes | undefined {
    this.refresh();
    return this.#notes;
  }

  refresh(): number {
    this.#clock.notes?.add(this);
    if (this.#checkedIn !== this.#clock.round) {
      if (!this.#inputs?.areCurrent()) this.#run();
      this.#checkedIn = this.#clock.round;
    }
    return this.#version;
  }

  #latest(): Result<T> {
    this.refresh();
    return this.#result as Result<T>;
  }

  /** What a request gets while a large change is compiled. */
  #held(): Result<T> | undefined {
    const { held, depth } = this.#clock;
    return held && depth === 0 ? ((held.get(this) as Result<T> | undefined) ?? this.#result) : undefined;
  }

  #run(): void {
    const clock = this.#clock;
    const inputs = new Inputs(clock);
    const before = this.#result?.outcome;
    const replacing = before && !before.error ? 1 : 0;
    const outerNotes = clock.notes;
    this.#notes = clock.notes = clock.keepsNotes ? new Set() : undefined;
    clock.depth++;
    clock.replacing += replacing;
    const computed = attempt(() => this.#compute(inputs));
    clock.notes = outerNotes;
    clock.depth--;
    clock.replacing -= replacing;
    const outcome = inputs.outage ? { error: inputs.outage } : computed;
    const failure = outcome.error;
    if (failure && (PASSING.has(failure.code) || isOutage(failure))) inputs.expire();
    this.#inputs = inputs;

    if (this.#result && !clock.held?.has(this)) clock.held?.set(this, this.#result);
    const isKept = !!before && !before.error && (failure ? !!this.#onKept : outcome.value === before.value);
    this.#result = { outcome: isKept ? before : outcome, failure };
    if (!isKept) this.#version++;
    else if (failure) this.#onKept?.(failure);
  }
}
