/** A line as it is stored. Only the last of a file has no ending. */
export interface Line {
  readonly text: string;
  readonly ending: string;
}

/** A file's text as lines that keep their own endings. Indexes count from 0. */
export class Lines {
  readonly #bom: string;
  readonly #lines: Line[];

  constructor(text: string) {
    this.#bom = text.startsWith('\uFEFF') ? '\uFEFF' : '';
    const pieces = text.slice(this.#bom.length).split(/(\r\n|\r|\n)/);
    this.#lines = pieces.flatMap((piece, at) => (at % 2 === 0 ? [{ text: piece, ending: pieces[at + 1] ?? '' }] : []));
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
    this.#lines.length = 0;
    for (const [index, line] of all.entries())
      this.#lines.push(index < all.length - 1 ? line : { ...line, ending: '' });
    return this;
  }

  toString(): string {
    return this.#bom + this.#lines.map(({ text, ending }) => text + ending).join('');
  }

  #endingNear(index: number): string {
    return this.#lines[index - 1]?.ending || this.#lines[0]?.ending || '\n';
  }
}

/** For each line of `after`, the index of the line of `before` that it is, if any. A moved line is found too. */
function matchLines(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const [head, tail] = commonEnds(before, after);
  const unused = new Map<string, number[]>();
  for (let index = before.length - tail - 1; index >= head; index--) {
    const line = before[index] ?? '';
    if (!unused.get(line)?.push(index)) unused.set(line, [index]);
  }
  return after.map((line, index) => {
    if (index < head) return index;
    return index < after.length - tail ? unused.get(line)?.pop() : index + before.length - after.length;
  });
}

/** How much two sequences share at their start, and of the rest at their end. */
export function commonEnds(before: ArrayLike<string>, after: ArrayLike<string>): [head: number, tail: number] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return [head, tail];
}

export function withPlainEndings(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
