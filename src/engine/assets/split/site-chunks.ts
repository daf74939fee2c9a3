import type { StaticFile } from '../../../assets/types.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import type { Context } from '../../context.ts';
import { VERSIONS_KEPT } from '../bundle-file.ts';
import type { SiteContents } from '../site-bundle.ts';
import { ChunkSet } from './chunk-set.ts';

/** A site's chunks as they follow its edits. Unless assets are split, it has none and builds nothing. */
export class SiteChunks {
  readonly #context: Context;
  readonly #sets = new WeakMap<SiteContents, ChunkSet>();
  /** The newest first, for pages that were sent before an edit and may still call `import()`. */
  #versions: readonly ChunkSet[] = [];
  /** What esbuild made for the newest set, and for one that is under way. Most edits change little of it. */
  #built = new Map<string, unknown>();

  constructor(context: Context) {
    this.#context = context;
  }

  of(contents: SiteContents): ChunkSet | undefined {
    for (const _step of this.#steps(contents));
    return this.#sets.get(contents);
  }

  /** The sets that a page may link, the best first. A view that keeps its last good version may need an earlier one. */
  candidates(contents: SiteContents, mayBeEarlier: boolean): [ChunkSet, ...ChunkSet[]] {
    return [this.of(contents) as ChunkSet, ...(mayBeEarlier ? this.#versions : [])];
  }

  /** A chunk or its map, or any file of an earlier version. */
  file(name: string, contents: SiteContents): StaticFile | undefined {
    for (const set of [this.of(contents), ...this.#versions]) {
      const file = set?.file(name) ?? set?.contents.staticFiles.get(name);
      if (file) return file;
    }
    return undefined;
  }

  /** Builds the chunks in short steps, if they have been asked for before. A failure is left to the request that meets it. */
  *updates(contents: SiteContents): Generator<unknown> {
    if (this.#versions.length === 0) return;
    const steps = this.#steps(contents);
    while (attempt(() => steps.next()).value?.done === false) yield;
  }

  *#steps(contents: SiteContents): Generator<unknown> {
    const { settings, results, warn } = this.#context;
    if (settings.assets !== 'split' || this.#sets.has(contents)) return;
    const { scripts: options, dev, sourceMaps } = settings;
    const set = new ChunkSet(contents, { options, results, minify: !dev, sourceMaps });
    const used = new Map<string, unknown>();
    yield* set.build(<T>(key: string, make: () => T): T => {
      const value = (used.get(key) ?? this.#built.get(key) ?? make()) as T;
      for (const kept of [used, this.#built]) kept.set(key, value);
      return value;
    });
    // A fault may pass with no edit, as when an install ends.
    this.#built = new Map([...used].filter(([, value]) => !Object(value).errors?.length));
    for (const { message } of set.errors) warn(`A module's scripts are left out of the bundle.\n${message}`);
    this.#sets.set(contents, set);
    // Most edits change no chunk, and must not push out a version that pages still need.
    const differs = ({ chunks }: ChunkSet): boolean => [...chunks.keys()].some((name) => !set.chunks.has(name));
    this.#versions = [set, ...this.#versions.filter(differs)].slice(0, VERSIONS_KEPT);
  }
}
