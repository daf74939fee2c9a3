import type { App } from '../engine/options.ts';
import type { Request, Response } from './types.ts';

/** Where the middleware saw a request. */
export interface Mount {
  readonly app: App;
  readonly path: string;
  /** Its `app` changes as it enters and leaves sub-apps. */
  readonly request: Request;
  /** The frames that the request asks for. */
  readonly frames: readonly string[] | undefined;
  /** Whether `res.render` has been called with no callback, and the engine has not been reached yet. */
  isAnswering: boolean;
  /** How many calls of `res.render` with a callback are under way. */
  callbacks: number;
}

/** Whether the render that starts now is the answer. HTML for a callback may become a mail or a file, and so is always whole. */
export function takeAnswer(mount: Mount): boolean {
  const { isAnswering, callbacks } = mount;
  mount.isAnswering = false;
  return isAnswering && callbacks === 0;
}

/**
 * Express gives an engine no request, but it does give `res.locals`. The mounts are kept beside that object, so that
 * the locals hold nothing of ours.
 */
export class Mounts {
  readonly #known = new WeakMap<object, Mount>();

  note(response: Response, app: App, request: Request, frames: Mount['frames']): void {
    if (!this.#known.has(response)) this.#followLocals(response);
    const mount = { app, path: safePath(request.baseUrl ?? ''), request, frames, isAnswering: false, callbacks: 0 };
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
      if (mount) noteRender(mount, args);
      // The prototype changes as the request enters a sub-app.
      return (own ?? Object.getPrototypeOf(response).render).apply(response, args);
    };
  }
}

function noteRender(mount: Mount, args: unknown[]): void {
  const index = args.findIndex((argument) => typeof argument === 'function');
  const callback = args[index] as ((...results: unknown[]) => unknown) | undefined;
  mount.isAnswering = !callback;
  if (!callback || !mount.frames) return;
  mount.callbacks++;
  args[index] = (...results: unknown[]) => {
    mount.callbacks--;
    return callback(...results);
  };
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
