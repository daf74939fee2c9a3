export type DataObject = Record<string, unknown>;

/** How many objects and lists may stand inside one another, below the root. */
export const MAX_DEPTH = 100;

/** Abandons a walk over data that is nested past `MAX_DEPTH`. Whoever starts the walk catches it. */
export class TooDeep extends Error {}

export function isObject(value: unknown): value is DataObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object literal or a dictionary, as against an instance of a class. */
export function isPlainObject(value: unknown): value is DataObject {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Reads through getters and prototypes, but the `constructor` and `toString` that all objects have are not data. */
export function getField(data: DataObject, name: string): unknown {
  if (!(name in Object.prototype) || Object.hasOwn(data, name)) return data[name];
  return name === '__proto__' || typeof data[name] === 'function' ? undefined : data[name];
}

/** An assignment in which `__proto__` is a name like any other. */
export function setField(data: DataObject, name: string, value: unknown): void {
  if (name !== '__proto__') data[name] = value;
  else Object.defineProperty(data, name, { value, enumerable: true, writable: true, configurable: true });
}

export function valueAt(data: unknown, path: readonly string[]): unknown {
  let value = data;
  for (const step of path) value = typeof value === 'object' && value ? getField(value as DataObject, step) : undefined;
  return value;
}

export function isIndex(step: string): boolean {
  return /^\d+$/.test(step);
}
