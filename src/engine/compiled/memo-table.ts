import type { Memo } from '../cache/memo.ts';

/** Memos by name. Names may come from requests, so one that leads to no file is not kept. */
export class MemoTable<T> {
  readonly #memos = new Map<string, Memo<T>>();

  get all(): Memo<T>[] {
    return [...this.#memos.values()];
  }

  get(name: string, create: () => Memo<T>): Memo<T> {
    let memo = this.#memos.get(name);
    if (!memo) {
      memo = create();
      if (memo.failure?.code !== 'MODULE_NOT_FOUND') this.#memos.set(name, memo);
    }
    return memo;
  }
}
