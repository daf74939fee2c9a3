import { Engine } from '../engine/engine.ts';
import { type Methods, methodsOf } from '../engine/methods.ts';
import type { Options } from '../engine/options.ts';
import { type Adapter, adapterOf } from './adapter.ts';
import type { Backend } from './backend.ts';
import { SiteAssets } from './site-assets.ts';
import { leavesViewsToPug } from './view-engine.ts';

/** One function that is a view engine and a middleware, with methods for use without Express. */
export interface Views extends Adapter, Methods {}

const ENGINE_HINT =
  'The routes are mounted, but Express will render the views with stock Pug, which knows no modules. ' +
  "Register the engine too, as in `app.engine('pug', vengeance({ app }))`.";
const MOUNT_HINT =
  'Styles and scripts are inlined into each page. To serve /vengeance.css and /vengeance.js instead, write ' +
  '`vengeance({ app })`, or put `app.use(views)` ahead of your routes and other middleware.';
const ORDER_HINT =
  'A request was rendered without passing the middleware, so the styles and scripts of its page are inlined. ' +
  'An earlier route answered it, or an earlier middleware failed. To link them there too, mount Vengeance first.';

export function createViews(options: Options): Views {
  const engine = new Engine(options);
  const views = adapterOf(backendOf(engine));
  options.app?.use(views);
  return Object.assign(views, methodsOf(engine));
}

function backendOf(engine: Engine): Backend {
  const { dev, assets: delivery } = engine.settings;
  const assets = new SiteAssets(engine.settings);
  return {
    render(target, locals, { mount, renderer, root }) {
      const view = 'view' in target ? target.view : undefined;
      const site = engine.begin({ app: mount?.app, renderer, root, ...(view && { view }) });
      const routes = engine.routes(site, mount);
      if ('module' in target) return site.modulePage(target.module).get().page.render(locals, routes, target.args);

      const linked = site.view(target.view).get();
      const page = target.block === undefined ? linked.page : linked.block(target.block);
      // Without `_locals` there is no request, as for an email, and inlining is what is wanted.
      if (dev && delivery === 'bundle' && !routes && locals._locals && !page.assets.isEmpty) {
        engine.warn(engine.app ? ORDER_HINT : MOUNT_HINT);
      }
      return page.render(locals, routes);
    },
    asset: (route, app) => assets.at(route, () => engine.begin({ app }).bundle),
    noteRequest(app) {
      engine.app ??= app;
      if (dev && leavesViewsToPug(app)) engine.warn(ENGINE_HINT);
    },
  };
}
