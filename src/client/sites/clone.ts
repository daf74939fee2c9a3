import { isPlain } from '../core/plain.ts';

/** `structuredClone`, which by itself refuses observable data. */
export function clone(value: unknown, options?: StructuredSerializeOptions): unknown {
  return structuredClone(withoutProxies(value, new Map()), options);
}

function withoutProxies(value: unknown, copies: Map<object, unknown>): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (copies.has(value)) return copies.get(value);
  const inner = (part: unknown): unknown => withoutProxies(part, copies);
  const begin = <Copy>(copy: Copy): Copy => copies.set(value, copy) && copy;

  if (value instanceof Set) {
    const copy = begin(new Set());
    for (const member of value) copy.add(inner(member));
  } else if (value instanceof Map) {
    const copy = begin(new Map());
    for (const [key, member] of value) copy.set(inner(key), inner(member));
  } else if (isPlain(value)) {
    const copy = begin(Array.isArray(value) ? Array(value.length) : Object.create(null));
    for (const [key, member] of Object.entries(value)) copy[key] = inner(member);
  }
  return copies.get(value) ?? value;
}
