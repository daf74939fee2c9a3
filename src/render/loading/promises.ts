export function ignore(): void {}

/** Is told how a promise has settled, unless it has been cleared by then. */
export interface Listener<Subject> {
  subject: Subject | undefined;
  settle: ((subject: Subject, isFulfilled: boolean, result: unknown) => void) | undefined;
}

/** A promise that never settles keeps its callbacks for good. These hold only the listener, which can let go. */
export function listen<Subject>(promise: Promise<unknown>, listener: Listener<Subject>): void {
  promise.then(
    (value) => listener.settle?.(listener.subject as Subject, true, value),
    (error) => listener.settle?.(listener.subject as Subject, false, error),
  );
}

/**
 * Marks the promises among these values as handled, and those within a plain object or an array among them. Their turn
 * may come late or never, and Node ends the process at a rejection that nothing is waiting for.
 */
export function markHandled(values: object | undefined, depth = 1): void {
  // A getter may have effects, as one that takes a flash message has.
  const members: readonly unknown[] = Array.isArray(values)
    ? values
    : Object.keys(values ?? {}).map((key) => Object.getOwnPropertyDescriptor(values, key)?.value);
  for (const value of members) {
    if (value instanceof Promise) value.catch(ignore);
    else if (depth > 0 && isPlain(value)) markHandled(value, depth - 1);
  }
}

function isPlain(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value));
}
