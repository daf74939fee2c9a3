import path from 'node:path';
import { disk, type EntryKind, type FolderEntry } from '../../files/disk.ts';
import { compareNames } from '../../files/order.ts';

/** Files that are not saved yet, laid over the disk. Only the editor and the language server have any. */
export class Drafts {
  readonly #files: ReadonlyMap<string, Buffer>;
  /** By folder, what it will have once the drafts are saved and lacks now. */
  readonly #added = new Map<string, Map<string, EntryKind>>();

  constructor(files: ReadonlyMap<string, Buffer> = new Map()) {
    this.#files = files;
    for (const file of files.keys()) this.#add(file, 'file');
  }

  /** These drafts, with more laid over them. */
  with(files: ReadonlyMap<string, Buffer>): Drafts {
    return new Drafts(new Map([...this.#files, ...files]));
  }

  get isEmpty(): boolean {
    return this.#files.size === 0;
  }

  /** Whether the file's bytes, or the folder's entries, may differ from those on disk. */
  changes(file: string): boolean {
    return this.kind(file) !== undefined;
  }

  /** None where the drafts have no say. */
  kind(file: string): EntryKind | undefined {
    if (this.isEmpty) return undefined;
    if (this.#files.has(file)) return 'file';
    return this.#added.has(file) ? 'folder' : undefined;
  }

  read(file: string): Buffer | undefined {
    return this.#files.get(file) ?? disk.read(file);
  }

  list(folder: string): FolderEntry[] {
    const added = this.#added.get(folder);
    if (!added) return disk.list(folder);
    const entries = [...disk.list(folder), ...Array.from(added, ([name, kind]) => ({ name, kind }))];
    return entries.sort((a, b) => compareNames(a.name, b.name));
  }

  #add(file: string, kind: EntryKind): void {
    const folder = path.dirname(file);
    if (folder === file || disk.kind(file)) return;
    this.#added.set(folder, (this.#added.get(folder) ?? new Map()).set(path.basename(file), kind));
    this.#add(folder, 'folder');
  }
}
