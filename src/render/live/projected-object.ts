import type { Reach } from '../../flow/reach.ts';
import type { Json } from '../../html/state-format.ts';
import type { SentField } from './fields.ts';

export type Projected = Json | ProjectedObject;

/** What one reach reads of an object. `values` runs parallel to `fields`, and has `undefined` for what is left out. */
export interface FieldValues {
  readonly fields: readonly SentField[];
  readonly values: readonly (Projected | undefined)[];
}

/** The part of an object that the browser gets. Every use of the object adds to the same one. */
export class ProjectedObject {
  readonly source: object;
  readonly id: number;
  /** Whether a use of the whole is being copied at this moment. To come upon it then is to find a cycle. */
  isCopyingWhole = false;
  /** How often the state mentions it. The records count this as they are written. */
  mentions = 0;
  /** For a plain list: all of it as JSON, in place of any copy. */
  text: string | undefined;
  // Nearly every object has one reach, and so needs no lists.
  #reach: Reach | undefined;
  #copy: FieldValues | undefined;
  #others: Map<Reach, FieldValues> | undefined;
  #merged: FieldValues | undefined;

  constructor(source: object, id: number) {
    this.source = source;
    this.id = id;
  }

  /** The reaches that it has been filled for. */
  get reaches(): Reach[] {
    return this.#reach ? [this.#reach, ...(this.#others?.keys() ?? [])] : [];
  }

  has(reach: Reach): boolean {
    return this.#reach === reach || !!this.#others?.has(reach);
  }

  add(reach: Reach, copy: FieldValues): void {
    if (this.#reach) this.#others = (this.#others ?? new Map()).set(reach, copy);
    else {
      this.#reach = reach;
      this.#copy = copy;
    }
  }

  /** All that is sent of it, once the projection is complete. It is undefined if nothing was filled in. */
  get content(): FieldValues | undefined {
    if (!this.#others) return this.#copy;
    this.#merged ??= merged([this.#copy as FieldValues, ...this.#others.values()], Array.isArray(this.source));
    return this.#merged;
  }
}

/** Of several copies of one member, that of the greatest need is sent. */
function merged(copies: readonly FieldValues[], isList: boolean): FieldValues {
  const fields: SentField[] = [];
  const values: (Projected | undefined)[] = [];
  const positions = new Map<string, number>();
  for (const copy of copies) {
    for (const [index, field] of copy.fields.entries()) {
      const value = copy.values[index];
      if (value === undefined) continue;
      const at = isList ? index : (positions.get(field.key) ?? fields.length);
      if (!isList) positions.set(field.key, at);
      if (field.need <= (fields[at]?.need ?? 0)) continue;
      fields[at] = field;
      values[at] = value;
    }
  }
  return { fields, values };
}
