import type { App } from '../engine/options.ts';
import type { Request, Response } from './types.ts';

/** Where the middleware saw a request. */
export interface Mount {
  readonly app: App;
  readonly path: string;
  /** Its `app` changes as it enters and leaves sub-apps. */
  readonly request: Request;
}

/**
 * Express gives an engine no request, but it does give `res.locals`. The mounts are kept beside that object, so that
 * the locals hold nothing of ours.
 */
export class Mounts {
  readonly #known = new WeakMap<object, Mount>();

  note(response: Response, app: App, request: Request): void {
    if (!this.#known.has(response)) this.#followLocals(response);
    const mount = { app, path: safePath(request.baseUrl ?? ''), request };
    this.#known.set(response, mount);
    if (response.locals) this.#known.set(response.locals, mount);
  }

  of(responseOrLocals: unknown): Mount | undefined {
    return this.#known.get(responseOrLocals as object);
  }

  /** Many apps assign a new object to `res.locals`, so the one in use is noted again at each render. */
  #followLocals(response: Response): void {
    const own = Object.hasOwn(response, 'render') ? response.render : undefined;
    response.render = (...args) => {
      const mount = this.of(response);
      if (mount && response.locals) this.#known.set(response.locals, mount);
      // The prototype changes as the request enters a sub-app.
      return (own ?? Object.getPrototypeOf(response).render).apply(response, args);
    };
  }
}

/** A mount path may hold text from the request. Encoded and without empty steps, it can't name another host. */
function safePath(baseUrl: string): string {
  if (baseUrl === '') return '';
  const encode = (text: string): string =>
    Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(
      '',
    );
  const steps = baseUrl.split('/').filter(Boolean);
  return steps.map((step) => `/${step.replace(/%(?![\da-f]{2})|[^\w.~%@,+-]+/gi, encode)}`).join('');
}
