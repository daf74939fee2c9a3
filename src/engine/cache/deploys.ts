// How a running server takes changes outside dev. A deploy copies many files over some time, so:
//
// 1. A path whose stamp has changed counts only once that stamp has stood for a second, and only if its content differs.
// 2. The first such change starts a survey of every path in the snapshot. If others have only just begun to change, a
//    copy is under way, and nothing is taken yet. Otherwise all settled changes are taken together.
// 3. A few changes are compiled by the requests that need them. Many are handed to `compileAway`, and the old pages
//    are served until that is done.
//
// A new file has no old version to serve in its place. While it is being written, what would read it fails as in an
// outage, and so keeps its last good version.
//
// With `revalidate: 0` there is no waiting: each change is taken by itself, at once.

import path from 'node:path';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { sourceFile, startOf } from '../../diagnostics/position.ts';
import { disk, stat, statOrFail } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { isSameStamp, lookAt, type PathState, reloaded, type Snapshot, type Stamp } from './snapshot.ts';

const SETTLE_MS = 1000;
/** Files that change one after the other without end must not keep all changes out. */
const LONGEST_COPY_MS = 30_000;
const SURVEY_PAUSE_MS = 250;
/** A change to more files than this, or to a file that more templates and styles read, is a large one. */
const LARGEST_SMALL_CHANGE = 20;

type Change = readonly [state: PathState, next: PathState];

/** A path that has changed, and is not taken yet. */
interface Unsettled {
  readonly stamp: Stamp | undefined;
  /** When this stamp was first seen, and when the path was first seen to change. */
  readonly since: number;
  readonly changingSince: number;
}

export interface DeployHooks {
  /** Must call `take` before it compiles. */
  compileAway(take: () => void): void;
  warn(message: string): void;
}

export class Deploys {
  readonly #snapshot: Snapshot;
  readonly #hooks: DeployHooks;
  readonly #unsettled = new WeakMap<PathState, Unsettled>();
  /** New files that were found unfinished. They stay so for every reader, until they settle. */
  readonly #refused = new WeakSet<PathState>();
  #nextSurvey = 0;
  #waitingSince: number | undefined;

  constructor(snapshot: Snapshot, hooks: DeployHooks) {
    this.#snapshot = snapshot;
    this.#hooks = hooks;
  }

  takeAtOnce(state: PathState): void {
    const now = lookAt(state);
    if (!state.isRecent && isSameStamp(state.stamp, now.stamp)) return;
    this.#take(this.#withOldReleases([[state, reloaded(state, now)]]));
  }

