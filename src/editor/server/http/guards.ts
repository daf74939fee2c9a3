import type { IncomingMessage } from 'node:http';
import { isSecret } from '../../preview/secret.ts';

/** A request that is turned away before it reaches the workspace. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Another site can point a name of its own at the loopback address, but cannot make a browser send this Host. */
export function isOwnHost(request: IncomingMessage, origin: string): boolean {
  return `http://${request.headers.host}` === origin;
}

/** A browser leaves Origin out only when it navigates or loads something, and those requests need the token too. */
export function checkOrigin({ headers }: IncomingMessage, origin: string): void {
  if (headers.origin === undefined || headers.origin === origin) return;
  throw new Refusal(403, 'The editor answers only its own page.');
}

/** The address bar and `EventSource` can set no header, so a GET may have the token in its query. */
export function checkToken({ headers, method }: IncomingMessage, url: URL, token: string): void {
  const bearer = headers.authorization?.startsWith('Bearer ') ? headers.authorization.slice('Bearer '.length) : null;
  const given = bearer ?? (method === 'GET' ? url.searchParams.get('token') : null);
  if (isSecret(given ?? '', token)) return;
  throw new Refusal(401, 'Open the address that `vengeance edit` printed. Its token is new at each start.');
}
