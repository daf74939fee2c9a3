// A warning is given while a file is compiled, so it is given once: the next time, the memo has the result already. That
// suits a log, but not a program that shows what is wrong with a file now. So in dev each memo keeps notes of its last
// run: the warnings that it gave, and the memos that it asked. Following those notes gives every warning again.

import type { Clock } from './clock.ts';

export interface Noting {
  /** Those of its latest run. */
  notes(): Notes | undefined;
}

export type Notes = Set<string | Noting>;

/** Gathers the warnings of all that some actions compile, or would have to if it were not cached. */
export class KeptWarnings {
  readonly #clock: Clock;
  readonly #heard: Notes = new Set();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get all(): string[] {
    return [...this.#heard].filter((note) => typeof note === 'string');
  }

  during<T>(action: () => T): T {
    const clock = this.#clock;
    const [outer, notes] = [clock.notes, new Set() as Notes];
    clock.notes = notes;
    try {
      const result = action();
      for (const note of notes) {
        if (this.#heard.has(note)) continue;
        this.#heard.add(note);
        if (typeof note !== 'string') for (const inner of note.notes() ?? []) notes.add(inner);
      }
      return result;
    } finally {
      clock.notes = outer;
    }
  }
}
