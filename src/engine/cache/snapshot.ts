// The disk as the engine last took it. Compilers read from here and never from the disk, so a render sees one state of
// each file, and a file that is half written, or can't be read for a moment, need not be seen at all.
//
// Each path is compared with the disk at most once in a round, and only when it is asked for. What then happens to a
// difference is up to `follow`: dev takes it at once, and production may wait (`deploys.ts`).

import path from 'node:path';
import { disk, type EntryKind, type FolderEntry, kindOf, listOrFail, statOrFail } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';

/** What is known of one path. Its content is loaded when first asked for, and stays the same object until it changes. */
export interface PathState {
  readonly path: string;
  kind: EntryKind | undefined;
  stamp: Stamp | undefined;
  bytes?: Buffer | undefined;
  entries?: FolderEntry[] | undefined;
  /** Where its bytes were read from, with links followed. */
  real?: string | undefined;
  /** Whether it was loaded so soon after a save that the next one may leave the same stamp. */
  isRecent: boolean;
  /** How many computations have read these bytes, which says how much work a change would be. */
  readers: number;
  checkedIn: number;
}

export interface Stamp {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly ino: number;
}

/** Some file systems count time in steps this long. */
const COARSEST_STEP_MS = 2000;
/** The names of views and modules may come from requests. */
const MOST_MISSING = 20_000;
/** A file that grows past this is not loaded unasked, so that whoever reads it can refuse it by its size. */
const LARGEST_RELOADED = 2 * 1024 * 1024;

export class Snapshot {
  round = 0;
  readonly #states = new Map<string, PathState>();
  readonly #follow: (state: PathState) => void;
  readonly #admit: ((state: PathState) => void) | undefined;
  #missing = 0;

  /** `admit` is asked before a file is read for the first time, and may throw. */
  constructor(follow: (state: PathState) => void, admit?: (state: PathState) => void) {
    this.#admit = admit;
    this.#follow = follow;
  }

  get states(): Iterable<PathState> {
    return this.#states.values();
  }

  /** For a missing path this is its outermost missing step, so that one check covers all that was sought below it. */
  at(file: string): PathState {
    const known = this.#states.get(file);
    if (!known) return this.#add(file);
    if (known.checkedIn !== this.round) {
      this.#follow(known);
      known.checkedIn = this.round;
    }
    return known;
  }

  read(file: string): Buffer | undefined {
    const state = this.at(file);
    if (state.kind !== 'file' || state.bytes) return state.bytes;
    this.#admit?.(state);
    return Object.assign(state, loaded(lookAt(state), true, false)).bytes;
  }

  list(folder: string): readonly FolderEntry[] | undefined {
    const state = this.at(folder);
    if (state.kind === 'folder' && !state.entries) Object.assign(state, loaded(lookAt(state), false, true));
    return state.entries;
  }

  clear(): void {
    this.#states.clear();
  }

  #add(file: string): PathState {
    const state = lookAt({ path: file, readers: 0, checkedIn: this.round });
    if (!state.stamp && path.dirname(file) !== file) {
      const above = this.at(path.dirname(file));
      if (!above.stamp) return above;
      if (++this.#missing % MOST_MISSING === 0) {
        for (const other of this.#states.values()) if (!other.stamp) this.#states.delete(other.path);
      }
    }
    this.#states.set(file, state);
    return state;
  }
}

/** What the disk has at a path now, without its content. */
export function lookAt({
  path: file,
  readers,
  checkedIn,
}: Pick<PathState, 'path' | 'readers' | 'checkedIn'>): PathState {
  const stats = statOrFail(file);
  const stamp = stats && { size: stats.size, mtimeMs: stats.mtimeMs, ctimeMs: stats.ctimeMs, ino: stats.ino };
  return {
    path: file,
    kind: kindOf(stats),
    stamp,
    bytes: undefined,
    entries: undefined,
    real: undefined,
    isRecent: false,
    readers,
    checkedIn,
  };
}

export function isSameStamp(a: Stamp | undefined, b: Stamp | undefined): boolean {
  return a?.mtimeMs === b?.mtimeMs && a?.ctimeMs === b?.ctimeMs && a?.size === b?.size && a?.ino === b?.ino;
}

/** `now`, with the content that `before` has. Content that is equal to that of `before` is the same object. */
export function reloaded(before: PathState, now: PathState): PathState {
  const mayRead = !!before.bytes && (now.stamp?.size ?? 0) <= Math.max(before.bytes.length, LARGEST_RELOADED);
  const next = loaded(now, mayRead, !!before.entries);
  if (next.bytes && before.bytes?.equals(next.bytes)) next.bytes = before.bytes;
  if (JSON.stringify(next.entries) === JSON.stringify(before.entries)) next.entries = before.entries;
  return next;
}

/** The stamp was taken first, so a save during the read shows as a change. */
function loaded(state: PathState, withBytes: boolean, withEntries: boolean): PathState {
  if (withBytes && state.kind === 'file') state.bytes = disk.read(state.path);
  if (state.bytes) state.real = realPath(state.path);
  if (withEntries && state.kind === 'folder') state.entries = listOrFail(state.path);
  const age = Math.abs(Date.now() - (state.stamp?.ctimeMs ?? 0));
  state.isRecent = !!(state.bytes ?? state.entries) && age < COARSEST_STEP_MS;
  return state;
}

/** In dev, any save is a change, so that saving again picks up what a filter or a plugin has read by itself. */
export function takeSave(state: PathState): void {
  if (!isSameStamp(state.stamp, statOrFail(state.path))) Object.assign(state, lookAt(state));
  else if (state.isRecent) Object.assign(state, reloaded(state, lookAt(state)));
}
