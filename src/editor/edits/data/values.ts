import type { Json } from '../../protocol/files.ts';

/** The keys that lead to a value through nested mappings. */
export type Keys = readonly string[];

export type JsonObject = { [key: string]: Json };

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(data: Json | undefined, [key, ...rest]: Keys): Json | undefined {
  if (key === undefined) return data;
  return isObject(data) && Object.hasOwn(data, key) ? valueAt(data[key], rest) : undefined;
}

/** A copy with one value set, or removed if it is undefined. */
export function withValue(data: Json | undefined, [key = '', ...rest]: Keys, value: Json | undefined): JsonObject {
  const held = rest.length === 0 ? value : withValue(valueAt(data, [key]), rest, value);
  const others = Object.entries(isObject(data) ? data : {}).filter(([other]) => other !== key);
  return Object.fromEntries(held === undefined ? others : [...others, [key, held]]);
}
