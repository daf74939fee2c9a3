/**
 * Joins one marker of a template to the markup on either side. A render's time goes into the number of strings that it
 * joins, and a marker is mostly the same in every row, so `"</td>" + marker + "<td>"` is kept as one string.
 * It outlives a render, but holds only a template's own markup and the id of a record.
 */
export class Joint {
  #before = '';
  #marker = '';
  #joined: string | undefined;

  /** `after` is the same at each call. `before` may be the result of another joint. */
  of(before: string, marker: string, after: string): string {
    if (marker === this.#marker && before === this.#before) {
      // The last render's marker is another string with the same text, which takes longer to compare.
      this.#marker = marker;
      // Unlike `+`, `join` makes a flat string, which is copied into the page in one piece.
      this.#joined ??= [before, marker, after].join('');
      return this.#joined;
    }
    this.#before = before;
    this.#marker = marker;
    this.#joined = undefined;
    return before + marker + after;
  }
}
