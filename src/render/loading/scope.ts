import type { LoadScope } from '../types.ts';

/** Holds a render's `$signal`. It knows nothing else of the render, since a load that never ends keeps it. */
export class AbortScope implements LoadScope {
  #controller: AbortController | undefined;
  #reason: unknown;

  /** Making a signal takes as long as rendering a small page, so it waits for a fence that wants one. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#reason) this.#controller.abort(this.#reason);
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#reason ??= reason;
    this.#controller?.abort(this.#reason);
  }
}

/** The reason that the platform itself gives for an abort, which libraries and error handlers know by its name. */
export function abortError(message: string): Error {
  return new DOMException(message, 'AbortError');
}
