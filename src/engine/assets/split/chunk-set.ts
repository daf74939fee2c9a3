import { shortHash } from '../../../assets/hash.ts';
import type { CompiledScripts } from '../../../assets/scripts/compile.ts';
import { FRAMES_RUNTIME } from '../../../assets/scripts/frames.ts';
import { type ChunkPart, chunkFiles, chunkName } from '../../../assets/split/chunk.ts';
import { buildGroup, groupsOf } from '../../../assets/split/module-parts.ts';
import { partitionFreely, partitionInOrder } from '../../../assets/split/partition.ts';
import { corePart, framesPart, loaderPart, runnerPart, runtimePart } from '../../../assets/split/runtime-parts.ts';
import { type PartSettings, runtimeNamesIn, type ScriptPart } from '../../../assets/split/script-parts.ts';
import { type StylePart, StyleParts } from '../../../assets/split/style-parts.ts';
import type { StaticFile } from '../../../assets/types.ts';
import type { VengeanceError } from '../../../diagnostics/error.ts';
import { reachable } from '../../../flow/reachable.ts';
import { writeParts } from '../../../html/chunk-format.ts';
import type { AssetSet } from '../asset-set.ts';
import type { SiteContents } from '../site-bundle.ts';

/** What one page needs, each list in the order of the bundle. */
export interface PageParts {
  readonly styles: readonly StylePart[];
  /** Binding's core and the code for frames. They go with the loader, since they are equal on many pages. */
  readonly base: readonly ScriptPart[];
  /** The functions of binding's runtime that its modules call. */
  readonly runtime: readonly ScriptPart[];
  readonly scripts: readonly ScriptPart[];
}

/** Gives what an earlier build made under this key, or else makes it. */
export type Reuse = <T>(key: string, make: () => T) => T;

/** One of them is for the loader. */
const MOST_REQUESTS = 6;
const MOST_OF_A_LANGUAGE = 3;

/** The chunks of a site at one moment. They depend on nothing but its files, so every process has the same. */
export class ChunkSet {
  readonly contents: SiteContents;
  /** The parts of each chunk, by its name. */
  readonly chunks = new Map<string, readonly ChunkPart[]>();
  /** Why some modules that each compile have no part. */
  readonly errors: VengeanceError[] = [];
  /** The part of binding's runtime that serves any module of the site, if one has binding. */
  wholeRuntime: ScriptPart | undefined;
  /** A hash of all the parts, in their order. */
  release = '';
  readonly #settings: PartSettings;
  readonly #styles: StyleParts;
  readonly #scripts = new Map<string, ScriptPart>();
  /** The part of each module, by its id, and those of the runtime, by the keys below. */
  readonly #entries = new Map<string, ScriptPart>();
  readonly #bundled: ReadonlyMap<string, CompiledScripts>;
  readonly #ranks = new Map<ChunkPart, number>();
  readonly #pagesWith = new Map<ChunkPart, number[]>();
  readonly #files = new Map<string, StaticFile[]>();

  constructor(contents: SiteContents, settings: PartSettings) {
    this.contents = contents;
    this.#settings = settings;
    this.#styles = new StyleParts(contents.styles, settings.sourceMaps);
    this.#bundled = new Map(contents.scripts.map((scripts) => [scripts.id, scripts]));
  }

  get loader(): ScriptPart {
    return this.#entries.get(LOADER) as ScriptPart;
  }

  /** Builds every part, with a pause after each run of esbuild. Nothing else may be called until this has ended. */
  *build(reuse: Reuse): Generator<unknown> {
    const settings = this.#settings;
    const add = (key: string, make: () => ScriptPart): ScriptPart => {
      const part = reuse(key, make);
      this.#scripts.set(part.id, part);
      this.#entries.set(key, part);
      return part;
    };
    yield add(LOADER, () => loaderPart(settings));
    const modules = this.contents.scripts.filter(({ id }) => id !== FRAMES_RUNTIME);
    const core = modules.length > 0 ? add(CORE, () => corePart(settings)).id : '';
    if (modules.some(({ fences }) => fences.length > 0)) yield add(RUNNER, () => runnerPart(settings));
    for (const { scripts } of [this.contents, ...this.contents.pages]) {
      const frames = scripts.find(({ id }) => id === FRAMES_RUNTIME);
      if (frames) yield add(framesKey(frames), () => framesPart(frames, settings));
      const names = this.#runtimeNames(scripts);
      if (names) yield add(runtimeKey(names), () => runtimePart(names, core, settings));
    }
    this.wholeRuntime = this.#entries.get(runtimeKey(this.#runtimeNames(modules) ?? []));
    for (const group of groupsOf(modules)) {
      const { parts, entries, errors } = reuse(group.map(versionOf).join(), () => buildGroup(group, core, settings));
      for (const part of parts) this.#scripts.set(part.id, part);
      for (const [module, id] of entries) this.#entries.set(module, this.#scripts.get(id) as ScriptPart);
      yield this.errors.push(...errors);
    }
    this.#plan();
  }

