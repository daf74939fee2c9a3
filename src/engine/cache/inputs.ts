import type { Stats } from 'node:fs';
import { disk, type Entry, type EntryKind, type Files, stat } from '../../files/disk.ts';
import { type Clock, firstMissingStep } from './clock.ts';

/** A value that is kept up to date. Its version changes when it does. */
export interface Versioned<T> {
  get(): T;
  refresh(): number;
}

/** Some file systems count time in steps this long, so a second save within one may leave the same stamp. */
const COARSEST_STEP_MS = 2000;

/** The disk as one computation sees it. Every answer is remembered, so that it can be checked later. */
export class Inputs implements Files {
  readonly #clock: Clock;
  readonly #checks: (() => boolean)[] = [];
  readonly #noted = new Set<unknown>();
  readonly #read = new Set<string>();
  #nextSampled = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get filesRead(): ReadonlySet<string> {
    return this.#read;
  }

  areCurrent(): boolean {
    for (const check of this.#checks) if (!check()) return false;
    return true;
  }

  /** Checks at most `count` of the answers. Each call goes on where the last one stopped. */
  sampleIsCurrent(count: number): boolean {
    const checks = this.#checks;
    for (let left = Math.min(count, checks.length); left > 0; left--) {
      const check = checks[this.#nextSampled];
      this.#nextSampled = (this.#nextSampled + 1) % checks.length;
      if (!check?.()) return false;
    }
    return true;
  }

  use<T>(value: Versioned<T>): T {
    const version = value.refresh();
    this.#note(value, () => value.refresh() === version);
    return value.get();
  }

  /** For a failure that may pass by itself: try again in the next round. */
  expire(): void {
    this.#note('expired', () => false);
    this.#clock.retry();
  }

  kind(path: string): EntryKind | undefined {
    const { drafts } = this.#clock;
    const kind = drafts.kind(path) ?? disk.kind(path);
    const watched = kind || !drafts.isEmpty ? path : firstMissingStep(path);
    this.#note(`kind ${watched}`, () => this.#clock.kind(watched) === kind);
    return kind;
  }

  size(path: string): number | undefined {
    if (this.#clock.drafts.changes(path)) return this.read(path)?.length;
    const size = disk.size(path);
    if (size === undefined) this.kind(path);
    else this.#note(`size ${path}`, () => !this.#clock.drafts.changes(path) && this.#clock.stat(path)?.size === size);
    return size;
  }

  read(path: string): Buffer | undefined {
    if (this.kind(path) !== 'file') return undefined;
    this.#read.add(path);
    return this.#watch(
      `read ${path}`,
      path,
      () => this.#clock.drafts.read(path),
      (a, b) => !!a && !!b && a.equals(b),
    );
  }

  list(path: string): Entry[] {
    if (this.kind(path) !== 'folder') return [];
    return this.#watch(
      `list ${path}`,
      path,
      () => this.#clock.drafts.list(path),
      (a, b) => JSON.stringify(a) === JSON.stringify(b),
    );
  }

  #watch<T>(key: string, path: string, load: () => T, isSame: (a: T, b: T) => boolean): T {
    if (this.#clock.drafts.changes(path)) return this.#watchDraft(key, load, isSame);
    // Stamped first: a save during the read then shows as a change.
    const stamp = stat(path);
    const isRecent = (): boolean => Math.abs(Date.now() - (stamp?.ctimeMs ?? 0)) < COARSEST_STEP_MS;
    const wasRecent = isRecent();
    const loaded = load();
    let unsettled = wasRecent ? { loaded } : undefined;

    this.#note(key, () => {
      if (this.#clock.drafts.changes(path)) return false;
      if (!isSameStamp(stamp, this.#clock.stat(path))) return false;
      if (!unsettled) return true;
      const before = unsettled.loaded;
      if (!isRecent()) unsettled = undefined;
      return isStill(before, load, isSame);
    });
    return loaded;
  }

  /** By content alone, so that what was compiled from a draft stands once the draft is saved. */
  #watchDraft<T>(key: string, load: () => T, isSame: (a: T, b: T) => boolean): T {
    const loaded = load();
    this.#note(key, () => isStill(loaded, load, isSame));
    return loaded;
  }

  /** The first answer is the one kept: if a later one differs, the computation has seen two states. */
  #note(key: unknown, check: () => boolean): void {
    if (this.#noted.has(key)) return;
    this.#noted.add(key);
    this.#checks.push(check);
  }
}

function isStill<T>(before: T, load: () => T, isSame: (a: T, b: T) => boolean): boolean {
  try {
    return isSame(before, load());
  } catch {
    return false;
  }
}

function isSameStamp(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.mtimeMs === b?.mtimeMs && a?.ctimeMs === b?.ctimeMs && a?.size === b?.size && a?.ino === b?.ino;
}
