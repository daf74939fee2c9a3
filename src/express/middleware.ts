import { localsOf, named } from '../engine/arguments.ts';
import { argumentsOf, blockTarget, moduleTarget, type RenderTarget } from '../engine/render-methods.ts';
import { markHandled } from '../render/loading/promises.ts';
import type { Rendered } from '../render/page.ts';
import type { Locals } from '../render/types.ts';
import { assetRequest, assetResponse } from './asset-response.ts';
import type { Backend } from './backend.ts';
import { beforeHeaders } from './before-headers.ts';
import { asksToAppend, noteFrameRequest, varyByFrame } from './frames.ts';
import { type Mounts, takeAnswer } from './mount.ts';
import { throughRender } from './through-render.ts';
import type { Next, Request, Response } from './types.ts';
import { withExtension } from './view-engine.ts';
import { awaitPage, type Callback } from './waiting.ts';

type ViewTarget = Extract<RenderTarget, { view: string }>;

/** What becomes of a render's HTML. */
interface Manner {
  readonly isAnswer: boolean;
  readonly waits: 'whole' | 'stream';
}

/** The call that has entered a response's `res.render`, and that its wrappers have not passed on yet. */
const unfinished = new WeakMap<Response, { readonly target: ViewTarget; readonly locals: Locals }>();

/** Marks a method that a later engine may replace. A build has its own copy of this file, so the symbol is shared. */
const OURS = Symbol.for('vengeance.method');

/** Answers the asset routes. For any other request, notes where it is mounted and adds the response's methods. */
export function middleware(
  backend: Backend,
  mounts: Mounts,
  views: object,
): (req: Request, res: Response, next: Next) => void {
  function render(res: Response, target: RenderTarget, locals: Locals, how: Manner, done: Callback): void {
    const { app }: Request = res.req;
    const mount = mounts.of(res);
    const { isAnswer, waits } = how;
    const input = { locals, args: argumentsOf(target), frames: mount?.frames, appends: asksToAppend(res.req), waits };
    let rendered: Rendered;
    try {
      rendered = backend.render(target, input, { mount, renderer: app, root: app?.get('views') });
      if (rendered.hasFrames && !res.headersSent) varyByFrame(res);
    } catch (error) {
      done(error);
      return;
    }
    if (rendered.pending) awaitPage(rendered.pending, { res, isAnswer }, done);
    else done(null, rendered.html);
  }

  function renderModule(this: Response, name: string, args?: object): void {
    const { app }: Request = this.req;
    const target = orNext(this, () => moduleTarget(name, args));
    if (!target) return;
    render(this, target, { ...app?.locals, ...this.locals }, { isAnswer: true, waits: 'whole' }, sending(this));
  }

  /** A wrapper of `res.render` that asks for the HTML with a callback gets all of it, so that page does not stream. */
  function renderView(res: Response, target: ViewTarget, locals: Locals, mayStream: boolean): void {
    const { app }: Request = res.req;
    if (!app) return;
    const earlier = unfinished.get(res);
    // A wrapper that turns a stream into a block is asked once more, for that block.
    if (earlier && ('block' in earlier.target || !('block' in target))) {
      // A wrapper of `res.render` has called us in turn, and would do so for ever. The first call has the locals that
      // the wrapper has seen only once.
      unfinished.delete(res);
      const call = earlier.target.view === target.view ? earlier : { target, locals };
      const view = withExtension(call.target.view, app, views);
      const all = { ...app.locals, ...res.locals, ...call.locals };
      const waits = mayStream && !('block' in call.target) ? 'stream' : 'whole';
      render(res, { ...call.target, view }, all, { isAnswer: true, waits }, sending(res));
      return;
    }
    unfinished.set(res, { target, locals });
    throughRender(res, app, target.view, locals, (name, all, done) => {
      unfinished.delete(res);
      const mount = mounts.of(res);
      const isAnswer = !!mount && takeAnswer(mount);
      const waits = mayStream && isAnswer ? 'stream' : 'whole';
      render(res, { ...target, view: withExtension(name, app, views) }, all, { isAnswer, waits }, done);
    });
  }

  function renderBlock(this: Response, view: string, block: string, locals?: object): void {
    const given = orNext(this, () => ({ target: blockTarget(view, block), locals: localsOf(locals) }));
    if (given) renderView(this, given.target, given.locals, false);
  }

  function renderStream(this: Response, view: string, locals?: object): void {
    const given = orNext(this, () => ({ view: named('view', view), locals: localsOf(locals) }));
    if (!given) return;
    // The view may fail to compile, or a wrapper of `res.render` may take its time.
    markHandled(given.locals);
    if (mounts.of(this)?.frames) this.render?.(view, given.locals);
    else renderView(this, { view }, given.locals, true);
  }

  Object.assign(renderStream, { [OURS]: true });

  return (req, res, next) => {
    try {
      if (backend.answer?.(req, res) || answer(req, res, backend)) return;
    } catch (error) {
      next(error);
      return;
    }
    makeRoom(res);
    const frames = noteFrameRequest(req, res);
    if (req.app) {
      mounts.note(res, req.app, req, frames);
      backend.noteRequest?.(req.app);
    }
    res.renderModule = renderModule;
    res.renderBlock = renderBlock;
    // The app or other middleware may have a method of this name.
    if (res.renderStream === undefined || OURS in Object(res.renderStream)) res.renderStream = renderStream;
    next();
  };
}

/** What `res.render` does with the HTML if it has no callback. */
function sending(res: Response): Callback {
  const { next }: Request = res.req;
  return (error, html = '') => {
    if (!error) res.send?.(html);
    else if (next) next(error);
    else throw error;
  };
}

/** As with `res.render`, an error goes to the app's error handler. */
function orNext<T>(res: Response, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    const { next }: Request = res.req;
    if (!next) throw error;
    next(error);
    return undefined;
  }
}

/**
 * Express changes the prototype of each response, after which V8 copies its whole layout for every property that is
 * added. Deleting one turns the object into a hash table, to which our additions, and Node's own, are cheap.
 */
function makeRoom(res: Response): void {
  const { sendDate } = res;
  Reflect.deleteProperty(res, 'sendDate');
  res.sendDate = sendDate;
}

/** Gives whether it has answered. */
function answer(req: Request, res: Response, backend: Backend): boolean {
  const request = assetRequest(req.method, req.url ?? '');
  const asset = request && backend.asset(request, req.app);
  if (!asset) return false;
  const { 'if-none-match': held = '', 'accept-encoding': accepted = '' } = req.headers;
  const { status, headers, body } = assetResponse(asset, request, held, String(accepted));
  res.appendHeader('Vary', 'Accept-Encoding');
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  beforeHeaders(res, () => keepCookiesPrivate(res));
  res.writeHead(status).end(req.method === 'HEAD' ? undefined : body);
  return true;
}

/** A shared cache would hand one visitor's session cookie to all the others. */
function keepCookiesPrivate(res: Response): void {
  if (!res.hasHeader('Set-Cookie')) return;
  const rest = String(res.getHeader('Cache-Control')).replace(/^(?:public|private), /, '');
  res.setHeader('Cache-Control', `private, ${rest}`);
}
