import { CONTENT, LOCATION_HEADER } from '../../html/frame-format.ts';
import { navigate } from './leave.ts';
import { all, page } from './page.ts';
import type { Answer, Visit } from './types.ts';

/** Those that are code, and not data. */
export const SCRIPTS = 'script:not([type$=json])';

const MOST_REDIRECTS = 20;
/** The browser reads a download's data some time after the click. */
const SAVING_MS = 60_000;

/** Gives HTML to show, or the response alone if it changes nothing, or nothing if the page is being left. */
export async function readAnswer(
  visit: Visit,
  first: Response,
  request: (url: string) => Promise<Response>,
): Promise<Answer | { response: Response; parsed?: undefined } | undefined> {
  let response = first;
  const header = (name: string): string => response.headers.get(name) ?? '';

  for (let count = 0; header(LOCATION_HEADER); count++) {
    const url = new URL(header(LOCATION_HEADER), response.url);
    if (!/^https?:/.test(url.href) || count > MOST_REDIRECTS) refuse(response);
    if (url.origin !== location.origin || visit.leavesOnRedirect) {
      return visit.isAsked ? navigate(url.href, visit) : refuse(response);
    }
    // Behind a proxy, the server may take the page's own origin for another.
    response = Object.defineProperty(await request(url.href), 'redirected', { value: true });
  }
  // Without the middleware, `fetch` has followed the redirect, and its answer may be only a part of that page.
  if (visit.leavesOnRedirect && response.redirected) return navigate(response.url, visit);
  if (response.status === 204 || response.status === 205) return { response };

  const disposition = header('Content-Disposition');
  if (/^attachment/i.test(disposition)) {
    if (!visit.isAsked) refuse(response);
    save(await response.blob(), nameIn(disposition) ?? (/([^/?]*)(\?|$)/.exec(response.url)?.[1] as string));
    return { response };
  }

  // A sandboxed or non-HTML answer may hold anybody's text, such as an upload, which must never become our markup.
  const policy = header('Content-Security-Policy');
  if (!/^text\/html\s*(;|$)/i.test(header('Content-Type')) || /(^|[;,])\s*sandbox\b/i.test(policy)) {
    return visit.isAsked && !visit.body ? navigate(response.url, visit) : refuse(response);
  }

  // The page's policy stays in force. So what the answer's policy allows by its nonce gets the page's nonce.
  const nonce = /'nonce-([^']+)/.exec(policy)?.[1];
  let html = await response.text();
  if (nonce && page.nonce) html = html.replaceAll(`"${nonce}"`, `"${page.nonce}"`);
  // With no doctype, a table would be read by the rules of quirks mode.
  const parsed = new DOMParser().parseFromString(`<!doctype html>${html}`, 'text/html');
  const output = all<HTMLTemplateElement>(`template[${CONTENT}]`, parsed)[0]?.content;
  // This parser runs no script, and so has read these as markup.
  for (const fallback of all('noscript', output ?? parsed)) fallback.textContent = fallback.innerHTML;
  // Under such a policy any script that we add would run, also one that the page's own parser would have refused.
  if (policy.includes('strict-dynamic')) {
    for (const script of all(SCRIPTS, output ?? parsed)) if (script.nonce !== page.nonce) script.remove();
  }
  return { response, html, parsed, output };
}

export function refuse(response: Response): never {
  throw Error('Vengeance: no frame in this answer', { cause: response });
}

function nameIn(disposition: string): string | undefined {
  const encoded = /filename\*=.*?'.*?'([^;]+)/i.exec(disposition)?.[1];
  const [, quoted, bare] = /filename=(?:"((?:\\.|[^"])*)|([^;]+))/i.exec(disposition) ?? [];
  return encoded ? decodeURIComponent(encoded) : (quoted?.replace(/\\(.)/g, '$1') ?? bare);
}

function save(data: Blob, name: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(data);
  link.click();
  setTimeout(URL.revokeObjectURL, SAVING_MS, link.href);
}
