import type { Engine } from '../engine/engine.ts';
import { localsOf, named } from '../engine/methods.ts';
import type { Page } from '../engine/page.ts';
import type { Site } from '../engine/site.ts';
import type { Arguments } from '../render/types.ts';
import type { Mounts } from './mount.ts';
import { AssetRoutes } from './routes.ts';
import type { Next, Request, Response } from './types.ts';
import { leavesViewsToPug, withExtension } from './view-engine.ts';

const ENGINE_HINT =
  'The routes are mounted, but Express will render the views with stock Pug, which knows no modules. ' +
  "Register the engine too, as in `app.engine('pug', vengeance({ app }))`.";

/** Answers the asset routes. For any other request, notes where it is mounted and adds the fragment methods. */
export function middleware(
  engine: Engine,
  mounts: Mounts,
  views: object,
): (req: Request, res: Response, next: Next) => void {
  const routes = new AssetRoutes(engine);

  /** As `res.render` does: the same locals, and errors go to the error handler. */
  function send(res: Response, pageOf: (site: Site) => Page, given: object | undefined, args?: object): void {
    const req: Request = res.req;
    let html: string;
    try {
      const mount = mounts.of(res);
      const site = engine.begin({ app: mount?.app, renderer: req.app, root: req.app?.get('views') });
      const locals = { ...req.app?.locals, ...res.locals, ...localsOf(given) };
      html = pageOf(site).render(locals, engine.routes(site, mount), localsOf(args, 'args') as Arguments);
    } catch (error) {
      if (!req.next) throw error;
      req.next(error);
      return;
    }
    res.send?.(html);
  }

  function renderModule(this: Response, name: string, args?: object): void {
    send(this, (site) => site.modulePage(named('module', name)).get().page, undefined, args);
  }

  function renderBlock(this: Response, view: string, block: string, locals?: object): void {
    const { app }: Request = this.req;
    const viewOf = (site: Site) => site.view(withExtension(named('view', view), app, views)).get();
    send(this, (site) => viewOf(site).block(named('block', block)), locals);
  }

  return (req, res, next) => {
    try {
      if (routes.answer(req, res)) return;
    } catch (error) {
      next(error);
      return;
    }
    if (req.app) mounts.note(res, req.app, req);
    if (engine.settings.dev && leavesViewsToPug(req.app)) engine.warn(ENGINE_HINT);
    res.renderModule = renderModule;
    res.renderBlock = renderBlock;
    next();
  };
}
