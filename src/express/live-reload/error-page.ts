import type { Response } from '../types.ts';

/** What Express's final handler sends, and by which its page is known. */
const POLICY = "default-src 'none'";

/**
 * If the response turns out to be Express's own error page, gives it a script tag. A render that throws after a reload
 * would else leave the browser on a page that follows nothing.
 */
export function addToErrorPage(res: Response, tag: string): void {
  const end = res.end as (...args: unknown[]) => Response;
  res.end = (body?: unknown, ...rest: unknown[]) => {
    const isOwnPage = !res.headersSent && res.statusCode >= 400 && res.getHeader('Content-Security-Policy') === POLICY;
    if (!isOwnPage || typeof body !== 'string' || !body.includes('</head>')) return end.call(res, body, ...rest);
    const page = body.replace('</head>', () => `${tag}</head>`);
    res.setHeader('Content-Security-Policy', `${POLICY}; script-src 'self'; connect-src 'self'`);
    res.setHeader('Content-Length', Buffer.byteLength(page));
    return end.call(res, page, ...rest);
  };
}
