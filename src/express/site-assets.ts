import zlib from 'node:zlib';
import { shortHash } from '../assets/hash.ts';
import { streamScriptNamed } from '../assets/scripts/stream.ts';
import { MAP_TYPE, TYPES, withMapLink } from '../assets/served-code.ts';
import type { SiteBundle } from '../engine/assets/site-bundle.ts';
import type { Settings } from '../engine/options.ts';
import {
  type Asset,
  type AssetRequest,
  type Encoding,
  isAbsoluteUrl,
  STATIC_FOLDER,
  standInFor,
} from './asset-response.ts';

/** Below this, compression saves less than its header costs. */
const SMALLEST_COMPRESSED = 128;
/** Brotli's best level takes seconds past this size. */
const LARGEST_FOR_BEST = 256 * 1024;

/** The bundle, its maps, and the images and fonts that it names, each made ready to send once. */
export class SiteAssets {
  readonly #settings: Settings;
  readonly #assets = new WeakMap<object, Asset>();
  readonly #maps = new WeakMap<object, Asset>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  at({ path, version }: AssetRequest, siteBundle: () => SiteBundle): Asset | undefined {
    if (path.startsWith(STATIC_FOLDER)) {
      const name = path.slice(STATIC_FOLDER.length);
      const file = streamScriptNamed(name) ?? siteBundle().staticFile(name);
      if (file?.type === MAP_TYPE) return this.#kept(this.#maps, file, MAP_TYPE, () => file.bytes, undefined);
      if (file) return this.#kept(this.#assets, file, file.type, () => file.bytes, true);
      const servedPaths = (): string[] =>
        siteBundle()
          .servedNames()
          .map((one) => STATIC_FOLDER + one);
      return standInFor(path, servedPaths, (request) => this.at(request, siteBundle));
    }
    const isMap = path.endsWith('.map');
    if (isMap && !this.#settings.sourceMaps) return undefined;
    const file = siteBundle().files.find((one) => path === (isMap ? `${one.path}.map` : one.path));
    if (!file) return undefined;
    const current = file.get();
    const bundle = file.versions.find((one) => one.bundle.hash === version)?.bundle ?? current;
    // A map can change while its code stays the same, so it never lasts.
    if (isMap) return this.#kept(this.#maps, bundle, MAP_TYPE, () => Buffer.from(bundle.map ?? ''), undefined);
    const bytes = (): Buffer => Buffer.from(withMapLink(bundle, file.path, file.language));
    const asset = this.#kept(this.#assets, bundle, TYPES[file.language], bytes, bundle.hash);
    // No new page links an earlier version, so no cache need keep it.
    return bundle === current ? asset : { ...asset, lasting: undefined };
  }

  #kept(
    known: WeakMap<object, Asset>,
    key: object,
    type: string,
    bytes: () => Buffer,
    lasting: Asset['lasting'],
  ): Asset {
    const { dev, assetBase = '' } = this.#settings;
    // A map holds source, which another site's script has no need to read.
    const isCrossOrigin = known !== this.#maps && isAbsoluteUrl(assetBase);
    const asset = known.get(key) ?? {
      ...compressing(type, bytes(), dev),
      lasting: dev ? undefined : lasting,
      isCrossOrigin,
    };
    known.set(key, asset);
    return asset;
  }
}

/** With `quick`, it is compressed less: in dev a bundle lasts only until the next edit. */
function compressing(type: string, bytes: Buffer, quick: boolean): Omit<Asset, 'lasting' | 'isCrossOrigin'> {
  const isQuick = quick || bytes.length > LARGEST_FOR_BEST;
  const bodies: Partial<Record<Encoding, Buffer>> = {};
  return {
    type,
    hash: shortHash(bytes),
    isCompressible: bytes.length >= SMALLEST_COMPRESSED && /^text\/|json|svg|ttf|otf/.test(type),
    body(encoding) {
      if (encoding === 'gzip') bodies.gzip ??= zlib.gzipSync(bytes, { level: isQuick ? 6 : 9 });
      if (encoding === 'br') {
        bodies.br ??= zlib.brotliCompressSync(bytes, {
          params: { [zlib.constants.BROTLI_PARAM_QUALITY]: isQuick ? 5 : 11 },
        });
      }
      return bodies[encoding] ?? bytes;
    },
  };
}
