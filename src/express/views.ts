import { Engine, type Located } from '../engine/engine.ts';
import { type Methods, methodsOf } from '../engine/methods.ts';
import type { Options } from '../engine/options.ts';
import type { RenderTarget } from '../engine/render-methods.ts';
import type { Rendered, RenderInput } from '../render/page.ts';
import { type Adapter, adapterOf } from './adapter.ts';
import type { Backend } from './backend.ts';
import { ENGINE_HINT, headHint, lacksHead, MOUNT_HINT, nonceHint, ORDER_HINT, RELOAD_HINT } from './hints.ts';
import { type Found, LiveReload } from './live-reload/index.ts';
import type { Mount } from './mount.ts';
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

  function render(
    { page, routes }: Located,
    target: RenderTarget,
    input: RenderInput,
    mount: Mount | undefined,
  ): Rendered {
    const { locals } = input;
    const rendered = page.render(input, routes);
    if (!dev || page.assets.isEmpty) return rendered;
    if (routes && delivery !== 'inline' && 'view' in target) {
      const checkHead = (html: string) => lacksHead(html) && engine.warn(headHint(target.view));
      checkHead(rendered.html);
      rendered.pending?.observers.push((outcome) => 'html' in outcome && checkHead(outcome.html));
    }
    if (
      !locals.cspNonce &&
      (mount || locals._locals) &&
      page.assets.delivery(routes).some((asset) => 'code' in asset)
    ) {
      const hint = nonceHint(mount?.request.res, locals);
      if (hint) engine.warn(hint);
    }
    return rendered;
  }

  return {
    render(target, input, caller) {
      const { mount } = caller;
      const { locals } = input;
      if (reload && mount) {
        const name = JSON.stringify([{ ...target, args: undefined }, caller.root, mount.path]);
        const subject = { name, find: () => engine.locate(target, caller, mount) as Found };
        return reload.render(subject, mount, locals.cspNonce, (page, routes) =>
          render({ page, routes }, target, input, mount),
        );
      }
      const { page, routes } = engine.locate(target, caller, mount);
      // Without `_locals` there is no request, as for an email, and inlining is what is wanted.
      if (dev && locals._locals) {
        if (reload) engine.warn(RELOAD_HINT);
        if (delivery !== 'inline' && !routes && !page.assets.isEmpty) engine.warn(engine.app ? ORDER_HINT : MOUNT_HINT);
      }
      return render({ page, routes }, target, input, mount);
    },
    answer: (req, res) => !!reload?.answer(req, res),
    asset: (request, app) => assets.at(request, () => engine.begin({ app }).bundle),
    noteRequest(app) {
      engine.app ??= app;
      if (dev && leavesViewsToPug(app)) engine.warn(ENGINE_HINT);
    },
  };
}
