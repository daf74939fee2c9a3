import type { Response } from './types.ts';

/**
 * Calls `last` when no other middleware can change the headers any more. Session middleware sets its cookie inside
 * `writeHead`, after any hook of ours. But Node then sets `statusCode` once more, just before it writes the headers.
 * `last` also runs whenever the app sets a status, so it must bear being repeated.
 */
export function beforeHeaders(res: Response, last: () => void): void {
  let { statusCode } = res;
  Object.defineProperty(res, 'statusCode', {
    configurable: true,
    get: () => statusCode,
    set(value: number) {
      statusCode = value;
      if (!res.headersSent) last();
    },
  });
}
