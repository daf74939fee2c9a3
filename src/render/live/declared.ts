import { ANY } from '../../flow/graph.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import type { Arguments } from '../types.ts';
import { isContainer } from './encode.ts';
import type { LivePlan } from './plan.ts';

// Where the browser needs all of an object, only its declared fields are sent. This file finds those declarations.

const shapes = new WeakMap<LivePlan, Map<string, Shape>>();
const MOST_SHAPES = 64;

/** The shape of one instance's `$`: its Attributes, and all of each default that it fell back on. */
export function shapeOfArguments(plan: LivePlan, defaulted: readonly string[]): Shape {
  let key = '';
  for (const name of defaulted) key += `${name.length}"${name}`;
  const known = shapes.get(plan) ?? new Map<string, Shape>();
  let shape = known.get(key);
  if (!shape) {
    shape = argumentsShape(plan, defaulted);
    if (known.size < MOST_SHAPES) shapes.set(plan, known.set(key, shape));
  }
  return shape;
}

function argumentsShape({ shape, defaults }: LivePlan, defaulted: readonly string[]): Shape {
  return {
    names(args) {
      const declared = shape?.names(args);
      const isAllOwn = Object.keys(args).every((name) => Object.hasOwn(defaults, name));
      return declared || isAllOwn ? [...(declared ?? []), ...Object.keys(defaults)] : undefined;
    },
    member: (name) => (defaulted.includes(name) ? PUBLIC : shape?.member(name)),
  };
}

/**
 * The shape of each declared object within `$`. Server code may hand one to the browser by any way, such as a loop, a
 * mixin or a slot, and it is still known by its identity.
 */
export function declaredObjects(args: Arguments, root: Shape, names: readonly string[]): Map<object, Shape> {
  const found = new Map<object, Shape>();
  const pending: [unknown, Shape | undefined][] = names.map((name) => [args[name], root.member(name)]);
  for (const [value, shape] of pending) {
    if (!shape || !isContainer(value) || found.has(value)) continue;
    found.set(value, shape);
    if (Array.isArray(value)) for (const item of value) pending.push([item, shape.member(ANY)]);
    else for (const name of shape.names(value) ?? []) pending.push([(value as Arguments)[name], shape.member(name)]);
  }
  return found;
}
