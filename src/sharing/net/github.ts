import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { MAX_MODULE_BYTES } from '../../modules/read.ts';
import { secureUrl } from '../../modules/source.ts';
import { isHtmlPage } from '../sources/html-page.ts';
import { failed, type HttpRequest, type HttpResponse, MAY_EXIST, type Network, send, tooLarge } from './http.ts';

const API_VERSION = '2022-11-28';
/** One answer holds the text of every file of a Gist. */
const LARGEST_ANSWER = 32 * 2 ** 20;
export const MOST_GIST_FILES = 300;
const CHECK_THE_ID = 'Check the id and the revision. The Gist may be deleted, or need GITHUB_TOKEN.';
const RENEW_TOKEN = 'GITHUB_TOKEN is wrong or has expired. Set a new one.';

export interface Gist {
  readonly id: string;
  readonly isPublic: boolean;
  readonly page: string | undefined;
  readonly filenames: readonly string[];
  /** Undefined where it has no such file. */
  read(filename: string): Promise<Buffer | undefined>;
}

/** Text by file name. `null` deletes a file. */
export type GistFiles = ReadonlyMap<string, string | null>;

type Method = HttpRequest['method'];

/** The Gist endpoints of GitHub's REST API. */
export class GitHub {
  readonly #network: Network;
  /** Set once a read has worked without the token that was refused, so that later reads leave the token out. */
  #readsAnonymously = false;

  constructor(network: Network) {
    this.#network = network;
  }

