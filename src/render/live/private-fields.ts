import type { Shape, ShapedValue } from '../../flow/shape.ts';
import type { TemplateFunction } from '../types.ts';
import { isContainer } from './encode.ts';

/** A module's function that first declares its arguments, if they have private fields. It need not be live for that. */
export function declaringPrivateFields(render: TemplateFunction, shape: Shape | undefined): TemplateFunction {
  if (!shape?.hasPrivate) return render;
  return (state, calls, args, slots, attributes, leftovers) => {
    state.response.privateFields.declare(args, shape);
    return render(state, calls, args, slots, attributes, leftovers, shape);
  };
}

/**
 * The objects of one render that have private fields, by their identity. Whatever way one of them takes to the browser,
 * in whichever fragment, those fields stay behind.
 */
export class PrivateFields {
  readonly #shapes = new Map<object, Shape[]>();
  #mayHaveChanged = false;

  /** Notes a value and the objects within it. That can't wait, since a template may take an object out of its list. */
  declare(value: unknown, shape: Shape): void {
    this.#walk([[value, shape]]);
    this.#mayHaveChanged = true;
  }

  /** What an object's `toJSON` gives has the private fields of that object. */
  declareJson(source: object, json: unknown): void {
    this.#walk((this.of(source) ?? []).map((shape) => [json, shape]));
  }

  /** The shapes that an object was declared with. It is undefined if none has a private field. */
  of(object: object): readonly Shape[] | undefined {
    if (this.#mayHaveChanged) this.#walkAgain();
    return this.#shapes.size > 0 ? this.#shapes.get(object) : undefined;
  }

  /** Finds the objects that modules have put into declared ones. */
  #walkAgain(): void {
    this.#mayHaveChanged = false;
    const pending: ShapedValue[] = [];
    for (const [object, shapes] of this.#shapes) for (const shape of shapes) shape.addHolders?.(object, pending);
    this.#walk(pending);
  }

  #walk(pending: ShapedValue[]): void {
    for (const [object, shape] of pending) {
      if (!isContainer(object)) continue;
      const known = this.#shapes.get(object);
      if (known?.includes(shape)) continue;
      this.#shapes.set(object, known ? [...known, shape] : [shape]);
      shape.addHolders?.(object, pending);
    }
  }
}
