import type { IncomingMessage, ServerResponse } from 'node:http';
import zlib from 'node:zlib';
import { shortHash } from '../assets/hash.ts';

type Encoding = 'br' | 'gzip' | 'identity';

/** Below this, compression saves less than its header costs. */
const SMALLEST_COMPRESSED = 128;
/** Brotli's best level takes seconds past this size. */
const LARGEST_FOR_BEST = 256 * 1024;
const FOR_EVER = 'public, max-age=31536000, immutable';

/** A response body, with each of its encodings made once. */
export class Asset {
  readonly #type: string;
  readonly #hash: string;
  readonly #isCompressible: boolean;
  readonly #isQuick: boolean;
  readonly #bodies: { identity: Buffer; br?: Buffer; gzip?: Buffer };

  /** With `quick`, it is compressed less: in dev a bundle lasts only until the next edit. */
  constructor(type: string, bytes: Buffer, quick: boolean) {
    this.#type = type;
    this.#hash = shortHash(bytes);
    this.#isCompressible = bytes.length >= SMALLEST_COMPRESSED && /^text\/|json|svg|ttf|otf/.test(type);
    this.#isQuick = quick || bytes.length > LARGEST_FOR_BEST;
    this.#bodies = { identity: bytes };
  }

  send(req: IncomingMessage, res: ServerResponse, isImmutable: boolean): void {
    // Weak, since it stands for every encoding.
    const tag = `"${this.#hash}"`;
    res.setHeader('ETag', `W/${tag}`);
    res.setHeader('Cache-Control', isImmutable ? FOR_EVER : 'no-cache');
    res.appendHeader('Vary', 'Accept-Encoding');
    const held = (req.headers['if-none-match'] ?? '').split(',').map((one) => one.trim().replace(/^W\//, ''));
    if (held.includes(tag) || held.includes('*')) {
      res.writeHead(304).end();
      return;
    }

    const encoding = this.#isCompressible
      ? preferredEncoding(String(req.headers['accept-encoding'] ?? ''))
      : 'identity';
    const body = this.#encoded(encoding);
    if (encoding !== 'identity') res.setHeader('Content-Encoding', encoding);
    res.writeHead(200, {
      'Content-Type': this.#type,
      'Content-Length': body.length,
      'X-Content-Type-Options': 'nosniff',
    });
    res.end(req.method === 'HEAD' ? undefined : body);
  }

  #encoded(encoding: Encoding): Buffer {
    const bodies = this.#bodies;
    if (encoding === 'gzip') bodies.gzip ??= zlib.gzipSync(bodies.identity, { level: this.#isQuick ? 6 : 9 });
    if (encoding === 'br') {
      const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: this.#isQuick ? 5 : 11 };
      bodies.br ??= zlib.brotliCompressSync(bodies.identity, { params });
    }
    return bodies[encoding] ?? bodies.identity;
  }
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
