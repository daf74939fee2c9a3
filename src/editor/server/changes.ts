import path from 'node:path';
import { attempt } from '../../diagnostics/outcome.ts';
import { disk, stat } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { type Watcher, watchFolders } from '../../files/watch.ts';
import { foldersOf } from '../../language/listing.ts';
import type { ChangeNotice, History } from '../protocol/api.ts';
import type { FileVersion } from '../protocol/files.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import type { CompiledProject } from './project.ts';
import { versionOf } from './storage/text.ts';

const MOST_BYTES_HASHED = 8 * 2 ** 20;

/** Keeps the catalogue in step with the disk, and tells every tab. */
export class ChangeBroadcaster {
  readonly #project: CompiledProject;
  readonly #history: () => History;
  readonly #listeners = new Set<(change: ChangeNotice) => void>();
  /**
   * Each file as the tabs last heard of it. The watcher reports the editor's own writes too, which must not be sent
   * twice.
   */
  readonly #told = new Map<string, { version: FileVersion | undefined; mode: number | undefined }>();
  readonly #watchers: Watcher[] = [];
  readonly #outerParts = new Set<string>();
  #folders: readonly string[] = [];
  /** It starts from the clock, so that it keeps rising for a tab that stays open while the editor restarts. */
  #revision = Date.now();

  constructor(project: CompiledProject, history: () => History) {
    this.#project = project;
    this.#history = history;
  }

  get revision(): number {
    return this.#revision;
  }

  listen(listener: (change: ChangeNotice) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  watch(otherFolders: readonly string[]): void {
    const { context } = this.#project.site;
    const loadPaths = [context.settings.sass.loadPaths ?? []].flat().map((folder) => path.resolve(String(folder)));
    this.#folders = [...foldersOf(context), ...loadPaths, ...otherFolders];
    this.#watchers.push(watchFolders(this.#folders, (paths) => this.#hear(paths.filter((file) => !isScratch(file)))));
    this.#watchOuterParts(this.#project.catalogue.entries);
  }

  /** Takes in changes to these paths. */
  announce(paths: readonly string[]): void {
    for (const file of paths) {
      if (disk.kind(file) === 'folder') this.#told.clear();
      else this.#told.set(file, { version: versionAt(file), mode: stat(file)?.mode });
    }
    this.#project.engine.begin();
    const version = paths.length === 1 ? this.#told.get(paths[0] as string)?.version : undefined;
    this.#send({ ...this.#project.catalogue.update(paths, paths), version });
  }

  /** Looks for changes to these files, or to any, that the watcher has not reported yet. */
  catchUp(files?: readonly string[]): void {
    this.#project.engine.begin();
    const difference = this.#project.catalogue.update(files);
    if (difference.changed.length + difference.removed.length > 0) this.#send(difference);
  }

  close(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
  }

  #hear(paths: readonly string[]): void {
    const news = paths.filter((file) => !this.#wasTold(file));
    // A module root that has gone is reported by the next request.
    if (news.length > 0) attempt(() => this.announce(news));
  }

  /** Watches the sources that lie outside the site's folders, such as a file of the app that a script imports. */
  #watchOuterParts(entries: readonly CatalogueEntry[]): void {
    if (this.#watchers.length === 0) return;
    for (const file of entries.flatMap(({ parts }) => parts)) {
      const isWatched = this.#outerParts.has(file) || this.#folders.some((folder) => isInside(folder, file));
      if (isWatched || file.split(path.sep).includes('node_modules')) continue;
      this.#outerParts.add(file);
      this.#watchers.push(watchFolders([file], () => this.#hear([file])));
    }
  }

  #wasTold(file: string): boolean {
    const told = this.#told.get(file);
    return !!told && disk.kind(file) !== 'folder' && told.mode === stat(file)?.mode && told.version === versionAt(file);
  }

  #send(difference: Pick<ChangeNotice, 'changed' | 'removed' | 'version'>): void {
    const { catalogue } = this.#project;
    this.#watchOuterParts(difference.changed.map(({ id }) => catalogue.get(id)));
    const change = { revision: ++this.#revision, ...difference, history: this.#history() };
    for (const listener of this.#listeners) listener(change);
  }
}

/** Whether a file is another program's temporary one, such as the swap file of a text editor. */
function isScratch(file: string): boolean {
  return path.basename(file).startsWith('.') && disk.kind(file) !== 'folder';
}

function versionAt(file: string): FileVersion | undefined {
  // Such as a video in the public folder.
  const stats = stat(file);
  if (stats && stats.size > MOST_BYTES_HASHED) return `${stats.size} ${stats.ctimeMs}`;
  const bytes = attempt(() => disk.read(file)).value;
  return bytes && versionOf(bytes);
}
