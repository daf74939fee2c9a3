import type { Bundle, StaticFile } from '../assets/types.ts';
import type { Engine } from '../engine/engine.ts';
import { Asset } from './send-asset.ts';
import type { Request, Response } from './types.ts';

const ROUTE = /^\/vengeance(?:\.(css|js)(\.map)?|\/([\w.-]+))(?:\?(.*))?$/;
const TYPES = { css: 'text/css; charset=utf-8', js: 'text/javascript; charset=utf-8' };
const MAP_TYPE = 'application/json; charset=utf-8';

/** Serves the bundle, its maps, and the images and fonts that it names. */
export class AssetRoutes {
  readonly #engine: Engine;
  readonly #assets = new WeakMap<Bundle | StaticFile, Asset>();
  readonly #maps = new WeakMap<Bundle, Asset>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Gives whether it has answered. */
  answer(req: Request, res: Response): boolean {
    const match = req.method === 'GET' || req.method === 'HEAD' ? ROUTE.exec(req.url ?? '') : null;
    if (!match) return false;
    const [, language, map, staticName = '', query] = match;
    const { dev, sourceMaps } = this.#engine.settings;
    if (map && !sourceMaps) return false;
    const site = this.#engine.begin({ app: req.app }).bundle;

    if (language !== 'css' && language !== 'js') {
      const file = site.contents().staticFiles.get(staticName);
      if (!file) return false;
      // An SVG that is opened by itself could run scripts as the site.
      res.setHeader('Content-Security-Policy', "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox");
      kept(this.#assets, file, () => new Asset(file.type, file.bytes, dev)).send(req, res, !dev);
      return true;
    }

    const bundle = site[language]();
    const asset = map
      ? kept(this.#maps, bundle, () => new Asset(MAP_TYPE, Buffer.from(bundle.map ?? ''), dev))
      : kept(this.#assets, bundle, () => new Asset(TYPES[language], Buffer.from(withMapLink(bundle, language)), dev));
    // A map can change while its code stays the same.
    asset.send(req, res, !dev && !map && new URLSearchParams(query).get('v') === bundle.hash);
    return true;
  }
}

function kept<Key extends object>(assets: WeakMap<Key, Asset>, key: Key, make: () => Asset): Asset {
  const asset = assets.get(key) ?? make();
  assets.set(key, asset);
  return asset;
}

function withMapLink({ code, map }: Bundle, language: 'css' | 'js'): string {
  if (code === '' || map === undefined) return code;
  const link = `# sourceMappingURL=vengeance.${language}.map`;
  return `${code}${code.endsWith('\n') ? '' : '\n'}${language === 'css' ? `/*${link} */` : `//${link}`}\n`;
}
