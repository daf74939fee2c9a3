// The engine's memos hold closures, so they end with the process, and they run again whenever their module's file
// changes. Below them, this keeps what Sass, esbuild and Terser gave, as plain data. An entry is found by what the tool
// was given, and holds every answer that the disk gave meanwhile. It is used only if the disk still gives the same ones.
// Asking again also tells the memo above which files to watch, just as running the tool would have.

import { LRUCache } from 'lru-cache';
import { CacheFolder } from '../files/cache-folder.ts';
import type { Files } from '../files/disk.ts';
import { type DiskAnswer, Recording, sha256, stillHold } from '../files/recording.ts';
import { ownVersion } from './versions.ts';

/** In characters of JSON. Bootstrap takes about 600,000. */
const MOST_IN_MEMORY = 4_000_000;

export interface Work<T> {
  /** All that the result depends on, apart from files: the tool's version, its options and its input. */
  readonly given: unknown;
  readonly files: Files;
  /** The result must be plain data. */
  compute(files: Recording): T;
  /** Whether a result that was just computed may be kept. */
  mayKeep?(result: T, files: Recording): boolean;
  /** A further test of a result that was kept, once its files are known to be the same. */
  holds?(result: T): boolean;
}

interface Entry<T> {
  readonly answers: readonly DiskAnswer[];
  readonly result: T;
}

export class ResultCache {
  readonly #folder: CacheFolder | undefined;
  readonly #recent = new LRUCache<string, string>({ maxSize: MOST_IN_MEMORY, sizeCalculation: (json) => json.length });

  /** Without a folder, results are kept in memory alone. */
  constructor(folder?: string) {
    this.#folder = folder === undefined ? undefined : new CacheFolder(folder);
  }

  /** Within one process, only Sass is asked the same twice. So the other tools keep results only where this is set. */
  get isOnDisk(): boolean {
    return this.#folder !== undefined;
  }

  remember<T>({ given, files, compute, mayKeep, holds }: Work<T>): T {
    const key = sha256(JSON.stringify([ownVersion(), process.version, given]));
    const json = this.#recent.get(key) ?? this.#folder?.read(key);
    const kept: Entry<T> | undefined = json && JSON.parse(json);
    if (kept && stillHold(kept.answers, files) && (holds?.(kept.result) ?? true)) return kept.result;

    const recording = new Recording(files);
    const result = compute(recording);
    if (mayKeep?.(result, recording) ?? true) {
      const entry = JSON.stringify({ answers: recording.answers, result } satisfies Entry<T>);
      this.#recent.set(key, entry);
      this.#folder?.write(key, entry);
    }
    return result;
  }
}
