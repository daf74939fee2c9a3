import type { Routes } from '../engine/assets/page-assets.ts';
import { Engine } from '../engine/engine.ts';
import { type Methods, methodsOf } from '../engine/methods.ts';
import type { Options } from '../engine/options.ts';
import type { Page } from '../engine/page.ts';
import type { Locals } from '../render/types.ts';
import { type Adapter, adapterOf } from './adapter.ts';
import type { Backend, Caller, Target } from './backend.ts';
import { ENGINE_HINT, headHint, lacksHead, MOUNT_HINT, ORDER_HINT, RELOAD_HINT } from './hints.ts';
import { type Found, LiveReload } from './live-reload/index.ts';
import { SiteAssets } from './site-assets.ts';
import { leavesViewsToPug } from './view-engine.ts';

/** One function that is a view engine and a middleware, with methods for use without Express. */
export interface Views extends Adapter, Methods {}

/** @internal */
export function createViews(options: Options): Views {
  const engine = new Engine(options);
  const reload = engine.settings.liveReload ? new LiveReload() : undefined;
  const views = adapterOf(backendOf(engine, reload));
  options.app?.use(views);
  return Object.assign(views, methodsOf(engine), {
    close() {
      reload?.close();
      engine.close();
    },
  });
}

function backendOf(engine: Engine, reload: LiveReload | undefined): Backend {
  const { dev, assets: delivery } = engine.settings;
  const assets = new SiteAssets(engine.settings);

  function find(target: Target, { mount, renderer, root }: Caller): { page: Page; routes: Routes | undefined } {
    const site = engine.begin({ app: mount?.app, renderer, root, view: 'view' in target ? target.view : undefined });
    const routes = engine.routes(site, mount);
    if ('module' in target) return { page: site.modulePage(target.module).get().page, routes };
    if (target.block === undefined) return { page: site.view(target.view).get().page, routes };
    // Express has not looked this name up. It would go by the app's folders, whatever the `views` option says.
    const ofApp = [root].flat().filter((folder) => typeof folder === 'string');
    return { page: site.view(target.view, ofApp).get().block(target.block), routes };
  }

  function render(page: Page, routes: Routes | undefined, target: Target, locals: Locals): string {
    const html = page.render(locals, routes, 'args' in target ? target.args : undefined);
    const mayLink = dev && routes && delivery === 'bundle' && !page.assets.isEmpty;
    if (mayLink && 'view' in target && lacksHead(html)) engine.warn(headHint(target.view));
    return html;
  }

  return {
    render(target, locals, caller) {
      const { mount } = caller;
      if (reload && mount) {
        const name = JSON.stringify([{ ...target, args: undefined }, caller.root, mount.path]);
        const subject = { name, find: () => find(target, caller) as Found };
        return reload.render(subject, mount, locals.cspNonce, (page, routes) => render(page, routes, target, locals));
      }
      const { page, routes } = find(target, caller);
      // Without `_locals` there is no request, as for an email, and inlining is what is wanted.
      if (dev && locals._locals) {
        if (reload) engine.warn(RELOAD_HINT);
        if (delivery === 'bundle' && !routes && !page.assets.isEmpty) engine.warn(engine.app ? ORDER_HINT : MOUNT_HINT);
      }
      return render(page, routes, target, locals);
    },
    answer: (req, res) => !!reload?.answer(req, res),
    asset: (request, app) => assets.at(request, () => engine.begin({ app }).bundle),
    noteRequest(app) {
      engine.app ??= app;
      if (dev && leavesViewsToPug(app)) engine.warn(ENGINE_HINT);
    },
  };
}