  /** From the list of commits, since a Gist's own `history` may be absent. */
  async newestRevision(id: string): Promise<string> {
    const revision = Object(Object(await this.#call('GET', `gists/${id}/commits?per_page=1`))[0]).version;
    if (typeof revision === 'string' && /^[\da-f]{7,64}$/.test(revision)) return revision;
    throw this.#unexpected();
  }

  /** `ifMissing` is the advice for a Gist that cannot be found. */
  async get(id: string, revision?: string, ifMissing?: string): Promise<Gist> {
    return this.#gistOf(await this.#call('GET', `gists/${id}${revision ? `/${revision}` : ''}`, undefined, ifMissing));
  }

  async create(description: string, files: GistFiles, isPublic: boolean): Promise<Gist> {
    return this.#gistOf(await this.#call('POST', 'gists', { description, public: isPublic, files: bodyOf(files) }));
  }

  async update(id: string, files: GistFiles): Promise<Gist> {
    return this.#gistOf(await this.#call('PATCH', `gists/${id}`, { files: bodyOf(files) }));
  }

  async #call(method: Method, endpoint: string, body?: object, ifMissing = CHECK_THE_ID): Promise<unknown> {
    const { api, token } = this.#network;
    // Checked here, since `fetch` would put a malformed header in its error.
    if (token !== undefined && !/^[!-~]+$/.test(token)) {
      const message = 'GITHUB_TOKEN holds a space, a line break or another character that no token has.';
      throw new VengeanceError('GITHUB_TOKEN', { message, fix: 'Set it to the token alone.' });
    }
    const request: HttpRequest = {
      url: new URL(`${api.pathname.replace(/\/*$/, '/')}${endpoint}`, api.origin),
      method,
      headers: {
        accept: 'application/vnd.github+json',
        'x-github-api-version': API_VERSION,
        ...(body && { 'content-type': 'application/json' }),
      },
      ...(body && { body: JSON.stringify(body) }),
      authenticated: true,
      limit: LARGEST_ANSWER,
    };
    const answer = await (method === 'GET' ? this.#read(request) : send(request, this.#network));
    if (answer.status !== 200 && answer.status !== 201) throw this.#refusal(request, answer, ifMissing);
    return jsonOf(answer);
  }

  /**
   * Reading a Gist needs no token, yet a token can make it fail: GitHub Actions' own gets 403 for every Gist, and an
   * expired one gets 401. So a read that is refused is tried again without the token.
   */
  async #read(request: HttpRequest): Promise<HttpResponse> {
    const { api, token, onWarning } = this.#network;
    const anonymous = { ...request, authenticated: false };
    if (this.#readsAnonymously) return send(anonymous, this.#network);
    const first = await send(request, this.#network);
    const isRefused = first.status === 401 || first.status === 403;
    if (!isRefused || !token || request.url.origin !== api.origin) return first;

    const second = await send(anonymous, this.#network);
    this.#readsAnonymously = second.status === 200;
    if (second.status === 200 && first.status === 401) onWarning?.(`A Gist was read without the token. ${RENEW_TOKEN}`);
    // Where the server wants a token after all, what it said of the one that it got is the more useful.
    const needsToken =
      second.status === 401 || second.status === 403 || (second.status === 404 && first.status === 401);
    return needsToken ? first : second;
  }

  #gistOf(json: unknown): Gist {
    const { id, files, truncated, public: isPublic, html_url: page } = Object(json);
    if (typeof id !== 'string' || !/^[\da-z]{1,64}$/.test(id) || Object(files) !== files) throw this.#unexpected();
    if (truncated) {
      throw new VengeanceError('DOWNLOAD_TOO_LARGE', {
        message: `The Gist ${id} has more files than the ${MOST_GIST_FILES} that GitHub lists.`,
        fix: 'Clone it with Git, and add the modules as files.',
      });
    }
    const entries = new Map(Object.entries(files).filter(([, file]) => file !== null));
    return {
      id,
      isPublic: isPublic === true,
      page: typeof page === 'string' ? page : undefined,
      filenames: [...entries.keys()].sort(),
      read: async (name) =>
        entries.has(name) ? this.#contentOf(`${name} of the Gist ${id}`, entries.get(name)) : undefined,
    };
  }

  async #contentOf(label: string, file: unknown): Promise<Buffer> {
    const { content, truncated, size, raw_url: raw } = Object(file);
    const text = typeof content === 'string' && !truncated ? Buffer.from(content) : undefined;
    if (Math.max(Number(size) || 0, text?.length ?? 0) > MAX_MODULE_BYTES) throw tooLarge(label, MAX_MODULE_BYTES);
    // JSON cannot hold the bytes of an image, and then the sizes differ.
    if (text && (typeof size !== 'number' || text.length === size)) return text;
    if (typeof raw !== 'string') throw this.#unexpected();
    const request = { url: secureUrl(raw), signed: true, limit: MAX_MODULE_BYTES };
    const { status, body } = await this.#read(request);
    if (status !== 200) throw failed(request, `answered ${status}`, 'Try again later.');
    if (typeof size !== 'number' || body.length === size) return body;
    // A private GitHub Enterprise Server answers a raw address with its login page, and the status 200.
    const fix = isHtmlPage(body)
      ? 'It sent an HTML page, which may ask you to sign in. Clone the Gist with Git, and add the modules as files.'
      : 'Try again later.';
    throw failed(request, `gave ${body.length} bytes for ${label}, which has ${size}`, fix);
  }

  #refusal(request: HttpRequest, answer: HttpResponse, ifMissing: string): VengeanceError {
    const { token } = this.#network;
    const { message, errors } = Object(jsonOf(answer));
    const details = Array.isArray(errors) ? errors.map((error) => Object(error).message ?? Object(error).code) : [];
    const said = [message, ...details].filter((part) => typeof part === 'string').join(': ');
    const shown = (token ? said.replaceAll(token, '…') : said).slice(0, 300);
    const what = `answered ${answer.status}${shown && ` (${shown})`}`;
    if (answer.status === 401) {
      return new VengeanceError('GITHUB_TOKEN', {
        message: `${request.url.host} ${what}.`,
        fix: token ? RENEW_TOKEN : 'Set GITHUB_TOKEN.',
      });
    }
    if (answer.status === 410) {
      const fix = `GitHub has retired version ${API_VERSION} of its API. Upgrade with \`npm install vengeance@latest\`.`;
      return failed(request, what, fix);
    }
    if (answer.status >= 500) return failed(request, what, request.method === 'POST' ? MAY_EXIST : 'Try again later.');
    if (request.method === 'GET') return failed(request, what, ifMissing);
    const isDenied = answer.status === 403 || answer.status === 404;
    const fix = 'GITHUB_TOKEN needs the `gist` scope, and only the owner of a Gist can update it.';
    return failed(request, what, isDenied ? fix : 'Check the address of the API, and the names of the files.');
  }

  #unexpected(): VengeanceError {
    const fix = 'Check `--github-api` and GITHUB_API_URL. For GitHub Enterprise Server it ends in `/api/v3`.';
    return failed({ url: this.#network.api }, "did not answer as GitHub's API does", fix);
  }
}

function bodyOf(files: GistFiles): object {
  return Object.fromEntries([...files].map(([name, content]) => [name, content === null ? null : { content }]));
}

function jsonOf({ body }: HttpResponse): unknown {
  return attempt(() => JSON.parse(body.toString())).value;
}
