import type { Bundle } from '../assets/types.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { Delivery } from '../engine/assets/tags.ts';
import type { Page } from '../engine/page.ts';
import type { Site } from '../engine/site.ts';
import type { Asset } from '../express/asset-response.ts';
import type { Route } from '../express/backend.ts';
import { SiteAssets } from '../express/site-assets.ts';
import { viewKeys } from './file-names.ts';
import type { BuiltAsset, BuiltDelivery, BuiltPage, BuiltView, Manifest } from './runtime/manifest.ts';
import { assetPath } from './runtime/site.ts';
import { Chunks } from './tables.ts';
import type { Wiring } from './wiring.ts';

/** What the routes answer, by path. */
export function assetsOf(site: Site): Map<string, Asset> {
  const assets = new SiteAssets(site.context.settings);
  const routes: Route[] = [
    ...(['css', 'js'] as const).flatMap((bundle) => [false, true].map((isMap) => ({ bundle, isMap }))),
    ...[...site.bundle.contents().staticFiles.keys()].sort().map((staticFile) => ({ staticFile })),
  ];
  return new Map(
    routes.flatMap((route) => {
      const asset = assets.at({ route, version: null }, () => site.bundle);
      return asset ? [[assetPath(route), asset] as const] : [];
    }),
  );
}

/** Everything that a sound site can render. */
export function manifestOf(site: Site, assets: ReadonlyMap<string, Asset>, wiring: Wiring): Manifest {
  const { context } = site;
  const { assetBase, assets: delivery } = context.settings;
  const chunks = new Chunks();

  const built = ({ css, lateCss = '', js, cssHash, jsHash }: Delivery): BuiltDelivery => ({
    ...{ css: chunks.cut(css), lateCss: chunks.cut(lateCss), js: chunks.cut(js) },
    ...{ cssHash: cssHash?.(), jsHash: jsHash?.() },
  });
  const builtPage = (page: Page): BuiltPage => {
    const { isEmpty } = page.assets;
    const isAlwaysLinked = delivery === 'bundle' && assetBase !== undefined;
    return {
      run: wiring.run(page, false),
      runPretty: wiring.run(page, true),
      lateHead: page.plan.lateHead,
      inlined: isEmpty || isAlwaysLinked ? undefined : built(page.assets.inlined()),
      linked: isEmpty || delivery === 'inline' ? undefined : built(page.assets.linked(site.bundle)),
    };
  };

  const keyOf = viewKeys(context.parse.viewFolders);
  const views = new Map<string, BuiltView>();
  for (const file of site.viewFiles()) {
    const view = attempt(() => site.view(file).get());
    // It is a partial that can't stand alone.
    if (view.error) continue;
    const blocks = view.value.blockNames.map((block) => [block, builtPage(view.value.block(block))]);
    views.set(keyOf(file), { page: builtPage(view.value.page), blocks: Object.fromEntries(blocks) });
  }
  const modulePages = site.namesInRoots().flatMap((name) => {
    const module = attempt(() => site.modulePage(name).get());
    return module.error ? [] : [[name, builtPage(module.value.page)]];
  });

  const bundle = ({ code, map, hash }: Bundle): Manifest['bundles']['css'] => ({
    code: chunks.cut(code),
    ...(map && { map: chunks.cut(map) }),
    hash,
  });
  return {
    assetBase,
    viewFolders: context.parse.viewFolders.map(keyOf),
    views: Object.fromEntries(views),
    modulePages: Object.fromEntries(modulePages),
    bundles: { css: bundle(site.bundle.css()), js: bundle(site.bundle.js()) },
    assets: Object.fromEntries(Array.from(assets, ([name, asset]) => [name, builtAsset(asset)])),
    modules: wiring.modules,
    graphs: wiring.graphs.texts,
    chunks: chunks.texts,
  };
}

/** A build has no zlib, so it holds each encoding. */
function builtAsset({ body, ...rest }: Asset): BuiltAsset {
  const encodings = rest.isCompressible ? (['identity', 'gzip', 'br'] as const) : (['identity'] as const);
  return {
    ...rest,
    bodies: Object.fromEntries(encodings.map((one) => [one, Buffer.from(body(one)).toString('base64')])),
  };
}