  /** Of those of `assets` that the site has. */
  partsOf({ styles, scripts }: Pick<AssetSet, 'styles' | 'scripts'>): PageParts {
    const frames = scripts.find(({ id }) => id === FRAMES_RUNTIME);
    const names = this.#runtimeNames(scripts);
    // What is not a view on disk may need a kind that no page has. The whole site's kind covers it.
    const wholeFrames = this.#bundled.get(FRAMES_RUNTIME);
    const ofFrames =
      frames && wholeFrames && (this.#entries.get(framesKey(frames)) ?? this.#entries.get(framesKey(wholeFrames)));
    const runtime = names && (this.#entries.get(runtimeKey(names)) ?? this.wholeRuntime);
    const runner = scripts.some(({ fences }) => fences.length > 0) ? this.#entries.get(RUNNER) : undefined;
    const entries = [runtime, runner, ...scripts.map(({ id }) => this.#entries.get(id))].filter((part) => !!part);
    const needed = reachable(entries, ({ imports }) => imports.map((id) => this.#scripts.get(id) as ScriptPart));
    const core = this.#entries.get(CORE);
    return {
      styles: this.#ranked(new Set(styles.flatMap((style) => this.#styles.of(style) ?? []))),
      base: [...(core && needed.has(core) ? [core] : []), ...(ofFrames ? [ofFrames] : [])],
      runtime: runtime ? [runtime] : [],
      scripts: this.#ranked([...needed].filter((part) => part !== core && part !== runtime)),
    };
  }

  /** The chunks that a page links, in order. One that no view on disk has is not served, so its parts come singly. */
  chunksOf(parts: PageParts): (readonly ChunkPart[])[] {
    return this.#partition(parts).flatMap((chunk) =>
      this.chunks.has(chunkName(chunk)) ? [chunk] : chunk.map((part) => [part]),
    );
  }

  /** As the loader reads them. */
  list(parts: readonly ChunkPart[]): string {
    return writeParts(
      parts.flatMap((part) => (part === this.loader ? [] : [[this.#ranks.get(part) as number, part.id] as const])),
    );
  }

  /** A chunk, or its map. */
  file(name: string): StaticFile | undefined {
    const own = name.replace(/\.map$/, '');
    const parts = this.chunks.get(own);
    if (parts && !this.#files.has(own)) this.#files.set(own, chunkFiles(parts, this.#settings.sourceMaps));
    return this.#files.get(own)?.find((file) => file.name === name);
  }

  #plan(): void {
    // The runtime's parts run first, and then the modules' in the order of the bundle.
    const ofModules = new Set(this.contents.scripts.flatMap(({ id }) => this.#entries.get(id) ?? []));
    const scripts = [...[...this.#scripts.values()].filter((part) => !ofModules.has(part)), ...ofModules];
    for (const parts of [this.#styles.all, scripts]) {
      for (const [rank, part] of parts.entries()) {
        this.#ranks.set(part, rank);
        this.chunks.set(chunkName([part]), [part]);
      }
    }
    this.release = shortHash([...this.chunks.keys()].join());
    const pages = this.contents.pages.map((page) => this.partsOf(page));
    for (const [index, { styles, runtime, scripts }] of pages.entries()) {
      for (const part of [...styles, ...runtime, ...scripts]) {
        if (!this.#pagesWith.has(part)) this.#pagesWith.set(part, []);
        this.#pagesWith.get(part)?.push(index);
      }
    }
    // Most layouts are never rendered alone, so they have no say in what pages share.
    const all = [...pages, ...this.contents.layouts.map((layout) => this.partsOf(layout))];
    for (const chunk of all.flatMap((page) => this.#partition(page))) this.chunks.set(chunkName(chunk), chunk);
  }

  #partition({ styles, base, runtime, scripts }: PageParts): (readonly ChunkPart[])[] {
    const pagesWith = (part: ChunkPart): number[] => this.#pagesWith.get(part) ?? [];
    const sheets = partitionInOrder(styles, MOST_OF_A_LANGUAGE, pagesWith);
    const most = Math.min(MOST_OF_A_LANGUAGE, MOST_REQUESTS - 1 - sheets.length);
    return [...sheets, [this.loader, ...base], ...partitionFreely([...runtime, ...scripts], most, pagesWith)];
  }

  #ranked<Part extends ChunkPart>(parts: Iterable<Part>): Part[] {
    return [...parts].sort((a, b) => (this.#ranks.get(a) as number) - (this.#ranks.get(b) as number));
  }

  /** Undefined where none of the modules has binding. A module's part holds its code for the whole site's pages. */
  #runtimeNames(scripts: readonly CompiledScripts[]): string[] | undefined {
    const codes = scripts.flatMap(({ id }) => {
      const { instance, units } = this.#bundled.get(id) ?? {};
      return (instance && units?.get(instance.key)?.code) ?? [];
    });
    return codes.length > 0 ? runtimeNamesIn(codes.join()) : undefined;
  }
}

// No module's id has a space.
const LOADER = 'the loader';
const RUNNER = 'the runner';
const CORE = 'the core';
const framesKey = ({ hash }: CompiledScripts): string => `frames ${hash}`;
const runtimeKey = (names: readonly string[]): string => `runtime ${names}`;

/** A source map changes when a fence only moves. */
function versionOf({ id, hash, units }: CompiledScripts): string {
  return `${id}/${hash}/${Array.from(units.values(), ({ source }) => source.start.line).sort()}`;
}
