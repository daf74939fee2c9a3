import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { secureUrl } from '../../modules/source.ts';

const ATTEMPTS = 3;
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 30_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

export const MAY_EXIST = 'The Gist may have been made all the same. Look at your Gists before you try again.';

export interface Network {
  /** The address of GitHub's REST API. */
  readonly api: URL;
  readonly token: string | undefined;
  /** Milliseconds for one request, with its body. */
  readonly timeout: number;
  onStep(step: string): void;
  onWarning?(message: string): void;
}

export interface HttpRequest {
  readonly url: URL;
  readonly method?: 'GET' | 'POST' | 'PATCH';
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  /** Whether it may carry the token. Even so, only the API's own host gets it. */
  readonly authenticated?: boolean;
  /** The most bytes to accept. */
  readonly limit: number;
}

export interface HttpResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Buffer;
}

/** Gives any answer but a redirect or a rate limit. Faults that may pass are tried again. */
export async function send(request: HttpRequest, network: Network): Promise<HttpResponse> {
  // A POST that seemed to fail may have made its Gist.
  const isRepeatable = request.method !== 'POST';
  for (let attempt = 1; ; attempt++) {
    const isLast = attempt === ATTEMPTS;
    let pause = FIRST_PAUSE * 2 ** (attempt - 1);
    try {
      const answer = await sendOnce(request, network);
      const wait = waitAskedBy(answer);
      if (wait !== undefined && (isLast || wait > LONGEST_PAUSE)) throw rateLimited(request, wait, network);
      if (wait === undefined && (answer.status < 500 || isLast || !isRepeatable)) return answer;
      pause = Math.max(pause, wait ?? 0);
    } catch (error) {
      if (error instanceof VengeanceError) throw error;
      if (isLast || !isRepeatable) throw unreachable(request, error, network);
    }
    network.onStep(`Trying ${request.url.host} again in ${Math.ceil(pause / 1000)} s`);
    await sleep(pause);
  }
}

async function sendOnce(request: HttpRequest, { api, token, timeout }: Network): Promise<HttpResponse> {
  const { method = 'GET', body = null } = request;
  const signal = AbortSignal.timeout(timeout);
  let { url } = request;
  for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
    const sendsToken = request.authenticated && token && url.origin === api.origin;
    const headers = {
      'user-agent': 'vengeance',
      ...request.headers,
      ...(sendsToken && { authorization: `Bearer ${token}` }),
    };
    const response = await fetch(url, { method, body, headers, signal, redirect: 'manual' });
    const location = response.headers.get('location');
    // What is being published goes to the API and nowhere else.
    if (!REDIRECTS.includes(response.status) || location === null || body !== null) {
      return { status: response.status, headers: response.headers, body: await readBody(response, request) };
    }
    await response.body?.cancel();
    const next = secureUrl(new URL(location, url).href);
    if (url.protocol === 'https:' && next.protocol !== 'https:') throw failed(request, 'redirects to plain HTTP');
    url = next;
  }
  throw failed(request, `redirects more than ${MOST_REDIRECTS} times`);
}

/** Counts as it reads, since a length may be absent, or that of a compressed body. */
async function readBody({ body }: Response, { url, limit }: HttpRequest): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit) throw tooLarge(shownUrl(url), limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Milliseconds, in GitHub's order: `retry-after`, then the reset of a spent allowance, and else a minute. */
function waitAskedBy({ status, headers, body }: HttpResponse): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const after = headers.get('retry-after') ?? '';
  const reset = headers.get('x-ratelimit-remaining') === '0' ? (headers.get('x-ratelimit-reset') ?? '') : '';
  const until = /^\d{1,10}$/.test(reset) ? Number(reset) * 1000 : Number.NaN;
  const waits = [/^\d{1,9}$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(), until - Date.now()];
  const wait = waits.find(Number.isFinite) ?? (status === 429 || body.includes('rate limit') ? 60_000 : undefined);
  return wait && Math.max(0, wait);
}

function rateLimited({ url, authenticated }: HttpRequest, wait: number, { token }: Network): VengeanceError {
  const when = wait < 90_000 ? `${Math.max(1, Math.ceil(wait / 1000))} s` : `${Math.ceil(wait / 60_000)} minutes`;
  return new VengeanceError('RATE_LIMITED', {
    message: `The rate limit of ${url.host} is used up.`,
    fix: `Try again in ${when}${authenticated && !token ? ', or set GITHUB_TOKEN for a higher limit' : ''}.`,
  });
}

function unreachable(request: HttpRequest, error: unknown, { timeout }: Network): VengeanceError {
  const { name, cause = error } = Object(error);
  const why = name === 'TimeoutError' ? `no answer in ${timeout / 1000} s` : messageOf(cause) || Object(cause).code;
  return new VengeanceError('DOWNLOAD_FAILED', {
    message: `The request to ${shownUrl(request.url)} failed: ${why}.`,
    fix:
      request.method === 'POST'
        ? MAY_EXIST
        : 'Check the address and the network. `--timeout` allows a slow server more time.',
  });
}

export function failed({ url }: Pick<HttpRequest, 'url'>, what: string, fix = 'Check the address.'): VengeanceError {
  return new VengeanceError('DOWNLOAD_FAILED', { message: `${shownUrl(url)} ${what}.`, fix });
}

export function tooLarge(what: string, limit: number): VengeanceError {
  return new VengeanceError('DOWNLOAD_TOO_LARGE', {
    message: `${what} is larger than the limit of ${limit / 2 ** 20} MB.`,
    fix: 'Check that this is the right source. A larger file must be copied by hand.',
  });
}

/** A query may hold a signature. */
function shownUrl(url: URL): string {
  return url.origin + url.pathname;
}
