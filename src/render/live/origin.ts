import type { Position } from '../../diagnostics/position.ts';
import type { Shape } from '../../flow/shape.ts';

/** Where a value comes from, for an error about it, and for its shape where no path has led to one. */
export interface Origin {
  readonly path: string;
  readonly at: Position | undefined;
  shapeOf(object: object): Shape | undefined;
}

/** The origin of a field, or of a list's item. Its path is spelt out only for an error. */
export class MemberOrigin implements Origin {
  readonly at: Position | undefined;
  readonly shapeOf: Origin['shapeOf'];
  readonly #owner: Origin;
  readonly #key: string | number;

  constructor(owner: Origin, key: string | number, at: Position | undefined) {
    this.at = at;
    this.shapeOf = owner.shapeOf;
    this.#owner = owner;
    this.#key = key;
  }

  get path(): string {
    return this.#owner.path + (typeof this.#key === 'number' ? `[${this.#key}]` : `.${this.#key}`);
  }
}
