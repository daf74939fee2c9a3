import { FRAME_HEADER, LOCATION_HEADER, REDIRECT_HEADER, SWAP_HEADER } from '../html/frame-format.ts';
import { frameIdsIn, OF_EXPRESS } from '../render/frames.ts';
import { beforeHeaders } from './before-headers.ts';
import type { Request, Response } from './types.ts';

const HEADER = FRAME_HEADER.toLowerCase();
const REDIRECTS = [301, 302, 303];
/** After these the browser sends the same request again, which only `fetch` can do for a POST. */
const REPEATING_REDIRECTS = [307, 308];

/** Gives the frames that a request asks for, and sees that its answer is fit for the browser's code and for caches. */
export function noteFrameRequest(req: Request, res: Response): readonly string[] | undefined {
  const ids = frameIdsIn(req.headers[HEADER]);
  if (!ids) return undefined;
  if (res.locals) Object.assign(res.locals, { $frame: ids[0], [OF_EXPRESS]: true });
  // A part of a page that any cache kept would later be shown as the page, as after Back.
  beforeHeaders(res, () => {
    varyByFrame(res);
    res.setHeader('Cache-Control', 'private, no-store');
  });
  showRedirects(req, res);
  return ids;
}

export function asksToAppend({ headers }: Request): boolean {
  return headers[SWAP_HEADER.toLowerCase()] === 'append';
}

export function varyByFrame(res: Response): void {
  const names = String(res.getHeader('Vary') ?? '')
    .toLowerCase()
    .split(/\s*,\s*/);
  if (!names.includes(HEADER) && !names.includes('*')) res.appendHeader('Vary', FRAME_HEADER);
}

/** `fetch` hides a redirect's address. So one that must leave the page becomes a 200 with the address in a header. */
function showRedirects(req: Request, res: Response): void {
  const writeHead = res.writeHead as (...args: unknown[]) => Response;
  res.writeHead = (status: number, ...rest: unknown[]) => {
    const mayLeave = REDIRECTS.includes(status) || (REPEATING_REDIRECTS.includes(status) && req.method === 'GET');
    const given = rest.find((argument) => typeof argument === 'object') ?? {};
    // Node lays these over the others only after `beforeHeaders` has had its say.
    const isPlain = !Array.isArray(given);
    if (isPlain) for (const [name, value] of Object.entries(given)) if (value !== undefined) res.setHeader(name, value);
    const others = isPlain ? rest.filter((argument) => argument !== given) : rest;

    const location = res.getHeader('Location');
    if (!mayLeave || typeof location !== 'string' || !leavesPage(location, req))
      return writeHead.call(res, status, ...others);
    res.removeHeader('Location');
    res.setHeader(LOCATION_HEADER, location);
    return writeHead.call(res, 200);
  };
}

function leavesPage(location: string, { headers, socket }: Request): boolean {
  if (headers[REDIRECT_HEADER.toLowerCase()] === 'page') return true;
  const own = `${'encrypted' in socket ? 'https' : 'http'}://${headers.host}`;
  return !URL.canParse(location, own) || new URL(location, own).origin !== new URL(own).origin;
}
