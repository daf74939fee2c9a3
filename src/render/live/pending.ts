import { Need } from '../../flow/graph.ts';
import { type Json, TAG, UNDEFINED } from '../../html/state-format.ts';

let count = 0;

/** A primitive from the server that goes to another module. How much of it is read there is known only at the end. */
export class Pending {
  readonly id = count++;
  need: Need = Need.nothing;
  readonly #project: (need: Need) => Json;

  constructor(project: (need: Need) => Json) {
    this.#project = project;
  }

  get json(): Json {
    return this.need === Need.nothing ? TAG + UNDEFINED : this.#project(this.need);
  }
}
