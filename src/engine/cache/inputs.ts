import type { Stats } from 'node:fs';
import { disk, type Entry, type EntryKind, type Files, kindOf, stat } from '../../files/disk.ts';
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
  readonly #checks = new Map<unknown, () => boolean>();
  readonly #read = new Set<string>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get filesRead(): ReadonlySet<string> {
    return this.#read;
  }

  areCurrent(): boolean {
    for (const check of this.#checks.values()) if (!check()) return false;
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
    const kind = disk.kind(path);
    const watched = kind ? path : firstMissingStep(path);
    this.#note(`kind ${watched}`, () => kindOf(this.#clock.stat(watched)) === kind);
    return kind;
  }

  size(path: string): number | undefined {
    const size = disk.size(path);
    if (size === undefined) this.kind(path);
    else this.#note(`size ${path}`, () => this.#clock.stat(path)?.size === size);
    return size;
  }

  read(path: string): Buffer | undefined {
    if (this.kind(path) !== 'file') return undefined;
    this.#read.add(path);
    return this.#watch(`read ${path}`, path, disk.read, (a, b) => !!a && !!b && a.equals(b));
  }

  list(path: string): Entry[] {
    if (this.kind(path) !== 'folder') return [];
    return this.#watch(`list ${path}`, path, disk.list, (a, b) => JSON.stringify(a) === JSON.stringify(b));
  }

  #watch<T>(key: string, path: string, load: (path: string) => T, isSame: (a: T, b: T) => boolean): T {
    // Stamped first: a save during the read then shows as a change.
    const stamp = stat(path);
    const isRecent = (): boolean => Math.abs(Date.now() - (stamp?.ctimeMs ?? 0)) < COARSEST_STEP_MS;
    const wasRecent = isRecent();
    const loaded = load(path);
    let unsettled = wasRecent ? { loaded } : undefined;

    this.#note(key, () => {
      if (!isSameStamp(stamp, this.#clock.stat(path))) return false;
      if (!unsettled) return true;
      const before = unsettled.loaded;
      if (!isRecent()) unsettled = undefined;
      try {
        return isSame(before, load(path));
      } catch {
        return false;
      }
    });
    return loaded;
  }

  /** The first answer is the one kept: if a later one differs, the computation has seen two states. */
  #note(key: unknown, check: () => boolean): void {
    if (!this.#checks.has(key)) this.#checks.set(key, check);
  }
}

function isSameStamp(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.mtimeMs === b?.mtimeMs && a?.ctimeMs === b?.ctimeMs && a?.size === b?.size && a?.ino === b?.ino;
}
