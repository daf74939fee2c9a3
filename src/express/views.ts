import { VengeanceError } from '../diagnostics/error.ts';
import { Engine } from '../engine/engine.ts';
import { type Methods, methodsOf } from '../engine/methods.ts';
import type { Options } from '../engine/options.ts';
import type { Locals } from '../render/types.ts';
import { middleware } from './middleware.ts';
import { Mounts } from './mount.ts';
import type { Next, Request, Response } from './types.ts';

type Callback = (error: unknown, html?: string) => void;

/** One function that is a view engine and a middleware, with methods for use without Express. */
export interface Views extends Methods {
  (filename: string, locals: object, callback: Callback): void;
  (req: Request, res: Response, next: Next): void;
}

const MOUNT_HINT =
  'Styles and scripts are inlined into each page. To serve /vengeance.css and /vengeance.js instead, write ' +
  '`vengeance({ app })`, or put `app.use(views)` ahead of your routes and other middleware.';
const ORDER_HINT =
  'A request was rendered without passing the middleware, so the styles and scripts of its page are inlined. ' +
  'An earlier route answered it, or an earlier middleware failed. To link them there too, mount Vengeance first.';

export function createViews(options: Options): Views {
  const engine = new Engine(options);
  const mounts = new Mounts(engine);
  const handle = middleware(engine, mounts, views);

  function render(filename: string, locals: Locals, root: unknown): string {
    const mount = mounts.of(locals._locals);
    const site = engine.begin({ app: mount?.app, renderer: mount?.request.app, root, view: filename });
    const routes = engine.routes(site, mount);
    const { page } = site.view(filename).get();
    const { dev, assets } = engine.settings;
    // Without `_locals` there is no request, as for an email, and inlining is what is wanted.
    if (dev && assets === 'bundle' && !routes && locals._locals && !page.assets.isEmpty) {
      engine.warn(engine.app ? ORDER_HINT : MOUNT_HINT);
    }
    return page.render(locals, routes);
  }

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
      html = render(first, (second ?? {}) as Locals, this?.root);
    } catch (error) {
      done(error);
      return;
    }
    // Outside the `try`, so that an error in the callback doesn't call it again.
    done(null, html);
  }

  options.app?.use(views);
  return Object.assign(views, methodsOf(engine));
}
