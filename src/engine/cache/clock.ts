import type { Stats } from 'node:fs';
import path from 'node:path';
import { type EntryKind, kindOf, stat } from '../../files/disk.ts';
import { Drafts } from './drafts.ts';

const RETRY_MS = 1000;

/** Divides time into rounds. Within one, nothing is checked twice, so a render sees one state of the disk. */
export class Clock {
  round = 0;
  drafts = new Drafts();
  readonly #interval: number;
  #mustRetry = false;
  #startedAt = performance.now();
  #seen = new Map<string, Stats | null>();

  constructor(interval: number) {
    this.#interval = interval;
  }

  /** Starts a new round, if one is due. */
  tick(): void {
    const interval = this.#mustRetry ? Math.min(this.#interval, RETRY_MS) : this.#interval;
    if (interval > 0) {
      if (interval === Number.POSITIVE_INFINITY) return;
      const now = performance.now();
      if (now - this.#startedAt < interval) return;
      this.#startedAt = now;
    }
    this.advance();
  }

  /** Starts a new round now. */
  advance(): void {
    this.#mustRetry = false;
    this.round++;
    if (this.#seen.size > 0) this.#seen = new Map();
  }

  /** Sees that a next round comes soon, even where edits are never checked for. */
  retry(): void {
    this.#mustRetry = true;
  }

  kind(file: string): EntryKind | undefined {
    return this.drafts.kind(file) ?? kindOf(this.stat(file));
  }

  stat(file: string): Stats | undefined {
    let stats = this.#seen.get(file);
    if (stats === undefined) {
      stats = stat(file) ?? null;
      this.#seen.set(file, stats);
    }
    return stats ?? undefined;
  }
}

/** The outermost missing step of a missing path. All that was looked for below it is checked in one call. */
export function firstMissingStep(file: string): string {
  const folder = path.dirname(file);
  return folder !== file && !stat(folder) ? firstMissingStep(folder) : file;
}
