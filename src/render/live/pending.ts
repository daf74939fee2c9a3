import { Need } from '../../flow/places.ts';
import { type Json, TAG, UNDEFINED } from '../../html/state-format.ts';

let count = 0;

/** A primitive from the server that goes to another module. How much of it is read there is known only at the end. */
export class Pending {
  readonly id = count++;
  need: Need = Need.nothing;
  readonly #value: unknown;
  readonly #json: Json;

  constructor(value: unknown, json: Json) {
    this.#value = value;
    this.#json = json;
  }

  get json(): Json {
    if (this.need === Need.nothing) return TAG + UNDEFINED;
    return this.need === Need.truth || (this.need === Need.falsy && this.#value) ? !!this.#value : this.#json;
  }
}
