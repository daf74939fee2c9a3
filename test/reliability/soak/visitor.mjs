import http from 'node:http';
import { MODULE_NAMES } from './site.mjs';

const HANG_MS = 50_000;
const TOKENS = /tok\d+x/g;
const STAMPS = /\b(css|js)_[a-z]+_\d+_/g;
const INLINED = /<(style|script) nonce="[^"]*">.*?<\/\1>/gs;

/** Asks for pages and their assets as a browser would, and notes each fault. */
export class Visitor {
  requests = 0;
  /** How often each kind of answer came. */
  tally = {};
  faults = [];
  #agent = new http.Agent({ keepAlive: true });
  #port;
  #dev;
  #settles;
  #visits = 0;
  #lasting = new Map();

  constructor(port, { dev, settles }) {
    this.#settles = settles;
    this.#port = port;
    this.#dev = dev;
  }

  close() {
    this.#agent.destroy();
  }

  /** One page, or a fragment, or a page whose render throws half way. Gives the HTML of a page. */
  async visit(kind = ['fail', 'fragment', 'assets'][this.#visits % 10] ?? 'page') {
    const token = `tok${++this.#visits}x`;
    const { status, body } = await this.#get(`/${token}/${kind}`);
    this.#count(`${kind} ${status}`);
    if (body.match(TOKENS)?.some((found) => found !== token)) this.#fault("another request's data", body);
    // In dev a broken file is an error. In production its last good version is served.
    const isExcused = status === 500 && this.#dev && body.startsWith('VengeanceError');
    if (status !== 200 && !(status === 418 && kind === 'fail') && !isExcused) this.#fault(`status ${status}`, body);
    const isWhole = MODULE_NAMES.every((name) => body.includes(`css_${name}_`)) && body.includes('<p data-version=');
    if (this.#settles && status === 200 && kind !== 'fragment' && !isWhole) this.#fault('a half-written page', body);
    if (status === 200 && kind === 'assets') await this.#checkAssets(body, token);
    return body;
  }

  /** Each stamp in the markup must be in what the page inlines, or in what its links lead to. */
  async #checkAssets(html, token) {
    let assets = html.match(INLINED)?.join('') ?? '';
    for (const [, link] of html.matchAll(/ (?:href|src)="([^"]*\/vengeance\.[^"]*)"/g)) {
      const { status, headers, body } = await this.#get(link);
      // Dev keeps no last good bundle, so it must answer a failure of the machine with an error.
      if (status !== 200 && !(this.#dev && body.includes('EMFILE'))) this.#fault(`status ${status} for an asset`, body);
      if (headers['cache-control']?.includes('immutable')) this.#checkLasting(link.split('/').at(-1), body);
      assets += body;
      const [image] = /vengeance\/dot[^")]*/.exec(body) ?? [];
      if (image && (await this.#get(`/${token}/${image}`)).status !== 200 && !this.#dev)
        this.#fault('a lost image', image);
    }
    for (const stamp of html.replace(INLINED, '').match(STAMPS) ?? []) {
      // In dev the routes give what is on disk now, whichever page asks.
      if (assets.includes(stamp)) this.#count('stamps with their assets');
      else if (this.#dev) this.#count('stamps that an edit overtook');
      else this.#fault('a template with the wrong assets', `${stamp} in ${html}`);
    }
  }

  #checkLasting(name, body) {
    if ((this.#lasting.get(name) ?? body) !== body) this.#fault('two bodies under one lasting address', name);
    this.#lasting.set(name, body);
  }

  #get(path) {
    this.requests++;
    return new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port: this.#port, path, agent: this.#agent, timeout: HANG_MS };
      const request = http.get(options, (response) => {
        let body = '';
        response.setEncoding('utf8').on('data', (text) => {
          body += text;
        });
        response.on('error', reject);
        response.on('end', () => resolve({ status: response.statusCode, headers: response.headers, body }));
      });
      request.on('timeout', () => request.destroy(new Error(`${path} hung for ${HANG_MS / 1000} s.`)));
      request.on('error', reject);
    });
  }

  #count(name) {
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }

  #fault(name, evidence) {
    if (!this.tally[name]) this.faults.push(`${name}: ${evidence}`);
    this.#count(name);
  }
}
