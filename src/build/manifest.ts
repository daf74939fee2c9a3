import { streamScript } from '../assets/scripts/stream.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { Delivery } from '../engine/assets/tags.ts';
import { LinkPlanner } from '../engine/link/planner.ts';
import type { Page } from '../engine/page.ts';
import type { Site } from '../engine/site.ts';
import { type Asset, STATIC_FOLDER } from '../express/asset-response.ts';
import { SiteAssets } from '../express/site-assets.ts';
import { viewKeys } from './file-names.ts';
import type { FunctionWriter } from './functions.ts';
import type { BuiltAsset, BuiltDelivery, BuiltPage, BuiltView, Manifest } from './runtime/manifest.ts';
import { Chunks } from './tables.ts';

/** What the routes answer, by path. */
export function assetsOf(site: Site): Map<string, Asset> {
  const assets = new SiteAssets(site.context.settings);
  const paths = [
    ...site.bundle.files.flatMap(({ path }) => [path, `${path}.map`]),
    ...site.bundle
      .servedNames()
      .sort()
      .map((name) => STATIC_FOLDER + name),
    ...(mayStream(site) ? [STATIC_FOLDER + streamScript().name] : []),
  ];
  return new Map(
    paths.flatMap((path) => {
      const asset = assets.at({ path, version: null }, () => site.bundle);
      return asset ? [[path, asset] as const] : [];
    }),
  );
}

function mayStream(site: Site): boolean {
  return site.viewFiles().some((file) => attempt(() => site.view(file).get()).value?.page.mayStream);
}

/** Everything that a sound site can render. */
export function manifestOf(site: Site, assets: ReadonlyMap<string, Asset>, writer: FunctionWriter): Manifest {
  const { context } = site;
  const { assetBase, assets: delivery } = context.settings;
  const chunks = new Chunks();
  const planner = new LinkPlanner(context, writer);

  const built = (delivered: Delivery): BuiltDelivery =>
    delivered.map((one) => {
      if ('code' in one) return { ...one, code: chunks.cut(one.code) };
      return 'hash' in one ? { ...one, hash: one.hash() } : one;
    });
  const builtPage = (page: Page): BuiltPage => {
    const { isEmpty } = page.assets;
    const styles = page.email?.styles;
    const isAlwaysLinked = delivery !== 'inline' && assetBase !== undefined;
    return {
      entry: planner.entry(page.root, page.modes(false)),
      prettyEntry: planner.entry(page.root, page.modes(true)),
      hasLateHead: page.hasLateHead,
      hasFrames: page.hasFrames,
      mayWait: !!page.waiting,
      email: styles && {
        ...styles,
        forAttributes: chunks.cut(styles.forAttributes),
        forHead: chunks.cut(styles.forHead),
      },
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

  const bundles = site.bundle.files.map((file) => {
    const { code, map, hash } = file.get();
    return [file.path, { code: chunks.cut(code), ...(map && { map: chunks.cut(map) }), hash }];
  });
  const script = mayStream(site) ? streamScript() : undefined;
  return {
    assetBase,
    renderTimeout: String(context.settings.renderTimeout),
    streamScript: script && { name: script.name, code: `${script.bytes}`, isInlined: delivery === 'inline' },
    viewFolders: context.parse.viewFolders.map(keyOf),
    views: Object.fromEntries(views),
    modulePages: Object.fromEntries(modulePages),
    bundles: Object.fromEntries(bundles),
    assets: Object.fromEntries(Array.from(assets, ([name, asset]) => [name, builtAsset(asset)])),
    modules: planner.modules,
    graphs: writer.graphs.texts,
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
