const numbers = new WeakMap<object, number>();
let count = 0;

/** Text that is the same for equal primitives, and for one and the same object. */
export function identityKey(value: unknown): string {
  if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) {
    return `${typeof value} ${String(value)}`;
  }
  if (!numbers.has(value)) numbers.set(value, count++);
  return `#${numbers.get(value)}`;
}

/** As `identityKey`, but lists and plain objects count by what they hold, down to `depth` levels. */
export function structureKey(value: unknown, depth: number): string {
  const isPlain = Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype);
  if (!isPlain || depth === 0) return identityKey(value);
  return JSON.stringify(Object.entries(value).map(([name, member]) => [name, structureKey(member, depth - 1)]));
}
