import type { Engine } from '../engine/engine.ts';
import type { App } from '../engine/options.ts';
import type { Request } from './types.ts';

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
  readonly #byLocals = new WeakMap<object, Mount>();
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  note(locals: object, app: App, request: Request): void {
    this.#engine.app ??= app;
    this.#byLocals.set(locals, { app, path: safePath(request.baseUrl ?? ''), request });
  }

  of(locals: unknown): Mount | undefined {
    return this.#byLocals.get(locals as object);
  }
}

/** A mount path may hold text from the request. Encoded and without empty steps, it can't name another host. */
function safePath(baseUrl: string): string {
  if (baseUrl === '') return '';
  const encode = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  const steps = baseUrl.split('/').filter(Boolean);
  return steps.map((step) => `/${step.replace(/%(?![\da-f]{2})|[^\w.~%@,+-]+/gi, encode)}`).join('');
}
