import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { shortHash } from '../../assets/hash.ts';
import { followEdits } from '../../client/live-reload.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Routes } from '../../engine/assets/page-assets.ts';
import type { Page } from '../../engine/page.ts';
import { escapeValue } from '../../html/escape.ts';
import type { ReloadState } from '../../html/reload-format.ts';
import type { Rendered } from '../../render/page.ts';
import { isAbsoluteUrl } from '../asset-response.ts';
import type { Mount } from '../mount.ts';
import type { Request, Response } from '../types.ts';
import { addToErrorPage } from './error-page.ts';
import { failureIn, stateOf } from './page-state.ts';
import { Streams } from './streams.ts';

const ROUTE = '/vengeance/reload';
const MOST_PAGES = 1000;
const MOST_FRAGMENTS = 50;

export interface Found {
  readonly page: Page;
  readonly routes: Routes;
}

/** Something that was rendered. */
export interface Subject {
  readonly name: string;
  /** As it now is on disk. Throws if it does not compile. */
  find(): Found;
}

/** A subject, and its markup when it was last seen. */
interface Seen {
  readonly subject: Subject;
  markup: string;
}

/**
 * The option `liveReload`. No file is watched: while a page listens, the cache is asked for it a few times a second.
 * So all that the page is made of counts, wherever it lies, also on file systems that send no events.
 */
export class LiveReload {
  readonly #pages = new LRUCache<string, Subject>({ max: MOST_PAGES });
  readonly #fragments = new LRUCache<string, Seen>({ max: MOST_FRAGMENTS });
  /** What a request failed to render. Its error page waits for that to change. */
  readonly #failed = new WeakMap<Request, Seen>();
  readonly #streams = new Streams((id) => this.#stateOf(id));
  #surroundings = randomUUID();

  /** `render` is given the routes to render with, which add our script to the head. */
  render(subject: Subject, mount: Mount, nonce: unknown, render: (page: Page, routes: Routes) => Rendered): Rendered {
    const own: Seen = { subject, markup: 'none' };
    const failed = this.#failed.get(mount.request);
    const followed = failed ?? own;
    const id = shortHash(followed.subject.name);
    let base = mount.path;
    const tagWith = (attributes: Record<string, unknown>, isStreaming = false): string =>
      scriptTag(
        { src: `${base}${ROUTE}.js`, 'data-page': id, 'data-markup': followed.markup, ...attributes },
        isStreaming,
      );
    const noteFailure = (error: unknown): void => {
      // Some apps try a view, and answer with their "not found" page if there is none.
      if (Object(error).code === 'VIEW_NOT_FOUND' || failed) return;
      this.#failed.set(mount.request, own);
      this.#pages.set(id, subject);
      if (mount.request.res) addToErrorPage(mount.request.res, tagWith({ 'data-failed': true }));
    };
    try {
      const { page, routes } = subject.find();
      const { markup, sheet } = stateOf(page, routes);
      own.markup = markup;
      // Under a CDN's address there would be no answer.
      if (!isAbsoluteUrl(routes.base)) base = routes.base;
      let hasHead = false;
      const aroundTags = (tags: string, isStreaming: boolean): string => {
        hasHead = true;
        const script = tagWith({ 'data-sheet': sheet, 'data-failed': !!failed, nonce }, isStreaming);
        return `<!--vengeance-->${tags}${script}`;
      };
      const rendered = render(page, { ...routes, aroundTags });
      const notePage = (): void => {
        if (hasHead) this.#pages.set(id, followed.subject);
        else if (!this.#fragments.get(id)) this.#fragments.set(id, followed);
      };
      if (!rendered.pending) notePage();
      rendered.pending?.observers.push((outcome) => ('html' in outcome ? notePage() : noteFailure(outcome.error)));
      return rendered;
    } catch (error) {
      noteFailure(error);
      throw error;
    }
  }

  /** Gives whether the request was for one of our two routes. */
  answer(req: Request, res: Response): boolean {
    const [path, query] = (req.url ?? '').split('?', 2);
    if (req.method !== 'GET') return false;
    if (path === ROUTE) this.#streams.open(new URLSearchParams(query).get('page') ?? '', res);
    else if (path === `${ROUTE}.js`) {
      res.writeHead(200, { 'Content-Type': 'text/javascript; charset=utf-8', 'Cache-Control': 'no-cache' });
      res.end(`(${followEdits})();\n`);
    } else return false;
    return true;
  }

  close(): void {
    this.#streams.close();
  }

  #stateOf(id: string): ReloadState | null {
    const subject = this.#pages.get(id);
    if (!subject) return null;
    const state = attempt((): ReloadState => {
      const { page, routes } = subject.find();
      const failure = failureIn(page);
      if (failure) throw failure;
      const { sheet: own, ...rest } = stateOf(page, routes);
      this.#checkFragments();
      const sheet = own === undefined ? undefined : { own, site: routes.bundle.css.get().hash };
      return { ...rest, sheet, surroundings: this.#surroundings };
    });
    return state.error ? { error: state.error.message } : state.value;
  }

  /** Which page holds a fragment is not known, so an edit to one reloads them all. */
  #checkFragments(): void {
    for (const fragment of this.#fragments.values()) {
      const found = attempt(() => fragment.subject.find());
      const markup = found.error ? fragment.markup : stateOf(found.value.page, found.value.routes).markup;
      if (markup !== fragment.markup) this.#surroundings = randomUUID();
      fragment.markup = markup;
    }
  }
}

/** With `defer`, a streamed page would follow no edit until its slowest part had come. */
function scriptTag(attributes: Record<string, unknown>, isStreaming: boolean): string {
  const written = Object.entries(attributes).map(([name, value]) => (value ? ` ${name}="${escapeValue(value)}"` : ''));
  return `<script${written.join('')} ${isStreaming ? 'async' : 'defer'}></script>`;
}
