import { VengeanceError } from '../diagnostics/error.ts';
import { isPackageName, splitName } from './names.ts';

export const LOCKFILE = 'vengeance.lock.json';

/** Where a module comes from. `pick` chooses among the modules of a source that holds several. */
export type Source = { readonly pick?: string | undefined } & (
  | { readonly kind: 'gist'; readonly id: string; readonly revision?: string | undefined }
  | { readonly kind: 'url'; readonly url: string }
  | { readonly kind: 'pkg'; readonly name: string }
  | { readonly kind: 'file'; readonly path: string }
);

const GIST = /^([\da-z]{1,64})(?:@([\da-f]{7,64}))?$/i;
const GIST_PAGE = /^(?:\/gist)?(?:\/[\w-]+)??\/([\da-f]+)(?:\/([\da-f]{40}))?(?:\.git|\/revisions|\/)?$/i;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;
const FORMS = 'Write `gist:ID`, `gist:ID@REVISION`, an `https://` URL or `pkg:name`.';

/** Reads `gist:…`, `pkg:…`, `file:…` or a URL. `apiHost` tells the Gist pages of a GitHub Enterprise server. */
export function parseSource(text: string, apiHost?: string): Source {
  if (/^https?:/i.test(text)) return fromUrl(secureUrl(text), apiHost);

  const [, kind, rest = ''] = /^(gist|pkg|file):(.+)$/.exec(text) ?? [];
  if (kind === 'file') return { kind, path: rest };
  const [place = '', pick, extra] = rest.split('#');
  if (extra === undefined && (pick === undefined || splitName(pick))) {
    const [, id, revision] = GIST.exec(place) ?? [];
    if (kind === 'gist' && id) return { kind, id: id.toLowerCase(), revision: revision?.toLowerCase(), pick };
    if (kind === 'pkg' && isPackageName(place)) return { kind, name: place, pick };
  }
  throw new VengeanceError('SOURCE_INVALID', {
    message: `${JSON.stringify(text.slice(0, 200))} is not a source.`,
    fix: kind === 'pkg' ? 'Write `pkg:name` or `pkg:@scope/name`. Its version is the one that npm installed.' : FORMS,
  });
}

/** Code is never fetched in the clear, except from this machine. */
export function secureUrl(text: string): URL {
  const refuse = (message: string, fix: string): VengeanceError =>
    new VengeanceError('SOURCE_INVALID', { message, fix });
  if (!URL.canParse(text)) throw refuse('This address is not a URL.', 'Write it as `https://host/path`.');
  const url = new URL(text);
  if (url.username || url.password) {
    throw refuse(`The URL of ${url.host} holds a user name or a password.`, 'Download the file, and add that.');
  }
  if (url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.test(url.hostname))) return url;
  throw refuse(`${url.href} is not an HTTPS URL.`, 'Use `https://`. Plain HTTP is only for this machine.');
}

function fromUrl(url: URL, apiHost: string | undefined): Source {
  const isGistHost =
    url.host === 'gist.github.com' ||
    url.host === `gist.${apiHost}` ||
    (url.host === apiHost && url.pathname.startsWith('/gist/'));
  const [, id, revision] = (isGistHost && GIST_PAGE.exec(url.pathname)) || [];
  if (id) return { kind: 'gist', id: id.toLowerCase(), revision: revision?.toLowerCase() };
  return { kind: 'url', url: url.origin + url.pathname + url.search };
}

/** The source without its revision, as the lockfile names it. */
export function placeOf(source: Source): string {
  if (source.kind === 'gist') return `gist:${source.id}`;
  if (source.kind === 'pkg') return `pkg:${source.name}`;
  return source.kind === 'url' ? source.url : `file:${source.path}`;
}

export function revisionOf(source: Source): string | undefined {
  return source.kind === 'gist' ? source.revision : undefined;
}

export function formatSource(source: Source): string {
  const revision = revisionOf(source);
  return placeOf(source) + (revision ? `@${revision}` : '') + (source.pick ? `#${source.pick}` : '');
}

/** Safe to paste into a shell, although the source may come from someone else's module. */
export function addCommand(source: Source, name?: string): string {
  const text = formatSource(source);
  const word = /^[\w@:/.#~%+-]+$/.test(text) ? text : `'${text.replaceAll("'", '%27')}'`;
  return `npx vengeance add ${word}${name ? ` --as ${name}` : ''}`;
}
