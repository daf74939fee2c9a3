/** Past this many entries the inputs are unlikely to repeat, and searching would cost more than it saves. */
const MOST_ENTRIES = 16;

/**
 * A few results of one render, each with the inputs that it was worked out from. The rows of a list repeat each other's
 * work, and this is how they skip it. A memo only ever saves time: were it to find nothing, the page would be the same
 * to the byte. test/binding/rows.test.ts renders generated modules both ways to check that.
 */
export class RowMemo<Entry> {
  readonly #entries: Entry[] = [];

  /** `matches` is handed the input, so that a caller need make no closure for it. */
  find<Input>(matches: (entry: Entry, input: Input) => boolean, input: Input): Entry | undefined {
    const entries = this.#entries;
    for (let index = 0; index < entries.length; index++) {
      if (matches(entries[index] as Entry, input)) return entries[index];
    }
    return undefined;
  }

  add(entry: Entry): Entry {
    if (this.#entries.length < MOST_ENTRIES) this.#entries.push(entry);
    return entry;
  }
}
