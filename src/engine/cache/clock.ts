import type { Stats } from 'node:fs';
import path from 'node:path';
import { stat } from '../../files/disk.ts';

/** Divides time into rounds. Within one, nothing is checked twice, so a render sees one state of the disk. */
export class Clock {
  round = 0;
  readonly #interval: number;
  #startedAt = performance.now();
  #seen = new Map<string, Stats | undefined>();

  constructor(interval: number) {
    this.#interval = interval;
  }

  /** Starts a new round, if one is due. */
  tick(): void {
    if (this.#interval > 0) {
      if (this.#interval === Number.POSITIVE_INFINITY) return;
      const now = performance.now();
      if (now - this.#startedAt < this.#interval) return;
      this.#startedAt = now;
    }
    this.round++;
    if (this.#seen.size > 0) this.#seen = new Map();
  }

  stat(file: string): Stats | undefined {
    if (!this.#seen.has(file)) this.#seen.set(file, stat(file));
    return this.#seen.get(file);
  }
}

/** The outermost missing step of a missing path. All that was looked for below it is checked in one call. */
export function firstMissingStep(file: string): string {
  const folder = path.dirname(file);
  return folder !== file && !stat(folder) ? firstMissingStep(folder) : file;
}
