import type { Text } from './runtime/manifest.ts';

/** A list in which each text stands once. */
export class Table {
  readonly #indexes = new Map<string, number>();

  get texts(): string[] {
    return [...this.#indexes.keys()];
  }

  add(text: string): number {
    if (!this.#indexes.has(text)) this.#indexes.set(text, this.#indexes.size);
    return this.#indexes.get(text) as number;
  }
}

/** About one `}` in this many ends a chunk. */
const CUT_EVERY = 16;
const LETTERS_JUDGED = 12;

/** Cuts long texts where their own content says, so that two texts with a part in common have chunks in common. */
export class Chunks extends Table {
  cut(text: string): Text {
    const chunks: number[] = [];
    let start = 0;
    for (let end = text.indexOf('}') + 1; end > 0; end = text.indexOf('}', end) + 1) {
      let sum = 0;
      for (const letter of text.slice(Math.max(0, end - LETTERS_JUDGED), end))
        sum = (sum * 31 + letter.charCodeAt(0)) % 65_521;
      if (sum % CUT_EVERY !== 0) continue;
      chunks.push(this.add(text.slice(start, end)));
      start = end;
    }
    return start < text.length ? [...chunks, this.add(text.slice(start))] : chunks;
  }
}
