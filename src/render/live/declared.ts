import { ANY } from '../../flow/graph.ts';
import { ONLY_TO_JSON, PUBLIC, type Shape } from '../../flow/shape.ts';
import type { Arguments } from '../types.ts';
import { isContainer } from './encode.ts';
import type { LivePlan } from './plan.ts';

// Where the browser needs all of an object, only its declared fields are sent. This file finds those declarations.

const roots = new WeakMap<LivePlan, ArgumentsShape>();
/** A module with many defaults can be called in very many ways. Only this many of them are remembered. */
const MOST_SHAPES = 256;

/** The shape of an instance's `$`: its Attributes, and all of each default that it fell back on. */
export class ArgumentsShape implements Shape {
  /** The arguments that took their default. */
  readonly defaulted: readonly string[];
  readonly #plan: LivePlan;
  /** What all the shapes of one plan have in common. */
  readonly #family: { readonly defaultNames: readonly string[]; size: number };
  /** The shapes with one more default than this one, by the index of that default. */
  readonly #extended: ArgumentsShape[] = [];

  private constructor(plan: LivePlan, defaulted: readonly string[], base?: ArgumentsShape) {
    this.defaulted = defaulted;
    this.#plan = plan;
    this.#family = base ? base.#family : { defaultNames: Object.keys(plan.defaults), size: 0 };
  }

  /** Instances that fall back on the same defaults get the same object. `args` don't have their defaults yet. */
  static of(plan: LivePlan, args: Arguments): ArgumentsShape {
    let shape = roots.get(plan);
    if (!shape) {
      shape = new ArgumentsShape(plan, []);
      roots.set(plan, shape);
    }
    const { defaultNames } = shape.#family;
    for (let index = 0; index < defaultNames.length; index++) {
      const name = defaultNames[index] as string;
      if (args[name] === undefined) shape = shape.#extended[index] ?? shape.#extend(index, name);
    }
    return shape;
  }

  /** Whether `of` would give this shape, or an equal one, for these arguments. */
  fits(args: Arguments): boolean {
    const { defaultNames } = this.#family;
    let count = 0;
    for (let index = 0; index < defaultNames.length; index++) {
      const name = defaultNames[index] as string;
      if (args[name] === undefined && name !== this.defaulted[count++]) return false;
    }
    return count === this.defaulted.length;
  }

  names(args: object): string[] | undefined {
    const { shape, defaults } = this.#plan;
    const declared = shape?.names(args);
    const isAllOwn = Object.keys(args).every((name) => Object.hasOwn(defaults, name));
    const withDefault = this.#family.defaultNames.filter((name) => !shape?.isPrivate?.(name));
    return declared || isAllOwn ? [...(declared ?? []), ...withDefault] : undefined;
  }

  member(name: string): Shape | undefined {
    const declared = this.#plan.shape?.member(name);
    return this.defaulted.includes(name) && !declared?.hasPrivate ? PUBLIC : declared;
  }

  #extend(index: number, name: string): ArgumentsShape {
    const shape = new ArgumentsShape(this.#plan, [...this.defaulted, name], this);
    if (this.#family.size++ < MOST_SHAPES) this.#extended[index] = shape;
    return shape;
  }
}

/**
 * The shape of each declared object within `$`. Server code may hand one to the browser by any way, such as a loop, a
 * mixin or a slot, and it is still known by its identity.
 */
export function declaredObjects(args: Arguments, root: Shape, names: readonly string[]): Map<object, Shape> {
  const found = new Map<object, Shape>();
  const pending: [unknown, Shape | undefined][] = names.map((name) => [args[name], root.member(name)]);
  for (const [value, shape] of pending) {
    if (!shape || shape === ONLY_TO_JSON || !isContainer(value) || found.has(value)) continue;
    found.set(value, shape);
    if (Array.isArray(value)) for (const item of value) pending.push([item, shape.member(ANY)]);
    else for (const name of shape.names(value) ?? []) pending.push([(value as Arguments)[name], shape.member(name)]);
  }
  return found;
}
