import { VengeanceError } from '../diagnostics/error.ts';
import type { Locals } from '../render/types.ts';
import type { Backend } from './backend.ts';
import { asksToAppend, varyByFrame } from './frames.ts';
import { middleware } from './middleware.ts';
import { Mounts, takeAnswer } from './mount.ts';
import type { Next, Request, Response } from './types.ts';
import { awaitPage, type Callback } from './waiting.ts';

/** One function that is a view engine and a middleware. */
export interface Adapter {
  (filename: string, locals: object, callback: Callback): void;
  (req: Request, res: Response, next: Next): void;
}

/** @internal */
export function adapterOf(backend: Backend): Adapter {
  const mounts = new Mounts();
  const handle = middleware(backend, mounts, views);

  // Three parameters: Express takes a function of four for an error handler.
  function views(this: { root?: unknown } | undefined, first: string | Request, second: object, done: Callback): void {
    if (typeof done !== 'function') {
      throw new VengeanceError('INVALID_OPTION', {
        message:
          'What `vengeance(options)` returns is an engine and a middleware for Express, and was called as neither.',
        fix: "To render a view, call its `renderFile`. For stock Pug's options, write `withVengeance(pugSettings)`.",
      });
    }
    if (typeof first !== 'string') {
      handle(first, second as Response, done);
      return;
    }
    let html: string;
    try {
      const locals = (second ?? {}) as Locals;
      const mount = mounts.of(locals._locals);
      const isAnswer = !!mount && takeAnswer(mount);
      const frames = isAnswer ? mount.frames : undefined;
      const appends = frames && mount && asksToAppend(mount.request);
      const caller = { mount, renderer: mount?.request.app, root: this?.root };
      const rendered = backend.render({ view: first }, { locals, frames, appends, waits: 'whole' }, caller);
      const response = mount?.request.res;
      if (rendered.hasFrames && response && !response.headersSent) varyByFrame(response);
      if (rendered.pending) {
        awaitPage(rendered.pending, { res: response, isAnswer }, done);
        return;
      }
      html = rendered.html;
    } catch (error) {
      done(error);
      return;
    }
    // Outside the `try`, so that an error in the callback doesn't call it again.
    done(null, html);
  }
  return views;
}
