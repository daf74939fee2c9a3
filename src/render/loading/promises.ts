export function ignore(): void {}

export type Settle<Subject> = (subject: Subject, isFulfilled: boolean, result: unknown) => void;

/**
 * Tells `settle` how a promise has ended. One that never ends keeps its callbacks for good, so they hold only the
 * listener, which can let go.
 */
export class Listener<Subject> {
  #subject: Subject | undefined;
  #settle: Settle<Subject> | undefined;

  constructor(promise: Promise<unknown>, subject: Subject, settle: Settle<Subject>) {
    this.#subject = subject;
    this.#settle = settle;
    promise.then(
      (value) => this.#settle?.(this.#subject as Subject, true, value),
      (error) => this.#settle?.(this.#subject as Subject, false, error),
    );
  }

  stop(): void {
    this.#subject = this.#settle = undefined;
  }
}

/** For a value that is kept until a call has loaded. Node would end the process if it were a promise that rejects meanwhile. */
export function keptForLater<Value>(value: Value): Value {
  // The `then` of a subclass may start a query.
  if (value instanceof Promise) Promise.prototype.then.call(value, undefined, ignore);
  return value;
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
    if (value instanceof Promise) keptForLater(value);
    else if (depth > 0 && isPlain(value)) markHandled(value, depth - 1);
  }
}

function isPlain(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value));
}
