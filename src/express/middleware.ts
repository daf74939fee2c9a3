import { localsOf } from '../engine/arguments.ts';
import { argumentsOf, blockTarget, moduleTarget, type RenderTarget } from '../engine/render-methods.ts';
import type { Locals } from '../render/types.ts';
import { assetRequest, assetResponse } from './asset-response.ts';
import type { Backend } from './backend.ts';
import { beforeHeaders } from './before-headers.ts';
import { asksToAppend, noteFrameRequest, varyByFrame } from './frames.ts';
import type { Mounts } from './mount.ts';
import { throughRender } from './through-render.ts';
import type { Next, Request, Response } from './types.ts';
import { withExtension } from './view-engine.ts';

/** Answers the asset routes. For any other request, notes where it is mounted and adds the fragment methods. */
export function middleware(
  backend: Backend,
  mounts: Mounts,
  views: object,
): (req: Request, res: Response, next: Next) => void {
  function render(res: Response, target: RenderTarget, locals: Locals): string {
    const { app }: Request = res.req;
    const mount = mounts.of(res);
    const input = { locals, args: argumentsOf(target), frames: mount?.frames, appends: asksToAppend(res.req) };
    const { html, hasFrames } = backend.render(target, input, { mount, renderer: app, root: app?.get('views') });
    if (hasFrames && !res.headersSent) varyByFrame(res);
    return html;
  }

  function renderModule(this: Response, name: string, args?: object): void {
    const { app }: Request = this.req;
    const html = orNext(this, () => render(this, moduleTarget(name, args), { ...app?.locals, ...this.locals }));
    if (html !== undefined) this.send?.(html);
  }

  function renderBlock(this: Response, view: string, block: string, locals?: object): void {
    const { app }: Request = this.req;
    const given = orNext(this, () => ({ target: blockTarget(view, block), locals: localsOf(locals) }));
    if (!given || !app) return;
    throughRender(this, app, view, given.locals, (name, all) =>
      render(this, { ...given.target, view: withExtension(name, app, views) }, all),
    );
  }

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
    next();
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
