import { localsOf, named } from '../engine/arguments.ts';
import { blockTarget, moduleTarget, type RenderTarget } from '../engine/render-methods.ts';
import { assetRequest, assetResponse } from './asset-response.ts';
import type { Backend } from './backend.ts';
import type { Mounts } from './mount.ts';
import type { Next, Request, Response } from './types.ts';
import { withExtension } from './view-engine.ts';

/** Answers the asset routes. For any other request, notes where it is mounted and adds the fragment methods. */
export function middleware(
  backend: Backend,
  mounts: Mounts,
  views: object,
): (req: Request, res: Response, next: Next) => void {
  /** As `res.render` does: the same locals, and errors go to the error handler. */
  function send(res: Response, targetOf: () => RenderTarget, given: object | undefined): void {
    const req: Request = res.req;
    let html: string;
    try {
      const locals = { ...req.app?.locals, ...res.locals, ...localsOf(given) };
      html = backend.render(targetOf(), locals, {
        mount: mounts.of(res),
        renderer: req.app,
        root: req.app?.get('views'),
      }).html;
    } catch (error) {
      if (!req.next) throw error;
      req.next(error);
      return;
    }
    res.send?.(html);
  }

  function renderModule(this: Response, name: string, args?: object): void {
    send(this, () => moduleTarget(name, args), undefined);
  }

  function renderBlock(this: Response, view: string, block: string, locals?: object): void {
    const { app }: Request = this.req;
    send(this, () => blockTarget(withExtension(named('view', view), app, views), block), locals);
  }

  return (req, res, next) => {
    try {
      if (backend.answer?.(req, res) || answer(req, res, backend)) return;
    } catch (error) {
      next(error);
      return;
    }
    makeRoom(res);
    if (req.app) {
      mounts.note(res, req.app, req);
      backend.noteRequest?.(req.app);
    }
    res.renderModule = renderModule;
    res.renderBlock = renderBlock;
    next();
  };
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
  res.writeHead(status, headers).end(req.method === 'HEAD' ? undefined : body);
  return true;
}
