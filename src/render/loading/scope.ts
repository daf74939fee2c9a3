import type { LoadScope } from '../types.ts';

/** Aborts the `$signal` of each call. It knows nothing else of the render, since a load that never ends keeps it. */
export class AbortScope implements LoadScope {
  readonly #controllers: AbortController[] = [];
  #reason: unknown;

  /** Each call that wants a signal gets its own, since Node 20 warns of a leak at the eleventh listener on one. */
  newSignal(): AbortSignal {
    if (this.#reason) return AbortSignal.abort(this.#reason);
    const controller = new AbortController();
    this.#controllers.push(controller);
    return controller.signal;
  }

  abort(reason: unknown): void {
    this.#reason ??= reason;
    for (const controller of this.#controllers.splice(0)) controller.abort(this.#reason);
  }
}

/** The reason that the platform itself gives for an abort, which libraries and error handlers know by its name. */
export function abortError(message: string): Error {
  return new DOMException(message, 'AbortError');
}
