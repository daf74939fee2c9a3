// Each render reads the clock, and the global of this name is a getter that costs a quarter of the reading.
import { performance } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { ifSound } from '../../diagnostics/outcome.ts';
import type { Settings } from '../options.ts';
import { Deploys } from './deploys.ts';
import { Drafts } from './drafts.ts';
import type { Notes } from './kept-warnings.ts';
import { type PathState, Snapshot, takeSave } from './snapshot.ts';

const RETRY_MS = 1000;
/** How long a large change is compiled before requests get their turn. */
const SLICE_MS = 10;

export interface ClockHooks {
  /** Brings all that is cached up to date, one small step at a time. */
  updates(): Iterator<unknown>;
  warn(message: string): void;
}

/**
 * Divides time into rounds. Within one, nothing is checked twice, so a render sees one state of the disk. While a large
 * change is compiled, the round stands still, and requests get what each memo held before.
 */
export class Clock {
  drafts = new Drafts();
  readonly snapshot: Snapshot;
  /** Set while a large change is compiled: each memo that has run since, with the result that it had. */
  held: Map<object, unknown> | undefined;
  /** How many computations are under way. They see the latest results, where a request sees the held ones. */
  depth = 0;
  /** How many of those would replace a good result. */
  replacing = 0;
  /** Where the computation under way notes its warnings. They are kept only in dev. */
  notes: Notes | undefined;
  readonly keepsNotes: boolean;
  readonly #interval: number;
  readonly #hooks: ClockHooks;
  #timer: NodeJS.Timeout | undefined;
  #mustRetry = false;
  #startedAt = performance.now();

  constructor({ dev, revalidate }: Settings, hooks: ClockHooks) {
    this.keepsNotes = dev;
    this.#interval = revalidate;
    this.#hooks = hooks;
    const waits = !dev && revalidate > 0 && revalidate !== Number.POSITIVE_INFINITY;
    const follow = (state: PathState): void => {
      if (dev) takeSave(state);
      else if (revalidate === 0) deploys.takeAtOnce(state);
      else if (waits && !this.held) deploys.takeOnceSettled(state);
    };
    const admit = (state: PathState): void => deploys.refuseUnfinished(state, this.replacing > 0 || !!this.held);
    this.snapshot = new Snapshot(follow, waits ? admit : undefined);
    const deploys = new Deploys(this.snapshot, { warn: hooks.warn, compileAway: (take) => this.#compileAway(take) });
  }

  get round(): number {
    return this.snapshot.round;
  }

  /** Starts a new round, if one is due. */
  tick(): void {
    const interval = this.#mustRetry ? Math.min(this.#interval, RETRY_MS) : this.#interval;
    if (interval > 0) {
      if (interval === Number.POSITIVE_INFINITY || this.held) return;
      const now = performance.now();
      if (now - this.#startedAt < interval) return;
      this.#startedAt = now;
    }
    this.advance();
  }

  /** Starts a new round now. */
  advance(): void {
    this.#mustRetry = false;
    this.snapshot.round++;
  }

  /** Sees that a next round comes soon, even where edits are never checked for. */
  retry(): void {
    this.#mustRetry = true;
  }

  /** Checks every file that is known, and resolves once a large change among them has been compiled. */
  async caughtUp(): Promise<void> {
    this.tick();
    for (const { path } of [...this.snapshot.states]) ifSound(() => this.snapshot.at(path));
    while (this.held) await pause(SLICE_MS);
  }

  /** Forgets the disk, and stops compiling. */
  reset(): void {
    this.snapshot.clear();
    this.#release();
  }

  #compileAway(take: () => void): void {
    const steps = this.#hooks.updates();
    const work = (): void => {
      const end = Date.now() + SLICE_MS;
      let isDone = false;
      this.depth++;
      try {
        do isDone = !!steps.next().done;
        while (!isDone && Date.now() < end);
      } finally {
        this.depth--;
      }
      if (isDone) this.#release();
      else this.#timer = setTimeout(work).unref();
    };
    this.held = new Map();
    // The request that found the change is still being checked, and must not see half of it.
    this.#timer = setTimeout(() => {
      take();
      this.advance();
      work();
    }).unref();
  }

  #release(): void {
    clearTimeout(this.#timer);
    this.held = undefined;
    this.advance();
  }
}
