import { LRUCache } from 'lru-cache';
import type { Files } from '../files/disk.ts';
import { type Answer, Recording, sha256, stillHold } from '../files/recording.ts';

/** In characters of JSON. Bootstrap takes about 600,000. */
const MOST_IN_MEMORY = 4_000_000;

interface Entry<T> {
  readonly answers: readonly Answer[];
  readonly result: T;
}

/**
 * The results of slow tools, as plain data. The engine's memos run again whenever their module's file changes. This
 * finds a result by what the tool was given, so an edit to a template does not compile the framework beside it.
 */
export class ResultCache {
  readonly #recent = new LRUCache<string, string>({ maxSize: MOST_IN_MEMORY, sizeCalculation: (json) => json.length });

  /** `given` is all that the result depends on, apart from what `compute` asks of the files that it is passed. */
  remember<T>(given: unknown, files: Files, compute: (files: Files) => T): T {
    const key = sha256(JSON.stringify(given));
    const json = this.#recent.get(key);
    const kept: Entry<T> | undefined = json && JSON.parse(json);
    if (kept && stillHold(kept.answers, files)) return kept.result;

    const recording = new Recording(files);
    const result = compute(recording);
    this.#recent.set(key, JSON.stringify({ answers: recording.answers, result } satisfies Entry<T>));
    return result;
  }
}
