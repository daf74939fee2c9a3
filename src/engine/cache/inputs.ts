import { isDeepStrictEqual } from 'node:util';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { type EntryKind, type Files, type FolderEntry, isOutage } from '../../files/disk.ts';
import type { Clock } from './clock.ts';

/** A value that is kept up to date. Its version changes when it does. */
export interface Versioned<T> {
  get(): T;
  refresh(): number;
}

/** The disk as one computation sees it. Every answer is remembered, so that it can be checked later. */
export class Inputs implements Files {
  readonly #clock: Clock;
  readonly #checks: (() => boolean)[] = [];
  readonly #noted = new Set<unknown>();
  readonly #read = new Set<string>();
  #nextSampled = 0;
  /** A failure of the machine that the computation met, even if it went on as though a file were broken. */
  outage: VengeanceError | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get filesRead(): ReadonlySet<string> {
    return this.#read;
  }

  areCurrent(): boolean {
    try {
      for (const check of this.#checks) if (!check()) return false;
      return true;
    } catch {
      // The computation will meet the same failure, and report it.
      return false;
    }
  }

  /** Checks at most `count` of the answers. Each call goes on where the last one stopped. */
  sampleIsCurrent(count: number): boolean {
    const checks = this.#checks;
    for (let left = Math.min(count, checks.length); left > 0; left--) {
      const check = checks[this.#nextSampled];
      this.#nextSampled = (this.#nextSampled + 1) % checks.length;
      if (!attempt(() => check?.()).value) return false;
    }
    return true;
  }

  use<T>(value: Versioned<T>): T {
    const version = value.refresh();
    this.#note(value, () => value.refresh() === version);
    return this.#watching(() => value.get());
  }

  /** For a failure that may pass by itself: try again in the next round. */
  expire(): void {
    this.#note('expired', () => false);
    this.#clock.retry();
  }

  kind(path: string): EntryKind | undefined {
    const { drafts, snapshot } = this.#clock;
    const state = this.#watching(() => snapshot.at(path));
    const kind = drafts.kind(path) ?? state.kind;
    const watched = drafts.isEmpty ? state.path : path;
    this.#note(`kind ${watched}`, () => (this.#clock.drafts.kind(watched) ?? snapshot.at(watched).kind) === kind);
    return kind;
  }

  size(path: string): number | undefined {
    const { drafts, snapshot } = this.#clock;
    if (drafts.changes(path)) return this.read(path)?.length;
    if (this.kind(path) !== 'file') return undefined;
    return this.#fromDisk('size', path, () => snapshot.at(path).stamp?.size);
  }

  read(path: string): Buffer | undefined {
    if (this.kind(path) !== 'file') return undefined;
    const { drafts, snapshot } = this.#clock;
    if (!this.#read.has(path)) snapshot.at(path).readers++;
    this.#read.add(path);
    if (!drafts.changes(path)) return this.#fromDisk('read', path, () => snapshot.read(path));
    return this.#fromDrafts(`read ${path}`, () => this.#clock.drafts.read(path));
  }

  list(path: string): FolderEntry[] {
    if (this.kind(path) !== 'folder') return [];
    const { drafts, snapshot } = this.#clock;
    if (!drafts.changes(path)) return [...(this.#fromDisk('list', path, () => snapshot.list(path)) ?? [])];
    return this.#fromDrafts(`list ${path}`, () => this.#clock.drafts.list(path));
  }

  /** The snapshot gives the same object for as long as a path has not changed. */
  #fromDisk<T>(question: string, path: string, ask: () => T): T {
    const answer = this.#watching(ask);
    this.#note(`${question} ${path}`, () => !this.#clock.drafts.changes(path) && ask() === answer);
    return answer;
  }

  /** By content, so that what was compiled from a draft stands once the draft is saved. */
  #fromDrafts<T>(key: string, ask: () => T): T {
    const answer = ask();
    this.#note(key, () => isDeepStrictEqual(ask(), answer));
    return answer;
  }

  /** A caller may swallow an error, so one that could pass by itself is noted on its way. */
  #watching<T>(ask: () => T): T {
    try {
      return ask();
    } catch (error) {
      if (error instanceof VengeanceError && error.code === 'FILE_UNREADABLE') this.expire();
      if (error instanceof VengeanceError && isOutage(error)) this.outage ??= error;
      throw error;
    }
  }

  /** The first answer is the one kept: if a later one differs, the computation has seen two states. */
  #note(key: unknown, check: () => boolean): void {
    if (this.#noted.has(key)) return;
    this.#noted.add(key);
    this.#checks.push(check);
  }
}
