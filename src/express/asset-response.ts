import { isLoaderChunk } from '../html/chunk-format.ts';

export type Encoding = 'br' | 'gzip' | 'identity';

/** A response body. */
export interface Asset {
  readonly type: string;
  /** Of the body. */
  readonly hash: string;
  readonly isCompressible: boolean;
  /** Which requests may keep it for ever: all, as its name holds a hash, or those whose `?v=` is this text. */
  readonly lasting: true | string | undefined;
  /** Whether pages of other origins may read it, as they must where `assetBase` names another. */
  readonly isCrossOrigin: boolean;
  body(encoding: Encoding): Uint8Array;
}

export interface AssetRequest {
  /** From the mount on: `vengeance.css`, `vengeance.js.map`, `vengeance/logo.3fa9c1d2e0.png`. */
  readonly path: string;
  readonly version: string | null;
}

export interface AssetResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Uint8Array | undefined;
}

const ROUTE = /^\/(vengeance(?:\.(?:css|js)(?:\.map)?|\/[\w.-]+))(?:\?(.*))?$/;
/** The images and fonts that the bundle names are served under this path. */
export const STATIC_FOLDER = 'vengeance/';
const FOR_EVER = 'public, max-age=31536000, immutable';
/** The second undoes Helmet's default, under which no other origin may even load a file. */
const CROSS_ORIGIN = { 'Access-Control-Allow-Origin': '*', 'Cross-Origin-Resource-Policy': 'cross-origin' };
/** An SVG that is opened by itself could run scripts as the site. Scripts get none, as a worker would be held to it. */
const SANDBOX = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

/** Undefined for any request that is not for an asset. `url` is the path and the query, from the mount on. */
export function assetRequest(method: string | undefined, url: string): AssetRequest | undefined {
  const match = method === 'GET' || method === 'HEAD' ? ROUTE.exec(url) : null;
  if (!match) return undefined;
  const [, path = '', query] = match;
  return { path, version: new URLSearchParams(query).get('v') };
}

/**
 * The answer for a path that this release does not have. Its loader stands in for that of another release, whose page
 * could not even fall back without one.
 */
export function standInFor(
  missing: string,
  servedPaths: () => string[],
  assetAt: (request: AssetRequest) => Asset | undefined,
): Asset | undefined {
  const path = isLoaderChunk(missing) ? servedPaths().find(isLoaderChunk) : undefined;
  const asset = path === undefined ? undefined : assetAt({ path, version: null });
  return asset && { ...asset, lasting: undefined };
}

/** Whether a URL prefix names a host, as `https://cdn.example.com` and `//cdn.example.com` do. */
export function isAbsoluteUrl(base: string): boolean {
  return /^(?:[a-z]+:)?\/\//i.test(base);
}

export function assetResponse(
  asset: Asset,
  { path, version }: AssetRequest,
  ifNoneMatch: string,
  acceptEncoding: string,
): AssetResponse {
  const tag = `"${asset.hash}"`;
  const common = {
    // Weak, since it stands for every encoding.
    ETag: `W/${tag}`,
    'Cache-Control': asset.lasting === true || asset.lasting === version ? FOR_EVER : 'no-cache',
    ...(path.startsWith(STATIC_FOLDER) &&
      !asset.type.startsWith('text/javascript') && { 'Content-Security-Policy': SANDBOX }),
    ...(asset.isCrossOrigin && CROSS_ORIGIN),
  };
  const held = ifNoneMatch.split(',').map((one) => one.trim().replace(/^W\//, ''));
  if (held.includes(tag) || held.includes('*')) return { status: 304, headers: common, body: undefined };

  const encoding = asset.isCompressible ? preferredEncoding(acceptEncoding) : 'identity';
  const body = asset.body(encoding);
  const headers = {
    ...common,
    ...(encoding !== 'identity' && { 'Content-Encoding': encoding }),
    'Content-Type': asset.type,
    'Content-Length': `${body.length}`,
    'X-Content-Type-Options': 'nosniff',
  };
  return { status: 200, headers, body };
}

function preferredEncoding(header: string): Encoding {
  const weights = new Map<string, number>();
  for (const entry of header.toLowerCase().split(',')) {
    const [name = '', weight = 'q=1'] = entry.split(';').map((part) => part.trim());
    weights.set(name, Number(weight.slice('q='.length)) || 0);
  }
  const weightOf = (name: string): number => weights.get(name) ?? weights.get('*') ?? 0;
  const best = weightOf('gzip') > weightOf('br') ? 'gzip' : 'br';
  return weightOf(best) > 0 && weightOf(best) >= (weights.get('identity') ?? 0) ? best : 'identity';
}
