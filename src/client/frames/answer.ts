import { LOCATION_HEADER } from '../../html/frame-format.ts';
import { pageRegistry } from '../registry.ts';
import { all, page, withoutHash } from './page.ts';
import { clearStore } from './store.ts';
import type { Answer, Visit } from './types.ts';

const MOST_REDIRECTS = 20;

/** Gives HTML to show, or the response if it changes nothing, or nothing if the page is being left. */
export async function readAnswer(
  visit: Visit,
  first: Response,
  request: (url: string) => Promise<Response>,
): Promise<Answer | Response | undefined> {
  let response = first;
  const header = (name: string): string => response.headers.get(name) ?? '';
  const refuse = (): never => {
    throw Error(`A frame cannot show this answer: ${response.status} ${header('Content-Type')}`);
  };

  for (let count = 0; header(LOCATION_HEADER); count++) {
    const url = new URL(header(LOCATION_HEADER), response.url);
    // Behind a proxy, the server may take the page's own origin for another.
    const staysHere = url.origin === location.origin && !visit.leavesOnRedirect;
    if (!/^https?:$/.test(url.protocol) || (staysHere ? count === MOST_REDIRECTS : !visit.trigger)) refuse();
    if (!staysHere) return void location.assign(url);
    response = Object.defineProperty(await request(url.href), 'redirected', { value: true });
  }
  if (response.status === 204 || response.status === 205) return response;
  if (/^\s*attachment/i.test(header('Content-Disposition'))) return visit.trigger ? save(response) : refuse();

  // A sandboxed or non-HTML answer may hold anybody's text, such as an upload, which must never become our markup.
  const policy = header('Content-Security-Policy');
  if (!/^\s*text\/html\s*(;|$)/i.test(header('Content-Type')) || /(^|[;,])\s*sandbox\b/i.test(policy)) {
    return visit.trigger && !visit.body ? void location.assign(response.url) : refuse();
  }
  const html = await response.text();
  const parsed = new DOMParser().parseFromString(html, 'text/html');
  // This parser runs no script, and so has read these as markup.
  for (const fallback of all('noscript', parsed)) fallback.textContent = fallback.innerHTML;
  return { response, html, document: parsed, nonce: /'nonce-([^']+)'/.exec(policy)?.[1] };
}

async function save(response: Response): Promise<Response> {
  const disposition = response.headers.get('Content-Disposition') as string;
  const encoded = /filename\*=[^']*'[^']*'([^;]+)/i.exec(disposition)?.[1];
  const [, quoted, bare] = /filename=(?:"((?:\\.|[^"])*)"|([^;]+))/i.exec(disposition) ?? [];
  const link = document.createElement('a');
  link.download = encoded
    ? decodeURIComponent(encoded)
    : (quoted?.replace(/\\(.)/g, '$1') ?? bare ?? (new URL(response.url).pathname.split('/').pop() as string));
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return response;
}

/**
 * Puts a page in the place of this one, with no second request: that would send a POST twice, or lose a message that
 * is shown once. The window stays, with its policy, so the new page gets this one's nonce and a clean registry.
 */
export function showAsPage({ response, html, nonce }: Answer): void {
  const registry = pageRegistry();
  page.ended.abort();
  registry.loadFrame = undefined;
  registry.started?.clear();
  clearStore();
  history[response.url === withoutHash(location.href) ? 'replaceState' : 'pushState'](null, '', response.url);
  const own = withoutHash(location.href);

  document.open();
  document.write(nonce && page.nonce ? html.replaceAll(nonce, page.nonce) : html);
  document.close();
  scrollTo(0, 0);
  // The entries that the old page made have no content to come back to. Those of the new page's frames do.
  addEventListener('popstate', ({ state }) => {
    const isOld = state?.vengeance ? state.vengeanceOf === page.id : withoutHash(location.href) !== own;
    if (isOld) location.reload();
  });
}
