import { matchLines } from './compare.ts';
import { bomOf, joinLines, type Line, storedLines } from './endings.ts';

/** A file's text as lines that keep their own endings. Indexes count from 0. */
export class Lines {
  readonly #bom: string;
  #lines: Line[];

  constructor(text: string) {
    this.#bom = bomOf(text);
    this.#lines = storedLines(text.slice(this.#bom.length));
  }

  textAt(index: number): string {
    return this.#lines[index]?.text ?? '';
  }

  /**
   * Turns the lines from `first` on, which read as `before`, into `after`. Those that are in both keep their bytes.
   * `write` gives the stored text of the others.
   */
  rewrite(first: number, before: readonly string[], after: readonly string[], write = (line: string) => line): this {
    const old = this.#lines.slice(first, first + before.length);
    const sources = matchLines(before, after);
    const taken = new Set(sources);
    let ending = this.#endingNear(first);
    let next = 0;
    const lines = after.map((line, index): Line => {
      const source = sources[index];
      // A changed line ends as the one that it replaces, and an added one as the line above.
      const model = source ?? (next < old.length && !taken.has(next) ? next : undefined);
      if (model !== undefined) [ending, next] = [old[model]?.ending || ending, model + 1];
      return { text: source === undefined ? write(line) : (old[source]?.text ?? ''), ending };
    });
    const kept = this.#lines.slice(0, first).map((line) => (line.ending ? line : { ...line, ending }));
    const all = [...kept, ...lines, ...this.#lines.slice(first + before.length)];
    this.#lines = all.map((line, index) => (index < all.length - 1 ? line : { ...line, ending: '' }));
    return this;
  }

  toString(): string {
    return this.#bom + joinLines(this.#lines);
  }

  #endingNear(index: number): string {
    return this.#lines[index - 1]?.ending || this.#lines[0]?.ending || '\n';
  }
}
