import type { Reach } from '../../flow/reach.ts';
import { ONLY_TO_JSON, PUBLIC, type Shape } from '../../flow/shape.ts';
import { isContainer, isDate } from './encode.ts';
import type { Origin } from './origin.ts';

// An ORM's object has fields that its `toJSON` leaves out, such as a password's hash, and internals besides. Where no
// declaration names the fields to send, as in `$store` and under `additionalProperties`, `toJSON` names them. Where one
// does, `toJSON` is never asked, so it can add nothing.

interface Serializable {
  toJSON(): unknown;
}

export function hasToJson(value: unknown): value is Serializable {
  if (typeof value !== 'object' || value === null) return false;
  return typeof (value as Partial<Serializable>).toJSON === 'function' && !isDate(value);
}

/**
 * The text that an id or a decimal travels as, or else the value as it is. An id is an object to code that only
 * compares it, so it becomes text only if it `isWhole`.
 */
export function asText(value: unknown, isWhole: boolean): unknown {
  if (!hasToJson(value) || Array.isArray(value)) return value;
  // MongoDB's decimal is the one whose JSON is an object.
  if (Object(value)._bsontype === 'Decimal128') return String(value);
  const hasText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  if (!hasText || (!isWhole && isContainer(value))) return value;
  const json = value.toJSON();
  return typeof json === 'string' && json === String(value) ? json : value;
}

/** Whether an object's `toJSON` takes its place altogether. */
export function isReplacedByJson(value: object, reach: Reach, origin: Origin): boolean {
  if (reach.wholes.some(({ shape }) => shape === PUBLIC)) return true;
  if (isAdditional(reach)) {
    const declared = origin.shapeOf(value);
    return declared === PUBLIC || !declared?.names(value);
  }
  // A Map can't travel, but one of Mongoose's gives a plain object.
  return !isContainer(value) && openShapes(value, reach, origin).length > 0;
}

/** Whether a value is needed whole under `additionalProperties: any`. */
export function isAdditional({ wholes }: Reach): boolean {
  return wholes.some(({ shape }) => shape === ONLY_TO_JSON);
}

/** All that a `toJSON` gives may be sent, at any depth. */
export function withinJson({ path, at }: Origin): Origin {
  return { path, at, shapeOf: () => PUBLIC };
}

/** The shapes by which all keys of an object are needed, and which let those keys vary. */
export function openShapes(source: object, reach: Reach, origin: Origin): Shape[] {
  return [...reach.wholes, ...reach.keyUses].flatMap(({ shape }) => {
    const declared = shape?.names({}) ? shape : origin.shapeOf(source);
    return declared?.hasVaryingKeys ? declared : [];
  });
}

/** What to read in place of an object whose keys vary: its declared fields, and what its `toJSON` gives besides. */
export function withJsonKeys(source: object, json: unknown, shapes: readonly Shape[], reach: Reach): object {
  const fields = (names: Iterable<string>): PropertyDescriptorMap =>
    Object.fromEntries(
      [...names]
        .filter((name) => name in source && !(name in Object.prototype))
        .map((name) => [name, { get: () => Reflect.get(source, name), enumerable: true }]),
    );
  // A field that code names is inherited, so it is there to read but is none of the keys.
  return Object.create(Object.create(Object.prototype, fields(reach.names)), {
    ...(isContainer(json) && Object.getOwnPropertyDescriptors({ ...json })),
    ...fields(shapes.flatMap((shape) => shape.names({}) ?? [])),
  });
}
