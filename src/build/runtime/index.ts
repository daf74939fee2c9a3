import type { Bundle } from '../../assets/types.ts';
import { named } from '../../engine/arguments.ts';
import type { Methods } from '../../engine/methods.ts';
import { type RenderMethods, renderMethods } from '../../engine/render-methods.ts';
import { type Adapter, adapterOf } from '../../express/adapter.ts';
import { assetRequest, assetResponse } from '../../express/asset-response.ts';
import type { Callback } from '../../express/waiting.ts';
import type { Manifest, Programs } from './manifest.ts';
import { BuiltSite, notBuilt, own } from './site.ts';

/** The default export of a build. */
export interface BuiltViews extends Adapter, RenderMethods, Pick<Methods, 'css' | 'js' | 'model'> {
  /** Answers the asset routes, and anything else with 404. */
  fetch(request: Request): Promise<Response>;
  /** For `app.set('view', View)`, so that Express looks for no file. */
  readonly View: new (
    name: string,
    options: ViewOptions,
  ) => object;
}

interface ViewOptions {
  readonly root?: unknown;
  readonly defaultEngine?: string | undefined;
}

const NO_REQUEST = { mount: undefined, root: undefined };

export function builtViews(manifest: Manifest, programs: Programs): BuiltViews {
  const site = new BuiltSite(manifest, programs);
  const adapter = adapterOf(site);
  const bundle = (path: string): Bundle => {
    const { code, map, hash } = manifest.bundles[path] as Manifest['bundles'][string];
    return { code: site.text(code), map: map && site.text(map), hash };
  };

  class View {
    readonly name: string;
    readonly root: unknown;
    /** Without one, Express reports that it failed to look up the view. */
    readonly path: string | undefined;

    constructor(name: string, { root, defaultEngine = 'pug' }: ViewOptions) {
      this.name = name;
      this.root = root;
      const key = site.find(`${name}.${defaultEngine.replace(/^\./, '')}`, root) ?? site.find(name, root);
      // A whole path, so that it is not taken for a name again.
      this.path = key && `/${key}`;
    }

    render(locals: object, done: Callback): void {
      // Express expects no callback before `render` returns.
      adapter(this.path ?? this.name, locals, (error, html) => queueMicrotask(() => done(error, html)));
    }
  }

  return Object.assign(adapter, {
    View,
    ...renderMethods((target, input) => site.render(target, input, NO_REQUEST)),
    css: () => bundle('vengeance.css'),
    js: () => bundle('vengeance.js'),
    model(name: string) {
      const load = own(programs.models, named('model', name));
      if (!load) throw notBuilt('MODULE_NOT_FOUND', 'model', name, Object.keys(programs.models));
      return load();
    },
    fetch: async (request: Request) => answer(request, site, manifest.assetBase ?? ''),
  });
}

/** Bodies are not compressed: the platforms that speak `fetch` do that themselves, and some would do it twice. */
function answer({ method, url, headers }: Request, site: BuiltSite, assetBase: string): Response {
  const { pathname, search } = new URL(url);
  const prefix = new URL(`${assetBase}/`, url).pathname.slice(0, -1);
  const request = assetRequest(
    method,
    (pathname.startsWith(`${prefix}/`) ? pathname.slice(prefix.length) : pathname) + search,
  );
  const asset = request && site.asset(request);
  if (!asset) return new Response('Not found', { status: 404 });
  const { body, ...init } = assetResponse(asset, request, headers.get('if-none-match') ?? '', '');
  return new Response(method === 'HEAD' ? null : (body as BodyInit | undefined), init);
}
