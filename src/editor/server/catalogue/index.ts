/*
 * The catalogue lists the project's views, partials, modules and models. Requests name a file by its id here and never
 * by a path, so nothing else can be opened. Each entry holds a summary of the file, and the other files that it is made
 * of. After a change on disk, only the entries that depend on the changed paths are read again, unless a file may have
 * come or gone. A summary that is unchanged stays the same object, which is how `update` finds what to tell the tabs.
 */

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { VengeanceError } from '../../../diagnostics/error.ts';
import type { Memo } from '../../../engine/cache/memo.ts';
import type { Site } from '../../../engine/site.ts';
import { disk } from '../../../files/disk.ts';
import { isInside, relativeUrl } from '../../../files/paths.ts';
import { isPug } from '../../../files/pug-names.ts';
import { type ListedFile, listFiles, partialAt } from '../../../language/listing.ts';
import { whyReadOnly } from '../../../language/read-only.ts';
import { MODULE_EXTENSION } from '../../../modules/names.ts';
import type { ChangeNotice, Summary } from '../../protocol/api.ts';
import type { FileId } from '../../protocol/files.ts';
import { type FileFacts, factsOf } from './facts.ts';
import { idOf } from './id.ts';

export interface CatalogueEntry {
  readonly listed: ListedFile;
  /** This always describes the file as it is now. The other members are as of the last update. */
  readonly memo: Memo<FileFacts | undefined>;
  readonly parts: readonly string[];
  readonly summary: Summary;
}

type Difference = Pick<ChangeNotice, 'changed' | 'removed'>;

/** The files that a request may name. An update reads only the files that a change can have touched. */
export class Catalogue {
  readonly #folder: string;
  readonly #site: Site;
  readonly #listing: Memo<ListedFile[]>;
  readonly #entries = new Map<string, CatalogueEntry>();
  readonly #files = new Map<FileId, string>();

  constructor(folder: string, site: Site) {
    this.#folder = folder;
    this.#site = site;
    this.#listing = site.context.memo((inputs) => listFiles(site.context, inputs));
  }

  get entries(): CatalogueEntry[] {
    return [...this.#entries.values()];
  }

  at(file: string | undefined): CatalogueEntry | undefined {
    return this.#entries.get(file ?? '');
  }

  fileOf(id: FileId): string | undefined {
    return this.#files.get(id);
  }

  get(id: FileId): CatalogueEntry {
    const entry = this.at(this.fileOf(id));
    if (entry) return entry;
    throw new VengeanceError('EDIT_UNKNOWN_FILE', {
      message: 'This file is not in the project, or is there no longer.',
      fix: 'Open another one.',
    });
  }

  shownPath(file: string): string {
    return relativeUrl(this.#folder, file);
  }

  /** A message in which the project's files are named from its folder. */
  withShownPaths(text: string): string {
    const startsPath = (at: number): boolean => !/[^\s`'"(]/.test(text[at - 1] ?? '');
    return text.replaceAll(this.#folder + path.sep, (folder, at: number) => (startsPath(at) ? '' : folder));
  }

  /** The files that include or extend this one. */
  hostsOf(file: string): CatalogueEntry[] {
    return this.entries.filter(({ listed, parts }) => listed.file !== file && parts.includes(file));
  }

  /** Takes in changes to these paths, or with none, to any. Those in `edited` count as changed even if their summary is not. */
  update(paths?: readonly string[], edited: readonly string[] = []): Difference {
    const before = new Map(this.#entries);
    if (paths?.every((file) => !this.#changesList(file))) this.#readAround(paths);
    else this.#readAll();
    this.#readPartials(before);
    return {
      changed: this.entries.flatMap(({ listed, summary }) =>
        summary !== before.get(listed.file)?.summary || edited.includes(listed.file) ? summary : [],
      ),
      removed: [...before].flatMap(([file, { summary }]) => (this.#entries.has(file) ? [] : summary.id)),
    };
  }

  /** Whether a listed file may have come or gone at this path. */
  #changesList(file: string): boolean {
    const kind = disk.kind(file);
    if (this.#entries.has(file)) return kind !== 'file';
    if (kind === 'file') return isPug(file) || file.endsWith(MODULE_EXTENSION);
    return (
      kind === 'folder' ||
      this.entries.some(({ parts, listed }) => [listed.file, ...parts].some((part) => isInside(file, part)))
    );
  }

  #readAround(paths: readonly string[]): void {
    for (const { listed, parts, summary } of this.entries) {
      // What a broken file lacks may be anywhere.
      const isTouched = summary.isBroken || paths.some((file) => file === listed.file || parts.includes(file));
      if (isTouched) this.#read(listed);
    }
  }

  #readAll(): void {
    const listed = this.#listing.get();
    const files = new Set(listed.map(({ file }) => file));
    for (const [file, entry] of this.#entries) {
      if (entry.listed.kind === 'partial') this.#read(entry.listed);
      else if (!files.has(file)) this.#drop(file);
    }
    for (const one of listed) this.#read(one);
  }

  /** Lists newly included files. A partial stays listed, so that a typo in the `include` does not close it. */
  #readPartials(before: ReadonlyMap<string, CatalogueEntry>): void {
    const fresh = this.entries.filter((entry) => entry !== before.get(entry.listed.file));
    for (const file of fresh.flatMap(({ parts }) => parts)) {
      const partial = this.#entries.has(file) ? undefined : partialAt(file, this.#site.context);
      if (partial) this.#read(partial);
    }
  }

  #read(listed: ListedFile): void {
    const { file, name } = listed;
    const { context } = this.#site;
    const known = this.#entries.get(file);
    const isSameFile = known && isDeepStrictEqual(known.listed, listed);
    const memo = isSameFile ? known.memo : context.memo((inputs) => factsOf(listed, this.#site, inputs));
    const facts = memo.get();
    // A README is left out, but not a module that has lost its sections halfway through some typing.
    if (!facts || (facts.error?.code === 'NOT_A_MODULE' && !known)) {
      this.#drop(file);
      return;
    }
    const id = idOf(this.#folder, file);
    const readOnly = whyReadOnly(file, context);
    const kind = facts.kind ?? known?.summary.kind ?? 'module';
    const made = { id, kind, name, path: this.shownPath(file), readOnly, ...facts.summary };
    const summary = known && isDeepStrictEqual(known.summary, made) ? known.summary : made;
    this.#entries.set(file, { listed, memo, parts: facts.parts, summary });
    this.#files.set(id, file);
  }

  #drop(file: string): void {
    this.#entries.delete(file);
    this.#files.delete(idOf(this.#folder, file));
  }
}
