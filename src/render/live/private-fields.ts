import type { Shape } from '../../flow/shape.ts';
import type { Arguments, TemplateFunction } from '../types.ts';
import { isContainer } from './encode.ts';

/** A module's function that first declares its arguments, if they have private fields. It need not be live for that. */
export function declaringPrivateFields(render: TemplateFunction, shape: Shape | undefined): TemplateFunction {
  if (!shape?.hasPrivate) return render;
  return (state, calls, args, slots, attributes, leftovers) => {
    // It is a copy, since the template may assign to its arguments before they are walked.
    state.response.privateFields.declare({ ...args }, shape);
    return render(state, calls, args, slots, attributes, leftovers);
  };
}

/**
 * The objects of one render that have private fields, by their identity. Whatever way one of them takes to the browser,
 * in whichever fragment, those fields stay behind.
 */
export class PrivateFields {
  readonly #shapes = new Map<object, Set<Shape>>();
  /** A page with nothing live never asks, so the data is walked only when `of` is called. */
  readonly #unwalked: [value: unknown, shape: Shape][] = [];

  /** Notes a value and the objects within it. */
  declare(value: unknown, shape: Shape): void {
    this.#unwalked.push([value, shape]);
  }

  /** The shapes that an object was declared with. It is undefined if none has a private field. */
  of(object: object): Shape[] | undefined {
    if (this.#unwalked.length > 0) this.#walk(this.#unwalked.splice(0));
    const shapes = this.#shapes.size > 0 ? this.#shapes.get(object) : undefined;
    return shapes && [...shapes];
  }

  #walk(pending: [unknown, Shape][]): void {
    for (const [object, shape] of pending) {
      if (!isContainer(object) || this.#shapes.get(object)?.has(shape)) continue;
      this.#shapes.set(object, (this.#shapes.get(object) ?? new Set()).add(shape));
      const keys = Array.isArray(object) ? Object.keys(object) : (shape.names(object) ?? []);
      for (const key of keys) {
        const member = shape.member(key);
        if (member?.hasPrivate) pending.push([(object as Arguments)[key], member]);
      }
    }
  }
}
