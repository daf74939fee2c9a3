import { Need } from '../../flow/graph.ts';
import { type Json, TAG, UNDEFINED } from '../../html/state-format.ts';

let count = 0;

/**
 * A primitive that the browser hands on to another module. That module may only test it, so that `true` is all that may
 * be sent, or never read it. Which it does is known only at the end of the render, when `need` is set.
 */
export class PendingValue {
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