  takeOnceSettled(state: PathState): void {
    if (performance.now() >= this.#nextSurvey && this.#settledChange(state)) this.#survey();
  }

  /**
   * Throws if a file that was never read has only just changed. A first render may follow a save at once, so unless
   * `hasOldVersion`, that holds only for a file that is still empty, and that came after its folder was listed.
   */
  refuseUnfinished(state: PathState, hasOldVersion: boolean): void {
    const { stamp } = lookAt(state);
    if (!stamp || Math.abs(Date.now() - stamp.ctimeMs) >= SETTLE_MS) return;
    if (!hasOldVersion && !this.#refused.has(state) && !(stamp.size === 0 && this.#isUnlisted(state.path))) return;
    this.#refused.add(state);
    throw new VengeanceError('FILE_UNREADABLE', {
      message: 'This new file may still be being written.',
      fix: 'It is read once it has not changed for a second.',
      at: startOf(sourceFile(state.path, '')),
      cause: { code: 'EBUSY' },
    });
  }

  #isUnlisted(file: string): boolean {
    return !!this.#snapshot.at(path.dirname(file)).entries?.every(({ name }) => name !== path.basename(file));
  }

  #survey(): void {
    const now = performance.now();
    const states = [...this.#snapshot.states];
    const settled = states.flatMap((state): Change[] => {
      const next = this.#settledChange(state);
      return next ? [[state, next]] : [];
    });
    const changed = new Set(settled.map(([state]) => state));
    const isStarting = (state: PathState): boolean =>
      !changed.has(state) && now - (this.#unsettled.get(state)?.changingSince ?? -SETTLE_MS) < SETTLE_MS;

    this.#waitingSince ??= now;
    if (states.some(isStarting) && now - this.#waitingSince < LONGEST_COPY_MS) {
      this.#nextSurvey = now + SURVEY_PAUSE_MS;
      return;
    }
    this.#waitingSince = undefined;
    const changes = this.#withOldReleases(settled);
    if (changes.reduce((sum, change) => sum + workOf(change), 0) <= LARGEST_SMALL_CHANGE) this.#take(changes);
    else this.#hooks.compileAway(() => this.#take(changes));
  }

  /** What the path has become, if that differs and has settled. A new stamp alone is noted in passing. */
  #settledChange(state: PathState): PathState | undefined {
    try {
      // Nearly every check ends here.
      if (!state.isRecent && isSameStamp(state.stamp, statOrFail(state.path)) && !this.#unsettled.has(state)) {
        return undefined;
      }
      const now = lookAt(state);
      const isRestamped = !isSameStamp(state.stamp, now.stamp);
      const isInUse = !!(state.bytes ?? state.entries) || state.kind !== now.kind;
      if (isRestamped && isInUse && !this.#hasSettled(state, now)) return undefined;
      const next = isRestamped || (state.isRecent && isOld(now.stamp)) ? reloaded(state, now) : state;
      // A write may have begun between the look and the read.
      if (next.bytes !== state.bytes && !isSameStamp(now.stamp, statOrFail(state.path))) return undefined;
      const isSame = next.kind === state.kind && next.bytes === state.bytes && next.entries === state.entries;
      if (!isSame || next.real !== state.real) return next;
      this.#take([[state, next]]);
    } catch (error) {
      this.#hooks.warn(`Keeping the last good version.\n${messageOf(error)}`);
    }
    return undefined;
  }

  #hasSettled(state: PathState, { kind, stamp }: PathState): boolean {
    const now = performance.now();
    const known = this.#unsettled.get(state);
    const since = known && isSameStamp(known.stamp, stamp) ? known.since : now;
    this.#unsettled.set(state, { stamp, since, changingSince: known?.changingSince ?? now });
    if (now - since >= SETTLE_MS) return true;
    // A path's own time spares a quiet site from watching it for a second. A folder's tells when a file left it. But the
    // system empties a file a moment before it sets the time, so that of an empty file may be the old content's.
    return !(kind === 'file' && stamp?.size === 0) && isOld(stamp ?? stampAbove(state.path));
  }

  /**
   * Where a link now leads to another release, a module may have the same bytes while a file that it imports has not.
   * That file was read by its real path, in the old release, which never changes. So its readers must look again.
   */
  #withOldReleases(changes: readonly Change[]): Change[] {
    const releases = new Set(
      changes.flatMap(([{ real: from }, { real: to }]) => (from && to && from !== to ? differingStart(from, to) : [])),
    );
    if (releases.size === 0) return [...changes];
    const outdated = [...this.#snapshot.states].flatMap((state): Change[] =>
      state.bytes && [...releases].some((folder) => state.path === folder || isInside(folder, state.path))
        ? [[state, { ...state, bytes: state.bytes.subarray() }]]
        : [],
    );
    return [...outdated, ...changes];
  }

  #take(changes: readonly Change[]): void {
    for (const [state, next] of changes) {
      Object.assign(state, next, { readers: next.bytes === state.bytes ? state.readers : 0 });
      this.#unsettled.delete(state);
    }
  }
}

function isOld(stamp: Stamp | undefined): boolean {
  return !!stamp && Date.now() - stamp.ctimeMs >= SETTLE_MS;
}

function stampAbove(file: string): Stamp | undefined {
  const folder = path.dirname(file);
  return folder === file ? undefined : (stat(folder) ?? stampAbove(folder));
}

/** About how many templates and styles a change makes to compile. */
function workOf([state, next]: Change): number {
  const known = new Set(state.entries?.map(({ name }) => name));
  const added = (next.entries ?? []).filter(({ name }) => !known.has(name));
  const ofAdded = added.map(({ name, kind }) =>
    kind === 'folder' ? disk.list(path.join(state.path, name)).length : 1,
  );
  return ofAdded.reduce((sum, count) => sum + count, next.bytes === state.bytes ? 0 : state.readers);
}

/** `/app/releases/1` for `/app/releases/1/views/a.pug` and `/app/releases/2/views/a.pug`. */
function differingStart(from: string, to: string): string {
  return path.basename(from) === path.basename(to) ? differingStart(path.dirname(from), path.dirname(to)) : from;
}
