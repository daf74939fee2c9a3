import { VengeanceError } from '../../../diagnostics/error.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import { sourceFile, startOf } from '../../../diagnostics/position.ts';
import type { FileChange } from '../../../files/atomic-write.ts';
import { disk } from '../../../files/disk.ts';
import { refuse } from '../../edits/refuse.ts';
import type { FileVersion } from '../../protocol/files.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import { bytesOf, exactText, versionOf } from '../storage/text.ts';
import { conflictIn, isSame } from '../storage/write.ts';

/** One request that changes a file: `entry` is that file, and `pending` collects all that is to be saved. */
export interface EditJob {
  readonly pending: PendingFiles;
  readonly entry: CatalogueEntry;
  readonly project: CompiledProject;
}

/** The text of some files as an edit changes it, before any is saved. Each is read from disk once. */
export class PendingFiles {
  readonly #originals = new Map<string, Buffer | undefined>();
  readonly #texts = new Map<string, string>();
  /** For each file that is a copy, the original's bytes, whose encoding the copy keeps. */
  readonly #copied = new Map<string, Buffer | undefined>();
  readonly #removed = new Set<string>();

  /** Throws a conflict unless the file is at this version, or with none, is not there. */
  expect(file: string, version: FileVersion | undefined): void {
    const bytes = this.#original(file);
    if ((bytes && versionOf(bytes)) !== version) throw conflictIn(file);
  }

  read(file: string): string {
    const text = this.#texts.get(file) ?? exactText(this.#original(file) ?? Buffer.alloc(0));
    if (text !== undefined) return text;
    throw new VengeanceError('FILE_ENCODING', {
      message: 'This file is neither UTF-8 nor UTF-16, so saving it would change letters that were not edited.',
      fix: 'Save it with the encoding UTF-8.',
      at: startOf(sourceFile(file, '')),
    });
  }

  write(file: string, text: string): void {
    if (text !== this.read(file)) this.#texts.set(file, text);
  }

  /** If `change` fails, the edit is refused with its reason, after the sentence `lead`. */
  rewrite(file: string, lead: string, change: (text: string) => string): void {
    const { value, error } = attempt(() => change(this.read(file)));
    if (error) {
      const { message, fix } = VengeanceError.problemOf(error);
      refuse(`${lead} ${message}`, fix);
    }
    this.write(file, value);
  }

  create(file: string, text: string): void {
    if (this.#texts.has(file)) throw conflictIn(file);
    this.#originals.set(file, undefined);
    this.#texts.set(file, text);
  }

  copy(from: string, to: string): void {
    this.create(to, this.read(from));
    this.#copied.set(to, this.#original(from));
  }

  remove(file: string): void {
    this.#original(file);
    this.#removed.add(file);
  }

  /** New files come first: they may hold text that has been taken out of another. */
  get writes(): (FileChange & { readonly after: Buffer })[] {
    const all = Array.from(this.#texts, ([file, text]) => {
      const before = this.#originals.get(file);
      return { file, before, after: bytesOf(text, before ?? this.#copied.get(file)) };
    });
    return all
      .filter(({ before, after }) => !isSame(before, after))
      .sort((a, b) => Number(!!a.before) - Number(!!b.before));
  }

  /** To be made after the writes, so that a kill between the two loses nothing. */
  get removals(): FileChange[] {
    return Array.from(this.#removed, (file) => ({ file, before: this.#originals.get(file), after: undefined }));
  }

  /** The bytes of the files that it makes or changes. */
  get contents(): Map<string, Buffer> {
    return new Map(this.writes.map(({ file, after }) => [file, after]));
  }

  #original(file: string): Buffer | undefined {
    if (!this.#originals.has(file)) this.#originals.set(file, disk.read(file));
    return this.#originals.get(file);
  }
}
